"""What is under the mouse on a plot."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from workbench.plotting.toolkit.clearance import marker_places, strokes
from workbench.plotting.toolkit.heading import TitleBlockStrip, heading_height
from workbench.plotting.toolkit.labels import NoteMark
from workbench.plotting.toolkit.plot_axes import PlotAxes, panels
from workbench.plotting.toolkit.series import series_name
from workbench.stats.arrays import Floats

_REACH = 5.0  # points


@dataclass(frozen=True)
class Target:
    """`index` is a note's, or an axis's side. A legend has a `series` where one of its entries was hit."""

    kind: Literal["title", "axis", "series", "legend", "note", "arrow", "title block", "paper"]
    panel: int = 0
    index: int = 0
    series: str = ""


def note_marks(axes: PlotAxes) -> list[NoteMark]:
    return [text for text in axes.texts if isinstance(text, NoteMark) and text.get_visible()]


def movables(figure: Figure) -> list[Target]:
    """The notes and the legends that are on show."""
    found = [Target("note", axes.panel, mark.index) for axes in panels(figure) for mark in note_marks(axes)]
    return found + [Target("legend", a.panel) for a in panels(figure) if a.clear_legend and a.clear_legend.is_shown]


def movable_at(figure: Figure, pixel: Floats) -> Target | None:
    for axes in panels(figure):
        for mark in reversed(note_marks(axes)):
            if mark.box.contains(*pixel):
                return Target("note", axes.panel, mark.index)
            if mark.note.arrow and np.linalg.norm(mark.tip - pixel) < _REACH * figure.dpi / 72:
                return Target("arrow", axes.panel, mark.index)
        if (legend := axes.clear_legend) and legend.is_shown and legend.get_window_extent().contains(*pixel):
            return Target("legend", axes.panel, series=legend.series_at(pixel))
    return None


def panel_at(figure: Figure, pixel: Floats) -> PlotAxes | None:
    """A panel includes its margins."""
    return next((axes for axes in panels(figure) if axes.cell().contains(*pixel * 72 / figure.dpi)), None)


def side_at(axes: PlotAxes, pixel: Floats) -> int | None:
    """The axis in whose margin the pixel lies."""
    if pixel[1] < axes.bbox.y0:
        return 0
    return 1 if pixel[0] < axes.bbox.x0 else None


def target_at(figure: Figure, pixel: Floats) -> Target | None:
    """None where the figure holds only a message."""
    if not (shown := panels(figure)):
        return None
    if movable := movable_at(figure, pixel):
        return movable
    if any(isinstance(a, TitleBlockStrip) and a.get_window_extent().contains(*pixel) for a in figure.artists):
        return Target("title block")
    if pixel[1] > figure.bbox.height - heading_height(shown[0].theme) * figure.dpi / 72:
        return Target("title")
    axes = panel_at(figure, pixel) or shown[0]
    if (side := side_at(axes, pixel)) is not None:
        return Target("axis", axes.panel, side)
    named = [artist for artist in axes.contents if series_name(artist) and artist.get_visible()]
    reach = _REACH * figure.dpi / 72
    nearest = min(named, key=lambda artist: _distance(artist, pixel, reach), default=None)
    if nearest and _distance(nearest, pixel, reach) <= reach:
        return Target("series", axes.panel, series=series_name(nearest))
    return Target("paper", axes.panel)


def _distance(artist: Artist, pixel: Floats, reach: float) -> float:
    """A point wins over the line that runs through it, and a line over the fill behind it."""
    pieces = strokes(artist)
    start, run = pieces[:, 0], pieces[:, 1] - pieces[:, 0]
    along = np.clip(((pixel - start) * run).sum(axis=1) / np.maximum((run**2).sum(axis=1), 1e-12), 0, 1)
    to_line = np.linalg.norm(pixel - start - along[:, None] * run, axis=1).min(initial=np.inf)
    to_point = np.linalg.norm(marker_places(artist) - pixel, axis=1).min(initial=np.inf)
    if to_point <= reach:
        return float(to_point - reach)
    is_inside = isinstance(artist, Patch) and artist.contains_point((pixel[0], pixel[1]))
    return float(min(to_line, reach) if is_inside else to_line)
