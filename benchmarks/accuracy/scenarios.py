"""What each scenario hides from the product, and what its answers are compared with."""

import csv
import json
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from backbone import Backbone, links_of, unix_seconds
from product import Product

Figures = dict[str, float]


class Errors:
    """Pools the errors of several runs. Of several baselines, the best counts."""

    def __init__(self) -> None:
        self._runs: list[np.ndarray] = []

    def add(self, truth: np.ndarray, answer: np.ndarray, *baselines: np.ndarray) -> None:
        known = ~np.isnan(truth + sum(baselines))
        if np.isnan(answer[:, known]).any():
            raise ValueError("the output lacks an estimate or a bound")
        self._runs.append(np.vstack([each[known] for each in (truth, *answer, *baselines)]))

    def figures(self) -> Figures:
        truth, estimate, lower, upper, *baselines = np.hstack(self._runs)
        error = np.abs(estimate - truth).sum()
        baseline = min(np.abs(each - truth).sum() for each in baselines)
        miss = np.maximum(lower - truth, 0) + np.maximum(truth - upper, 0)
        return {
            "error": error / truth.sum(),
            "baseline": baseline / truth.sum(),
            "ratio": error / baseline,
            # The output is rounded to whole bit/s.
            "coverage": (miss <= 1).mean(),
            "interval": (upper - lower + 40 * miss).sum() / truth.sum(),
        }


def splits(net: Backbone, random: Generator) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Measured rows and hidden links. Polling by router needs flows, which give edge totals."""
    cable_count, router_count = len(net.cables), len(net.routers)
    for turn in range(6):
        edges = []
        if turn % 2 and net.flows_bps is not None:
            polled = random.choice(router_count, router_count // 2, replace=False)
            names = {net.routers[router] for router in polled}
            hidden = np.flatnonzero([names.isdisjoint(ends) for ends in net.ends])
            edges = [*(net.link_count + polled), *(net.link_count + router_count + polled)]
        else:
            hidden = links_of(random.choice(cable_count, round(cable_count / 3), replace=False))
        if len(hidden):
            yield np.array([*np.setdiff1d(np.arange(net.link_count), hidden), *edges]), hidden


def kriged(net: Backbone, seen: np.ndarray, hidden: np.ndarray, loads: np.ndarray) -> np.ndarray:
    """The paper's estimates of the hidden links, from the flows of the first day."""
    first_day = net.flows_bps[: net.slots_a_day]
    mean = net.routing @ np.nanmean(first_day, 0)
    covariance = (net.routing * np.nanvar(first_day, 0)) @ net.routing.T
    precision = np.linalg.pinv(covariance[np.ix_(seen, seen)], 1e-10, hermitian=True)
    weights = precision @ covariance[np.ix_(seen, hidden)]
    return np.maximum(mean[hidden] + (loads[:, seen] - mean[seen]) @ weights, 0)


def never_measured(product: Product, random: Generator, evidence: str, model: str) -> Figures:
    net, errors = product.backbone, Errors()
    week = net.loads_bps[net.last_week]
    scored = week[net.slots_a_day :]
    typical = np.nanmedian(net.loads_bps[: net.slots_a_day], 0)
    for seen, hidden in splits(net, random):
        hints = {link: typical[link] for link in hidden} if evidence == "typical" else None
        product.configure(evidence == "survey", hints)
        answer = product.replay(net.times[net.last_week], seen, week[:, seen], "--model", model)
        if evidence == "survey":
            baseline = kriged(net, seen, hidden, scored)
        else:
            size = typical if evidence == "typical" else net.capacity_bps
            links = seen[seen < net.link_count]
            baseline = size[hidden] * scored[:, links].sum(1, keepdims=True) / size[links].sum()
        errors.add(scored[:, hidden], answer[:, net.slots_a_day :, hidden], baseline)
    return errors.figures()


