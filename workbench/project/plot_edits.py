"""What the user changes on plots: their look, and each plot's own words, limits, legend and notes."""

import math
import re
from dataclasses import dataclass, field, replace
from typing import Literal

from workbench.project.validation import require

MARKER_GLYPHS = dict(zip("^osDvPX<>ph*", "▲●■◆▼✚✖◀▶⬟⬢★", strict=True))
"""Each marker's code in matplotlib, and the character that stands for it in tables."""
USUAL_FONT_SIZE = 9.0
MAX_NOTE_LENGTH = 500


@dataclass(frozen=True)
class SeriesStyle:
    """Blank or None means the usual. Sizes are in points."""

    colour: str = ""
    marker: str = ""
    marker_size: float | None = None
    line_width: float | None = None
    dashes: Literal["", "solid", "dashed", "dotted", "dashdot"] = ""

    def __post_init__(self) -> None:
        require(bool(re.fullmatch("(#[0-9a-fA-F]{6})?", self.colour)), "A colour is written like #1273bf.")
        require(self.marker in ("", *MARKER_GLYPHS), f"There is no marker “{self.marker}”.")
        require(self.marker_size is None or 1 <= self.marker_size <= 20, "A marker's size must be from 1 to 20 points.")
        require(self.line_width is None or 0.1 <= self.line_width <= 8, "A line's width must be from 0.1 to 8 points.")


@dataclass(frozen=True)
class Look:
    """Shared by all of a data set's plots, so that a series looks the same in each. `series` is by name."""

    font_size: float = USUAL_FONT_SIZE
    grid: Literal["fine", "coarse", "none"] = "fine"
    monochrome: bool = False
    title_block: bool = False
    series: dict[str, SeriesStyle] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        require(6 <= self.font_size <= 16, "The font size must be from 6 to 16 points.")

    def with_series(self, name: str, style: SeriesStyle) -> "Look":
        series = self.series | {name: style}
        return replace(self, series={name: style for name, style in series.items() if style != SeriesStyle()})


@dataclass(frozen=True)
class AxisLimits:
    """The ends of an axis, in the numbers that it shows. None leaves an end automatic.

    They hold only for an axis of that `quantity`, such as "Time (hours)". `panel` counts a figure's plots from 0.
    """

    quantity: str
    low: float | None = None
    high: float | None = None
    panel: int = 0

    def __post_init__(self) -> None:
        ends = [end for end in (self.low, self.high) if end is not None]
        require(all(abs(end) <= 1e200 for end in ends), "A limit must lie between -1e200 and 1e200.")
        require(len(ends) < 2 or ends[0] < ends[1], "The lower limit must be below the upper one.")


@dataclass(frozen=True)
class PlotNote:
    """Tied to the point (`x`, `y`), in the data's units. The text's middle is `offset` points from there."""

    text: str
    x: float
    y: float
    offset: tuple[float, float] = (0.0, 0.0)
    arrow: bool = True
    panel: int = 0

    def __post_init__(self) -> None:
        require(len(self.text) <= MAX_NOTE_LENGTH, f"A note holds at most {MAX_NOTE_LENGTH} characters.")
        require(all(map(math.isfinite, (self.x, self.y, *self.offset))), "A note's place must be given by numbers.")


@dataclass(frozen=True)
class PlotEdits:
    """The changes to one plot. Blank words mean the usual ones.

    `axis_titles` is by axis: "x" and "y", then "x2" and so on. A dragged legend's middle is `legend_at`, in fractions
    of the axes. `zoom` lies over `limits`, so that resetting it returns to what was typed.
    """

    title: str = ""
    axis_titles: dict[str, str] = field(default_factory=dict, hash=False)
    limits: tuple[AxisLimits, ...] = ()
    zoom: tuple[AxisLimits, ...] = ()
    legend: Literal["auto", "right", "below", "dragged", "hidden"] = "auto"
    legend_at: tuple[float, float] = (0.5, 0.5)
    notes: tuple[PlotNote, ...] = ()

    def __post_init__(self) -> None:
        require(all(map(math.isfinite, self.legend_at)), "The legend's place must be given by numbers.")
