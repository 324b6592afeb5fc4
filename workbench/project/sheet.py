"""The rows of a data set as the user typed them, mistakes included."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.project.cell_text import COLUMNS, full_precision, parse_number, parse_state, why_unreadable
from workbench.project.text_column import TextColumn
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

Cell = tuple[int, str]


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

    def __post_init__(self) -> None:
        if not self.entry.size:
            object.__setattr__(self, "entry", no_entries(len(self)))
        if not self.excluded.size:
            object.__setattr__(self, "excluded", np.broadcast_to(False, len(self)))

    @staticmethod
    def blank(rows: int = 0) -> "Sheet":
        if rows > MAX_ROWS:
            raise WorkbenchError(f"A data set holds at most {MAX_ROWS:,} rows. Merge equal times into counts.")
        columns: dict[str, Any] = {name: np.full(rows, BLANK[name], DTYPES[name]) for name in COLUMNS}
        return Sheet(**columns)

    @staticmethod
    def of(data: LifeData) -> "Sheet":
        return Sheet(data.time, data.state, data.count, data.start, data.mode, data.modes, entry=data.entry)

    def __len__(self) -> int:
        return self.time.size

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Sheet)
            and (self.modes, self.unread) == (other.modes, other.unread)
            and np.array_equal(self.excluded, other.excluded)
            and all(np.array_equal(self.column(name), other.column(name), equal_nan=True) for name in COLUMNS)
        )

    def column(self, name: str) -> NDArray[Any]:
        values: NDArray[Any] = getattr(self, name)
        return values

    @cached_property
    def filled(self) -> Flags:
        """The rows that hold anything. The others are spacing and take no part."""
        filled: Flags = ~np.isnan(self.time) | (self.state != FAILED) | (self.count != 1)
        filled |= ~np.isnan(self.start) | (self.mode != 0) | ~np.isnan(self.entry)
        filled[[row for row, _ in self.unread]] = True
        return filled

    @cached_property
    def faults(self) -> list[Fault]:
        found = find_faults(self.time, self.state, self.count, self.start, self.entry)
        return [replace(fault, rows=rows) for fault in found if (rows := fault.rows & self.filled).any()]

    @cached_property
    def faulty_rows(self) -> Ints:
        faulty = np.zeros(len(self), bool)
        faulty[[row for row, _ in self.unread]] = True
        for fault in self.faults:
            faulty |= fault.rows
        return np.flatnonzero(faulty)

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

    def text(self, row: int, column: str) -> str:
        if (row, column) in self.unread:
            return self.unread[row, column]
        if row >= len(self) or not self.filled[row]:
            return ""
        if column == "state":
            return STATE_LETTERS[self.state[row]]
        return self.modes[int(self.mode[row])] if column == "mode" else full_precision(self.column(column)[row])

    def texts(self, rows: Ints, column: str) -> list[str]:
        """`text` for many rows at once."""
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
        if self.faulty_rows.size:
            first, others = int(self.faulty_rows[0]), self.faulty_rows.size - 1
            more = f" The same goes for {counted(others, 'more marked row')}." if others else ""
            raise WorkbenchError(f"Row {first + 1}: {self.row_problem(first)}{more}")
        rows = np.flatnonzero(self.filled & ~self.excluded)
        kept = self if rows.size == len(self) else self.take(rows)
        return LifeData(kept.time, kept.state, kept.count, kept.start, kept.mode, self.modes, rows, kept.entry)

    def with_texts(self, cells: Iterable[tuple[int, str, str]]) -> "Sheet":
        """Types into (row, column) cells, adding rows as needed."""
        cells = [cell for cell in cells if cell[0] < len(self) or cell[2].strip()]
        grown = self.padded(max((row + 1 for row, _, _ in cells), default=0))
        columns: dict[str, Any] = {name: grown.column(name).copy() for name in {column for _, column, _ in cells}}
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
        return replace(grown, modes=tuple(codes), unread=unread, **columns)

    def with_excluded(self, rows: Ints, excluded: bool) -> "Sheet":
        flags = self.excluded.copy()
        flags[rows] = excluded
        return replace(self, excluded=flags)

    def cleared(self, rows: Ints, columns: Sequence[str]) -> "Sheet":
        return self.with_rows(rows, Sheet.blank(rows.size), columns)

    def with_rows(self, rows: Ints, source: "Sheet", columns: Sequence[str] = COLUMNS) -> "Sheet":
        """Writes the named columns of `source` over `rows`, adding rows as needed."""
        grown = self.padded(int(rows.max(initial=-1)) + 1)
        codes = {label: code for code, label in enumerate(dict.fromkeys(self.modes + source.modes))}
        source = replace(source, mode=np.array([codes[label] for label in source.modes], np.int32)[source.mode])
        changed: dict[str, Any] = {name: grown.column(name).copy() for name in columns}
        for name, values in changed.items():
            values[rows] = source.column(name)
        hit = np.zeros(len(grown), bool)
        hit[rows] = True
        unread = {cell: text for cell, text in self.unread.items() if not (hit[cell[0]] and cell[1] in columns)}
        unread |= {(int(rows[row]), name): text for (row, name), text in source.unread.items() if name in columns}
        return replace(grown, modes=tuple(codes), unread=unread, **changed)

    def padded(self, rows: int) -> "Sheet":
        return self if rows <= len(self) else self.inserted(len(self), rows - len(self))

    def inserted(self, at: int, rows: int) -> "Sheet":
        grown = Sheet.blank(len(self) + rows)
        for name in COLUMNS:
            grown.column(name)[:at] = self.column(name)[:at]
            grown.column(name)[at + rows :] = self.column(name)[at:]
        unread = {(row + rows if row >= at else row, name): text for (row, name), text in self.unread.items()}
        extras = tuple(extra.inserted(at, rows) for extra in self.extras)
        excluded = np.insert(self.excluded, at, np.zeros(rows, bool))
        return replace(grown, modes=self.modes, unread=unread, excluded=excluded, extras=extras, headers=self.headers)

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
        used = int(np.flatnonzero(self.filled).max(initial=-1)) + 1
        return self if used == len(self) else self.take(np.arange(used))

    def sorted_by(self, column: str, descending: bool = False) -> "Sheet":
        key = np.argsort(np.argsort(self.modes))[self.mode] if column == "mode" else self.column(column)
        key = np.where(self.filled, key, np.nan)
        return self.take(np.argsort(-key if descending else key, kind="stable"))
