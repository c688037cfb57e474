"""A backbone's topology, routing and true traffic, worked out without the product's help."""

import csv
import gzip
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np


@dataclass(frozen=True)
class Cable:
    near: str
    far: str
    capacity_bps: float
    metric: int | None


def unix_seconds(time: str) -> int:
    return int(datetime.fromisoformat(time).timestamp())


def links_of(cables: np.ndarray) -> np.ndarray:
    """Both directions of some cables, ascending."""
    return np.sort(np.concatenate([2 * cables, 2 * cables + 1]))


def read_bps(path: Path, columns: list[str]) -> tuple[list[str], np.ndarray]:
    """The times and the chosen columns of a gzipped table of kbit/s. A blank is NaN."""
    with gzip.open(path, "rt", newline="") as file:
        header, *rows = csv.reader(file)
    absent = [name for name in columns if name not in header]
    if absent:
        raise ValueError(f"{path}: there is no column {absent[0]}")
    chosen = [header.index(name) for name in columns]
    kbps = [[float(row[i] or "nan") for i in chosen] for row in rows]
    return [row[0] for row in rows], 1e3 * np.array(kbps)


class Backbone:
    """Rows are the links, two for each cable, then what enters and what leaves at each router."""

    def __init__(self, cables: list[Cable]) -> None:
        self.cables = cables
        self.ends = [ends for c in self.cables for ends in ((c.near, c.far), (c.far, c.near))]
        self.routers = sorted({near for near, _ in self.ends})
        self.link_count = len(self.ends)
        self.capacity_bps = np.repeat([cable.capacity_bps for cable in self.cables], 2)
        self.row_names = [f"{near}->{far}" for near, far in self.ends]
        self.row_names += [f"edge->{router}" for router in self.routers]
        self.row_names += [f"{router}->edge" for router in self.routers]
        self.pairs = [(source, sink) for source in self.routers for sink in self.routers]
        self.routing = self._route()

    def carry(self, times: list[str], loads_bps: np.ndarray, flows_bps: np.ndarray | None) -> None:
        """Gives it its traffic. Without flows, the loads are those of the links alone."""
        self.times, self.loads_bps, self.flows_bps = times, loads_bps, flows_bps
        self.step_seconds = unix_seconds(self.times[1]) - unix_seconds(self.times[0])
        self.slots_a_day = 86_400 // self.step_seconds
        self.last_week = slice(len(self.times) - 7 * self.slots_a_day, None)

    def _route(self) -> np.ndarray:
        """The share of each pair's flow in each row: shortest paths, split equally at each hop."""
        count = len(self.routers)
        metrics = [c.metric or max(1, round(1e12 / c.capacity_bps)) for c in self.cables]
        links = [
            (self.routers.index(near), self.routers.index(far), metric)
            for (near, far), metric in zip(self.ends, np.repeat(metrics, 2))
        ]
        distance = np.where(np.eye(count), 0, np.inf)
        for near, far, metric in links:
            distance[near, far] = metric
        for via in range(count):
            distance = np.minimum(distance, distance[:, [via]] + distance[[via], :])

        shares = np.zeros((len(links), count, count))
        for sink in range(count):
            # By router and source, how much of the source's flow passes there.
            passing = np.eye(count)
            for router in np.argsort(-distance[:, sink]):
                next_hops = [
                    (link, far)
                    for link, (near, far, metric) in enumerate(links)
                    if near == router
                    and metric + distance[far, sink] == distance[near, sink] < np.inf
                ]
                for link, far in next_hops:
                    shares[link, :, sink] = passing[router] / len(next_hops)
                    passing[far] += shares[link, :, sink]
        entering = np.kron(np.eye(count), np.ones(count))
        leaving = np.kron(np.ones(count), np.eye(count))
        return np.vstack([shares.reshape(len(links), -1), entering, leaving])


def read_backbone(folder: Path) -> Backbone:
    with open(folder / "links.csv", newline="") as file:
        net = Backbone(
            [
                Cable(
                    row["from"],
                    row["to"],
                    float(row["capacity_bps"]),
                    int(row["metric"]) if row["metric"] else None,
                )
                for row in csv.DictReader(file)
            ]
        )
    if (folder / "flows.csv.gz").exists():
        names = [f"{source}->{sink}" for source, sink in net.pairs]
        times, flows_bps = read_bps(folder / "flows.csv.gz", names)
        net.carry(times, flows_bps @ net.routing.T, flows_bps)
    else:
        net.carry(*read_bps(folder / "loads.csv.gz", net.row_names[: net.link_count]), None)
    return net
