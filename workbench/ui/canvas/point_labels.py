"""Names the rows behind a point on the paper by the user's own columns."""

from workbench.project.data.row_names import naming_columns
from workbench.project.data.sheet import Sheet
from workbench.stats.arrays import Ints

_MOST_COLUMNS, _MOST_ROWS, _MOST_LETTERS = 4, 6, 60


def _short(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _MOST_LETTERS else text[:_MOST_LETTERS] + "…"


def row_numbers(rows: Ints) -> str:
    numbers = ", ".join(str(row + 1) for row in rows[:_MOST_ROWS]) + (" …" if rows.size > _MOST_ROWS else "")
    return f"Rows {numbers}" if rows.size > 1 else f"Row {numbers}"


def row_name(sheet: Sheet, row: int) -> str:
    """As in: row 4 (M-17)."""
    serial = next((_short(extra.text(row)) for extra in naming_columns(sheet)), "")
    return f"row {row + 1} ({serial})" if serial else f"row {row + 1}"


def row_details(sheet: Sheet, rows: Ints) -> list[str]:
    """A line for each of the first few text columns that says something of these rows."""
    lines = []
    for extra in naming_columns(sheet):
        if texts := [_short(text) for text in dict.fromkeys(extra.texts(rows[:_MOST_ROWS])) if text]:
            lines.append(f"{_short(extra.name)}: {', '.join(texts)}")
    return lines[:_MOST_COLUMNS]
