"""The parts that all plots share: margins, grid lines, titles and the legend."""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform, offset_copy

from workbench.plotting.toolkit.fonts import as_typed
from workbench.plotting.toolkit.theme import FONT_SIZE, Theme
from workbench.plotting.toolkit.ticks import CHARACTER_WIDTH, Rulings, even_ticks, time_rulings
from workbench.project.plot_style import Labels
from workbench.stats.arrays import Floats

Ruler = Callable[[float, float, float], Rulings]
"""Gives the grid lines for a range and its length in points."""
Subplot = tuple[int, int, int]
"""The rows and the columns of a grid of plots, and one plot's index in it."""

Corner = Literal[
    "upper left", "upper center", "upper right", "center right", "lower left", "lower center", "lower right"
]

HEADING_HEIGHT = 40.0


def pixels_per_point(renderer: RendererBase) -> float:
    return float(np.asarray(renderer.points_to_pixels(1.0)))


def linear_x(low: float, high: float, length: float) -> Rulings:
    return time_rulings(False, low, high, length)


def linear_y(low: float, high: float, length: float) -> Rulings:
    values, labels, _ = even_ticks(low, high, length, gap=30)
    return Rulings(values, labels, np.empty(0))


def log_x(low: float, high: float, length: float) -> Rulings:
    return time_rulings(True, low, high, length)


def log_y(low: float, high: float, length: float) -> Rulings:
    # Stacked labels need less room than labels side by side.
    return time_rulings(True, low, high, length * 1.6) if high - low > math.log(2.5) else log_x(low, high, length)


class _Label(Text):
    def draw(self, renderer: RendererBase) -> None:
        # Clipping is not enough: the text renderer raises on a position very far outside the figure.
        if (np.abs(self.get_transform().transform(self.get_position())) < 1e6).all():
            super().draw(renderer)


def label(axes: Axes, x: float, y: float, text: str, colour: str, **properties: Any) -> Text:
    usual = {"fontsize": FONT_SIZE, "transform": axes.transData, "clip_on": False, **as_typed(text)}
    made = _Label(x, y, text, color=colour, **{**usual, **properties})
    axes.add_artist(made)
    return made


def label_background(theme: Theme) -> dict[str, Any]:
    """A box that keeps a label readable over lines and points."""
    return {"facecolor": theme.background, "alpha": 0.8, "pad": 1, "lw": 0}


class FittedText(Text):
    """A figure's text that shrinks, and if necessary is truncated, to stay within the figure's width."""

    def __init__(self, figure: Figure, below_top: float, text: str, size: float, **properties: Any) -> None:
        super().__init__(text=text, fontsize=size, ha="center", va="baseline", **as_typed(text), **properties)
        self._whole, self._size, self._below_top = text, size, below_top
        self.set_transform(IdentityTransform())
        figure.add_artist(self)

    def draw(self, renderer: RendererBase) -> None:
        assert self.figure
        box, point = self.figure.bbox, pixels_per_point(renderer)
        self.set(position=(box.width / 2, box.height - self._below_top * point), text=self._whole, fontsize=self._size)
        excess = self.get_window_extent(renderer).width / max(box.width - 12 * point, 1)
        if excess > 1:
            self.set_fontsize(self._size / min(excess * 1.02, 1.4))
        if excess > 1.4:
            self.set_text(self._whole[: int(len(self._whole) * 1.35 / excess)] + "…")
        super().draw(renderer)


def begin(figure: Figure, theme: Theme, title: str = "", caption: str = "") -> None:
    """Clears the figure and writes its heading."""
    for axes in figure.axes:  # Figure.clear would rebuild each axes' ticks just to discard them
        figure.delaxes(axes)
    figure.clear()
    figure.set_facecolor(theme.background)
    if title or caption:
        FittedText(figure, 17, " ".join(title.split()), 11.5, color=theme.ink, fontweight="bold")
        FittedText(figure, 31, " ".join(caption.split()), 8, color=theme.muted)


