"""A report's content, apart from how it is printed."""

from dataclasses import dataclass
from typing import Literal

from workbench import __version__
from workbench.plotting.toolkit.images import Draw
from workbench.reports.table import Table


@dataclass(frozen=True)
class Text:
    text: str
    kind: Literal["body", "bullet", "small", "equation"] = "body"


@dataclass(frozen=True, eq=False)
class Plot:
    """`height` is in inches, for a plot as wide as the page's text."""

    name: str
    draw: Draw
    height: float = 4.2


Block = Text | Table | Plot


@dataclass(frozen=True, eq=False)
class Document:
    title: str
    byline: str
    notes: str
    page: str
    sections: tuple[tuple[str, tuple[Block, ...]], ...]
    footer: str = f"Probability Workbench {__version__}"
