"""One sheet as separated text, whichever kind of workbook it came from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_SEPARATORS = dict.fromkeys((0x00, 0x1E, 0x1F), " ")
_FORMAT_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|am/pm|a/p')
_EPOCH = datetime(1899, 12, 30)
_LONGEST_DURATION = datetime(1970, 1, 1) - _EPOCH

Merge = tuple[int, int, int]
"""The first row, the last row and the first column of a merged cell, each from 0."""


class SheetTooLargeError(Exception):
    """The sheet is left unread; the others are not affected."""


@dataclass(frozen=True)
class SheetLimits:
    cells: int
    """In the rectangle from A1 to the farthest value."""
    text: int
    """In bytes. A small file can repeat a long text many times."""

    def require(self, rows: int, columns: int, text: int = 0) -> None:
        if rows * columns > self.cells or text > self.text:
            raise SheetTooLargeError


@dataclass(frozen=True)
class Worksheet:
    name: str
    text: bytes = b""
    hidden_lines: list[int] = field(default_factory=list)
    """The filled rows that are hidden, from 1."""
    merged_lines: list[int] = field(default_factory=list)
    """The rows that take a value from a merged cell above, from 1."""
    too_large: bool = False
    hides_errors: bool = False
    """Whether an error cell cannot be told from an empty one."""


def is_duration_format(code: str) -> bool:
    """Whether a number format shows hours, minutes or seconds and no date, as h:mm does."""
    letters = set(_FORMAT_LITERALS.sub("", code.lower()))
    return bool(letters & {"h", "s"}) and not letters & {"d", "y"}


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value.translate(_SEPARATORS).strip()
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text  # a stored 1.234 is never 1234
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    if isinstance(value, timedelta):
        if _LONGEST_DURATION < value < 3 * _LONGEST_DURATION:  # a date whose format shows only the time of day
            return str(_EPOCH + value)
        return f"{cell_text(value.total_seconds() / 3600)} h"
    return str(value)


def worksheet(
    name: str, rows: Iterable[list[str]], merges: list[Merge], hidden: Iterable[int], limits: SheetLimits
) -> Worksheet:
    lines, size = [], 0
    for cells in rows:
        lines.append("\x1f".join(cells).rstrip("\x1f"))
        size += len(lines[-1]) + 1
        limits.require(0, 0, size)
    merged = _fill_merged(lines, merges, limits)
    hidden_lines = [row + 1 for row in hidden if 0 <= row < len(lines) and lines[row]]
    text = "\x1e".join([*lines, ""]).encode(errors="replace") if any(lines) else b""
    return Worksheet(cell_text(name), text, hidden_lines, merged)


def _fill_merged(lines: list[str], merges: list[Merge], limits: SheetLimits) -> list[int]:
    """Repeats each merged cell down its first column, and returns the lines that this changes."""
    changed, added = set(), 0
    for first, last, column in merges:
        top = lines[first].split("\x1f") if first < len(lines) else []
        if column >= len(top) or not top[column]:
            continue
        for row in range(first + 1, min(last + 1, len(lines))):
            if not lines[row]:  # with no cell of its own, it only makes the row above taller
                continue
            cells = lines[row].split("\x1f")
            cells += [""] * (column + 1 - len(cells))
            cells[column] = top[column]
            line = "\x1f".join(cells)
            added += len(line) - len(lines[row])
            limits.require(0, 0, added)
            lines[row] = line
            changed.add(row + 1)
    return sorted(changed)
