"""Scenarios in which the config is wrong, or could mislead."""

import csv
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from backbone import Backbone, links_of
from product import Product
from scenarios import Errors, Figures, kriged, splits

SURVEY_FACTORS = (1e-3, 8, 1e-2, 0.125, 1e3, 0.1)
TRIES = 500


def small_links(product: Product, random: Generator) -> Figures:
    """Errors are in utilisation, so that a small link counts as much as a large one."""
    net, errors = product.backbone, Errors()
    week, day = net.loads_bps[net.last_week], net.slots_a_day
    shown_full = []
    product.configure()
    for seen, hidden in splits(net, random):
        links = seen[seen < net.link_count]
        answer = product.replay(net.times[net.last_week], links, week[:, links])[:, day:, hidden]
        truth = week[day:, hidden]
        usual = week[day:, links].sum(1, keepdims=True) / net.capacity_bps[links].sum()
        # As rates on a 1G link, since the tally allows for output in whole bit/s.
        to_1g = 1e9 / net.capacity_bps[hidden]
        errors.add(truth * to_1g, answer * to_1g, np.broadcast_to(1e9 * usual, truth.shape))
        shown_full.append(((answer[0] * to_1g > 8e8) & (truth * to_1g < 5e8)).ravel())
    return errors.figures() | {"false_full": np.concatenate(shown_full).mean()}


def misscaled(product: Product, random: Generator) -> Figures:
    net, errors = product.backbone, Errors()
    week, day = net.loads_bps[net.last_week], net.slots_a_day
    for (seen, hidden), factor in zip(splits(net, random), SURVEY_FACTORS):
        product.configure(survey=True, survey_factor=factor)
        answer = product.replay(net.times[net.last_week], seen, week[:, seen])
        baseline = kriged(net, seen, hidden, week[day:])
        errors.add(week[day:, hidden], answer[:, day:, hidden], baseline)
    return errors.figures()


def all_edges(product: Product, random: Generator) -> Figures:
    net, errors = product.backbone, Errors()
    week, day = net.loads_bps[net.last_week], net.slots_a_day
    typical = np.nanmedian(net.loads_bps[:day], 0)

    def answer(hidden: np.ndarray, hints: dict[int, float] | None) -> np.ndarray:
        seen = np.delete(np.arange(len(net.row_names)), hidden)
        product.configure(typical_bps=hints)
        return product.replay(net.times[net.last_week], seen, week[:, seen])[:, day:, hidden]

    for _, hidden in splits(net, random):
        hinted = answer(hidden, dict(zip(hidden, typical[hidden])))
        errors.add(week[day:, hidden], hinted, answer(hidden, None)[0])
    return errors.figures()


def wrong_metric(net: Backbone, _: np.ndarray, random: Generator) -> np.ndarray:
    cables = list(net.cables)
    index = random.integers(len(cables))
    metric = max(1, round(cables[index].metric * 5.0 ** random.choice([-1, 1])))
    cables[index] = replace(cables[index], metric=metric)
    return net.flows_bps[net.last_week] @ Backbone(cables).routing.T


def swapped_ports(net: Backbone, cables: np.ndarray, random: Generator) -> np.ndarray:
    loads, links = net.loads_bps[net.last_week].copy(), links_of(random.permutation(cables)[:2])
    loads[:, links] = loads[:, np.roll(links, 2)]
    return loads


def dead_counters(net: Backbone, cables: np.ndarray, random: Generator) -> np.ndarray:
    loads = net.loads_bps[net.last_week].copy()
    loads[:, links_of(random.permutation(cables)[:1])] = 0
    return loads


def subjects(product: Product, links: np.ndarray, week: np.ndarray) -> set[str]:
    """What the findings of two days name."""
    net, path = product.backbone, product.folder / "findings.csv"
    days = slice(2 * net.slots_a_day)
    product.replay(
        net.times[net.last_week][days], links, week[days, links], "--findings", str(path)
    )
    with open(path, newline="") as file:
        return {row["subject"] for row in csv.DictReader(file)}


def mistakes(product: Product, random: Generator) -> Figures:
    """A mistake counts if it moves two measured links by half of their level, or of the mean one."""
    net, named, false_counts = product.backbone, [], []
    week = net.loads_bps[net.last_week]
    product.configure(survey=True)
    for (seen, _), mistake in zip(
        splits(net, random), 2 * [wrong_metric, swapped_ports, dead_counters]
    ):
        links = seen[seen < net.link_count]
        false_counts.append(len(subjects(product, links, week)))
        level = np.nanmedian(week[:, links], 0)
        for _ in range(TRIES):
            wrong = mistake(net, np.unique(links // 2), random)
            moved = abs(np.nanmedian(wrong[:, links], 0) - level)
            changed = {net.row_names[link] for link in links[2 * moved > level.clip(level.mean())]}
            if len(changed) > 1:
                named.append(not changed.isdisjoint(subjects(product, links, wrong)))
                break
    return {"named": np.mean(named), "false_findings": np.mean(false_counts)}


SCENARIOS: dict[str, Callable[[Product, Generator], Figures]] = {
    "small-links": small_links,
    "misscaled": misscaled,
    "all-edges": all_edges,
    "mistakes": mistakes,
}
