"""A column of the user's own text, such as serial numbers, which takes no part in the fit unless it is a stress."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.errors import WorkbenchError
from workbench.project.data.cell_text import parse_number
from workbench.project.data.stress_role import StressRole
from workbench.stats.arrays import Floats, Ints

MAX_TEXT_BYTES = 2**30
_DIGITS = re.compile(r"\d+")
_BLOCK_BYTES = 2**16  # gathering takes eight bytes of index for each byte of text


@dataclass(frozen=True, eq=False)
class TextColumn:
    """Each cell is a stretch of one UTF-8 buffer, so that millions of them stay small and quick.

    Cells may share a stretch, and the buffer may hold text that no cell uses.
    """

    name: str
    buffer: bytes
    starts: NDArray[np.integer[Any]]
    sizes: NDArray[np.integer[Any]]
    stress: StressRole | None = None
    holds_levels: bool = False
    """The reader took it for groups or levels of a stress, and the user has not said that they are alike."""

    @staticmethod
    def of(name: str, texts: Iterable[str]) -> "TextColumn":
        encoded = [text.encode(errors="replace") for text in texts]
        return TextColumn.end_to_end(name, b"".join(encoded), np.array([len(cell) for cell in encoded], np.int32))

    @staticmethod
    def end_to_end(name: str, buffer: bytes, sizes: NDArray[np.integer[Any]]) -> "TextColumn":
        _require_room(len(buffer))
        starts = np.cumsum(sizes, dtype=np.int32)
        starts -= sizes
        return TextColumn(name, buffer, starts, sizes)

    @staticmethod
    def blank(name: str, rows: int) -> "TextColumn":
        return TextColumn(name, b"", np.zeros(rows, np.int32), np.zeros(rows, np.int32))

    def __len__(self) -> int:
        return self.sizes.size

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, TextColumn):
            return False
        if (self.name, self.stress, self.holds_levels) != (other.name, other.stress, other.holds_levels):
            return False
        if self.buffer is other.buffer and self.starts is other.starts and self.sizes is other.sizes:
            return True
        if not np.array_equal(self.sizes, other.sizes):
            return False
        mine, theirs = self, other
        if self.buffer.startswith(other.buffer) or other.buffer.startswith(self.buffer):  # as after an edit
            moved = np.flatnonzero(self.starts != other.starts)
            mine, theirs = self.take(moved), other.take(moved)
        return all(one == another for one, another in zip(mine.blocks(), theirs.blocks(), strict=True))

    @property
    def text_bytes(self) -> int:
        return int(self.sizes.sum(dtype=np.int64))

    def text(self, row: int) -> str:
        start = int(self.starts[row])
        return self.buffer[start : start + int(self.sizes[row])].decode(errors="replace")

    def texts(self, rows: Ints) -> list[str]:
        buffer, stretches = self.buffer, zip(self.starts[rows].tolist(), self.sizes[rows].tolist(), strict=True)
        return [buffer[start : start + size].decode(errors="replace") for start, size in stretches]

    def distinct(self) -> tuple[list[str], Ints]:
        """The texts in order of appearance, and each row's index into them."""
        rows, alike = self._representatives()
        index: dict[str, int] = {}
        codes = [index.setdefault(text, len(index)) for text in self.texts(rows)]
        return list(index), np.array(codes, np.int64)[alike]

    def _representatives(self) -> tuple[Ints, Ints]:
        """Rising rows that hold every text, and each row's index into them. Short cells are compared as numbers."""
        longest = int(self.sizes.max(initial=0))
        if not 0 < longest < 8:
            return np.arange(len(self)), np.arange(len(self))
        data, keys = np.frombuffer(self.buffer, np.uint8), self.sizes.astype(np.int64)
        for place in range(longest):
            keys = keys << 8 | data.take(self.starts + place, mode="clip") * (self.sizes > place)
        _, firsts, alike = np.unique(keys, return_index=True, return_inverse=True)
        rows = np.sort(firsts)
        return rows, np.searchsorted(rows, firsts)[alike]

    def blocks(self) -> Iterator[bytes]:
        """The cells' bytes end to end, some rows at a time."""
        data, ends = np.frombuffer(self.buffer, np.uint8), np.cumsum(self.sizes, dtype=np.int64)
        first = 0
        while first < len(self):
            before = int(ends[first - 1]) if first else 0
            after = max(int(np.searchsorted(ends, before + _BLOCK_BYTES, "right")), first + 1)
            starts, sizes = self.starts[first:after], self.sizes[first:after]
            shifts, size = starts - (ends[first:after] - sizes - before), int(ends[after - 1]) - before
            if (shifts == shifts[0]).all():
                yield self.buffer[int(shifts[0]) : int(shifts[0]) + size]
            else:
                yield data[np.repeat(shifts, sizes) + np.arange(size)].tobytes()
            first = after

    def compacted(self) -> "TextColumn":
        """With a buffer of its own, if that is smaller."""
        if self.text_bytes >= len(self.buffer):
            return self
        packed = TextColumn.end_to_end(self.name, b"".join(self.blocks()), np.array(self.sizes, np.int32))
        return replace(self, buffer=packed.buffer, starts=packed.starts, sizes=packed.sizes)

    def take(self, rows: Ints) -> "TextColumn":
        return replace(self, starts=self.starts[rows], sizes=self.sizes[rows])

    def inserted(self, at: int, rows: int) -> "TextColumn":
        blanks = np.zeros(rows, np.int32)
        return replace(self, starts=np.insert(self.starts, at, blanks), sizes=np.insert(self.sizes, at, blanks))

    def with_rows(self, rows: Ints, source: "TextColumn") -> "TextColumn":
        """Writes the cells of `source` over `rows`."""
        buffer, shift = self.buffer, 0
        if source.buffer is not buffer:
            source = source.compacted()
            _require_room(len(buffer) + len(source.buffer))
            buffer, shift = buffer + source.buffer, len(buffer)
        starts, sizes = self.starts.astype(np.int32), self.sizes.astype(np.int32)
        starts[rows], sizes[rows] = source.starts + shift, source.sizes
        changed = replace(self, buffer=buffer, starts=starts, sizes=sizes)
        return changed.compacted() if len(buffer) > 2 * changed.text_bytes else changed


def text_ranks(texts: Sequence[str]) -> Floats:
    """Each text's place in order: by value if all are numbers, or else with M-9 before M-10. NaN for a blank."""
    places = [place for place, text in enumerate(texts) if text]
    if all(parse_number(texts[place]) is not None for place in places):
        places.sort(key=lambda place: parse_number(texts[place]) or 0.0)
    else:
        places.sort(key=lambda place: _DIGITS.sub(lambda digits: digits[0].zfill(20), texts[place].casefold()))
    ranks = np.full(len(texts), np.nan)
    ranks[places] = np.arange(len(places))
    return ranks


def _require_room(size: int) -> None:
    if size > MAX_TEXT_BYTES:
        raise WorkbenchError(f"A column holds at most {MAX_TEXT_BYTES // 2**20:,} MB of text. Use fewer rows.")
