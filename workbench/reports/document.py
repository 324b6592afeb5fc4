"""A report's content, apart from how it is printed."""

import re
from dataclasses import dataclass, field
from typing import Literal

from workbench import __version__
from workbench.plotting.toolkit.images import Draw
from workbench.reports.table import Table

PLOT_SCALE = 0.86
"""Plots are drawn large and printed at this scale, so that their letters match those of the text."""


@dataclass(frozen=True)
class Text:
    """A "lead" is a section's verdict, and a "heading" stands within a section."""

    text: str
    kind: Literal["body", "lead", "heading", "bullet", "small", "warning"] = "body"


@dataclass(frozen=True)
class Formula:
    """`terms` are in matplotlib's mathtext, with none of the user's words. A line may break between two."""

    terms: tuple[str, ...]

    @property
    def plain(self) -> str:
        """For searching, copying and screen readers."""

        def grouped(text: str) -> str:
            return f"({text})" if re.search(r"[ ×]", text) else text

        text = re.sub(r"\\left|\\right|\\,", "", " ".join(self.terms).replace("{,}", ","))
        text = re.sub(r"\\mathrm\{([^{}]*)\}", r"\1", text.replace("\\ ", " "))
        text = re.sub(r"([_^])\{([^{}]*)\}", lambda found: found[1] + grouped(found[2]), text)
        text = re.sub(r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}", lambda found: "/".join(map(grouped, found.groups())), text)
        for command, sign in {"\\int": "∫", "\\sum": "∑", "\\": "", "[": "(", "]": ")", "-": "−"}.items():
            text = text.replace(command, sign)
        return " ".join(text.split())


@dataclass(frozen=True, eq=False)
class Plot:
    """`name` is unique in its report. `height` is in inches; a page may add or take a little to come out full."""

    name: str
    draw: Draw
    height: float = 3.2


@dataclass(frozen=True, eq=False)
class Beside:
    """Two columns, of which the left has `share` of the width. If they are too tall, one follows the other."""

    left: tuple["Block", ...]
    right: tuple["Block", ...]
    share: float = 0.4


Block = Text | Formula | Table | Plot | Beside


@dataclass(frozen=True, eq=False)
class Appendix:
    """Blocks that a section sends to the end of the report."""

    title: str
    blocks: tuple[Block, ...]


Chapter = tuple[str, tuple[Block, ...]]
Fields = tuple[tuple[str, str], ...]


@dataclass(frozen=True, eq=False)
class Document:
    """`fields` are the rows of the title block, and `summary` is the rest of page 1.

    `typed` holds the user's own words, each of which keeps its direction of writing within a sentence.
    """

    title: str
    fields: tuple[Fields, ...]
    summary: tuple[Block, ...]
    sections: tuple[Chapter, ...]
    appendices: tuple[Chapter, ...] = ()
    page: str = "A4"
    author: str = ""
    logo: bytes = field(default=b"", repr=False)
    typed: frozenset[str] = frozenset()
    footer: str = f"Probability Workbench {__version__}"

    @property
    def chapters(self) -> list[Chapter]:
        """The sections and the appendices, under the headings that are printed."""
        return [
            *((f"{place}. {title}", blocks) for place, (title, blocks) in enumerate(self.sections, 1)),
            *((f"{appendix_name(place)}. {title}", blocks) for place, (title, blocks) in enumerate(self.appendices)),
        ]


def appendix_name(place: int) -> str:
    return f"Appendix {chr(ord('A') + place)}"
