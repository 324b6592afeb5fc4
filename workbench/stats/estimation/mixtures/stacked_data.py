"""Observations laid out for the compound likelihood, in full or condensed to a few weighted points."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from workbench.caching import cached_property
from workbench.stats.arrays import Floats, Ints, floats, merge_ties
from workbench.stats.data.observations import Observations
from workbench.stats.models.families import WEIBULL, Family

BEFORE_ALL = -1e6
"""Stands for ln 0: finite, so that products stay numbers, yet low enough to give every part a hazard of 0."""

_BLOCK = 2048
_FINE_BINS = 1000


@dataclass(frozen=True, eq=False)
class StackedData:
    """Times run: exact, suspended, entries, interval starts, interval ends. All but the last are one observation each.

    An entry is a suspension with a negative count. The `observations` are counted from `origin`.
    """

    observations: Observations
    unit: float
    origin: float = 0.0

    @staticmethod
    def of(observations: Observations, families: Sequence[Family] = (WEIBULL,)) -> "StackedData":
        """For parts of these families. If none has a log axis, the origin moves to a little before the data."""
        origin = 0.0 if any(family.logarithmic for family in families) else origin_before(observations)
        merged = _counted_from(observations.merged, origin)
        ends = np.concatenate((merged.exact[:1], merged.exact[-1:], merged.high[:1], merged.high[-1:]))
        return StackedData(merged, math.sqrt(ends.min()) * math.sqrt(ends.max()), origin)

    def with_rows(self, observations: Observations) -> "StackedData":
        """Other observations, on the same scale."""
        return replace(self, observations=_counted_from(observations.merged, self.origin))

    @cached_property
    def time(self) -> Floats:
        observations = self.observations
        times = (observations.exact, observations.suspended, observations.entry, observations.low, observations.high)
        return np.concatenate(times) / self.unit

    @cached_property
    def x(self) -> Floats:
        return np.log(self.time, out=np.full(self.time.size, BEFORE_ALL), where=self.time > 0)

    @cached_property
    def span(self) -> float:
        """The last time, in the unit, at which a failure is seen or an interval ends."""
        return float(max(self.time[self.exact].max(initial=0), self.time[self.highs].max(initial=0)))

    @cached_property
    def count(self) -> Floats:
        """By observation."""
        observed = self.observations
        return np.concatenate(
            (observed.exact_count, observed.suspended_count, -observed.entry_count, observed.interval_count)
        )

    @cached_property
    def column_count(self) -> Floats:
        return np.concatenate((self.count, self.observations.interval_count))

    @cached_property
    def exact(self) -> slice:
        return slice(0, self.observations.exact.size)

    @cached_property
    def entries(self) -> slice:
        return slice(self.lows.start - self.observations.entry.size, self.lows.start)

    @cached_property
    def lows(self) -> slice:
        return slice(self.count.size - self.observations.low.size, self.count.size)

    @cached_property
    def highs(self) -> slice:
        return slice(self.count.size, None)

    @cached_property
    def failure_marks(self) -> Floats:
        """The distinct times, in the unit, at which a failure is seen or an interval starts or ends."""
        marks = np.unique(np.concatenate((self.time[self.exact], self.time[self.lows.start :])))
        return marks[marks > 0]

    @property
    def last_mark(self) -> float:
        return float(self.failure_marks[-1])

    def marks_before(self, times: Floats) -> Ints:
        return np.searchsorted(self.failure_marks, times)

    @cached_property
    def exact_failures(self) -> float:
        return float(self.observations.exact_count.sum())

    def for_points(self, rows: Ints | slice) -> "StackedData":
        """Every point meets the same data."""
        return self

    @cached_property
    def failure_places(self) -> tuple[Floats, Floats]:
        """A rough ln time for every failure, in rising order, and the counts."""
        high = self.x[self.highs]
        x = np.concatenate((self.x[self.exact], (np.maximum(self.x[self.lows], high - 1.5) + high) / 2))
        order = np.argsort(x, kind="stable")
        return x[order], np.concatenate((self.observations.exact_count, self.observations.interval_count))[order]

    def blocks(self) -> Iterator["StackedData"]:
        """Pieces small enough for the processor's cache."""
        observations = self.observations
        if self.count.size <= _BLOCK:
            yield self
            return
        pieces = -(-self.count.size // _BLOCK)
        arrays_split = (np.array_split(getattr(observations, field.name), pieces) for field in fields(observations))
        for piece in zip(*arrays_split, strict=True):
            yield StackedData(Observations(*piece), self.unit, self.origin)

    @property
    def fine(self) -> "StackedData":
        """Condensed so finely that an optimum is a Newton step or two from that of all the data."""
        return self._finely_condensed or self

    @cached_property
    def _finely_condensed(self) -> "StackedData | None":
        condensed = self.condensed(_FINE_BINS)
        return None if condensed is self else condensed  # a cycle would keep the arrays until the next collection

    def condensed(self, bins: int) -> "StackedData":
        """About 2 x `bins` failures and half as many suspensions, whose likelihood is nearly that of all."""
        observations = self.observations
        if observations.entry.size:
            is_small = self.count.size <= 5 * bins
            return self if is_small else replace(self, observations=_with_entries(observations, bins))
        exact = _condense_times(observations.exact, observations.exact_count, bins)
        suspended = _condense_times(observations.suspended, observations.suspended_count, bins // 2)
        intervals = _condense_intervals(observations.low, observations.high, observations.interval_count, bins)
        if (
            exact[0] is observations.exact
            and suspended[0] is observations.suspended
            and intervals[0] is observations.low
        ):
            return self
        return replace(self, observations=Observations(*exact, *suspended, *intervals))

    @property
    def noise(self) -> float:
        """How far rounding can move a log-likelihood of these data."""
        observations = self.observations
        entered = float(observations.entry_count.sum())
        return 2e-15 * observations.units + 1e-12 * observations.failures + 1e-13 * entered


_TIMES = ("exact", "suspended", "low", "high", "entry")


def origin_before(observations: Observations) -> float:
    """A quarter of the data's range before the first time, but not before 0 if all times are positive."""
    times = np.concatenate([getattr(observations, name) for name in _TIMES])
    first, last = float(times[np.isfinite(times)].min()), float(times.max())
    origin = first - ((last - first) or abs(first) or 1) / 4
    return max(origin, 0.0) if first > 0 else origin


def _counted_from(observations: Observations, origin: float) -> Observations:
    if not origin:
        return observations
    return replace(observations, **{name: getattr(observations, name) - origin for name in _TIMES})


def _with_entries(observations: Observations, bins: int) -> Observations:
    """Condenses entries and exits onto one grid, which keeps the mean number at risk between any two of its times.

    Condensed apart, an entry could land after its exit, and the likelihood would then rise without bound.
    """
    exact, exact_count = _condense_times(observations.exact, observations.exact_count, bins)
    low, high, interval_count = _condense_intervals(
        observations.low, observations.high, observations.interval_count, bins
    )
    others = merge_ties(
        np.append(observations.suspended, observations.entry),
        np.append(observations.suspended_count, observations.entry_count),
    )
    started = observations.low > 0
    time = np.concatenate((observations.exact, observations.suspended, observations.low[started], observations.entry))
    leaving = np.concatenate(
        (
            observations.exact_count,
            observations.suspended_count,
            observations.interval_count[started],
            -observations.entry_count,
        )
    )
    failed, failed_count = np.append(exact, low[low > 0]), np.append(exact_count, interval_count[low > 0])
    grid = np.unique(np.concatenate((failed, _condense_times(*others, bins // 2)[0], [time.min(), time.max()])))
    place = np.interp(np.log(time), np.log(grid), np.arange(grid.size))
    below = place.astype(np.int64)
    net = floats(np.bincount(below, leaving * (1 + below - place), grid.size))
    net += np.bincount(np.minimum(below + 1, grid.size - 1), leaving * (place - below), grid.size)
    # A failure's own term already takes it out of the risk set.
    net -= np.bincount(np.searchsorted(grid, failed), failed_count, grid.size)
    out, into = net > 0, net < 0
    return Observations(exact, exact_count, grid[out], net[out], low, high, interval_count, grid[into], -net[into])


def _bin_numbers(x: Floats, count: Floats, bins: int) -> Ints:
    """Bins of rising x that hold few units and are narrow too, so that neither a peak nor a tail is blurred."""
    passed = (np.cumsum(count) - count / 2) / count.sum()
    place = 0.6 * np.arccos(1 - 2 * np.minimum(passed, 1)) / np.pi + 0.4 * (x - x[0]) / ((x[-1] - x[0]) or 1)
    # The odd offset keeps round fractions off the edges, where the unit of time would tip them.
    return np.asarray(place * (bins - 1) + 0.4142, np.int64)


def _condense_times(time: Floats, count: Floats, bins: int) -> tuple[Floats, Floats]:
    """Two times a bin that keep its count and three moments of ln t: a two-point Gauss rule."""
    if time.size <= 2 * bins:
        return time, count
    x = np.log(time)
    first = np.flatnonzero(np.diff(_bin_numbers(x, count, bins), prepend=-1))
    total = np.add.reduceat(count, first)
    mean = np.add.reduceat(count * x, first) / total
    away = x - np.repeat(mean, np.diff(first, append=x.size))
    squares = count * away * away
    variance = np.add.reduceat(squares, first) / total
    wide = variance > 1e-24
    lean = np.add.reduceat(squares * away, first) / total / np.where(wide, 2 * variance, np.inf)
    reach = np.sqrt(variance + lean * lean)
    upper = np.where(wide, (1 - lean / np.where(wide, reach, 1)) / 2, 0)
    nodes = np.stack((mean + lean - reach, mean + lean + reach), axis=1).ravel()
    counts = np.stack((total * (1 - upper), total * upper), axis=1).ravel()
    return np.exp(nodes[counts > 0]), counts[counts > 0]


def _condense_intervals(low: Floats, high: Floats, count: Floats, bins: int) -> tuple[Floats, Floats, Floats]:
    """One mean interval for all of about the same end and width."""
    if low.size <= 2 * bins:
        return low, high, count
    end, opened = np.log(high), low <= 0
    width = np.where(opened, 1, np.log(high / np.where(opened, high, low)))
    # Widths far below a bin's own all act alike.
    width_class = np.where(opened, 0, 1 + np.floor(np.log1p(width * bins / 8) * math.sqrt(bins) / 5)).astype(np.int64)
    _, cell = np.unique(width_class * (bins + 1) + _bin_numbers(end, count, bins * 2 // 3), return_inverse=True)
    total = floats(np.bincount(cell, count))
    mean_end, mean_width = (np.bincount(cell, count * values) / total for values in (end, width))
    mean_low = np.where(np.bincount(cell, opened) > 0, -np.inf, np.exp(mean_end - np.maximum(mean_width, 1e-9)))
    order = np.argsort(mean_end, kind="stable")
    return mean_low[order], np.exp(mean_end[order]), total[order]
