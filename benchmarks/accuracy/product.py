"""netkrige as a command, in a scratch folder."""

import csv
import json
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from backbone import Backbone

PATIENCE_SECONDS = 1800


@dataclass(frozen=True)
class Product:
    command: list[str]
    backbone: Backbone
    folder: Path

    def configure(
        self,
        survey: bool = False,
        typical_bps: dict[int, float] | None = None,
        survey_factor: float = 1,
    ) -> None:
        """Writes the config. The survey is of the first day, and typical rates go by link."""
        links = []
        for index, cable in enumerate(self.backbone.cables):
            link = {"from": cable.near, "to": cable.far, "capacity": int(cable.capacity_bps)}
            if cable.metric:
                link["metric"] = cable.metric
            if typical_bps and 2 * index in typical_bps:
                link["typical"] = int(typical_bps[2 * index])
                link["reverse_typical"] = int(typical_bps[2 * index + 1])
            links.append(link)
        config = {
            "interval": f"{self.backbone.step_seconds}s",
            "routers": {router: {} for router in self.backbone.routers},
            "links": links,
        }
        if survey:
            config["demands"] = "demands.csv"
            self._write_survey(self.folder / "demands.csv", survey_factor)
        (self.folder / "network.yaml").write_text(json.dumps(config, indent=1))

    def _write_survey(self, path: Path, factor: float) -> None:
        first_day = factor * self.backbone.flows_bps[: self.backbone.slots_a_day]
        moments = zip(self.backbone.pairs, np.nanmean(first_day, 0), np.nanstd(first_day, 0))
        with open(path, "w", newline="") as file:
            out = csv.writer(file)
            out.writerow(["source", "destination", "mean_bps", "stddev_bps"])
            out.writerows([*pair, f"{mean:.0f}", f"{spread:.0f}"] for pair, mean, spread in moments)

    def call(self, verb: str, *flags: str) -> str:
        words = [*self.command, verb, "--config", str(self.folder / "network.yaml"), *flags]
        done = subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE_SECONDS)
        if done.returncode:
            raise ValueError(f"{verb} failed with status {done.returncode}: {done.stderr.strip()}")
        return done.stdout

    def write_loads(self, times: list[str], rows: Iterable[int], loads_bps: np.ndarray) -> Path:
        path = self.folder / "loads.csv"
        with open(path, "w", newline="") as file:
            out = csv.writer(file)
            out.writerow(["time", *(self.backbone.row_names[row] for row in rows)])
            for time, slot in zip(times, loads_bps.tolist()):
                out.writerow([time, *(f"{bps:.0f}".replace("nan", "") for bps in slot)])
        return path

    def replay(
        self, times: list[str], rows: np.ndarray, loads_bps: np.ndarray, *flags: str
    ) -> np.ndarray:
        """The rate, the lower and the upper bound, each by slot and link. A blank is NaN."""
        names = self.backbone.row_names
        loads_path, out_path = self.write_loads(times, rows, loads_bps), self.folder / "out.csv"
        self.call("replay", "--loads", str(loads_path), "--out", str(out_path), *flags)

        slot_of = {time: slot for slot, time in enumerate(times)}
        link_of = {name: link for link, name in enumerate(names)}
        answer = np.full((len(times), self.backbone.link_count, 3), np.nan)
        with open(out_path, newline="") as file:
            lines = csv.reader(file)
            time, link, *rates = map(next(lines).index, ("time", "link", "bps", "lower", "upper"))
            for line in lines:
                bps = [float(line[column] or "nan") for column in rates]
                answer[slot_of[line[time]], link_of[line[link]]] = bps
        return answer.transpose(2, 0, 1)
