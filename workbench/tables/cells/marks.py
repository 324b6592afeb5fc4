"""Splits times that carry their state, such as >500, <20, 500 S and 500*, into a column of each."""

import re

from workbench.project.data.cell_text import parse_state
from workbench.tables.cells.cell_kinds import is_number
from workbench.tables.formats.cell_grid import CellColumn

_MARKED = re.compile(r"([<>]=?|[≤≥(])? ?(\d(?:[\d.,]|[eE][+-]?\d)*) ?(.{0,20})")
_SIGNS = {">": "S", ">=": "S", "≥": "S", "+": "S", "<": "L", "<=": "L", "≤": "L"}
_UNDECIDED = {"*": "starred", "†": "daggered", "()": "bracketed"}


def _split(text: str) -> tuple[str, str]:
    """The number and its state, or the text itself and "" if it has no mark."""
    match = _MARKED.fullmatch(text)
    if not match or (is_number(text) and match[3] != "+"):
        return text, ""
    mark, word = (match[1] or "") + match[3], match[3].strip("()")
    state = _SIGNS.get(mark) or _UNDECIDED.get(mark) or ("" if match[1] or parse_state(word) is None else word)
    return (match[2], state) if state else (text, "")


def is_marked(text: str) -> bool:
    """500+ is left to the reader of numbers."""
    return not (text.isdigit() or text.endswith("+")) and bool(_split(text)[1])


def split_marks(column: CellColumn) -> tuple[CellColumn, CellColumn]:
    """The times and the states. A time with no mark is a failure, unless failures have a mark of their own."""
    texts, codes = column.distinct
    numbers, marks = zip(*map(_split, texts), strict=True)
    unmarked = "" if any(mark.lower().startswith("f") for mark in marks) else "F"
    states = [mark or (unmarked if text else "") for text, mark in zip(texts, marks, strict=True)]
    return CellColumn.of(numbers).take(codes), CellColumn.of(states).take(codes)
