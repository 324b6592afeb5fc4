"""Remarks on a result."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """A remark on a result. Scripts match the code; people read the text."""

    code: str
    text: str
