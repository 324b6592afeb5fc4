"""Colours and markers. Each subpopulation keeps one of each, distinct in greyscale and for colour-blind readers."""

import colorsys
from dataclasses import dataclass, field, replace

from workbench.project.plot_edits import MARKER_GLYPHS, USUAL_FONT_SIZE, AxisLimits, Look, PlotEdits, SeriesStyle

MARKERS = tuple(MARKER_GLYPHS)
FONT_SIZE = USUAL_FONT_SIZE
_PART = "part "
_GREYS = (0x10, 0x78, 0x40, 0xA0)


@dataclass(frozen=True)
class TitleBlock:
    """`entries` are captions with their words. `logo` is a PNG file's bytes."""

    entries: tuple[tuple[str, str], ...] = ()
    logo: bytes = field(default=b"", repr=False)


@dataclass(frozen=True)
class Theme:
    """All that decides how a plot looks. The toolkit applies the user's changes; a plot only hands the theme on.

    `shared_limits` are those set for several plots, of which the first that suits an axis holds.
    """

    background: str
    ink: str
    muted: str
    coarse_grid: str
    fine_grid: str
    warning: str
    colours: tuple[str, ...]
    look: Look = field(default_factory=Look)
    edits: PlotEdits = field(default_factory=PlotEdits)
    shared_limits: tuple[AxisLimits, ...] = ()
    title_block: TitleBlock | None = None

    def with_look(self, look: Look) -> "Theme":
        if not look.monochrome:
            return replace(self, look=look)
        greys = tuple(_grey(255 - level if self.is_dark else level) for level in _GREYS)
        names = ("ink", "muted", "coarse_grid", "fine_grid")
        ink, muted, coarse, fine = (_grey(round(255 * _brightness(getattr(self, name)))) for name in names)
        return replace(
            self, look=look, colours=greys, ink=ink, warning=ink, muted=muted, coarse_grid=coarse, fine_grid=fine
        )

    @property
    def is_dark(self) -> bool:
        return _brightness(self.background) < 0.5

    @property
    def text_scale(self) -> float:
        return self.look.font_size / FONT_SIZE

    def series(self, name: str) -> SeriesStyle:
        return self.look.series.get(name, SeriesStyle())

    def chosen_colour(self, name: str) -> str:
        """The user's colour for a series, if it applies. One that would vanish on a dark screen is lightened there."""
        colour = "" if self.look.monochrome else self.series(name).colour
        if colour and self.is_dark and _brightness(colour) < 0.3:
            hue, lightness, saturation = colorsys.rgb_to_hls(*_channels(colour))
            lighter = colorsys.hls_to_rgb(hue, max(1 - lightness, 0.7), saturation)
            return "#" + bytes(round(255 * channel) for channel in lighter).hex()
        return colour

    def accent(self, index: int) -> str:
        """A colour of the palette, for what is not a part."""
        return self.colours[index % len(self.colours)]

    def colour(self, style: int) -> str:
        return self.chosen_colour(part_series(style)) or self.accent(style)

    def marker(self, style: int) -> str:
        return self.series(part_series(style)).marker or MARKERS[style % len(MARKERS)]

    def glyph(self, style: int) -> str:
        return MARKER_GLYPHS[self.marker(style)]


def _channels(colour: str) -> list[float]:
    return [level / 255 for level in bytes.fromhex(colour[1:])]


def _brightness(colour: str) -> float:
    red, green, blue = _channels(colour)
    return 0.299 * red + 0.587 * green + 0.114 * blue


def _grey(level: int) -> str:
    return "#" + f"{level:02x}" * 3


def part_series(style: int) -> str:
    """The name of the series that holds a part's points and lines."""
    return f"{_PART}{style + 1}"


def style_of_series(name: str) -> int | None:
    number = name.removeprefix(_PART)
    return int(number) - 1 if name.startswith(_PART) and number.isdecimal() else None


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
