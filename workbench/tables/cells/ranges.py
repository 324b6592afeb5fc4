"""Splits a column of ranges, such as 0-600, (600, 1200], >1200, into a column of starts and a column of ends."""

import re

import numpy as np

from workbench.tables.formats.cell_grid import CellColumn

_NUMBER = r"(\d[\d.,]*)"
_RANGE = re.compile(rf"{_NUMBER} ?(?:-|–|to) ?{_NUMBER}".encode())
_BRACKETED = re.compile(rb"[(\[](\d[\d.]*)[,;] ?(\d[\d.]*|[Ii]nf)[)\]]")
_BEYOND = re.compile(rf"(?:> ?|over ){_NUMBER}()|{_NUMBER} ?\+()".encode(), re.IGNORECASE)
_BEFORE = re.compile(rf"(?:<=? ?|under )(){_NUMBER}".encode(), re.IGNORECASE)


def is_range(text: str) -> bool:
    return bool(_RANGE.fullmatch(text.encode()) or _BRACKETED.fullmatch(text.encode()))


def holds_ranges(column: CellColumn) -> bool:
    return 2 * sum(map(is_range, column.sample)) > len(column.sample)


def split_ranges(column: CellColumn) -> tuple[CellColumn, CellColumn]:
    """The starts and the ends. A cell that is not a range is copied unchanged to both."""
    texts, codes = column.distinct
    spans = np.zeros((len(texts), 2, 2), np.int32)
    for code, text in enumerate(map(str.encode, texts)):
        match = (
            _RANGE.fullmatch(text) or _BRACKETED.fullmatch(text) or _BEYOND.fullmatch(text) or _BEFORE.fullmatch(text)
        )
        spans[code] = [span for span in match.regs[1:] if span[0] >= 0] if match else (0, len(text))
    low, high = (CellColumn(column.buffer, column.starts + at, to - at) for at, to in spans[codes].transpose(1, 2, 0))
    return low, high
