"""How many of the units that are working now, and of those still to be shipped, will fail in each coming period."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from workbench.stats.arrays import Floats, floats, merge_ties
from workbench.stats.data.life_data import SUSPENDED, LifeData
from workbench.stats.models.distribution import Distribution

_MOST_CHANCES = 1_000_000  # ages times periods, beyond which neighbouring ages are pooled


@dataclass(frozen=True)
class Horizon:
    """The coming periods. A failure past the age `warranty` does not count. The last of `shipments` repeats."""

    length: float
    periods: int = 1
    warranty: float | None = None
    shipments: tuple[float, ...] = ()

    @property
    def ends(self) -> Floats:
        """Counted from now."""
        return floats(self.length * np.arange(1, self.periods + 1))

    @property
    def shipped(self) -> Floats:
        planned = floats(self.shipments or (0,))
        return planned[np.minimum(np.arange(self.periods), planned.size - 1)]


@dataclass(frozen=True, eq=False)
class Fleet:
    """The working units: their different ages in rising order, and how many there are of each."""

    ages: Floats
    counts: Floats

    @staticmethod
    def of(data: LifeData) -> "Fleet":
        working = (data.state == SUSPENDED) & (data.count > 0)
        return Fleet(*merge_ties(data.time[working], data.count[working]))

    @property
    def units(self) -> float:
        return float(self.counts.sum())

    def under(self, warranty: float | None) -> "Fleet":
        covered = self.ages < (np.inf if warranty is None else warranty)
        return Fleet(self.ages[covered], self.counts[covered])

    def pooled(self, groups: int) -> "Fleet":
        """At most so many groups of neighbouring ages, each at its mean. None is wide, and none holds most units."""
        if self.ages.size <= groups:
            return self
        progress = (self.ages - self.ages[0]) / np.ptp(self.ages) + np.cumsum(self.counts) / self.units
        first = np.flatnonzero(np.diff(np.floor(progress / 2 * (groups - 1)), prepend=-1))
        counts = np.add.reduceat(self.counts, first)
        return Fleet(np.add.reduceat(self.ages * self.counts, first) / counts, counts)


def failure_chances(model: Distribution, ages: Floats, elapsed: Floats, warranty: float | None = None) -> Floats:
    """For a unit working at each age (first axis), the chance that it fails within each further time."""
    now = ages[:, None]
    later = now + elapsed if warranty is None else np.maximum(np.minimum(now + elapsed, warranty), now)
    with np.errstate(invalid="ignore"):
        chances = 0.0 - np.expm1(np.minimum(model.log_reliability(later) - model.log_reliability(now), 0))
    # A unit that has outlived the model's limit is due to fail at once.
    return np.where(np.isnan(chances), later > now, chances)


def summed_over_units(terms: Callable[[Floats], Floats], model: Distribution, fleet: Fleet, horizon: Horizon) -> Floats:
    """Sums `terms` (first axis) of each unit's chance of having failed by each period's end (second axis)."""
    found = fleet.counts @ terms(failure_chances(model, fleet.ages, horizon.ends, horizon.warranty))
    if any(horizon.shipments):  # a lot is one period old at the end of the period that it is shipped in
        of_new_unit = terms(failure_chances(model, np.zeros(1), horizon.ends, horizon.warranty)[0])
        found += [np.convolve(horizon.shipped, term)[: horizon.periods] for term in of_new_unit]
    return floats(found)


def expected_failures(model: Distribution, fleet: Fleet, horizon: Horizon) -> Floats:
    """By each period's end. Failed units are not replaced."""
    covered = fleet.under(horizon.warranty).pooled(_MOST_CHANCES // horizon.periods)
    return floats(np.maximum.accumulate(summed_over_units(lambda chance: chance[None], model, covered, horizon)[0]))
