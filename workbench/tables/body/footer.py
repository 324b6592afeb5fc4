"""Finds the totals, averages and remarks under a table."""

import re

import numpy as np

from workbench.project.data.cell_text import keyword, parse_state
from workbench.stats.arrays import Ints
from workbench.tables.cells.cell_kinds import is_value
from workbench.tables.cells.numerals import parse_numeral, read_numbers
from workbench.tables.formats.cell_grid import CellGrid

RULE = re.compile(r":?[-=_]{3,}:?")
_SUMMARY = re.compile(r"((grand|sub) ?)?(totals?|sum|summe|gesamt|mean|average|avg|median|std ?dev|min|max)\b.{0,20}")
_BOTTOM = 20
_FEWEST_ROWS = 3


def find_footer(grid: CellGrid, rows: Ints, width: int) -> list[int]:
    """`rows` are the filled rows under the header."""
    footer = _by_words(grid, rows[1:][-_BOTTOM:].tolist(), width)
    return _by_values(grid, rows[: rows.size - len(footer)]) + footer


def _has_state(cells: list[str]) -> bool:
    return any(len(cell) == 1 and parse_state(cell) is not None for cell in cells)


def _by_words(grid: CellGrid, last_rows: list[int], width: int) -> list[int]:
    footer: list[int] = []
    for row in reversed(last_rows):
        cells = [cell for cell in grid.row(row) if cell] or [""]
        total = _SUMMARY.fullmatch(keyword(cells[0])) and (len(cells) > 1 or re.search(r"\d", cells[0]))
        prose = len(cells) == 1 and not is_value(cells[0]) and not cells[0][:1].isdigit() and " " in cells[0]
        remark = prose and (width > 1 or grid.blank[row - 1])
        if _has_state(cells) or not (total or remark or all(map(RULE.fullmatch, cells))):
            break
        footer.insert(0, row)
    return footer


def _by_values(grid: CellGrid, rows: Ints) -> list[int]:
    """Last rows that break the pattern of the first column, from one that gives the sum or the mean of a column."""
    last = [grid.row(row) or [""] for row in rows[-_BOTTOM:].tolist()]
    shapes = [re.sub(r"\d[\d.,]*", "0", cells[0]) for cells in last]
    if not shapes or "0" not in shapes[0]:
        return []
    end = max(at for at, shape in enumerate(shapes) if shape == shapes[0]) + 1
    first = rows.size - len(last) + end
    if end == len(last) or first < _FEWEST_ROWS or any(map(_has_state, last[end:])):
        return []
    above = grid.take(rows[:first])
    for place, cell in enumerate(last[end]):
        if place and _sums_up(cell, above, place):
            return [int(row) for row in rows[first:]]
    return []


def _sums_up(cell: str, above: CellGrid, place: int) -> bool:
    for mark in ".,":
        if not (parsed := parse_numeral(cell, mark)):
            continue
        values = read_numbers(above.column(place), mark).values
        values = values[np.isfinite(values)]
        if values.size < _FEWEST_ROWS or not np.ptp(values):
            continue
        rounding = max(0.5 * 10.0 ** -len(cell.partition(mark)[2]), 1e-9 * abs(parsed[0]))
        telling = rounding < 0.005 * values.std()  # a rounder number may be the mean by chance
        if abs(parsed[0] - values.sum()) <= rounding or (telling and abs(parsed[0] - values.mean()) <= rounding):
            return True
    return False
