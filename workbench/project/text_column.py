"""A column of the user's own text, such as serial numbers, which takes no part in the fit."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.stats.arrays import Ints


@dataclass(frozen=True, eq=False)
class TextColumn:
    """Each cell is a stretch of one UTF-8 buffer, so that millions of them stay small and quick."""

    name: str
    buffer: bytes
    starts: NDArray[np.integer[Any]]
    sizes: NDArray[np.integer[Any]]

    @staticmethod
    def of(name: str, texts: Iterable[str]) -> "TextColumn":
        encoded = [text.encode(errors="replace") for text in texts]
        sizes = np.array([len(cell) for cell in encoded], np.int32)
        return TextColumn(name, b"".join(encoded), (np.cumsum(sizes) - sizes).astype(np.int32), sizes)

    def __len__(self) -> int:
        return self.sizes.size

    def text(self, row: int) -> str:
        start = int(self.starts[row])
        return self.buffer[start : start + int(self.sizes[row])].decode(errors="replace")

    def take(self, rows: Ints) -> "TextColumn":
        return replace(self, starts=self.starts[rows], sizes=self.sizes[rows])

    def inserted(self, at: int, rows: int) -> "TextColumn":
        blanks = np.zeros(rows, np.int32)
        return replace(self, starts=np.insert(self.starts, at, blanks), sizes=np.insert(self.sizes, at, blanks))
