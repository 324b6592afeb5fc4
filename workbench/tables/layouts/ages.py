"""Ages from dates, in days or in calendar years, and from the readings of a meter."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from workbench.formatting import counted
from workbench.notes import Note
from workbench.stats.arrays import Flags, Floats
from workbench.stats.data.life_data import SUSPENDED, States
from workbench.tables.cells.dates import date_of, date_order, day_number, read_dates
from workbench.tables.cells.numerals import read_numbers
from workbench.tables.formats.cell_grid import CellColumn
from workbench.tables.layouts.column_profile import ColumnProfile
from workbench.tables.layouts.states import UNSTATED
from workbench.tables.options import Options
from workbench.tables.outcome import Ambiguous, Choice, quoted


class DateScale:
    """Counts dates in days, or in years if the first of the columns gives only years."""

    def __init__(self, columns: Sequence[CellColumn], options: Options) -> None:
        self._years = ColumnProfile(columns[0]).years
        self._order = options.date_order or date_order(columns)
        self.unit, self.example = ("years", "2024") if self._years else ("days", "2024-06-30")

    def read(self, column: CellColumn) -> Floats:
        return read_numbers(column, ".", "years").values if self._years else read_dates(column, self._order)

    def number(self, day: date) -> float:
        return day.year if self._years else day_number(day)

    def day(self, number: float) -> date:
        return date(int(min(number, date.max.year)), 12, 31) if self._years else date_of(number)


def read_ages(
    installed: CellColumn, ended: CellColumn, undated: Flags, stated: States, options: Options, notes: list[Note]
) -> tuple[Floats, States, dict[int, tuple[str, str]]]:
    """The ages, the states, and for each row without an age its text and the reason."""
    scale = DateScale([installed, ended], options)
    begun, finished = scale.read(installed), scale.read(ended)
    running = undated & ((stated == UNSTATED) | (stated == SUSPENDED)) & ~np.isnan(begun)
    as_of = np.inf if options.as_of is None else scale.number(options.as_of)
    if running.any():
        if options.as_of is None:
            raise _as_of_question(int(running.sum()), scale.day(np.nanmax([begun, finished])))
        finished[running] = np.where(np.floor(begun[running]) == as_of, begun[running], as_of)
        notes.append(Note("as-of", f"Units with no failure date are suspended at their age on {options.as_of}."))
    ages = np.round(finished - begun, 8)  # a millisecond; what lies below is rounding in the day numbers

    problems = {}
    for row in np.flatnonzero(~(ages >= 0) | (finished >= as_of + 1)).tolist():
        first, last = installed.text(row), ended.text(row)
        if np.isnan(begun[row]):
            reason = f"The in-service date {quoted(first)} is not a date. Write it like {scale.example}."
        elif np.isnan(finished[row]):
            reason = f"The failure date {quoted(last)} is not a date. Write it like {scale.example}."
        elif running[row] or ages[row] >= 0:
            reason = f"{quoted(first if running[row] else last)} is after the as-of date. Correct one of them."
        else:
            reason = f"The failure date {quoted(last)} is before the in-service date {quoted(first)}. Correct one."
        problems[row] = (f"{first} to {last}".strip(), reason)
    return ages, np.where(running, SUSPENDED, stated).astype(np.int8), problems


def ages_at_entry(installed: CellColumn, watched: CellColumn, scale: DateScale) -> Floats:
    """0 for a unit that went into service after observation began; NaN where a date is missing."""
    ages: Floats = np.maximum(np.round(scale.read(watched) - scale.read(installed), 8), 0)
    return ages


def age_between(earlier: Floats, later: Floats) -> Floats:
    """The difference of two readings, to 14 digits of the later, so that 30.1 − 10.2 ties with 19.9."""
    ages = later - earlier
    rounded = (earlier != 0) & (later > 1e-8) & (later < 1e14)  # where the factor is an exact number
    factor = 10.0 ** (14 - np.ceil(np.log10(later[rounded])))
    ages[rounded] = np.rint(ages[rounded] * factor) / factor
    return ages


def _as_of_question(rows: int, latest: date) -> Ambiguous:
    return Ambiguous(
        f"There is no failure date in {counted(rows, 'row')}. On what date were those units still running?",
        "--as-of",
        [
            Choice(f"{day}, {what}", f"--as-of {day}", {"as_of": day})
            for day, what in ((latest, "the last date in the table"), (date.today(), "today"))
        ],
    )
