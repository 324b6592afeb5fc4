"""Simulated data with late entry: every unit keeps its entry, and lives on from there."""

from dataclasses import replace

import numpy as np

from workbench.stats.arrays import Floats, Generator, count_before, floats, merge_intervals, merge_ties
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED, LifeData
from workbench.stats.inference.simulation import (
    MAX_SIMULATED_FAILURES,
    Simulator,
    apportioned,
    labelled,
    quick_quantile,
    require_drawable,
    starts_at_zero,
    too_many_failures,
)
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.nonparametric.sample import Sample

Units = tuple[Floats, Floats, Floats]
"""Entries (-inf from new), times and counts."""


def simulator_for(sample: Sample, model: Distribution, units: int | None = None) -> "Simulator | LateSimulator":
    return LateSimulator(sample, model, units) if sample.data.late_units else Simulator(sample, model, units)


class LateSimulator:
    """A suspended unit is watched as long as it was. For a failed one, the end of watching is drawn."""

    def __init__(self, sample: Sample, model: Distribution, units: int | None = None) -> None:
        data = sample.data
        share = 1.0 if units is None else units / data.units
        if data.failures * share > MAX_SIMULATED_FAILURES:
            raise too_many_failures()
        entry = np.where(data.late, data.entry, -np.inf)
        kept = (data.state == SUSPENDED) & (data.count > 0) & ~data.unwatched
        failed = merge_intervals(entry[data.failed], data.time[data.failed], data.count[data.failed])
        suspended = merge_intervals(entry[kept], data.time[kept], data.count[kept])
        self._model, self._quantile, self._inspections = model, quick_quantile(model), _Inspections(sample)
        self._ends, self._from_zero = _EndsOfWatching(failed, suspended), starts_at_zero(sample, model)
        self._last = data.last_time if isinstance(model, Compound) and model.structure.has_immune_group else np.inf
        failed, self._suspended = _thinned(failed, share), _thinned(suspended, share)
        self._failed_entry, self._failed_time = (np.repeat(each, failed[2].astype(np.int64)) for each in failed[:2])
        self._entry = np.append(self._failed_entry, self._suspended[0])
        self._count = np.append(np.ones(self._failed_entry.size), self._suspended[2]).astype(np.int64)
        self._log_entered = np.where(self._entry > -np.inf, model.log_reliability(np.maximum(self._entry, -1e100)), 0)

    def draw(self, random: Generator) -> LifeData:
        end = self._failed_time
        if not self._inspections.once:
            end = np.minimum(self._ends.draw(self._failed_entry, self._failed_time, random), self._last)
        end = np.append(self._inspections.aligned(end), self._suspended[1])
        with np.errstate(invalid="ignore"):
            chance = -np.expm1(self._model.log_reliability(np.minimum(end, 1e300)) - self._log_entered)
        chance = np.where(np.isinf(end) | np.isnan(chance), 1, np.clip(chance, 0, 1))
        failed = random.binomial(self._count, chance)
        require_drawable(failed)
        row = np.repeat(np.arange(end.size), failed)
        log_left = self._log_entered[row] + np.log1p(-chance[row] * random.uniform(1e-16, 1, row.size))
        life = self._quantile(np.clip(-np.expm1(log_left), 1e-300, 1 - 1e-16))
        if self._from_zero:
            life = np.maximum(life, 0)
        life = np.clip(life, np.nextafter(self._entry[row], np.inf), end[row])
        start, time = self._inspections.record(life, self._entry[row], end[row], random)

        left = np.flatnonzero(failed < self._count)
        data = LifeData.unchecked(
            np.append(time, end[left]),
            np.append(np.where(np.isnan(start), FAILED, INTERVAL), np.full(left.size, SUSPENDED)).astype(np.int8),
            floats(np.append(np.ones(row.size), (self._count - failed)[left])),
            np.append(start, np.full(left.size, np.nan)),
        )
        entry = self._entry[np.append(row, left)]
        return labelled(replace(data, entry=np.where(entry > -np.inf, entry, np.nan)), self._model, random)


def _thinned(units: Units, share: float) -> Units:
    entry, time, count = units
    if share == 1 or not count.size:
        return units
    count = floats(apportioned(round(share * count.sum()), count))
    return entry[count > 0], time[count > 0], count[count > 0]


def _origin(entry: Floats) -> Floats:
    return np.where(entry > -np.inf, entry, 0)


