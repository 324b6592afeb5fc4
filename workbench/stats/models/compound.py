"""Models made of several parts: R = sum over groups of weight x the product of the group's reliabilities."""

from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale
from workbench.stats.models.shapes import log_difference

COMPOUND_TITLES = {
    "summation": "Summation",
    "competing": "Competing risks",
    "combined": "Combined",
    "defective": "Defective subpopulation",
}
MAX_SHAPE = 50.0

Groups = tuple[tuple[int, ...], ...]


def groups_of(name: str, parts: int) -> Groups:
    """The parts that a unit of each subpopulation faces. The defective model's second group never fails."""
    return {
        "summation": tuple((part,) for part in range(parts)),
        "competing": (tuple(range(parts)),),
        "combined": ((0,), (1, 2)),
        "defective": ((0,), ()),
    }[name]


def weight_names(name: str, parts: int) -> tuple[str, ...]:
    """The reported weights, by group."""
    if name == "summation":
        return tuple(f"weight{part + 1}" for part in range(parts))
    return {"competing": (), "combined": ("weight1",), "defective": ("fraction",)}[name]


def part_suffix(name: str, part: int) -> str:
    return "" if name == "defective" else str(part + 1)


def part_names(parts: int) -> tuple[str, ...]:
    return {
        1: ("All",),
        2: ("Early", "Late"),
        3: ("Early", "Chance", "Wearout"),
        4: ("Early", "Chance 1", "Chance 2", "Wearout"),
    }[parts]


@dataclass(frozen=True)
class Compound(Distribution):
    """Weibull parts, earliest first, with one weight a group. `labels` are failure modes, where the parts have them."""

    structure: str
    weights: tuple[float, ...]
    parts: tuple[LocationScale, ...]
    labels: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.structure

    @property
    def groups(self) -> Groups:
        return groups_of(self.structure, len(self.parts))

    @property
    def part_names(self) -> tuple[str, ...]:
        return self.labels or (("Defective",) if self.structure == "defective" else part_names(len(self.parts)))

    @property
    def parameters(self) -> dict[str, float]:
        weights = weight_names(self.structure, len(self.parts))
        values = {}
        for index, part in enumerate(self.parts):
            if index < len(weights):
                values[weights[index]] = float(self.weights[index])
            values |= {name + part_suffix(self.structure, index): value for name, value in part.parameters.items()}
        return values

    @property
    def earliest(self) -> float:
        return min(part.gamma for part in self.parts)

    def _group_log_reliabilities(self, time: ArrayLike) -> list[Floats]:
        logs = [part.log_reliability(time) for part in self.parts]
        return [reduce(np.add, (logs[i] for i in group)) if group else np.zeros_like(logs[0]) for group in self.groups]

    def _log_weighted(self, logs: list[Floats]) -> list[Floats]:
        with np.errstate(divide="ignore"):
            return [np.log(weight) + log for weight, log in zip(self.weights, logs, strict=True)]

    def _failed(self, logs: list[Floats]) -> Floats:
        return 0.0 - floats(sum(weight * np.expm1(log) for weight, log in zip(self.weights, logs, strict=True)))

    def fraction_failed(self, time: ArrayLike) -> Floats:
        return self._failed(self._group_log_reliabilities(time))

    def log_reliability(self, time: ArrayLike) -> Floats:
        logs = self._group_log_reliabilities(time)
        failed = self._failed(logs)
        late = np.logaddexp.reduce(self._log_weighted(logs))
        return np.where(failed < 0.5, np.log1p(-np.minimum(failed, 0.5)), late)

    def log_interval(self, low: Floats, high: Floats) -> Floats:
        """Group by group, since on a plateau between subpopulations the totals differ in no digit."""
        ends = zip(self._group_log_reliabilities(low), self._group_log_reliabilities(high), strict=True)
        return floats(
            np.logaddexp.reduce(self._log_weighted([log_difference(before, after) for before, after in ends]))
        )

    def log_part_densities(self, time: ArrayLike) -> Floats:
        """For each part (first axis), the density of failures that it causes."""
        weighted = self._log_weighted(self._group_log_reliabilities(time))
        densities = []
        with np.errstate(invalid="ignore"):
            for group, surviving in zip(self.groups, weighted, strict=True):
                for part in (self.parts[index] for index in group):
                    log_hazard = part.log_density(time) - part.log_reliability(time)
                    exact = (part.slope - 1) * part.sigma * part.z_of(time) + np.log(part.slope) - part.location
                    log_hazard = np.where(floats(time) > part.gamma, exact, log_hazard)
                    densities.append(np.where(surviving == -np.inf, -np.inf, surviving + log_hazard))
        return np.array(densities)

    def log_density(self, time: ArrayLike) -> Floats:
        with np.errstate(invalid="ignore"):
            return floats(np.logaddexp.reduce(self.log_part_densities(time)))

    def part_hazards(self, time: ArrayLike) -> Floats:
        """Each part's share of the failure rate; they add up to it."""
        with np.errstate(invalid="ignore", over="ignore"):
            return np.exp(self.log_part_densities(time) - self.log_reliability(time))

    def shares(self, low: Floats, high: Floats) -> Floats:
        """For each part, the probability that it caused a failure in (low, high], or at a time where low = high."""
        logs = self.log_part_densities(high)
        wide = low < high
        if wide.any():
            logs[:, wide] = self._log_part_failures(low[wide], high[wide])
        with np.errstate(invalid="ignore"):
            return floats(np.exp(logs - np.logaddexp.reduce(logs)))

    def _log_part_failures(self, low: Floats, high: Floats) -> Floats:
        if all(len(group) < 2 for group in self.groups):
            with np.errstate(divide="ignore"):
                log_weights = np.log(self.weights[: len(self.parts)])[:, None]
            return floats(log_weights + np.array([part.log_interval(low, high) for part in self.parts]))
        # Rival causes inside one group: split each small step's failures by the causes' added hazard.
        start = np.maximum(low, self.earliest)
        edges = start + (high - start) * (np.linspace(0, 1, 65) ** 3)[:, None]
        with np.errstate(invalid="ignore", divide="ignore"):
            added = np.array([-np.diff(part.log_reliability(edges), axis=0) for part in self.parts])
            for group, surviving in zip(
                self.groups, self._log_weighted(self._group_log_reliabilities(edges)), strict=True
            ):
                added[list(group)] *= -np.diff(np.exp(surviving), axis=0) / added[list(group)].sum(axis=0)
            return floats(np.log(np.nansum(added, axis=1)))

    def mean(self) -> float:
        if self.structure == "summation":
            return sum(weight * part.mean() for weight, part in zip(self.weights, self.parts, strict=True))
        return super().mean()
