"""Many small samples laid out side by side, so that one pass of the compound likelihood serves them all."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.mixtures.stacked_data import BEFORE_ALL, StackedData


@dataclass(frozen=True, eq=False)
class StackedSamples:
    """Like `StackedData`, with a sample for each point. Arrays run (sample, 1, column), to broadcast over the parts.

    A sample with fewer rows of some kind than the others is padded with columns that count 0.
    """

    time: Floats
    x: Floats
    column_count: Floats
    exact: slice
    entries: slice
    lows: slice
    unit: float

    @staticmethod
    def of(samples: Sequence[Observations], unit: float) -> "StackedSamples":
        """Times are counted from 0."""
        merged = [sample.merged for sample in samples]
        # The first failure is a harmless time to pad with: each sample's likelihood is finite there.
        early = np.array([sample.first_failure for sample in merged])
        exact = _padded([(each.exact, each.exact_count) for each in merged], early)
        suspended = _padded([(each.suspended, each.suspended_count) for each in merged], early)
        entries = _padded([(each.entry, -each.entry_count) for each in merged], early)
        lows = _padded([(each.low, each.interval_count) for each in merged], np.full(early.size, -np.inf))
        highs = _padded([(each.high, each.interval_count) for each in merged], early)
        kinds = (exact, suspended, entries, lows, highs)
        time, count = np.concatenate(kinds, axis=-1)[:, :, None]
        time = time / unit
        ends = np.cumsum([kind.shape[-1] for kind in kinds]).tolist()
        x = np.log(time, out=np.full(time.shape, BEFORE_ALL), where=time > 0)
        return StackedSamples(time, x, count, slice(0, ends[0]), slice(*ends[1:3]), slice(*ends[2:4]), unit)

    def for_points(self, rows: Ints | slice) -> "StackedSamples":
        return replace(self, time=self.time[rows], x=self.x[rows], column_count=self.column_count[rows])

    @property
    def count(self) -> Floats:
        return self.column_count[..., : self.lows.stop]

    @property
    def highs(self) -> slice:
        return slice(self.lows.stop, None)

    @property
    def exact_failures(self) -> Floats:
        return np.asarray(self.count[:, 0, self.exact].sum(axis=1))

    def blocks(self) -> Iterator["StackedSamples"]:
        yield self

    @property
    def _marks(self) -> Floats:
        """Each sample's `failure_marks`, with NaN for repeats and padding."""
        time = np.where((self.column_count != 0) & (self.time > 0), self.time, np.nan)
        marks = np.sort(np.concatenate((time[..., self.exact], time[..., self.lows.start :]), axis=-1))
        return np.where(np.diff(marks, prepend=0) > 0, marks, np.nan)

    @property
    def last_mark(self) -> Floats:
        return np.asarray(np.nanmax(self._marks, axis=-1))

    def marks_before(self, times: Floats) -> Ints:
        return np.asarray((self._marks < times[..., None]).sum(axis=-1))


Stacked = StackedData | StackedSamples


def _padded(rows: Sequence[tuple[Floats, Floats]], filler: Floats) -> Floats:
    """By (times or counts, sample, column)."""
    sizes = np.array([time.size for time, _ in rows])
    used = np.arange(sizes.max()) < sizes[:, None]
    table = np.zeros((2, *used.shape))
    table[0] = filler[:, None]
    table[:, used] = [np.concatenate(column) for column in zip(*rows, strict=True)]
    return table