class _EndsOfWatching:
    """The product-limit estimate of when watching stops, with the roles of failure and suspension exchanged.

    Records of a fleet stop some time after entry, and a test stops at some age. The scale used is the one on which
    the suspensions lie closer together.
    """

    def __init__(self, failed: Units, suspended: Units) -> None:
        entry, time, count = (np.append(*pair) for pair in zip(failed, suspended, strict=True))
        is_suspended = np.arange(time.size) >= failed[1].size
        self._from_entry = _scatter(suspended[1] - _origin(suspended[0]), suspended[2]) < _scatter(*suspended[1:])
        if self._from_entry:
            entry, time = np.full(entry.size, -np.inf), time - _origin(entry)
        ends, stopped = merge_ties(time[is_suspended], count[is_suspended])
        at_risk = _below(entry, count, ends) - _below(time, count, ends)
        # A unit that fails as watching stops would have been stopped too, but cannot show it.
        at_risk -= _below(time[~is_suspended], count[~is_suspended], np.nextafter(ends, np.inf))
        at_risk += _below(time[~is_suspended], count[~is_suspended], ends)
        self._hazard = np.cumsum(-np.log(np.maximum(1 - stopped / at_risk, 1e-100)))
        self._ends = np.append(ends, np.inf)

    def draw(self, entry: Floats, time: Floats, random: Generator) -> Floats:
        """For units that were still watched at `time`."""
        origin = _origin(entry) if self._from_entry else 0.0
        # The slack keeps rounding in the subtraction from carrying a unit past an end that it only reached.
        passed = np.append(0, self._hazard)[np.searchsorted(self._ends, time - origin - 1e-12 * np.abs(time))]
        stop = np.searchsorted(self._hazard, passed + random.exponential(size=time.size))
        return floats(np.maximum(origin + self._ends[stop], time))


def _scatter(values: Floats, count: Floats) -> float:
    if not values.size:
        return 0.0
    return float(np.average(np.abs(values - np.average(values, weights=count)), weights=count))


def _below(values: Floats, count: Floats, limits: Floats) -> Floats:
    return count_before(*merge_ties(values, count), limits)


class _Inspections:
    """How failures are recorded: exactly, at ages common to all units, at one inspection each, or like a real one."""

    def __init__(self, sample: Sample) -> None:
        data, observations = sample.data, sample.as_given.merged
        self._grid, self.once = np.empty(0), False
        self._widths = np.abs(observations.high - _origin(observations.low))
        self._widths[self._widths == 0] = 1
        self._shares = np.append(observations.interval_count, observations.exact_count.sum()) / observations.failures
        if np.count_nonzero(observations.exact) or not observations.high.size:
            return
        own_starts = data.start[data.failed & (data.start > np.where(data.late, data.entry, 0))]
        grid = np.unique(np.append(observations.high, own_starts))
        # Where no unit enters or leaves inside an interval, entries and suspensions are inspections too.
        for ages in (np.unique(np.concatenate((grid, observations.entry, observations.suspended))), grid):
            if (np.searchsorted(ages, observations.high) == np.searchsorted(ages, observations.low, "right")).all():
                # Inspection would have gone on for as long as any unit was left.
                self._grid = np.append(ages, ages[-1] + self._widths[observations.high == grid[-1]].max())
                return
        self.once = not own_starts.size

    def aligned(self, end: Floats) -> Floats:
        """An end that misses a common inspection by rounding alone is moved onto it."""
        if not self._grid.size:
            return end
        above = self._grid[np.minimum(np.searchsorted(self._grid, end * (1 - 1e-12)), self._grid.size - 1)]
        return np.where(np.isclose(above, end, rtol=1e-12, atol=0), above, end)

    def record(self, life: Floats, entry: Floats, end: Floats, random: Generator) -> tuple[Floats, Floats]:
        """The start (NaN for an exact time) and the time of each failure."""
        if not self._widths.size:
            return np.full(life.size, np.nan), life
        if self.once:
            return entry, end
        if self._grid.size:
            last, width = self._grid[-1], self._grid[-1] - self._grid[-2]
            place = np.minimum(np.searchsorted(self._grid, life), self._grid.size - 1)
            beyond = np.ceil((life - last) / width)
            low = np.where(beyond > 0, last + (beyond - 1) * width, np.append(-np.inf, self._grid)[place])
            high = np.where(beyond > 0, last + beyond * width, self._grid[place])
        else:
            width = np.append(self._widths, np.nan)[random.choice(self._shares.size, life.size, p=self._shares)]
            turn = np.ceil((life - _origin(entry)) / width)
            turn = np.where(life >= 0, np.maximum(turn, 1), turn)
            low, high = _origin(entry) + (turn - 1) * width, _origin(entry) + turn * width
        low, high = np.maximum(low, entry), np.minimum(high, end)
        is_interval = low < high
        return np.where(is_interval, low, np.nan), np.where(is_interval, high, life)
