"""Models made of several parts: R = sum over groups of weight x the product of the group's reliabilities."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from workbench.caching import cached_property
from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import WEIBULL, LocationScale
from workbench.stats.models.part_families import Families, family_of
from workbench.stats.models.series import Series
from workbench.stats.models.shapes import log_difference
from workbench.stats.models.structures import Groups, Structure

MAX_SHAPE = 50.0
FAILURES_A_PARAMETER = 2
"""With fewer failures than this for each estimated parameter, a compound model gets no bounds."""
THIN_PART = 4.5
"""A part with fewer expected failures than this cannot be told from chance."""


def part_names(parts: int, chosen: Sequence[str] = ()) -> tuple[str, ...]:
    """The usual names, but for those that the user has chosen for a model of this many parts."""
    usual = {
        1: ("Defective",),
        2: ("Early", "Late"),
        3: ("Early", "Chance", "Wearout"),
        4: ("Early", "Chance 1", "Chance 2", "Wearout"),
    }[parts]
    if len(chosen) != parts:
        return usual
    return tuple(own or name for own, name in zip(chosen, usual, strict=True))


@dataclass(frozen=True)
class Compound(Distribution):
    """Parts of any family, earliest first, with one weight a group. `labels` are the parts' failure modes, if any."""

    structure: Structure
    weights: tuple[float, ...]
    parts: tuple[LocationScale, ...]
    labels: tuple[str, ...] = ()
    chosen_names: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.structure.name

    @property
    def groups(self) -> Groups:
        return self.structure.groups(len(self.parts))

    @property
    def part_names(self) -> tuple[str, ...]:
        return self.labels or part_names(len(self.parts), self.chosen_names)

    @property
    def families(self) -> Families:
        return tuple(map(family_of, self.parts))

    @property
    def all_weibull(self) -> bool:
        return all(family is WEIBULL for family in self.families)

    @property
    def parameters(self) -> dict[str, float]:
        weights = self.structure.weight_names(len(self.parts))
        values = {}
        for index, part in enumerate(self.parts):
            if index < len(weights):
                values[weights[index]] = float(self.weights[index])
            values |= {name + self.structure.part_suffix(index): value for name, value in part.parameters.items()}
        return values

    @property
    def earliest(self) -> float:
        return min(part.earliest for part in self.parts)

    def _group_log_reliabilities(self, time: ArrayLike) -> list[Floats]:
        logs = [part.log_reliability(time) for part in self.parts]
        with np.errstate(over="ignore"):
            return [reduce(np.add, [logs[i] for i in group] or [np.zeros_like(logs[0])]) for group in self.groups]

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
                for index in group:
                    caused = surviving + self.parts[index].log_hazard(time)
                    densities.append(np.where(surviving == -np.inf, -np.inf, caused))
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
        if not self.structure.has_competing_parts:
            with np.errstate(divide="ignore"):
                log_weights = np.log(self.weights[: len(self.parts)])[:, None]
            return floats(log_weights + np.array([part.log_interval(low, high) for part in self.parts]))
        # Rival causes inside one group: split each small step's failures by the causes' added hazard.
        start = np.maximum(low, self.earliest if self.earliest > -np.inf else self.quantile(1e-12))
        edges = start + (high - start) * (np.linspace(0, 1, 65) ** 3)[:, None]
        with np.errstate(invalid="ignore", divide="ignore"):
            added = np.array([-np.diff(part.log_reliability(edges), axis=0) for part in self.parts])
            for group, surviving in zip(
                self.groups, self._log_weighted(self._group_log_reliabilities(edges)), strict=True
            ):
                added[list(group)] *= -np.diff(np.exp(surviving), axis=0) / added[list(group)].sum(axis=0)
            return floats(np.log(np.nansum(added, axis=1)))

    def mean(self) -> float:
        if self.structure.is_mixture:
            return sum(weight * part.mean() for weight, part in zip(self.weights, self.parts, strict=True))
        if self.all_weibull or self.structure.has_immune_group:
            return super().mean()
        # A series follows a heavy tail to its end.
        groups = [Series(tuple(self.parts[part] for part in group), (1,) * len(group)) for group in self.groups]
        return sum(weight * group.mean() for weight, group in zip(self.weights, groups, strict=True))

    def quantile(self, fraction: ArrayLike) -> Floats:
        wanted = floats(fraction)
        if wanted.size > 1:
            return self._quantile_with_parts(wanted, self.parts)
        if (key := wanted.tobytes()) not in self._quantiles:
            self._quantiles[key] = self._quantile_with_parts(wanted, self.parts)
        return self._quantiles[key].reshape(wanted.shape).copy()

    @cached_property
    def _quantiles(self) -> dict[bytes, Floats]:
        """Each takes a search, and a window asks for the same few many times."""
        return {}
