"""Delimited text, to a grid."""

import csv
import io
import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.tables import limits
from workbench.tables.formats.cell_grid import CELL_END, ROW_END, CellGrid, occurrences, require_rows

_WORD = re.compile(r'"((?:[^"]|"")*)"(?=\s|$)|([^ \t\n]+(?: [(\[][^)\]]{1,30}[)\]])?)')  # Time (h) is one word
_GAP = re.compile(r"\t\s*| \s+")
_ODD_SPACES = "\x0b\x0c\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_LONGEST_LINE = 1_000_000


def split_text(text: bytes, delimiter: str) -> CellGrid:
    require_rows(occurrences(text, "\n"), limits.LINES_AROUND_DATA)
    cell_end = delimiter[:1] or CELL_END
    if _is_bare(text, delimiter):
        return CellGrid.split(text, cell_end, "\n", delimiter)
    joined, lines = io.BytesIO(), array("i")
    for line, cells in split_lines(_lines(text), delimiter):
        joined.write((CELL_END.join(cells) + ROW_END).encode())
        lines.append(line)
    grid = CellGrid.split(joined.getvalue(), CELL_END, ROW_END, delimiter)
    return replace(grid, lines=np.array(lines or [1], np.int32))


def split_lines(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line number, and its cells without quotes and padding."""
    if delimiter == " ":
        for number, line in enumerate(lines, 1):
            yield number, [(inner.replace('""', '"') or word).strip() for inner, word in _WORD.findall(line)]
    elif delimiter == "  ":
        for number, line in enumerate(lines, 1):
            yield number, [cell.strip('"').strip() for cell in _GAP.split(line.strip())]
    else:
        yield from _split_quoted(lines, delimiter or CELL_END)


def _split_quoted(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            # A stray quote swallows the rows after it, into a cell that nobody may look at.
            if reader.line_num > number and any(_holds_rows(cell, delimiter, len(cells)) for cell in cells):
                raise csv.Error
            yield number, [cell.strip() for cell in cells]
            number = reader.line_num + 1
    except csv.Error as error:
        raise WorkbenchError(
            f"Line {number:,} opens a quotation mark that it does not close, or has an overlong cell. Correct the line."
        ) from error


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    return any(line.count(delimiter) >= width - 1 and re.search(r"\d", line) for line in cell.split("\n")[1:])


def _lines(text: bytes) -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(text), "utf-8", newline="\n")
    while line := stream.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise WorkbenchError("A line is over a million characters long. Put each unit on a line of its own.")
        yield line


def _is_bare(text: bytes, delimiter: str) -> bool:
    """Whether the text has no quotes and no padding, so that it can simply be split at each delimiter."""
    if b'"' in text or delimiter == "  " or (delimiter != "\t" and b"\t" in text):
        return False
    if any(space.encode() in text for space in (_ODD_SPACES[:2] if text.isascii() else _ODD_SPACES)):
        return False
    if b" " not in text:
        return True
    if text.startswith(b" ") or text.endswith(b" "):
        return False
    data = np.frombuffer(text, np.uint8)
    spaces = np.flatnonzero(data == ord(" "))
    beside = np.concatenate((data[spaces - 1], data[spaces + 1]))
    return not np.isin(beside, list(b"\n" + delimiter.encode() + (b"([" if delimiter == " " else b""))).any()
