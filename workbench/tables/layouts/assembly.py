"""Builds a sheet from columns whose roles are known."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.notes import Note, warning
from workbench.project.data.cell_text import COLUMNS
from workbench.project.data.sheet import BLANK, Cell, Sheet
from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED, Codes, States
from workbench.tables import limits
from workbench.tables.body.table_body import TableBody
from workbench.tables.cells.cell_kinds import OPEN_ENDS, is_missing, is_number, unguarded
from workbench.tables.cells.durations import duration_notes
from workbench.tables.cells.numerals import read_numbers
from workbench.tables.formats.cell_grid import CellColumn
from workbench.tables.layouts.ages import DateScale, age_between, ages_at_entry, read_ages
from workbench.tables.layouts.column_profile import ColumnProfile, means_no_date
from workbench.tables.layouts.intervals import from_ends
from workbench.tables.layouts.named_roles import Roles
from workbench.tables.layouts.states import (
    LEFT,
    UNREADABLE,
    UNSTATED,
    RowStates,
    means_suspended,
    read_states,
    states_from_modes,
)
from workbench.tables.options import Options
from workbench.tables.outcome import BadRow, Doubt, quoted


@dataclass(frozen=True)
class Assembled:
    sheet: Sheet
    unit: str
    columns: tuple[str, ...]
    bad_rows: tuple[BadRow, ...]
    origin: Ints
    """For each row of the sheet, the row of the table body that it came from."""
    doubts: tuple[Doubt, ...] = ()


def _holds(column: CellColumn, rows: Flags, texts: frozenset[str]) -> Flags:
    return _where(column, rows, lambda text: text.lower() in texts)


def _where(column: CellColumn, rows: Flags, test: Callable[[str], bool]) -> Flags:
    found = np.zeros(len(column), bool)
    distinct, codes = column.take(rows).distinct
    found[rows] = np.array([test(text) for text in distinct])[codes]
    return found


class Assembler:
    def __init__(self, body: TableBody, roles: Roles, options: Options, notes: list[Note]) -> None:
        self.body, self.roles, self.options, self.notes = body, roles, options, notes
        self.columns = {role: body.columns[place] for role, place in roles.items()}
        self.size = len(body.grid)
        self.filled = ~body.grid.blank
        self.unread: dict[Cell, str] = {}
        self.reasons: dict[int, str] = {}
        self.unit = ""

    def _is_plain(self, role: str) -> bool:
        """Whether the column follows the plain layout, whose cells are read as in the window's data grid."""
        if not self.body.has_header:
            if role not in self.roles or "time" not in self.roles:
                return False
            return self.roles[role] - self.roles["time"] == COLUMNS.index(role)
        return all(name in self.roles and self.body.meanings[self.roles[name]].words == name for name in ("time", role))

    def build(self, default_state: int = UNSTATED) -> Assembled:
        states = self._states(default_state)
        start = np.full(self.size, np.nan)
        if "last_seen" in self.roles:
            states = replace(states, values=self._suspend_at_last_seen(states.values))
        if "time" in self.roles:
            time, state, start = self._times(states.values.copy())
        else:
            time, state = self._ages(states.values)
        self._mark("state", state == UNREADABLE)
        start[(state == LEFT) & np.isnan(start)] = 0
        state[state == LEFT] = INTERVAL
        state[state > LEFT] = FAILED
        self._suspend_run_outs(time, state, start)
        count = self._counts()
        self._mark_misaligned(time)
        modes, mode = self._modes(states, state)
        sheet = Sheet(time, state, count, start, mode, modes, self.unread, self._entries())

        self._require_few(sheet.faulty_rows)
        bad_rows = tuple(self._bad_row(sheet, row) for row in sheet.faulty_rows.tolist())
        implied = {"time": True, "state": state.any(), "start": "start" in sheet.optional_columns, "mode": mode.any()}
        supplied = {"count" if role == "cumulative" else role for role in self.roles}
        if "start" in self.roles:
            supplied.add("state")
        columns = tuple(name for name in COLUMNS if name in supplied or implied.get(name))
        return Assembled(sheet, self.unit, columns, bad_rows, np.arange(self.size), states.doubts)

    def _bad_row(self, sheet: Sheet, row: int) -> BadRow:
        column = next(name for name in COLUMNS if sheet.problem(row, name))
        return BadRow(int(self.body.grid.lines[row]), self.reasons.get(row) or sheet.row_problem(row), column)

    def _require_few(self, bad: Ints) -> None:
        if bad.size > limits.MAX_BAD_ROWS:
            raise WorkbenchError(
                f"Over {limits.MAX_BAD_ROWS:,} rows cannot be read, from line {self.body.grid.lines[bad[0]]:,} on. "
                "Check which column is which (--columns), or correct the file."
            )

    def _text(self, text: str) -> str:
        return text if self.body.grid.delimiter is None else unguarded(text)

    def _mark(self, role: str, rows: Flags) -> None:
        places = np.flatnonzero(rows & self.filled)
        self._require_few(places)
        for row in places.tolist():
            self.unread[row, role] = self._text(self.columns[role if role in self.columns else "mode"].text(row))

    def _states(self, default: int) -> RowStates:
        if "state" in self.roles and self.roles["state"] != self.roles.get("mode"):
            return read_states(self.body, self.roles["state"], self.options, self._is_plain("state"), self.notes)
        if "mode" in self.roles:
            decided_elsewhere = self._is_plain("mode") or "start" in self.roles or "ended" in self.roles
            return states_from_modes(self.body, self.roles["mode"], self.options, decided_elsewhere)
        if self.options.states:
            raise WorkbenchError("No column holds the codes that were given states. Name it (--columns state=NAME).")
        return RowStates(np.full(self.size, default, np.int8))

    def _suspend_at_last_seen(self, stated: States) -> States:
        """A row with no failure takes its age or its date from the other column."""
        role, seen = "time" if "time" in self.roles else "ended", self.columns["last_seen"]
        if role not in self.roles:
            raise WorkbenchError("A date last seen goes with a failure date. Name its column (--columns ended=NAME).")
        unfailed = _where(self.columns[role], ~seen.blank, means_no_date) & np.isin(stated, (UNSTATED, SUSPENDED))
        self.columns[role] = self.columns[role].filled_from(seen, unfailed)
        return np.where(unfailed, SUSPENDED, stated).astype(np.int8)

    def _times(self, state: States) -> tuple[Floats, States, Floats]:
        column, meaning = self.columns["time"], self.body.meanings[self.roles["time"]]
        numbers = read_numbers(column, self.options.decimal, meaning.unit)
        time, self.unit = numbers.values, numbers.unit
        self.notes += duration_notes(column, self.unit)
        state[numbers.plus & (state == UNSTATED)] = SUSPENDED
        time[numbers.plus & (state != SUSPENDED)] = np.nan
        start = np.full(self.size, np.nan)
        if "start" in self.roles:
            start = self._starts()
            if not (self._is_plain("start") and self._is_plain("state")):
                if self._is_plain("start"):
                    state[(state == UNSTATED) & self.columns["start"].blank] = FAILED
                low_name = self.body.meanings[self.roles["start"]].words
                time, state, start = from_ends(start, time, _holds(column, np.isnan(time), OPEN_ENDS), state, low_name)
        self._mark("time", np.isnan(time))
        if "origin" in self.roles:
            time, start = self._since_origin(time, start)
        return time, state, start

    def _since_origin(self, time: Floats, start: Floats) -> tuple[Floats, Floats]:
        """Ages, from the readings of a meter that did not start at 0."""
        column = self.columns["origin"]
        origin = read_numbers(column, self.options.decimal, self.unit).values
        bad = np.flatnonzero(~(time >= origin) & ~np.isnan(time))
        self._require_few(bad)
        for row in bad.tolist():
            first, last = column.text(row), self.columns["time"].text(row)
            self.unread[row, "time"] = f"{first} to {last}".strip()
            self.reasons[row] = f"The meter at installation, {quoted(first)}, must be a number up to {quoted(last)}."
        ages = age_between(origin, time)
        ages[bad] = np.nan
        return ages, age_between(origin, start)

    def _starts(self) -> Floats:
        column = self.columns["start"]
        numbers = read_numbers(column, self.options.decimal, self.unit)
        start = np.where(numbers.plus, np.nan, numbers.values)
        words = np.isnan(start) & ~column.blank
        start[_holds(column, words, frozenset(("-inf", "-infinity")))] = -np.inf
        self._mark("start", words & np.isnan(start) & ~_holds(column, words, OPEN_ENDS))
        return start

    def _ages(self, stated: States) -> tuple[Floats, States]:
        for role, what in (("start", "An interval's start"), ("origin", "A meter at installation")):
            if role in self.roles:
                raise WorkbenchError(f"{what} goes with a column of times, not with dates. Leave one out.")
        installed = self.columns.get("installed", self.columns.get("ended"))  # a log may have one date for each event
        assert installed is not None
        ended = self.columns.get("ended", replace(installed, sizes=np.zeros(self.size, np.int32)))
        undated = _where(ended, np.ones(self.size, bool), means_no_date)
        ages, state, problems = read_ages(installed, ended, undated, stated, self.options, self.notes)
        for row, (text, reason) in problems.items():
            ages[row] = np.nan
            if self.filled[row]:
                self.unread[row, "time"], self.reasons[row] = text, reason
        self.unit = DateScale([installed, ended], self.options).unit
        return ages, state

    def _suspend_run_outs(self, time: Floats, state: States, start: Floats) -> None:
        limit = self.options.suspend_from
        if limit is None or self.options.between_events:
            return
        beyond = (state == INTERVAL) & (start >= limit)
        time[beyond], start[beyond] = start[beyond], np.nan
        state[beyond | ((state == FAILED) & (time >= limit))] = SUSPENDED

    def _entries(self) -> Floats:
        if "entry" not in self.roles:
            return np.empty(0)
        column = self.columns["entry"]
        found = ColumnProfile(column)
        if not (found.dates or (found.years and self.unit == "years" and "installed" in self.roles)):
            entry = read_numbers(column, self.options.decimal, self.unit).values
        elif "installed" in self.roles:
            dated = [self.columns[role] for role in ("installed", "ended", "entry") if role in self.roles]
            entry = ages_at_entry(self.columns["installed"], column, DateScale(dated, self.options))
        else:
            raise WorkbenchError(
                "A date of entry needs an in-service date. Name its column (--columns installed=NAME), "
                "or give the entry as an age."
            )
        unread = np.isnan(entry) & ~column.blank
        self._mark("entry", unread & ~_holds(column, unread, OPEN_ENDS))
        return entry

    def _counts(self) -> Floats:
        if "cumulative" in self.roles:
            return self._steps()
        if "count" not in self.roles:
            return np.ones(self.size)
        column = self.columns["count"]
        numbers = read_numbers(column, self.options.decimal, unit="units")
        count = np.where(numbers.plus, np.nan, numbers.values)
        # An empty cell under Failures may mean 0; under Count it means the default.
        optional = self.body.meanings[self.roles["count"]].role != "failures"
        self._mark("count", np.isnan(count) & ~(column.blank & optional))
        if optional and self.body.has_header and (blanks := int(column.blank.sum())):
            text = f"The count is empty, and read as 1, in {counted(blanks, 'row')}."
            self.notes.append(Note("blank-count", text) if self._is_plain("count") else warning("blank-count", text))
        count[np.isnan(count)] = BLANK["count"]
        return count

    def _steps(self) -> Floats:
        """The counts, from their running total."""
        totals = read_numbers(self.columns["cumulative"], self.options.decimal, unit="units").values
        steps = np.ones(self.size)
        steps[self.filled] = np.diff(totals[self.filled], prepend=0)
        if not (steps >= 0).all():
            raise WorkbenchError(
                f"At line {self.body.grid.lines[(steps >= 0).argmin()]:,}, the running total in "
                f"{self.body.title(self.roles['cumulative'])} falls or is not a number. Correct it, or give the "
                "column another role."
            )
        return steps

    def _mark_misaligned(self, time: Floats) -> None:
        """A comma inside a number, or a gap between spaces, moves every later cell into the wrong column."""
        grid, headers = self.body.grid, self.body.headers
        named = max((place + 1 for place, header in enumerate(headers) if header), default=len(headers))
        rows, reason = np.zeros(0, np.int64), ""
        if grid.delimiter == "," and named < len(headers) and (grid.widths <= named).any():
            extra = self.body.columns[named]
            spilled = ~extra.blank | (self.body.columns[named - 1].blank & (grid.widths > named))
            rows = np.flatnonzero(spilled & (grid.widths > named))
            self._require_few(rows)
            rows = rows[[is_number(",".join(grid.row(row)[self.roles.get("time", 0) :][:2])) for row in rows.tolist()]]
            reason = "The row has more cells than the header. Put a number that holds a comma in quotation marks."
        elif grid.delimiter in (" ", "  ") and "start" in self.roles and not self._is_plain("start"):
            rows = np.flatnonzero((grid.widths <= max(self.roles.values())) & self.filled)
            self._require_few(rows)
            reason = "A cell is missing, and spaces do not show which. Write NA in an empty cell."
        for row in rows.tolist():
            time[row] = np.nan
            self.unread[row, "time"], self.reasons[row] = (grid.delimiter or "").join(grid.row(row)), reason

    def _modes(self, states: RowStates, state: States) -> tuple[tuple[str, ...], Codes]:
        column = self.columns.get("mode", self.columns.get("state") if states.are_modes else None)
        if column is None:
            return ("",), np.zeros(self.size, np.int32)
        texts, codes = column.distinct
        if "mode" not in self.body.headers:  # an export's labels read back letter for letter
            # Labels that look the same are one mode, whatever their spaces and however their accents are encoded.
            texts = [unicodedata.normalize("NFC", " ".join(text.split())) for text in texts]
        if not (self._is_plain("mode") and self._is_plain("state")):
            no_mode = np.array([states.are_modes or means_suspended(text) or is_missing(text) for text in texts])
            codes = np.where(no_mode[codes] & (state == SUSPENDED), 0, codes)
        index = {"": 0}
        used = np.bincount(codes, minlength=len(texts)) > 0
        recoded = [index.setdefault(self._text(t), len(index)) if u else 0 for t, u in zip(texts, used, strict=True)]
        return tuple(index), np.array(recoded, np.int32)[codes]
