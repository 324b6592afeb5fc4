"""Colours and markers. Each subpopulation keeps one of each, distinct in greyscale and for colour-blind readers."""

from dataclasses import dataclass

MARKERS = ("^", "o", "s", "D", "v", "P", "X", "<", ">", "p", "h", "*")
GLYPHS = "▲●■◆▼✚✖◀▶⬟⬢★"
FONT_SIZE = 9.0


@dataclass(frozen=True)
class Theme:
    background: str
    ink: str
    muted: str
    coarse_grid: str
    fine_grid: str
    warning: str
    colours: tuple[str, ...]

    def colour(self, style: int) -> str:
        return self.colours[style % len(self.colours)]


LIGHT = Theme(
    "#ffffff",
    "#1b1f24",
    "#5d6570",
    "#c3c9d1",
    "#e8ebef",
    "#b3261e",
    ("#e08a00", "#1273bf", "#6e1a52", "#2ca58d", "#8a8a00", "#c0392b", "#56b4e9", "#666666"),
)
DARK = Theme(
    "#1e2126",
    "#e8eaed",
    "#a4abb5",
    "#4a515b",
    "#2e333a",
    "#ff8a80",
    ("#f2a93b", "#3f95dd", "#f0b8e0", "#3fbfa4", "#c9c940", "#ef7468", "#9bd4f5", "#aaaaaa"),
)
PLAIN_STYLE = 1


def part_style(part: int, parts: int, labelled: bool = False) -> int:
    """The first part gets the early style and the last the wearout style, however many lie between."""
    if labelled or parts > 4:
        return part
    return {1: (PLAIN_STYLE,), 2: (0, 2), 3: (0, 1, 2), 4: (0, 1, 3, 2)}[parts][part]


def marker(style: int) -> str:
    return MARKERS[style % len(MARKERS)]


def glyph(style: int) -> str:
    return GLYPHS[style % len(GLYPHS)]