def say(figure: Figure, theme: Theme, message: str) -> None:
    """Shows a message in place of a plot."""
    begin(figure, theme)
    text = textwrap.fill(message, 70)
    figure.text(
        0.5, 0.55, text, ha="center", va="center", color=theme.muted, fontsize=10.5, linespacing=1.5, **as_typed(text)
    )


@dataclass(frozen=True)
class Place:
    """Where a plot goes in its figure. A small plot has smaller type and no axis titles."""

    subplot: Subplot = (1, 1, 0)
    headroom: float = 0.0
    small: bool = False


class Ruled(Artist):
    """Draws the grid, the tick labels and the axis titles, far quicker than matplotlib's own ticks do."""

    zorder = 0.5

    def __init__(self, axes: Axes, theme: Theme, rulers: tuple[Ruler, Ruler], labels: Labels, place: Place) -> None:
        super().__init__()
        self._axes_of, self._theme, self._rulers, self._labels, self._place = axes, theme, rulers, labels, place
        self._size = 6.5 if place.small else FONT_SIZE - 0.5
        self._scale = self._size / FONT_SIZE

    def locate(self, axes: Any, renderer: RendererBase) -> Bbox:
        """Margins are fixed in points, so a plot keeps them at any size without a layout pass."""
        width, height = np.maximum(axes.get_figure(root=True).get_size_inches() * 72, 1)
        (rows, columns, index), small = self._place.subplot, self._place.small
        cell_width, cell_height = width / columns, (height - HEADING_HEIGHT) / rows
        left, top = cell_width * (index % columns), height - HEADING_HEIGHT - cell_height * (index // columns)
        bottom, top = top - cell_height + (16 if small else 36), top - self._place.headroom
        top = max(top, bottom + 10)
        labels = self._rulers[1](axes.viewLim.y0, axes.viewLim.y1, (top - bottom) / self._scale).labels
        widest = max([*map(len, labels), 4]) * CHARACTER_WIDTH * self._scale
        right = left + cell_width - (6 if small else 14)
        if small:
            left += widest + 6
        elif self._labels.y:
            left += widest + 24
        else:
            left += widest + 10
        return Bbox.from_extents(left / width, bottom / height, max(right, left + 10) / width, top / height)

    def draw(self, renderer: RendererBase) -> None:
        axes, theme, point = self._axes_of, self._theme, pixels_per_point(renderer)
        box = axes.bbox
        across = self._rulers[0](*axes.get_xlim(), box.width / point / self._scale)
        up = self._rulers[1](*axes.get_ylim(), box.height / point / self._scale)
        for colour, width, xs, ys in (
            (theme.fine_grid, 0.5, across.fine, up.fine),
            (theme.coarse_grid, 0.6, across.coarse, up.coarse),
        ):
            xs, ys = self._pixels(xs, ys)
            lines = [[(x, box.y0), (x, box.y1)] for x in xs] + [[(box.x0, y), (box.x1, y)] for y in ys]
            self._draw_lines(renderer, lines, colour, width)
        corners = [(box.x0, box.y0), (box.x1, box.y0), (box.x1, box.y1), (box.x0, box.y1), (box.x0, box.y0)]
        self._draw_lines(renderer, [corners], theme.muted, 0.8)
        xs, ys = self._pixels(across.coarse, up.coarse)
        assert axes.figure
        for x, text in zip(xs, across.labels, strict=True):
            if (
                x + len(text) * CHARACTER_WIDTH * self._scale * point / 2
                < box.x1 + (6 if self._place.small else 14) * point
            ):
                self._write(renderer, x, box.y0 - (self._size + 3) * point, text, ha="center")
        for y, text in zip(ys, up.labels, strict=True):
            self._write(renderer, box.x0 - 4 * point, y - 0.36 * self._size * point, text, ha="right")
        if not self._place.small:
            beside = (max([*map(len, up.labels), 4]) * CHARACTER_WIDTH * self._scale + 10) * point
            middle_x, middle_y = (box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2
            self._write(renderer, middle_x, box.y0 - 27 * point, self._labels.x, FONT_SIZE, ha="center")
            self._write(renderer, box.x0 - beside, middle_y, self._labels.y, FONT_SIZE, ha="center", rotation=90)

    def _pixels(self, xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
        axes = self._axes_of
        box, view = axes.bbox, axes.viewLim
        return box.x0 + (xs - view.x0) / view.width * box.width, box.y0 + (ys - view.y0) / view.height * box.height

    def _draw_lines(self, renderer: RendererBase, lines: Sequence[Any], colour: str, width: float) -> None:
        collection = LineCollection(lines, colors=colour, linewidths=width, transform=IdentityTransform(), snap=True)
        collection.set_figure(self._axes_of.figure)
        collection.draw(renderer)

    def _write(self, renderer: RendererBase, x: float, y: float, words: str, size: float = 0, **placing: Any) -> None:
        text = Text(x, y, words, color=self._theme.ink, fontsize=size or self._size, rotation_mode="anchor", **placing)
        text.set(transform=IdentityTransform(), figure=self._axes_of.figure, **as_typed(words))
        text.draw(renderer)


def ruled_axes(
    figure: Figure, theme: Theme, rulers: tuple[Ruler, Ruler], labels: Labels, place: Place | None = None
) -> Axes:
    """Linear axes in the plot's own coordinates; the rulers say what the positions mean."""
    axes = figure.add_axes((0.1, 0.1, 0.8, 0.8), autoscale_on=False)
    axes.set_axis_off()
    ruled = Ruled(axes, theme, rulers, labels, place or Place())
    axes.add_artist(ruled)
    axes.set_axes_locator(ruled.locate)
    return axes


def own_labels(own: Labels | None, title: str, x: str = "", y: str = "") -> Labels:
    own = own or Labels()
    return Labels(own.title or title, own.x or x, own.y or y)


class ClearLegend(Legend):
    """Takes the first corner in which it covers none of the points, or the one where it covers fewest."""

    def __init__(
        self, axes: Axes, theme: Theme, entries: Sequence[tuple[Artist, str]], avoid: Floats, corners: Sequence[Corner]
    ) -> None:
        super().__init__(
            axes,
            [handle for handle, _ in entries],
            ["label"] * len(entries),  # replaced below, since a legend drops labels that start with _
            fontsize=8,
            labelcolor=theme.ink,
            facecolor=theme.background,
            edgecolor=theme.coarse_grid,
            framealpha=0.95,
            fancybox=False,
            borderaxespad=1.5,
        )
        for text, (_, words) in zip(self.get_texts(), entries, strict=True):
            text.set(text=words if len(words) <= 64 else words[:63] + "…", **as_typed(words))
        self._avoid, self._corners = avoid, corners
        axes.add_artist(self)
        self.set_clip_on(False)

    def corner(self, renderer: RendererBase) -> Corner:
        assert self.axes
        points, covered = self.axes.transData.transform(self._avoid), {}
        for corner in self._corners:
            self.set_loc(corner)
            covered[corner] = (
                self.get_window_extent(renderer).padded(4 * pixels_per_point(renderer)).count_contains(points)
            )
            if not covered[corner]:
                break
        return min(covered, key=lambda corner: covered[corner])

    def draw(self, renderer: RendererBase) -> None:
        self.set_loc(self.corner(renderer))
        super().draw(renderer)


def label_above(axes: Axes, points: float, text: str, colour: str, size: float, bold: bool = False) -> Text:
    raised = offset_copy(axes.transAxes, axes.get_figure(root=True), 0, points, "points")
    return label(
        axes,
        0.5,
        1,
        text,
        colour,
        fontsize=size,
        ha="center",
        transform=raised,
        fontweight="bold" if bold else "normal",
    )
