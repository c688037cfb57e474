"""A simulated provider, since the real sets have no small site behind a large link."""

from datetime import datetime, timedelta, timezone

import numpy as np

from backbone import Backbone, Cable

CORES, METROS, SITES = 5, 10, 28
DAYS, SLOTS_A_DAY = 8, 72
FULLEST = 0.85


def cables(random: np.random.Generator) -> list[Cable]:
    """A ring of 100G, metros on one or two 10G links, and sites on 1G or 100M."""
    ring = [Cable(f"core{i}", f"core{(i + 1) % CORES}", 1e11, None) for i in range(CORES)]
    metros = [
        Cable(f"core{home}", f"metro{i}", 1e10, None)
        for i in range(METROS)
        for home in random.choice(CORES, random.integers(1, 3), replace=False)
    ]
    homes = sorted({end for cable in metros for end in (cable.near, cable.far)})
    sites = [
        Cable(str(random.choice(homes)), f"site{i}", random.choice([1e9, 1e9, 1e8]), None)
        for i in range(SITES)
    ]
    return ring + metros + sites


def simulated_provider(seed: int) -> Backbone:
    """Users draw most of their traffic from two gateways, and exchange the rest."""
    random = np.random.default_rng(seed)
    net = Backbone(cables(random))
    count = len(net.routers)
    access_bps = [
        max(cable.capacity_bps for cable in net.cables if router in (cable.near, cable.far))
        for router in net.routers
    ]
    users_bps = access_bps * random.uniform(0.08, 0.3, count)
    gateways = np.isin(net.routers, ["core0", "core2"]) / 2
    mean_bps = (
        0.6 * np.outer(gateways, users_bps)
        + 0.2 * np.outer(users_bps, gateways)
        + 0.4 * np.outer(users_bps, users_bps) / users_bps.sum()
    ).ravel() * random.lognormal(0, 0.5, count**2)

    slots = np.arange(DAYS * SLOTS_A_DAY)
    log_swing = random.normal(0, 0.12, (len(slots), count**2))
    for slot in slots[1:]:
        log_swing[slot] += 0.85 * log_swing[slot - 1]
    daily = 1 - 0.4 * np.cos(2 * np.pi * slots / SLOTS_A_DAY)
    flows_bps = daily[:, None] * mean_bps * np.exp(log_swing)
    for shares, capacity_bps in zip(net.routing, net.capacity_bps):
        flows_bps[:, shares > 0] /= max(1, (flows_bps @ shares).max() / (FULLEST * capacity_bps))

    start, step = datetime(2026, 1, 5, tzinfo=timezone.utc), timedelta(days=1) / SLOTS_A_DAY
    times = [f"{start + slot * step:%Y-%m-%dT%H:%M:%SZ}" for slot in slots.tolist()]
    net.carry(times, flows_bps @ net.routing.T, flows_bps)
    return net
