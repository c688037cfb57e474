"""Scenarios for the traffic matrix and for what-if. They need a set that has true flows."""

import csv
import json
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from backbone import Backbone
from product import Product
from scenarios import Errors, Figures, splits

SCORED_SLOTS = 100
CUTS = 14
BALANCING_ROUNDS = 20


def tomogravity(net: Backbone, loads_bps: np.ndarray) -> np.ndarray:
    """One slot's flows from all rows, by the method of Zhang, Roughan, Duffield and Greenberg."""
    sent_bps, received_bps = loads_bps[net.link_count :].reshape(2, -1)
    gravity_bps = np.kron(sent_bps, received_bps) / received_bps.sum()
    # The least change that gives the loads, where a flow's variance grows as the flow does.
    weighted = net.routing * gravity_bps
    pull = np.linalg.pinv(weighted @ net.routing.T, rcond=1e-12, hermitian=True)
    flows_bps = gravity_bps + (loads_bps - net.routing @ gravity_bps) @ pull @ weighted
    flows_bps = flows_bps.clip(0)
    for row in np.tile(np.arange(len(loads_bps)), BALANCING_ROUNDS):
        shares = net.routing[row]
        flows_bps *= (max(1, loads_bps[row]) / max(1, shares @ flows_bps)) ** shares
    return flows_bps


def slots_with_traffic(net: Backbone, first: int) -> np.ndarray:
    return np.array([t for t in range(first, len(net.times)) if net.loads_bps[t].sum() > 0])


def matrix(product: Product, random: Generator, seen: str, survey: bool = False) -> Figures:
    """The baseline has all links and edge totals, whatever the product has."""
    net, errors = product.backbone, Errors()
    product.configure(survey=survey)
    if seen == "some":
        for rows, _ in splits(net, random):
            score_flows(product, random, rows, errors)
    else:
        count = net.link_count if seen == "links" else len(net.row_names)
        score_flows(product, random, np.arange(count), errors)
    return errors.figures()


def score_flows(product: Product, random: Generator, rows: np.ndarray, errors: Errors) -> None:
    net, path = product.backbone, product.folder / "flows.csv"
    week = net.last_week
    product.replay(net.times[week], rows, net.loads_bps[week][:, rows], "--flows", str(path))

    slots = slots_with_traffic(net, week.start + net.slots_a_day)
    slot_of = {net.times[t]: t for t in random.choice(slots, SCORED_SLOTS, replace=False)}
    flow_of = {pair: flow for flow, pair in enumerate(net.pairs)}
    answers = {time: np.full((3, len(net.pairs)), np.nan) for time in slot_of}
    with open(path, newline="") as file:
        for time, source, sink, *rates in csv.reader(file):
            if time in answers:
                answers[time][:, flow_of[source, sink]] = rates
    between = [source != sink for source, sink in net.pairs]
    for time, t in slot_of.items():
        baseline = tomogravity(net, net.loads_bps[t])
        errors.add(net.flows_bps[t, between], answers[time][:, between], baseline[between])


def failure(product: Product, random: Generator) -> Figures:
    """Cuts that strand nothing, each after three days, scored on the links whose flows change."""
    net, errors = product.backbone, Errors()
    product.configure()
    between = [source != sink for source, sink in net.pairs]
    rests = (
        (cut, Backbone(net.cables[:cut] + net.cables[cut + 1 :]))
        for cut in random.permutation(len(net.cables))
    )
    whole = [
        (cut, rest)
        for cut, rest in rests
        if rest.routers == net.routers and rest.routing[: rest.link_count, between].any(0).all()
    ]
    for cut, rest in whole[:CUTS]:
        names = rest.row_names[: rest.link_count]
        after = rest.routing[: rest.link_count]
        changed = (after != net.routing[[net.row_names.index(name) for name in names]]).any(1)
        if not changed.any():
            continue
        t = random.choice(slots_with_traffic(net, 4 * net.slots_a_day))
        past = slice(t - 3 * net.slots_a_day, t + 1)
        path = product.write_loads(net.times[past], range(len(net.row_names)), net.loads_bps[past])
        flags = ["--loads", str(path), "--fail", net.row_names[2 * cut], "--format", "json"]
        links = {row["link"]: row for row in json.loads(product.call("what-if", *flags))["links"]}
        keys = ("after_bps", "lower_bps", "upper_bps")
        answer = np.array([[links[name][key] for name in names] for key in keys], float)
        truth, baseline = after @ net.flows_bps[t], after @ tomogravity(net, net.loads_bps[t])
        errors.add(truth[changed], answer[:, changed], baseline[changed])
    return errors.figures()


SCENARIOS: dict[str, Callable[[Product, Generator], Figures]] = {
    "matrix": partial(matrix, seen="all"),
    "matrix-survey": partial(matrix, seen="all", survey=True),
    "matrix-links": partial(matrix, seen="links"),
    "matrix-hidden": partial(matrix, seen="some"),
    "failure": failure,
}
