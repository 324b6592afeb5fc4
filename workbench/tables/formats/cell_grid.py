"""Rows of text cells, held as offsets into one buffer so that millions of them stay small and quick."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.project.data.sheet import MAX_ROWS
from workbench.stats.arrays import Flags, Ints
from workbench.tables import limits

CELL_END, ROW_END = "\x1f", "\x1e"
"""The separators of text whose cells may hold commas and line ends."""

Offsets = NDArray[np.int32]
Bytes = NDArray[np.uint8]

_WIDEST_PACKED = 32
_SAMPLE = 1000
_BLOCK = 1 << 16  # rows
_STRIDE = 1 << 18  # bytes; small enough to stay in the cache


def require_rows(rows: int, spare: int = 0) -> None:
    if rows > MAX_ROWS + spare:
        raise WorkbenchError(f"The table has more than {MAX_ROWS:,} rows. Merge equal times into counts, or split it.")


def occurrences(text: bytes, character: str) -> int:
    """As bytes.count, which is several times slower."""
    data = np.frombuffer(text, np.uint8)
    return sum(int(np.count_nonzero(data[at : at + _STRIDE] == ord(character))) for at in range(0, data.size, _STRIDE))


@dataclass(frozen=True, eq=False)
class CellColumn:
    buffer: bytes
    starts: Offsets
    sizes: Offsets

    @staticmethod
    def of(texts: Iterable[str]) -> "CellColumn":
        cells = [text.encode() for text in texts]
        sizes = np.array([len(cell) for cell in cells], np.int32)
        return CellColumn(b"".join(cells) + bytes(_WIDEST_PACKED), np.cumsum(sizes, dtype=np.int32) - sizes, sizes)

    def __len__(self) -> int:
        return self.starts.size

    @cached_property
    def blank(self) -> Flags:
        blank: Flags = self.sizes == 0
        return blank

    def text(self, row: int) -> str:
        start = int(self.starts[row])
        return self.buffer[start : start + int(self.sizes[row])].decode()

    def take(self, rows: Ints | Offsets | Flags | slice) -> "CellColumn":
        return CellColumn(self.buffer, self.starts[rows], self.sizes[rows])

    def filled_from(self, other: "CellColumn", rows: Flags) -> "CellColumn":
        """With the other column's cells in these rows."""
        shared = other.buffer is self.buffer
        buffer, shift = (self.buffer, 0) if shared else (self.buffer + other.buffer, len(self.buffer))
        starts, sizes = np.where(rows, other.starts + shift, self.starts), np.where(rows, other.sizes, self.sizes)
        return CellColumn(buffer, starts, sizes)

    @cached_property
    def sample(self) -> list[str]:
        """The filled cells, or an evenly spaced sample if there are many."""
        rows = np.flatnonzero(~self.blank)
        if rows.size > _SAMPLE:
            rows = rows[np.linspace(0, rows.size - 1, _SAMPLE).astype(int)]
        return [self.text(row) for row in rows.tolist()]

    def packed(self) -> Iterator[tuple[Ints, Bytes]]:
        """The short filled cells, a block at a time: their rows, and their bytes padded with zeros."""
        data = np.frombuffer(self.buffer, np.uint8)
        for first in range(0, len(self), _BLOCK):
            sizes = self.sizes[first : first + _BLOCK]
            rows = first + np.flatnonzero((sizes > 0) & (sizes <= _WIDEST_PACKED))
            if rows.size:
                sizes = self.sizes[rows]
                width = int(sizes.max())
                cells = np.lib.stride_tricks.sliding_window_view(data, width)[self.starts[rows]]
                cells *= np.arange(width, dtype=np.uint8) < sizes.astype(np.uint8)[:, None]  # zeroes the padding
                yield rows, cells

    @cached_property
    def distinct(self) -> tuple[list[str], Offsets]:
        """The texts in order of appearance, with "" always first, and each row's index into them."""
        index, codes = {"": 0}, np.zeros(len(self), np.int32)
        for rows, cells in self.packed():
            keys = cells.view(f"S{cells.shape[1]}" if cells.shape[1] > 2 else f"u{cells.shape[1]}").ravel()
            _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
            known = np.empty(firsts.size, np.int32)
            for place in np.argsort(firsts).tolist():
                known[place] = index.setdefault(self.text(rows[firsts[place]]), len(index))
            codes[rows] = known[inverse]
        for row in np.flatnonzero(self.sizes > _WIDEST_PACKED).tolist():
            codes[row] = index.setdefault(self.text(row), len(index))
        return list(index), codes


@dataclass(frozen=True, eq=False)
class CellGrid:
    """Cell k lies between `edges[k]` and `edges[k + 1]`; a row is `widths` cells from cell `firsts`."""

    buffer: bytes
    edges: Offsets
    firsts: Offsets
    widths: Offsets
    lines: Offsets
    delimiter: str | None
    """The source's column separator; None in a workbook."""
    pasted: bool = False
    """Pasted numbers are likely to be in the system's format."""

    @staticmethod
    def split(text: bytes, cell_end: str, row_end: str, delimiter: str | None) -> "CellGrid":
        rows = occurrences(text, row_end)
        require_rows(rows, limits.LINES_AROUND_DATA)
        if rows + occurrences(text, cell_end) > limits.MAX_CELLS:
            raise WorkbenchError(f"The table has more than {limits.MAX_CELLS:,} cells. Remove the unused columns.")
        closing = b"" if text.endswith(row_end.encode()) else row_end.encode()
        buffer = b"".join((text, closing, bytes(_WIDEST_PACKED)))  # room for CellColumn.packed's last window
        data = np.frombuffer(buffer, np.uint8)
        found = [np.array([-1], np.int32)]
        for at in range(0, data.size, _STRIDE):
            block = data[at : at + _STRIDE]
            found.append((at + np.flatnonzero((block == ord(cell_end)) | (block == ord(row_end)))).astype(np.int32))
        edges = np.concatenate(found)
        bounds = np.concatenate(([0], 1 + np.flatnonzero(data[edges[1:]] == ord(row_end)))).astype(np.int32)
        return CellGrid(
            buffer, edges, bounds[:-1], np.diff(bounds), np.arange(1, bounds.size, dtype=np.int32), delimiter
        )

    def __len__(self) -> int:
        return self.firsts.size

    @cached_property
    def blank(self) -> Flags:
        blank: Flags = self.edges[self.firsts + self.widths] - self.edges[self.firsts] == self.widths
        return blank

    @property
    def first_bytes(self) -> Bytes:
        return np.frombuffer(self.buffer, np.uint8)[self.edges[self.firsts] + 1]

    def row(self, row: int, most: int = limits.MAX_COLUMNS) -> list[str]:
        """Without the empty cells at its end."""
        first = int(self.firsts[row])
        edges = self.edges[first : first + min(int(self.widths[row]), most) + 1].tolist()
        cells = [self.buffer[before + 1 : end].decode() for before, end in pairwise(edges)]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def column(self, place: int) -> CellColumn:
        cell = (self.firsts + np.minimum(place, self.widths - 1)).astype(np.intp)
        starts = self.edges.take(cell) + 1
        sizes = self.edges[1:].take(cell) - starts
        sizes[self.widths <= place] = 0  # these rows end before this column
        return CellColumn(self.buffer, starts, sizes)

    def take(self, rows: Ints | Flags | slice) -> "CellGrid":
        return replace(self, firsts=self.firsts[rows], widths=self.widths[rows], lines=self.lines[rows])
