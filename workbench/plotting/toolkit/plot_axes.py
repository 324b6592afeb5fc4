"""The axes of every plot: they apply the user's limits and series styles, and find room for labels and the legend."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from workbench.plotting.toolkit.clearance import Clearance, Placed
from workbench.plotting.toolkit.heading import foot_height, heading_height
from workbench.plotting.toolkit.legend import ClearLegend
from workbench.plotting.toolkit.scales import PlotAxis, Scale, Span
from workbench.plotting.toolkit.series import restyle
from workbench.plotting.toolkit.settings import own_settings
from workbench.plotting.toolkit.steps import Steps, Stepwise, complete, drawing_each
from workbench.plotting.toolkit.theme import FONT_SIZE, Theme
from workbench.plotting.toolkit.ticks import CHARACTER_WIDTH
from workbench.stats.arrays import Floats, floats

Subplot = tuple[int, int, int]
"""The rows and the columns of a grid of plots, and one plot's index in it."""


@dataclass(frozen=True)
class Place:
    """Where a plot goes in its figure. A small plot has smaller type and no axis titles."""

    subplot: Subplot = (1, 1, 0)
    headroom: float = 0.0
    small: bool = False
    y_titled: bool = True


class PlotAxes(Axes, Stepwise):
    """Linear axes in the plot's own coordinates. While `steady`, as during a pan, they keep their size."""

    _built = False

    def __init__(
        self, figure: Figure, theme: Theme, scales: tuple[Scale, Scale], titles: tuple[str, str], place: Place
    ) -> None:
        earlier = panels(figure)
        super().__init__(figure, (0.1, 0.1, 0.8, 0.8), autoscale_on=False)
        self.theme, self.place, self.panel, self.steady = theme, place, len(earlier), False
        self.panel_name = f"Panel {self.panel + 1}"
        self.tick_size = (6.5 if place.small else FONT_SIZE - 0.5) * theme.text_scale

        def axis(side: int) -> PlotAxis:
            # Panels with the same title on an axis keep having the same one.
            twins = (other.sides[side].name for other in earlier if other.sides[side].usual_title == titles[side])
            name = next(twins, "xy"[side] + (str(self.panel + 1) if self.panel else ""))
            return PlotAxis(name, titles[side], self.panel, scales[side])

        self.sides = axis(0), axis(1)
        self._arranged_for: object = None
        self._legend_room = 0.0, 0.0
        self._built = True
        self.set_axis_off()
        self.set_axes_locator(lambda axes, renderer: self.frame(*self._legend_room))
        figure.add_axes(self)

    def set_xlim(self, *ends: Any, **options: Any) -> Span:
        return self._limited(0, super().set_xlim(*ends, **options))

    def set_ylim(self, *ends: Any, **options: Any) -> Span:
        return self._limited(1, super().set_ylim(*ends, **options))

    def _limited(self, side: int, span: Span) -> Span:
        if not self._built:
            return span
        axis, theme = self.sides[side], self.theme
        axis.natural = span
        span = axis.within(span, axis.own(theme.edits.limits) or axis.shared(theme.shared_limits))
        return self.show_span(side, axis.within(span, axis.own(theme.edits.zoom)))

    def show_span(self, side: int, span: Span) -> Span:
        """Whatever the user's limits are. `side` is 0 for the horizontal axis, and 1 for the vertical one."""
        return super().set_ylim(*span) if side else super().set_xlim(*span)

    def span(self, side: int) -> Span:
        return self.get_ylim() if side else self.get_xlim()

    def title_of(self, axis: PlotAxis) -> str:
        return self.theme.edits.axis_titles.get(axis.name) or axis.usual_title

    def data_at(self, pixel: Floats) -> tuple[float, float]:
        """In the data's units, which mean the same on any paper."""
        places = zip(self.sides, self.transData.inverted().transform(pixel).tolist(), strict=True)
        x, y = (axis.scale.value(position) + axis.scale.origin for axis, position in places)
        return x, y

    def position_of(self, x: float, y: float) -> tuple[float, float]:
        across, up = (axis.scale for axis in self.sides)
        return across.position(x - across.origin), up.position(y - up.origin)

    def add_artist(self, a: Artist) -> Artist:
        restyle(a, self.theme)
        return super().add_artist(a)

    @property
    def contents(self) -> list[Artist]:
        """What the plot drew, without the parts that matplotlib gives all axes."""
        return [*self.collections, *self.patches, *self.lines, *self.texts, *self.artists]

    @property
    def clear_legend(self) -> ClearLegend | None:
        return next((artist for artist in self.artists if isinstance(artist, ClearLegend)), None)

    def tick_width(self, labels: list[str]) -> float:
        return max([*map(len, labels), 4]) * CHARACTER_WIDTH * self.tick_size / FONT_SIZE

    def cell(self) -> Bbox:
        """This panel's share of the figure, in points."""
        width, height = self._figure_size()
        (rows, columns, index), foot = self.place.subplot, foot_height(self.theme)
        top = height - heading_height(self.theme)
        wide, high = width / columns, (top - foot) / rows
        return Bbox.from_bounds(wide * (index % columns), top - high * (index // columns + 1), wide, high)

    def _figure_size(self) -> Floats:
        figure = self.get_figure(root=True)
        assert figure
        return floats(np.maximum(figure.get_size_inches() * 72, 1))

    def frame(self, right_room: float = 0, room_below: float = 0) -> Bbox:
        """In fractions of the figure. Margins are fixed in points, so a plot keeps them at any size."""
        cell, place, scale = self.cell(), self.place, self.theme.text_scale
        bottom = cell.y0 + room_below + (16 if place.small else 36) * scale
        top = max(cell.y1 - place.headroom * scale, bottom + 10)
        labels = self.sides[1].scale.rulings(*self.span(1), (top - bottom) * FONT_SIZE / self.tick_size).labels
        titled = place.y_titled and self.title_of(self.sides[1])
        left = cell.x0 + self.tick_width(labels) + (6 if place.small else 10 + 14 * scale * bool(titled))
        right = max(cell.x1 - right_room - (6 if place.small else 14), left + 10)
        return Bbox(np.array([[left, bottom], [right, top]]) / self._figure_size())

    def get_tightbbox(self, *ignored: Any, **also_ignored: Any) -> Bbox:
        """Notebooks crop a figure to this, and matplotlib does not know of the numbers around the frame."""
        assert self.figure
        return self.figure.bbox.frozen()

    def draw(self, renderer: RendererBase) -> None:
        with own_settings():
            complete(self._arranging_if_needed(renderer))
            super().draw(renderer)

    def drawing(self, renderer: RendererBase) -> Steps:
        yield from self._arranging_if_needed(renderer)
        contents = set(self.contents)
        yield from drawing_each([child for child in self.get_children() if child in contents], renderer)

    def _arranging_if_needed(self, renderer: RendererBase) -> Steps:
        """Only a new size or view moves things: a drag hides some artists, and the rest must stay as they are."""
        assert self.figure
        if self._arranged_for != (state := (self.figure.bbox.bounds, self.figure.dpi, self.viewLim.bounds)):
            self._arranged_for = None
            yield from self._arranging(renderer)
            self._arranged_for = state

    def _arranging(self, renderer: RendererBase) -> Steps:
        legend = self.clear_legend
        for artist in self.contents:
            restyle(artist, self.theme)
        if legend and not self.steady:
            self._legend_room = 0.0, 0.0
            if legend.wanted in ("right", "below"):
                self._legend_room = legend.go_outside(self.cell(), renderer)
            else:
                legend.go_inside()
        yield from self._placing(self._empty_clearance(renderer))
        if legend and legend.lacks_room and not self.steady:
            self._legend_room = legend.go_outside(self.cell(), renderer)
            yield
            yield from self._placing(self._empty_clearance(renderer))

    def clearance(self, renderer: RendererBase) -> Clearance:
        """Places all that looks for room, and gives what room is left."""
        clearance = self._empty_clearance(renderer)
        complete(self._placing(clearance))
        return clearance

    def _empty_clearance(self, renderer: RendererBase) -> Clearance:
        self.apply_aspect(self.frame(*self._legend_room))
        return Clearance(self, renderer)

    def _placing(self, clearance: Clearance) -> Steps:
        contents = self.contents
        placed = sorted((artist for artist in contents if isinstance(artist, Placed)), key=lambda artist: artist.turn)
        for artist in contents if placed else ():
            if artist.get_visible() and not isinstance(artist, Placed):
                clearance.take_artist(artist)
                yield
        for each in placed:
            yield from each.preparing(clearance.renderer)
            each.place(clearance)
            yield


def panels(figure: Figure) -> list[PlotAxes]:
    return [axes for axes in figure.axes if isinstance(axes, PlotAxes)]
