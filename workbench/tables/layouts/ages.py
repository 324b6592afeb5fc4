"""Ages in days, from in-service dates, failure dates and an as-of date."""

from datetime import date

import numpy as np

from workbench.formatting import counted
from workbench.notes import Note
from workbench.stats.arrays import Flags, Floats
from workbench.stats.data.life_data import SUSPENDED, States
from workbench.tables.cells.dates import date_of, date_order, day_number, read_dates
from workbench.tables.formats.cell_grid import CellColumn
from workbench.tables.layouts.states import UNSTATED
from workbench.tables.options import Options
from workbench.tables.outcome import Ambiguous, Choice, quoted


def read_ages(
    installed: CellColumn, ended: CellColumn, undated: Flags, stated: States, options: Options, notes: list[Note]
) -> tuple[Floats, States, dict[int, tuple[str, str]]]:
    """The ages, the states, and for each row without an age its text and the reason."""
    order = options.date_order or date_order([installed, ended])
    begun, finished = read_dates(installed, order), read_dates(ended, order)
    running = undated & ((stated == UNSTATED) | (stated == SUSPENDED)) & ~np.isnan(begun)
    as_of = np.inf if options.as_of is None else day_number(options.as_of)
    if running.any():
        if options.as_of is None:
            raise _as_of_question(int(running.sum()), date_of(np.nanmax([begun, finished])))
        finished[running] = np.where(np.floor(begun[running]) == as_of, begun[running], as_of)
        notes.append(Note("as-of", f"Units with no failure date are suspended at their age on {options.as_of}."))
    ages = np.round(finished - begun, 8)  # a millisecond; what lies below is rounding in the day numbers

    problems = {}
    for row in np.flatnonzero(~(ages >= 0) | (finished >= as_of + 1)).tolist():
        first, last = installed.text(row), ended.text(row)
        if np.isnan(begun[row]):
            reason = f"The in-service date {quoted(first)} is not a date. Write it like 2024-06-30."
        elif np.isnan(finished[row]):
            reason = f"The failure date {quoted(last)} is not a date. Write it like 2024-06-30."
        elif running[row] or ages[row] >= 0:
            reason = f"{quoted(first if running[row] else last)} is after the as-of date. Correct one of them."
        else:
            reason = f"The failure date {quoted(last)} is before the in-service date {quoted(first)}. Correct one."
        problems[row] = (f"{first} to {last}".strip(), reason)
    return ages, np.where(running, SUSPENDED, stated).astype(np.int8), problems


def ages_at_entry(installed: CellColumn, watched: CellColumn, order: str) -> Floats:
    """0 for a unit that went into service after observation began; NaN where a date is missing."""
    ages: Floats = np.maximum(np.round(read_dates(watched, order) - read_dates(installed, order), 8), 0)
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
