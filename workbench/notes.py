"""Remarks on a result."""

from dataclasses import dataclass
from typing import Literal

Level = Literal["info", "warning"]


@dataclass(frozen=True)
class Note:
    """Scripts match the code; people read the text. A `warning` says that the result may mislead."""

    code: str
    text: str
    level: Level = "info"

    @property
    def labelled(self) -> str:
        return f"{'Warning' if self.level == 'warning' else 'Note'}: {self.text}"


def warning(code: str, text: str) -> Note:
    return Note(code, text, "warning")
