"""Life data: rows of time, state, count, start and failure mode."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.stats.arrays import Flags, Floats, Ints, dot

FAILED, SUSPENDED, INTERVAL = 0, 1, 2
STATE_LETTERS = "FSI"
ROW_FIELDS = ("time", "state", "count", "start", "mode", "row", "entry")
MAX_COUNT = 1e12
LARGEST_TIME, SMALLEST_TIME = 1e100, 1e-100
_MOST_GROUPS = 200
_ENDLESS_NAN = np.broadcast_to(np.nan, 2**40)
_CODE_OF_LETTER = np.array([STATE_LETTERS.find(chr(letter)) for letter in range(128)], np.int8)
_BAD_STATE = "A state must be F (failed), S (suspended) or I (failed in an interval)."

States = NDArray[np.int8]
Codes = NDArray[np.int32]


@dataclass(frozen=True)
class Fault:
    """The rows that break one rule, the column to blame and what to do."""

    rows: Flags
    column: str
    reason: str


def no_entries(rows: int) -> Floats:
    """A read-only column of NaN that takes no memory."""
    return _ENDLESS_NAN[:rows]


def _state_codes(states: "Sequence[str] | NDArray[np.str_]") -> States:
    if not (isinstance(states, np.ndarray) and states.dtype == "U1"):
        if set(states) - set(STATE_LETTERS):
            raise WorkbenchError(_BAD_STATE)
        states = np.frombuffer("".join(states).encode("utf-32-le"), "<U1")
    letters = np.asarray(states, "=U1").view(np.uint32)  # numbers compare many times as fast as strings
    codes = _CODE_OF_LETTER.take(letters, mode="clip")
    if np.count_nonzero(codes < 0):
        raise WorkbenchError(_BAD_STATE)
    return codes


def find_faults(time: Floats, state: States, count: Floats, start: Floats, entry: Floats) -> list[Fault]:
    """Every rule of life data that some row breaks, whatever the paper."""
    return [fault for fault in _checks(time, state, count, start, entry) if fault.rows.any()]


def _checks(time: Floats, state: States, count: Floats, start: Floats, entry: Floats) -> Iterator[Fault]:
    """Most columns are blank or plainly in order, and a quick look spares them their rules."""
    if not (time.min(initial=1) >= SMALLEST_TIME and time.max(initial=1) <= LARGEST_TIME):
        size = np.abs(time)
        yield Fault(np.isnan(time), "time", "The time is missing. Type one, or delete the row.")
        yield Fault(
            (size > LARGEST_TIME) | ((size > 0) & (size < SMALLEST_TIME)),
            "time",
            "The time is outside 1e-100 to 1e100. Use another unit; a unit that never failed is a suspension (S).",
        )
    if np.count_nonzero(count != 1):
        yield Fault(
            ~((count >= 0) & (count <= MAX_COUNT) & (count == np.floor(count))),
            "count",
            "A count must be a whole number from 0 to 1,000,000,000,000.",
        )
    interval = state == INTERVAL
    if np.count_nonzero(interval) or not _is_blank(start):
        yield Fault(interval & np.isnan(start), "start", "An interval needs a start. Type 0 if it is not known.")
        yield Fault(
            interval & (start >= time),
            "start",
            "The interval must start before it ends. Correct the start or the time, or use state F for an exact time.",
        )
        yield Fault(
            ~interval & ~np.isnan(start) & (start != 0) & (start != time),
            "start",
            "Only an interval has a start. Clear the start, or set the state to I.",
        )
    if not _is_blank(entry):
        yield Fault(
            (entry > time) | ((entry == time) & (state != SUSPENDED) & (entry != 0)),
            "entry",
            "A unit cannot fail or be last seen before its entry, the age at which it was first watched. "
            "Correct the entry or the time.",
        )


def _is_blank(column: Floats) -> bool:
    cells = column if column.strides[0] else column[:1]  # `no_entries` repeats one value
    return bool(np.count_nonzero(np.isnan(cells)) == cells.size)


@dataclass(frozen=True, eq=False)
class LifeData:
    """Valid rows. `mode` indexes `modes`, whose first label is blank; `row` is the place in the user's table.

    `entry` is the age at which a unit was first watched (late entry, or left truncation); NaN means from new.
    """

    time: Floats
    state: States
    count: Floats
    start: Floats
    mode: Codes
    modes: tuple[str, ...]
    row: Ints
    entry: Floats

    @staticmethod
    def of(
        times: ArrayLike,
        states: Sequence[str] | None = None,
        counts: ArrayLike | None = None,
        starts: ArrayLike | None = None,
        modes: Sequence[str] | None = None,
        entries: ArrayLike | None = None,
    ) -> "LifeData":
        """Checked data from plain columns. States are the letters F, S and I."""
        try:  # copies, so that the caller's arrays stay the caller's
            time = np.array(times, np.float64)
            count = np.ones(time.shape) if counts is None else np.array(counts, np.float64)
            start = np.full(time.shape, np.nan) if starts is None else np.array(starts, np.float64)
            entry = no_entries(time.size) if entries is None else np.array(entries, np.float64)
        except (TypeError, ValueError) as error:
            raise WorkbenchError(f"Times, counts, starts and entries must be numbers: {error}.") from error
        state = np.zeros(time.shape, np.int8) if states is None else _state_codes(states)
        columns = (state, count, start, entry) if modes is None else (state, count, start, entry, modes)
        if time.ndim != 1 or any(np.shape(column) != time.shape for column in columns):
            raise WorkbenchError("The columns must be flat lists of one length.")
        if faults := find_faults(time, state, count, start, entry):
            raise WorkbenchError(f"Row {np.argmax(faults[0].rows) + 1}: {faults[0].reason}")
        data = LifeData.unchecked(time, state, count, start)
        if entries is not None:
            data = replace(data, entry=entry)
        if modes is None:
            return data
        codes = {label: code for code, label in enumerate(dict.fromkeys(("", *modes)))}
        return replace(data, mode=np.array([codes[label] for label in modes], np.int32), modes=tuple(codes))

    @staticmethod
    def unchecked(time: Floats, state: States, count: Floats, start: Floats) -> "LifeData":
        return LifeData(
            time, state, count, start, np.zeros(time.size, np.int32), ("",), np.arange(time.size), no_entries(time.size)
        )

    @cached_property
    def units(self) -> float:
        return float(self.count.sum())

    @cached_property
    def suspensions(self) -> float:
        return dot(self.count, self.state == SUSPENDED)

    @property
    def failures(self) -> float:
        return self.units - self.suspensions

    @cached_property
    def failed(self) -> Flags:
        """The rows that hold at least one failure."""
        return np.asarray((self.state != SUSPENDED) & (self.count > 0))

    @cached_property
    def has_intervals(self) -> bool:
        return bool((self.failed & (self.state == INTERVAL)).any())

    @cached_property
    def negative(self) -> Flags:
        below = self.time < 0
        if np.count_nonzero(interval := self.state == INTERVAL):
            below |= interval & (self.start < 0) & np.isfinite(self.start)
        return np.asarray(below & (self.count > 0))

    @cached_property
    def late(self) -> Flags:
        """The rows whose units were not watched from new. Unless some time is negative, new is age 0."""
        if _is_blank(self.entry):
            return np.zeros(self.time.size, bool)
        return np.asarray(np.isfinite(self.entry) & (self.count > 0) & ((self.entry > 0) | self.negative.any()))

    @cached_property
    def late_units(self) -> float:
        return float(self.count[self.late].sum())

    @cached_property
    def watched_start(self) -> Floats:
        """`start`, but for an interval that starts before its entry, which starts at the entry."""
        if not self.late_units:
            return self.start
        return np.where(self.late & (self.start < self.entry), self.entry, self.start)

    @cached_property
    def unwatched(self) -> Flags:
        """The suspensions at their own entry, which say nothing."""
        return np.asarray(self.late & (self.state == SUSPENDED) & (self.time == self.entry))

    @cached_property
    def failures_at_zero(self) -> float:
        return float(self.count[self.failed & (self.time == 0)].sum())

    @cached_property
    def last_time(self) -> float:
        return float(self.time[self.count > 0].max(initial=-np.inf))

    @cached_property
    def failure_modes(self) -> tuple[str, ...]:
        """The labels that failures carry, in the order of their first failures."""
        first = np.full(len(self.modes), np.inf)
        if len(self.modes) > 1:
            np.minimum.at(first, self.mode[self.failed], self.time[self.failed])
        return tuple(label for time, label in sorted(zip(first[1:], self.modes[1:], strict=True)) if time < np.inf)

    @property
    def has_rival_modes(self) -> bool:
        """There are several modes, and every failure is labelled with one."""
        return len(self.failure_modes) > 1 and bool(self.mode[self.failed].all())

    def take(self, places: Ints) -> "LifeData":
        return replace(self, **{name: getattr(self, name)[places] for name in ROW_FIELDS})

    def only_mode(self, label: str) -> "LifeData":
        """Other modes' failures become suspensions, at the last time they were known to work."""
        if label not in self.failure_modes:
            known = ", ".join(self.failure_modes[:12])
            way_out = f"Choose one of: {known}." if known else "Label the failures in the mode column first."
            raise WorkbenchError(f"No failure has the mode “{label}”. {way_out}")
        other = (self.mode != self.modes.index(label)) & (self.state != SUSPENDED)
        start = self.watched_start
        time = np.where(other & (self.state == INTERVAL), np.where(np.isfinite(start), start, 0), self.time)
        state = np.where(other, SUSPENDED, self.state).astype(np.int8)
        return replace(self, time=time, state=state, start=np.where(other, np.nan, self.start))

    def grouped(self, other_ends: Floats | tuple[()] = ()) -> "LifeData":
        """Reads each exact failure time as the end of an interval that starts at the table's previous time."""
        ends = np.union1d(self.time, other_ends)
        previous = np.concatenate(([0.0 if ends.size and ends[0] > 0 else -np.inf], ends))
        exact = (self.state == FAILED) & ~((self.time == 0) & (ends[:1] >= 0).all())
        start = np.where(exact, previous[np.searchsorted(ends, self.time)], self.start)
        return replace(self, state=np.where(exact, INTERVAL, self.state).astype(np.int8), start=start)

    def without_zero_times(self) -> "LifeData":
        """Each failure at time 0 becomes one in (0, smallest positive time]."""
        zero = self.failed & (self.time == 0)
        if not zero.any():
            return self
        smallest = self.time[(self.count > 0) & (self.time > 0)].min(initial=np.inf)
        if smallest == np.inf:
            raise WorkbenchError("Every time is 0, so they are all the same. Enter the ages at failure.")
        time, start = np.where(zero, smallest, self.time), np.where(zero, 0, self.start)
        return replace(self, time=time, state=np.where(zero, INTERVAL, self.state).astype(np.int8), start=start)

    def looks_grouped(self) -> bool:
        """Exact times on an even grid, with several failures at most of them."""
        exact = self.state == FAILED
        if self.has_intervals or self.failures < 8:
            return False
        times = self.time[exact & (self.time > 0)]
        if len(set(times[:1000].tolist())) > _MOST_GROUPS:  # spares large data a sort
            return False
        times = np.unique(times)
        if not 4 <= times.size <= _MOST_GROUPS or self.failures < 1.5 * times.size:
            return False
        gaps = np.diff(times)
        steps = gaps / gaps.min()
        # Rounded times tie too, so rows that carry no counts must fill nearly the whole grid.
        even = np.mean(steps < 1.001) >= (0.6 if (self.count[exact] > 1).any() else 0.9)
        return bool(even and np.allclose(steps, np.round(steps), atol=1e-3, rtol=0))

    def require_failures(self) -> None:
        if not self.units:
            raise WorkbenchError("There are no units yet. Type or paste failure times, or open a file.")
        if not self.failures:
            raise WorkbenchError(
                "There are no failures, so no line can be fitted. For a lower bound on life, use Weibayes: "
                "a Weibull by maximum likelihood with β held at a value you trust (--method mle --set beta=2)."
            )

    def require_not_negative(self, model: str, has_parts: bool = False) -> None:
        if self.negative.any():
            at = int(np.argmax(self.negative))
            value = min(self.time[at], self.start[at]) if np.isfinite(self.start[at]) else self.time[at]
            raise WorkbenchError(
                f"Data row {self.row[at] + 1} has the negative time {value:g}, which the {model} model cannot take. "
                f"Correct it, or {'give every part a family' if has_parts else 'use a paper'} with a linear axis, "
                "such as normal."
            )

    def failures_of(self, label: str) -> float:
        return float(self.count[self.failed & (self.mode == self.modes.index(label))].sum())
