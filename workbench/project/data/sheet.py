"""The rows of a data set as the user typed them, mistakes included."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.project.data.cell_text import COLUMNS, full_precision, parse_number, parse_state, why_unreadable
from workbench.project.data.dating import Dating
from workbench.project.data.text_column import TextColumn, text_ranks
from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.data.life_data import (
    FAILED,
    INTERVAL,
    STATE_LETTERS,
    Codes,
    Fault,
    LifeData,
    States,
    find_faults,
    no_entries,
)

MAX_ROWS = 10_000_000
BLANK: dict[str, float] = {"time": np.nan, "state": FAILED, "count": 1, "start": np.nan, "mode": 0, "entry": np.nan}
DTYPES = {"time": "<f8", "state": "i1", "count": "<f8", "start": "<f8", "mode": "<i4", "entry": "<f8"}
_NONE_EXCLUDED = np.broadcast_to(False, 2**40)

Cell = tuple[int, str]
ColumnKey = str | int
"""A role, such as "time", or the place of a text column in `Sheet.extras`."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """Columns that are never written to; an edit makes a new sheet and shares the columns it left alone.

    `unread` keeps the text of each (row, column) that is no valid value, so nothing typed is lost. `excluded` rows
    stay in the sheet and out of the analysis. `extras` are the user's other columns. `headers` gives, for each role
    that was read from a file, that column's header, or else its number.
    """

    time: Floats
    state: States
    count: Floats
    start: Floats
    mode: Codes
    modes: tuple[str, ...] = ("",)
    unread: Mapping[Cell, str] = field(default_factory=dict)
    entry: Floats = field(default_factory=lambda: np.empty(0))
    excluded: Flags = field(default_factory=lambda: np.empty(0, bool))
    extras: tuple[TextColumn, ...] = ()
    headers: Mapping[str, str] = field(default_factory=dict)
    dating: Dating | None = None

    def __post_init__(self) -> None:
        # Most sheets have no entries and no exclusions, and those columns then take no memory.
        if not self.entry.size or (held_bytes(self.entry) and np.isnan(self.entry).all()):
            object.__setattr__(self, "entry", no_entries(len(self)))
        if not self.excluded.size or (held_bytes(self.excluded) and not self.excluded.any()):
            object.__setattr__(self, "excluded", _NONE_EXCLUDED[: len(self)])

    @staticmethod
    def blank(rows: int = 0) -> "Sheet":
        _require_rows(rows)
        columns: dict[str, Any] = {name: np.full(rows, BLANK[name], DTYPES[name]) for name in COLUMNS}
        return Sheet(**columns)

    @staticmethod
    def of(data: LifeData) -> "Sheet":
        return Sheet(data.time, data.state, data.count, data.start, data.mode, data.modes, entry=data.entry)

    @staticmethod
    def of_checked(data: LifeData) -> "Sheet":
        """For data straight from `LifeData.of`, whose rows need no second check."""
        sheet = Sheet.of(data)
        vars(sheet).update(life_data=data, faults=[])
        return sheet

    def __len__(self) -> int:
        return self.time.size

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Sheet)
            and (self.modes, self.unread, self.headers) == (other.modes, other.unread, other.headers)
            and all(_same(self.column(name), other.column(name)) for name in (*COLUMNS, "excluded"))
            and (self.extras, self.dating) == (other.extras, other.dating)
        )

    @cached_property
    def column_keys(self) -> tuple[ColumnKey, ...]:
        return (*COLUMNS, *range(len(self.extras)))

    def title(self, column: ColumnKey) -> str:
        return self.extras[column].name if isinstance(column, int) else column.capitalize()

    def without_extras(self) -> "Sheet":
        """All that an analysis depends on."""
        return replace(self, extras=()) if self.extras else self

    def compacted(self) -> "Sheet":
        """Lets go of the file's text that the text columns were cut from."""
        extras = tuple(extra.compacted() for extra in self.extras)
        return self if all(map(operator.is_, extras, self.extras)) else replace(self, extras=extras)

    def surveyed(self) -> "Sheet":
        """Itself, with what a window first asks of it worked out. A worker calls this for a large sheet."""
        _ = self.analysed_units, self.excluded_rows, self.optional_columns, self.used
        return self

    def column(self, name: str) -> NDArray[Any]:
        values: NDArray[Any] = getattr(self, name)
        return values

    @cached_property
    def filled(self) -> Flags:
        """The rows that hold any life data. The others are spacing or remarks, and take no part."""
        filled: Flags = ~np.isnan(self.time) | (self.state != FAILED) | (self.count != 1)
        filled |= ~np.isnan(self.start) | (self.mode != 0) | ~np.isnan(self.entry)
        filled[[row for row, _ in self.unread]] = True
        return filled

    @cached_property
    def used(self) -> Flags:
        """The rows that hold life data or text."""
        used = self.filled
        for extra in self.extras:
            used = used | (extra.sizes > 0)
        return used

    @cached_property
    def faults(self) -> list[Fault]:
        found = find_faults(self.time, self.state, self.count, self.start, self.entry)
        return [replace(fault, rows=rows) for fault in found if (rows := fault.rows & self.filled).any()]

    @cached_property
    def faulty_rows(self) -> Ints:
        """The rows that are set aside for a bad cell. An excluded row is not one of them."""
        faulty = np.zeros(len(self), bool)
        faulty[[row for row, _ in self.unread]] = True
        for fault in self.faults:
            faulty |= fault.rows
        return np.flatnonzero(faulty & ~self.excluded)

    @property
    def analysed(self) -> Flags:
        """The rows that make the life data."""
        analysed: Flags = self.filled & ~self.excluded
        analysed[self.faulty_rows] = False
        return analysed

    @cached_property
    def analysed_units(self) -> float:
        return float(self.count[self.analysed].sum())

    @cached_property
    def excluded_rows(self) -> Ints:
        return np.flatnonzero(self.excluded & self.filled)

    @cached_property
    def has_intervals(self) -> bool:
        return bool((self.state == INTERVAL).any())

    @cached_property
    def optional_columns(self) -> frozenset[str]:
        """Those of the start, the mode and the entry that have anything to show."""
        used = {
            "start": self.has_intervals or not np.isnan(self.start).all(),
            "mode": self.mode.any(),
            "entry": not np.isnan(self.entry).all(),
        }
        typed = {name for _, name in self.unread}
        return frozenset(name for name, holds in used.items() if holds or name in typed)

    def as_exact(self) -> "Sheet":
        """Each interval becomes a failure at its end."""
        return self.cleared(np.flatnonzero(self.state == INTERVAL), ["state", "start"]) if self.has_intervals else self

    def text(self, row: int, column: ColumnKey) -> str:
        if isinstance(column, int):
            return self.extras[column].text(row) if row < len(self) else ""
        if (row, column) in self.unread:
            return self.unread[row, column]
        if row >= len(self) or not self.filled[row]:
            return ""
        if column == "state":
            return STATE_LETTERS[self.state[row]]
        return self.modes[int(self.mode[row])] if column == "mode" else full_precision(self.column(column)[row])

    def texts(self, rows: Ints, column: ColumnKey) -> list[str]:
        """`text` for many rows at once."""
        if isinstance(column, int):
            return self.extras[column].texts(rows)
        values, place = np.unique(self.column(column)[rows], return_inverse=True)
        labels: Sequence[str] = STATE_LETTERS if column == "state" else self.modes
        words = [labels[v] if column in ("state", "mode") else full_precision(v) for v in values.tolist()]
        texts = np.array([*words, ""], object)[np.where(self.filled[rows], place, -1)].tolist()
        if self.unread:
            return [self.unread.get((row, column), text) for row, text in zip(rows.tolist(), texts, strict=True)]
        return list(texts)

    def problem(self, row: int, column: str) -> str | None:
        if (row, column) in self.unread:
            return why_unreadable(column, self.unread[row, column])
        if row >= len(self):
            return None
        return next((fault.reason for fault in self.faults if fault.column == column and fault.rows[row]), None)

    def row_problem(self, row: int) -> str:
        return next(filter(None, (self.problem(row, column) for column in COLUMNS)), "")

    @cached_property
    def life_data(self) -> LifeData:
        """Without the excluded rows and those with a bad cell."""
        rows = np.flatnonzero(self.analysed)
        if not rows.size and self.faulty_rows.size:
            first, others = int(self.faulty_rows[0]), self.faulty_rows.size - 1
            more = f" There is a bad cell in {counted(others, 'more marked row')}." if others else ""
            raise WorkbenchError(f"Row {first + 1}: {self.row_problem(first)}{more}")
        if not rows.size and self.filled.any():
            raise WorkbenchError("Every row is excluded. Include some of them again.")
        kept = self if rows.size == len(self) else self.without_extras().take(rows)
        return LifeData(kept.time, kept.state, kept.count, kept.start, kept.mode, self.modes, rows, kept.entry)

    def with_texts(self, cells: Iterable[tuple[int, ColumnKey, str]]) -> "Sheet":
        """Types into (row, column) cells, adding rows as needed."""
        size = len(self)
        cells = [cell for cell in cells if cell[0] < size or cell[2].strip()]
        sheet = self.padded(max((row + 1 for row, _, _ in cells), default=0))
        extras = list(sheet.extras)
        for place in {column for _, column, _ in cells if isinstance(column, int)}:
            typed = {row: text.strip() for row, column, text in cells if column == place}
            extras[place] = extras[place].with_rows(np.array(list(typed)), TextColumn.of("", typed.values()))
        values = [(row, column, text) for row, column, text in cells if isinstance(column, str)]
        return replace(sheet._with_values(values), extras=tuple(extras))

    def _with_values(self, cells: Sequence[tuple[int, str, str]]) -> "Sheet":
        if not cells:
            return self
        columns: dict[str, Any] = {name: self.column(name).copy() for name in {column for _, column, _ in cells}}
        unread, codes = dict(self.unread), {label: code for code, label in enumerate(self.modes)}
        for row, column, typed in cells:
            text = typed.strip()
            value: float | None = BLANK[column]
            if column == "mode":
                value = codes.setdefault(text, len(codes))
            elif text:
                value = parse_state(text) if column == "state" else parse_number(text)
            unread.pop((row, column), None)
            if value is None:
                unread[row, column] = text
            columns[column][row] = BLANK[column] if value is None else value
        return replace(self, modes=tuple(codes), unread=unread, **columns)

    def with_excluded(self, rows: Ints, excluded: bool) -> "Sheet":
        """A row without life data cannot be excluded."""
        flags = self.excluded.copy()
        flags[rows] = excluded
        return replace(self, excluded=flags & self.filled)

    def cleared(self, rows: Ints, columns: Sequence[ColumnKey]) -> "Sheet":
        blanks = (TextColumn.blank("", rows.size),) * len(self.extras)
        sheet = self.with_rows(rows, replace(Sheet.blank(rows.size), extras=blanks), columns)
        return sheet.with_excluded(rows[~sheet.filled[rows]], False) if sheet.excluded.any() else sheet

    def with_rows(self, rows: Ints, source: "Sheet", columns: Sequence[ColumnKey] = COLUMNS) -> "Sheet":
        """Writes the named columns of `source` over `rows`, adding rows as needed."""
        grown = self.padded(int(rows.max(initial=-1)) + 1)
        extras = tuple(
            extra.with_rows(rows, source.extras[place]) if place in columns else extra
            for place, extra in enumerate(grown.extras)
        )
        codes = {label: code for code, label in enumerate(dict.fromkeys(self.modes + source.modes))}
        source = replace(source, mode=np.array([codes[label] for label in source.modes], np.int32)[source.mode])
        changed: dict[str, Any] = {name: grown.column(name).copy() for name in COLUMNS if name in columns}
        for name, values in changed.items():
            values[rows] = source.column(name)
        hit = np.zeros(len(grown), bool)
        hit[rows] = True
        unread = {cell: text for cell, text in self.unread.items() if not (hit[cell[0]] and cell[1] in columns)}
        unread |= {(int(rows[row]), name): text for (row, name), text in source.unread.items() if name in columns}
        return replace(grown, modes=tuple(codes), unread=unread, extras=extras, **changed)

    def padded(self, rows: int) -> "Sheet":
        return self if rows <= len(self) else self.inserted(len(self), rows - len(self))

    def inserted(self, at: int, rows: int) -> "Sheet":
        _require_rows(len(self) + rows)
        columns: dict[str, Any] = {}
        for name, blank in (*BLANK.items(), ("excluded", False)):
            values = self.column(name)
            columns[name] = np.concatenate((values[:at], np.full(rows, blank, values.dtype), values[at:]))
        unread = {(row + rows if row >= at else row, name): text for (row, name), text in self.unread.items()}
        extras = tuple(extra.inserted(at, rows) for extra in self.extras)
        return replace(self, unread=unread, extras=extras, **columns)

    def take(self, rows: Ints) -> "Sheet":
        """The given distinct rows, in the given order."""
        place = np.full(len(self), -1)
        place[rows] = np.arange(rows.size)
        unread = {(int(place[row]), name): text for (row, name), text in self.unread.items() if place[row] >= 0}
        columns: dict[str, Any] = {name: self.column(name)[rows] for name in COLUMNS}
        extras = tuple(extra.take(rows) for extra in self.extras)
        return replace(self, unread=unread, excluded=self.excluded[rows], extras=extras, **columns)

    def without(self, rows: Ints) -> "Sheet":
        return self.take(np.delete(np.arange(len(self)), rows))

    def trimmed(self) -> "Sheet":
        """Without the blank rows at the end."""
        used = int(np.flatnonzero(self.used).max(initial=-1)) + 1
        return self if used == len(self) else self.take(np.arange(used))

    def sorted_by(self, column: ColumnKey, descending: bool = False) -> "Sheet":
        if isinstance(column, int):
            labels, codes = self.extras[column].distinct()
            key = text_ranks(labels)[codes]
        else:
            values = text_ranks(self.modes)[self.mode] if column == "mode" else self.column(column)
            key = np.where(self.filled, values, np.nan)
        return self.take(np.argsort(-key if descending else key, kind="stable"))


def held_bytes(values: NDArray[Any]) -> int:
    """Nothing for a column that repeats one value without storing it."""
    return values.nbytes if any(values.strides) else 0


def _same(one: NDArray[Any], other: NDArray[Any]) -> bool:
    if one is other or one.shape != other.shape:
        return one is other
    return bool(((one == other) | (np.isnan(one) & np.isnan(other))).all())  # np.array_equal would copy both


def _require_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise WorkbenchError(f"A data set holds at most {MAX_ROWS:,} rows. Merge equal times into counts.")
