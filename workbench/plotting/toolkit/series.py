"""A series is all the artists with one `label`. The user's style for that name is applied to each."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.collections import Collection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from workbench.plotting.toolkit.clearance import has_line, has_markers
from workbench.plotting.toolkit.theme import Theme, style_of_series

MODEL, BOUNDS, OBSERVED = "Model", "Bounds", "Observed"
_MONOCHROME_DASHES: Any = ((0, (5, 2)), "solid", (0, (1.2, 1.4)), (0, (6, 1.5, 1.2, 1.5)), (0, (10, 3)))


def series_name(artist: Artist) -> str:
    """Blank for an artist that is in no series, to which matplotlib gives a label that starts with _."""
    name = str(artist.get_label() or "")
    return "" if name.startswith("_") or not isinstance(artist, Line2D | Patch | Collection) else name


def restyle(artist: Artist, theme: Theme) -> None:
    if not (name := series_name(artist)):
        return
    style, part = theme.series(name), style_of_series(name)
    assert isinstance(artist, Line2D | Patch | Collection)
    if part is None and (colour := theme.chosen_colour(name)):  # a part takes its colour from the theme
        artist.set_color(colour)
    if not isinstance(artist, Line2D):
        return
    if has_line(artist):
        artist.set_linewidth(style.line_width or artist.get_linewidth())
        if style.dashes:
            artist.set_linestyle(style.dashes)
        elif theme.look.monochrome and part is not None:
            artist.set_linestyle(_MONOCHROME_DASHES[part % len(_MONOCHROME_DASHES)])
    if has_markers(artist):
        artist.set_markersize(style.marker_size or artist.get_markersize())
        if style.marker:
            artist.set_marker(style.marker)
