"""A sheet of probability paper, and the marks that go on one."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform

from workbench.formatting import in_unit
from workbench.plotting.toolkit.clearance import Clearance, Placed, pixels_per_point
from workbench.plotting.toolkit.frame import Labels, begin, ruled_axes
from workbench.plotting.toolkit.plot_axes import Place, PlotAxes
from workbench.plotting.toolkit.scales import percent_scale, time_scale
from workbench.plotting.toolkit.steps import Steps, Stepwise
from workbench.plotting.toolkit.theme import Theme, part_series
from workbench.stats.arrays import Floats, Ints
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.papers import Paper
from workbench.stats.nonparametric.ranks import Points, thinned

Limits = tuple[float, float, float, float]
"""Left, right, bottom and top, in the paper's own coordinates."""

MAX_MARKERS = 1500
_MANY, _MARKERS_FOR_MANY = 50_000, 800  # so many points make an unbroken band, which fewer markers draw as well


def paper_axes(
    figure: Figure, theme: Theme, paper: Paper, labels: Labels, limits: Limits, place: Place | None = None
) -> PlotAxes:
    axes = ruled_axes(figure, theme, (time_scale(paper), percent_scale(paper)), labels, place)
    axes.set(xlim=limits[:2], ylim=limits[2:])
    if paper.has_slope_scale:
        axes.add_line(
            Line2D(
                [0, 1],
                [0, 0],
                transform=axes.get_yaxis_transform(),
                color=theme.muted,
                lw=0.8,
                dashes=(5, 3),
                zorder=0.6,
            )
        )
    return axes


def paper_labels(title: str, paper: Paper, unit: str) -> Labels:
    return Labels(title, in_unit("Time − γ" if paper.shift else "Time", unit), "Percent failed")


def draw_blank(figure: Figure, theme: Theme, paper: Paper, labels: Labels, limits: Limits | None = None) -> Axes:
    begin(figure, theme, labels.title)
    axes = paper_axes(figure, theme, paper, labels, limits or limits_for(paper, np.empty(0), np.array([0.002, 0.998])))
    if paper.has_slope_scale:
        axes.add_artist(SlopeScale(theme))
    return axes


def limits_for(paper: Paper, times: Floats, fractions: Floats) -> Limits:
    """A view of all the given times and fractions, with a margin."""
    x = paper.x(times)
    x = x[np.isfinite(x)]
    if x.size:
        left, right = float(x.min()), float(x.max())
        if right > left:
            margin = 0.07 * (right - left)
        elif paper.logarithmic or left == 0:
            margin = 1.0
        else:
            margin = abs(left) / 2
        margin = max(margin, 1e-11 * max(abs(left), abs(right)))
        left, right = left - margin, right + margin
    else:
        left, right = (0.0, math.log(1e4)) if paper.logarithmic else (0.0, 100.0)
    lowest, highest = float(fractions.min(initial=0.3)), float(fractions.max(initial=0))
    if highest > 0.15 or not fractions.size:
        highest = max(1 - (1 - highest) / 2.5, 0.9)
    elif highest > 0:
        highest = min(8 * highest, 0.6)
    else:
        highest = 0.1
    bottom, top = paper.y([lowest / 2, min(highest, 1 - 1e-14)]).tolist()
    if np.isfinite(paper.y(0.0)):
        bottom, left = 0.0, 0.0
    if np.isfinite(paper.y(1.0)):
        top = 0.0
    if top != 0:  # a paper that ends at 100% has nothing above it
        top += 0.05 * (top - bottom)
    return left, right, bottom, top


def placed(paper: Paper, points: Points, cells: int = MAX_MARKERS) -> tuple[Floats, Floats, Floats]:
    """The time, x and y of the points to draw: those that the paper can show, except those hidden by others."""
    shown = points.after(paper.shift) if paper.logarithmic else points
    time, fraction = shown.time, shown.fraction
    if time.size > _MANY:
        cells = min(cells, _MARKERS_FOR_MANY)
        near = _candidates(paper, shown, cells)
        time, fraction = time[near], fraction[near]
    x, y = paper.x(time), paper.y(fraction)
    kept = thinned(x, y, cells)
    return time[kept], x[kept], y[kept]


def _candidates(paper: Paper, points: Points, cells: int) -> Ints:
    """Spares the placing of a million points: the last before each of many even steps along either axis."""
    (left, right), (bottom, top) = paper.x(points.time[[0, -1]]), paper.y(points.fraction[[0, -1]])
    x, y = np.linspace(left, right, 4 * cells), np.linspace(bottom, top, 4 * cells)
    after = np.append(
        np.searchsorted(points.time, paper.time(x), "right"),
        np.searchsorted(points.fraction, paper.fraction(y), "right"),
    )
    return np.unique(np.concatenate((after - 1, after, [0, len(points)])).clip(0, len(points) - 1))


