"""Lists of numbers as programs print them: [35, 210], x <- c(35, 210), R's [1] 35 210, or a labelled row each."""

import re
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from workbench.notes import Note
from workbench.tables.cells.cell_kinds import is_number
from workbench.tables.formats.cell_grid import CELL_END, ROW_END, CellGrid
from workbench.tables.layouts.headers import meaning

_OPENING = re.compile(rb"\s*(?:[\w.]{1,60} ?(?:<-|=) ?)?(?:[\w.]{0,20}[(\[{]){1,3}")
_NUMBERS = re.compile(rb"(?:[\d\s.,;eE+\-\"']|NA|nan)++")
_R_INDEX = re.compile(rb"^ *\[\d+\] ", re.MULTILINE)
_MOST_ROWS, _MOST_CELLS = 6, 100_000


def upright(grid: CellGrid, notes: list[Note]) -> CellGrid:
    """Turns a table with a row of times, a row of states and so on into columns."""
    filled = np.flatnonzero(~grid.blank)
    if filled.size > _MOST_ROWS or not filled.size or grid.widths.max() > _MOST_CELLS:
        return grid
    rows = [grid.row(row, _MOST_CELLS) or [""] for row in filled.tolist()]
    roles = [meaning(cells[0]).role for cells in rows]
    if roles.count("time") != 1 or not all(roles) or len(set(roles)) < len(roles):
        return grid
    times = rows[roles.index("time")][1:]
    if len(times) < 3 or not all(map(is_number, times)):
        return grid
    notes.append(Note("one-row", "Each row is read as a column, named by its first cell."))
    text = ROW_END.join(map(CELL_END.join, zip_longest(*rows, fillvalue="")))
    turned = CellGrid.split(text.encode(), CELL_END, ROW_END, grid.delimiter)
    return replace(turned, lines=np.full(len(turned), grid.lines[filled[0]], np.int32), pasted=grid.pasted)


def unwrapped(text: bytes, notes: list[Note]) -> bytes:
    """One number to a line if the whole text is such a list; otherwise the text itself."""
    opening = _OPENING.match(text)
    if not opening:
        return text
    if _R_INDEX.match(text):
        inner = _R_INDEX.sub(b"", text)
    elif text.rstrip(b"; \n")[-1:] in b")]}":
        inner = text[opening.end() :].rstrip(b")]}; \n")
    else:
        return text
    if not _NUMBERS.fullmatch(inner):
        return text
    inner = inner.strip()
    # A comma between digits separates them only in a list that has no other separator.
    only_commas = not re.search(rb"[\s;]", re.sub(rb",\s*\n\s*", b",", inner))
    if not only_commas and re.search(rb"\d,\d+,\d", inner) and b"\n" in inner:
        return text  # rows of a table
    cells = re.split(rb",\s*" if only_commas else rb"[,;]?\s+|;", inner)
    notes.append(Note("one-row", "The numbers in brackets are read as a list of times."))
    return b"\n".join(cell.strip(b"'") for cell in cells)