def outage(product: Product, random: Generator, hours: int) -> Figures:
    net, errors = product.backbone, Errors()
    day, cable_count = net.slots_a_day, len(net.cables)
    length = hours * day // 24
    truth = net.loads_bps[:, : net.link_count]
    product.configure()
    for _ in range(2):
        loads, gaps = truth.copy(), []
        first = 4 * day + random.integers(day // 4)
        for start in range(first, len(loads) - length, length + day // 3):
            unread = links_of(random.choice(cable_count, cable_count // 5, replace=False))
            loads[start : start + length, unread] = np.nan
            gaps.append((start, unread))
        answer = product.replay(net.times, np.arange(net.link_count), loads)
        for start, unread in gaps:
            gap = slice(start, start + length)
            last_value = np.tile(truth[start - 1, unread], (length, 1))
            yesterday = truth[start - day : start - day + length, unread]
            errors.add(truth[gap, unread], answer[:, gap, unread], last_value, yesterday)
    return errors.figures()


def forecast(product: Product, _: Generator, horizon_seconds: int) -> Figures:
    net, errors = product.backbone, Errors()
    day, ahead = net.slots_a_day, max(1, horizon_seconds // net.step_seconds)
    truth, start = net.loads_bps[:, : net.link_count], 5 * day
    product.configure()
    horizon = f"{ahead * net.step_seconds}s"
    answer = product.replay(net.times, np.arange(net.link_count), truth, "--forecast", horizon)
    last_value, yesterday = truth[start - ahead : -ahead], truth[start - day : -day]
    errors.add(truth[start:], answer[:, start:], last_value, yesterday)
    return errors.figures()


def anomaly(product: Product, random: Generator) -> Figures:
    net, events_path = product.backbone, product.folder / "events.csv"
    day, truth = net.slots_a_day, net.loads_bps[:, : net.link_count]
    start, hour, runs = 4 * day, day // 24, 3
    mean = np.nanmean(truth, 0)
    busy = np.flatnonzero(mean > np.median(mean))
    planted = caught = others = 0
    product.configure()
    for _ in range(runs):
        loads, faults = truth.copy(), []
        for slot in range(start + random.integers(day // 4), len(loads) - hour, day // 4):
            link = random.choice(busy)
            loads[slot : slot + hour, link] *= random.choice([0.5, 1.5])
            faults.append((unix_seconds(net.times[slot]), net.row_names[link]))
        product.replay(net.times, np.arange(net.link_count), loads, "--events", str(events_path))
        with open(events_path, newline="") as file:
            events = [(unix_seconds(row["start"]), row["link"]) for row in csv.DictReader(file)]
        found = set()
        for second, blamed in events:
            causes = {at for at, link in faults if link == blamed and 0 <= second - at <= 3600}
            found |= causes
            others += not causes and second >= unix_seconds(net.times[start])
        planted += len(faults)
        caught += len(found)
    days = runs * (len(net.times) - start) / day
    return {"recall": caught / planted, "other_events_a_day": others / days}


def placement(product: Product, random: Generator) -> Figures:
    net = product.backbone
    count, week = len(net.cables) // 3, net.loads_bps[net.last_week]

    def error(cables: np.ndarray) -> float:
        seen = links_of(cables)
        hidden = np.setdiff1d(np.arange(net.link_count), seen)
        misses = np.abs(kriged(net, seen, hidden, week) - week[:, hidden])
        return np.nansum(misses) / np.nansum(week[:, : net.link_count])

    product.configure(survey=True)
    advice = json.loads(product.call("advise", "--add", str(count), "--format", "json"))["add"]
    named = [{each["from"], each["to"]} for each in advice]
    picked = np.flatnonzero([{cable.near, cable.far} in named for cable in net.cables])
    if len(picked) != count:
        raise ValueError(f"advise named {len(picked)} cables, not {count}")
    by_chance = np.mean(
        [error(random.choice(len(net.cables), count, replace=False)) for _ in range(50)]
    )
    return {"error": error(picked), "baseline": by_chance, "ratio": error(picked) / by_chance}


def causality(product: Product, random: Generator) -> Figures:
    """Input that ends early, in the middle of a gap, must give the same output up to there."""
    net = product.backbone
    day = net.slots_a_day
    seen, _ = next(splits(net, random))
    cut, loads = 2 * day + 7, net.loads_bps[: 3 * day, seen].copy()
    loads[cut - 4 : cut + 4, :2] = np.nan
    product.configure()
    changes = []
    for flags in ((), ("--forecast", "1h")):
        whole, part = (
            product.replay(net.times[:end], seen, loads[:end], *flags)[0, day:cut]
            for end in (len(loads), cut)
        )
        changes.append(np.abs(whole - part).max() / whole.mean())
    return {"change": np.max(changes)}


def write_means(
    product: Product, hidden: np.ndarray, slot_count: int, span_slots: int, late_slots: int
) -> np.ndarray:
    """Writes the last week's means that are known within some slots. Returns the newest, by slot."""
    net = product.backbone
    truth = net.loads_bps[net.last_week][:, hidden]
    first_second = unix_seconds(net.times[net.last_week][0])
    held = np.full(truth.shape, np.nan)
    with open(product.folder / "slow.csv", "w", newline="") as file:
        out = csv.writer(file)
        out.writerow(["start", "end", "known", "link", "bps"])
        for end in range(span_slots - 1, slot_count - late_slots, span_slots):
            slots = (end - span_slots, end, end + late_slots)
            seconds = [first_second + slot * net.step_seconds for slot in slots]
            means = truth[end - span_slots + 1 : end + 1].mean(0)
            for column in np.flatnonzero(~np.isnan(means)):
                out.writerow([*seconds, net.row_names[hidden[column]], f"{means[column]:.0f}"])
                held[end + late_slots :, column] = means[column]
    return held


def slow(product: Product, random: Generator, span_minutes: int, late_minutes: int = 0) -> Figures:
    net, errors = product.backbone, Errors()
    day, week = net.slots_a_day, net.loads_bps[net.last_week]
    span_slots, late_slots = (
        60 * each // net.step_seconds for each in (span_minutes, late_minutes)
    )
    product.configure()
    for seen, hidden in splits(net, random):
        held = write_means(product, hidden, len(week), span_slots, late_slots)
        held[np.isnan(week[:, seen]).any(1)] = np.nan
        flags = ("--slow", str(product.folder / "slow.csv"))
        answer = product.replay(net.times[net.last_week], seen, week[:, seen], *flags)
        errors.add(week[day:, hidden], answer[:, day:, hidden], held[day:])
    return errors.figures()


def slow_causality(product: Product, random: Generator) -> Figures:
    """Readings that are known only later must change nothing."""
    net = product.backbone
    day, times, week = net.slots_a_day, net.times[net.last_week], net.loads_bps[net.last_week]
    seen, hidden = next(splits(net, random))
    cut, answers = 2 * day + 7, []
    product.configure()
    for end in (3 * day, cut):
        write_means(product, hidden, end, 12, 12)
        flags = ("--slow", str(product.folder / "slow.csv"))
        answers.append(product.replay(times[:end], seen, week[:end, seen], *flags)[0, day:cut])
    return {"change": np.nanmax(np.abs(answers[0] - answers[1])) / np.nanmean(answers[0])}


SCENARIOS: dict[str, Callable[[Product, Generator], Figures]] = {
    "causality": causality,
    "paper": partial(never_measured, evidence="survey", model="paper"),
    "survey": partial(never_measured, evidence="survey", model="default"),
    "typical": partial(never_measured, evidence="typical", model="default"),
    "topology": partial(never_measured, evidence="topology", model="default"),
    "slow-causality": slow_causality,
    "slow-6": partial(slow, span_minutes=30),
    "slow-30": partial(slow, span_minutes=150),
    "slow-daily": partial(slow, span_minutes=1440),
    "slow-late": partial(slow, span_minutes=60, late_minutes=60),
    "outage-1h": partial(outage, hours=1),
    "outage-12h": partial(outage, hours=12),
    "forecast-next": partial(forecast, horizon_seconds=0),
    "forecast-1h": partial(forecast, horizon_seconds=3600),
    "forecast-6h": partial(forecast, horizon_seconds=6 * 3600),
    "anomaly": anomaly,
    "placement": placement,
}