def add_line(axes: Axes, x: Any, y: Any, colour: str, **properties: Any) -> Line2D:
    line = Line2D(x, y, color=colour, **properties)
    axes.add_artist(line)
    return line


def add_points(axes: Axes, theme: Theme, x: Any, y: Any, style: int, count: int, **properties: Any) -> Line2D:
    """Markers shrink as the `count` of points on the plot grows."""
    if count <= 60:
        size = 6.0
    elif count <= 300:
        size = 4.5
    else:
        size = 3.0
    edge = {"mec": theme.background, "mew": 0.4} if count <= 50 else {"mew": 0}
    usual = {"ls": "", "marker": theme.marker(style), "ms": size, "zorder": 4, "label": part_series(style)}
    return add_line(axes, x, y, theme.colour(style), **{**usual, **edge, **properties})


class ModelCurve(Line2D):
    """A model on a paper, recomputed for the range in view."""

    def __init__(self, axes: Axes, paper: Paper, model: Distribution | None, colour: str, **properties: Any) -> None:
        super().__init__([], [], color=colour, **{"lw": 1.6, "zorder": 3, **properties})
        self.paper, self.model = paper, model
        axes.add_artist(self)

    def _follow_view(self) -> None:
        if self.model and self.axes:
            x = np.linspace(*self.axes.get_xlim(), 500)
            bottom, top = self.axes.get_ylim()
            fraction = self.model.fraction_failed(self.paper.time(x))
            y = np.clip(self.paper.y(fraction), 2 * bottom - top, 2 * top - bottom)
            # A curve ends where its model starts or finishes; it does not run along the edge.
            inside = np.convolve((fraction > 0) & (fraction < 1), [1, 1, 1], "same") > 0
            self.set_data(x, np.where(inside, y, np.nan))

    def get_path(self) -> Path:
        self._follow_view()
        return super().get_path() if self.model else Path(np.empty((0, 2)))

    def draw(self, renderer: RendererBase) -> None:
        if self.model:
            self._follow_view()
            super().draw(renderer)


class SlopeScale(Stepwise, Placed):
    """A fan of Weibull slopes near the top left corner, for comparison with a line. It needs a wholly clear place."""

    zorder = 0.7
    turn = 4

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._corner: tuple[float, float] | None = None

    def place(self, clearance: Clearance) -> None:
        box, size = clearance.box, np.array([70, 70]) * self._theme.text_scale * clearance.point

        def cost(left: Floats, bottom: Floats, curves: Floats, guides: Floats) -> Floats:
            return np.where(curves + guides, np.inf, left - box.x0 + box.y1 - bottom)

        found = clearance.best_place(size, 6, cost) if min(box.size) > 3 * size[0] else None
        self._corner = found.min if found else None

    def drawing(self, renderer: RendererBase) -> Steps:
        if self._corner is None or not self.axes:
            return
        axes, scale = self.axes, self._theme.text_scale
        point, size = pixels_per_point(renderer) * scale, 7 * scale
        x, y = self._corner[0], self._corner[1] + 12 * point
        stretch = axes.bbox.height / axes.viewLim.height / (axes.bbox.width / axes.viewLim.width)
        decade = 0 if 0.15 < stretch < 6 else round(-math.log10(stretch))
        angles: list[float] = []
        written: list[Bbox] = []
        self._add(renderer, Text(x, y - 10 * point, "slope β", fontsize=size))
        for slope in np.array([1, 2, 0.5, 5, 3, 10, 0.2, 20]) * 10.0**decade:  # the most useful first
            angle = math.atan(slope * stretch)
            dx, dy = point * math.cos(angle), point * math.sin(angle)
            text = Text(x + 48 * dx, y + 48 * dy, f"{slope:g}", fontsize=size, va="center" if angle < 1 else "baseline")
            text.set(transform=IdentityTransform(), figure=self.figure)
            box = text.get_window_extent(renderer)
            is_apart = all(abs(angle - other) > 0.2 for other in angles)
            if is_apart and angle < 1.5 and box.x1 < x + 74 * point and not box.count_overlaps(written):
                angles.append(angle)
                written.append(box.padded(point))
                self._add(renderer, Line2D([x, x + 44 * dx], [y, y + 44 * dy], lw=0.6))
                self._add(renderer, text)
            yield

    def _add(self, renderer: RendererBase, artist: Artist) -> None:
        artist.set(color=self._theme.muted, transform=IdentityTransform(), figure=self.figure)
        artist.draw(renderer)
