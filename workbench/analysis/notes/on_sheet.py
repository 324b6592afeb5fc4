"""Notes on what was read, and on what was left out."""

from collections.abc import Iterator

from workbench.formatting import counted, row_ranges
from workbench.notes import Note, warning
from workbench.project.data.pooled_levels import pooled_columns
from workbench.project.data.sheet import Sheet
from workbench.stats.arrays import Ints

_ROLE_WORDS = {
    "start": "interval start",
    "mode": "failure mode",
    "entry": "entry age",
    "installed": "in-service date",
    "ended": "failure date",
    "suspended_time": "suspension time",
    "suspended_count": "number suspended",
    "at_risk": "number at risk",
    "remaining": "number left",
    "inspected": "number inspected",
    "last_seen": "last seen working",
    "origin": "meter at installation",
    "cumulative": "number failed so far",
}


def on_sheet(sheet: Sheet) -> Iterator[Note]:
    if (faulty := sheet.faulty_rows).size:
        first = int(faulty[0])
        yield warning(
            "unreadable-rows",
            f"Left out as unreadable: {_rows(faulty)}. Row {first + 1}: {sheet.row_problem(first)}",
        )
    if pooled := pooled_columns(sheet):
        names = " and ".join(f"“{sheet.extras[place].name}”" for place in pooled)
        yield warning(
            "pooled",
            f"Units that differ in {names} are pooled. If these are groups or levels of a stress, the result may "
            "describe none of them. Fit life against the stress, or split the data by the group.",
        )
    if (excluded := sheet.excluded_rows).size:
        yield Note("excluded", f"Excluded from the analysis: {_rows(excluded)}.")
    if sheet.headers:
        read = [f"{_ROLE_WORDS.get(role, role)} from {_column(header)}" for role, header in sheet.headers.items()]
        read += [f"stress from {_column(extra.name)}" for extra in sheet.extras if extra.stress]
        yield Note("columns", f"Columns read: {'; '.join(read)}.")


def _rows(rows: Ints) -> str:
    places = row_ranges(rows.tolist())
    return f"row {places}" if rows.size == 1 else f"{counted(rows.size, 'row')} ({places})"


def _column(header: str) -> str:
    return f"column {header}" if header.isdecimal() else f"“{header}”"
