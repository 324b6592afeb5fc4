"""Notes on what was read, and on what was left out."""

from collections.abc import Iterator

from workbench.analysis.left_out import excluded_rows
from workbench.formatting import counted, row_ranges
from workbench.notes import Note, warning
from workbench.project.sheet import Sheet

_ROLE_WORDS = {"start": "interval start", "mode": "failure mode", "entry": "entry age"}


def on_sheet(sheet: Sheet) -> Iterator[Note]:
    if (faulty := sheet.faulty_rows).size:
        first = int(faulty[0])
        yield warning(
            "unreadable-rows",
            f"Left out because they cannot be read: {counted(faulty.size, 'row')} ({row_ranges(faulty.tolist())}). "
            f"Row {first + 1}: {sheet.row_problem(first)}",
        )
    if (excluded := excluded_rows(sheet)).size:
        rows = f"{counted(excluded.size, 'row')} ({row_ranges(excluded.tolist())})"
        yield Note("excluded", f"Excluded from the analysis: {rows}.")
    if sheet.headers:
        read = [f"{_ROLE_WORDS.get(role, role)} from {_column(header)}" for role, header in sheet.headers.items()]
        yield Note("columns", f"Columns read: {'; '.join(read)}.")


def _column(header: str) -> str:
    return f"column {header}" if header.isdecimal() else f"“{header}”"
