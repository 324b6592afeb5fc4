"""Finds the row of column names, and lines the names up with the columns."""

from collections.abc import Callable

import numpy as np

from workbench.errors import WorkbenchError
from workbench.notes import Note, warning
from workbench.project.data.cell_text import COLUMNS, parse_state
from workbench.tables.cells.cell_kinds import is_missing, is_number, is_value
from workbench.tables.cells.marks import is_marked
from workbench.tables.cells.ranges import is_range
from workbench.tables.cells.units import unit_named
from workbench.tables.formats.cell_grid import CellGrid
from workbench.tables.layouts.headers import meaning
from workbench.tables.outcome import quoted


def with_spaced_names(top: dict[int, list[str]]) -> dict[int, list[str]]:
    """Names typed with spaces between them, over rows that have another separator."""
    (row, cells), *others = top.items()
    words = " ".join(cells).split()
    fits = len(cells) < len(words) and {len(below) for _, below in others} == {len(words)}
    if fits and not any(map(is_value, words)) and 2 * sum(bool(meaning(word).role) for word in words) > len(words):
        return top | {row: words}
    return top


def given_header(grid: CellGrid, line: int) -> tuple[int | None, int]:
    if line == 0:
        return None, 0
    rows = np.flatnonzero(grid.lines == min(max(line, -1), 2**30))
    if not rows.size:
        raise WorkbenchError(f"There is no line {line} to take the column names from. Correct the header's line.")
    return int(rows[0]), int(rows[0]) + 1


def find_header(top: dict[int, list[str]]) -> tuple[int | None, int]:
    """The header's row, if there is one, and the row where the data start."""
    rows = list(top)
    valued = [
        any(is_value(cell) or is_range(cell) or is_marked(cell) for cell in _before_side_notes(top[row]))
        for row in rows
    ]
    if not any(valued):
        named = any(meaning(cell).role in ("time", "start") and len(cell) > 1 for cell in top[rows[0]])
        return (rows[0], rows[0] + 1) if named and (len(rows) > 1 or len(top[rows[0]]) > 1) else (None, rows[0])
    first_value = valued.index(True)
    width = max(sum(map(bool, top[row])) for row in rows[first_value : first_value + 5])
    scores: dict[int, int] = {}
    for at, row in enumerate(rows):
        cells = [cell for cell in top[row] if cell]
        if is_value(cells[0]) or is_marked(cells[0]):
            break
        known = sum(bool(meaning(cell).role) for cell in cells)
        below = next((top[rows[later]] for later in range(at + 1, len(rows)) if valued[later]), None)
        if below is None or _is_data(top[row], below) or (scores and is_units_row(cells)):
            continue
        # "Temperature, 80" may come before a header, but only an unmistakable header can follow numbers.
        names_time = any(meaning(cell).role in ("time", "end", "date") for cell in cells)
        covers = len(cells) >= min(sum(map(bool, below)), 2)
        if at < first_value or (not valued[at] and names_time and covers and max(scores.values(), default=0) < 4):
            scores[row] = len(cells) + known
    if not scores:
        return None, rows[0]
    best = max(scores, key=lambda row: (scores[row], row))
    if (
        len(top[best]) == 1
        and width > 1
        and rows.index(best) < first_value
        and not _has_row_numbers(list(top.values())[first_value:])
    ):
        return None, max(scores) + 1
    return best, best + 1


def _before_side_notes(cells: list[str]) -> list[str]:
    """A header may have a figure or two beside it, past an empty column."""
    names = cells[: cells.index("")] if "" in cells else cells
    return names if len(names) > 1 and any(meaning(name).role == "time" for name in names) else cells


def _is_data(cells: list[str], below: list[str]) -> bool:
    """A row of data whose time is missing or mistyped."""
    no_time = any(cell and is_missing(cell) and is_value(other) for cell, other in zip(cells, below, strict=False))
    if all(map(is_missing, cells)) or (no_time and not any(meaning(cell).rank > 1 for cell in cells)):
        return True
    if any(meaning(cell).role in ("time", "end", "date") and len(cell) > 1 for cell in cells):
        return False
    return any(
        parse_state(cell) is not None and parse_state(other) is not None and not meaning(cell).role
        for cell, other in zip(cells, below, strict=False)
    )


def is_units_row(cells: list[str]) -> bool:
    def bracketed(cell: str) -> bool:
        return cell[0] in "([" and cell[-1] in ")]" and not is_value(cell[1:-1])

    words = [cell for cell in cells if cell.strip("-")]
    if not words:
        return len(cells) > 1  # a lone dash is a missing time
    return all(bracketed(word) or (unit_named(word) and word != "S") for word in words)


def commented_header(grid: CellGrid, row: int, data: list[list[str]]) -> tuple[int | None, list[str]]:
    """numpy and gnuplot write the header as a comment; a spreadsheet's may start with a column named #."""
    names, width = grid.row(row), max(map(len, data), default=0)
    if names[0] == "#" and (grid.delimiter == " " or len(names) > width):
        names = names[1:]
    elif not meaning(names[0]).role or meaning(names[0].lstrip("#/ ")).role:
        names[0] = names[0].lstrip("#/ ")
    known = [meaning(name).role for name in names]
    fits = len(names) >= width and 2 * sum(map(bool, known)) >= len(names) and {"time", "end"} & set(known)
    return (row, names) if fits and ":" not in names[0] else (None, [])


def _has_row_numbers(data: list[list[str]]) -> bool:
    return len(data) > 1 and any(
        all(cells[0] == str(number) for number, cells in enumerate(data, first)) for first in (0, 1)
    )


def _agreement(names: list[str], data: list[list[str]]) -> int:
    """How many of the cells are of the kind that their column's name leads one to expect."""
    tests: dict[str, Callable[[str], bool]] = {
        "time": is_number,
        "count": lambda cell: cell.rstrip(".0").isdigit(),
        "state": lambda cell: parse_state(cell) is not None or cell in ("0", "1", "2"),
    }
    roles = [meaning(name).role for name in names]
    return sum(tests[role](cell) for row in data for role, cell in zip(roles, row, strict=False) if role in tests)


def _has_row_labels(names: list[str], data: list[list[str]], delimiter: str | None, notes: list[Note]) -> bool:
    """R and pandas print a label before each row, and give it no header."""
    data = [cells for cells in data if not cells[0].startswith("[")]  # pandas ends on [6 rows x 3 columns]
    if not names[0] or set(map(len, data)) != {len(names) + 1}:
        return False
    if _has_row_numbers(data):
        return True
    if delimiter not in (" ", "  ", "\t") or len(names) < 2 or len({cells[0] for cells in data}) < len(data):
        return False
    gain = _agreement(["", *names], data) - _agreement(names, data)
    if not gain:
        text = (
            "Each row has one more cell than the header, and the last is read as having no name. If the first is a "
            "row label instead, name the columns by number (--columns time=2)."
        )
        notes.append(warning("check-columns", text))
    return gain > 0


def aligned_names(names: list[str], data: list[list[str]], delimiter: str | None, notes: list[Note]) -> list[str]:
    widths = set(map(len, data))
    if names and _has_row_labels(names, data, delimiter, notes):
        return ["", *names]
    spare = len(widths) == 1 and len(names) > max(widths)
    if delimiter == " " and spare and not all(name.lower() in COLUMNS for name in names):
        text = f"The names {quoted(' '.join(names))} do not line up with the columns and are not used."
        notes.append(warning("left-out", text))
        return []
    return names
