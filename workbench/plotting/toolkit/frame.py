"""What every plot starts from: its heading, and axes with their grid lines and titles."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform, offset_copy

from workbench.formatting import without_flags
from workbench.plotting.toolkit.clearance import pixels_per_point
from workbench.plotting.toolkit.fonts import set_typed
from workbench.plotting.toolkit.heading import FittedText, TitleBlockStrip, fit_text
from workbench.plotting.toolkit.labels import NoteMark
from workbench.plotting.toolkit.plot_axes import Place as Place
from workbench.plotting.toolkit.plot_axes import PlotAxes
from workbench.plotting.toolkit.scales import Scale, log_scale
from workbench.plotting.toolkit.steps import Steps, Stepwise
from workbench.plotting.toolkit.theme import FONT_SIZE, Theme
from workbench.plotting.toolkit.ticks import CHARACTER_WIDTH, Rulings, even_ticks, time_rulings
from workbench.stats.arrays import Floats


@dataclass(frozen=True)
class Labels:
    """A plot's usual title and axis titles. The toolkit puts the user's in their place."""

    title: str = ""
    x: str = ""
    y: str = ""


def _stacked_rulings(low: float, high: float, length: float) -> Rulings:
    values, labels, _ = even_ticks(low, high, length, gap=30)
    return Rulings(values, labels, np.empty(0))


def _stacked_log_rulings(low: float, high: float, length: float) -> Rulings:
    # Stacked labels need less room than labels side by side.
    return time_rulings(True, low, high, length * (1.6 if high - low > math.log(2.5) else 1))


linear_x = Scale(partial(time_rulings, False))
linear_y = Scale(_stacked_rulings)
log_x = log_scale(partial(time_rulings, True))
log_y = log_scale(_stacked_log_rulings)


class _Label(Text):
    def get_visible(self) -> bool:
        """One that is tied to the data goes out of sight with them."""
        if not (self.axes and super().get_visible()):
            return False
        transform, box = self.get_transform(), self.axes.bbox.padded(1)
        with np.errstate(invalid="ignore", over="ignore"):
            at = transform.transform(self.get_position())
        free = ~np.array(transform.contains_branch_separately(self.axes.transData))
        return bool((free | ((box.min <= at) & (at <= box.max))).all())


def label(axes: Axes, x: float, y: float, text: str, colour: str, **properties: Any) -> Text:
    """Words that stay where they are put. For words that keep clear of the rest, see labels.py."""
    assert isinstance(axes, PlotAxes)
    size = properties.pop("fontsize", FONT_SIZE) * axes.theme.text_scale
    made = _Label(x, y, color=colour, fontsize=size, **{"transform": axes.transData, "clip_on": False, **properties})
    set_typed(made, text)
    axes.add_artist(made)
    return made


class PanelTitle(Text):
    def __init__(self, words: str, size: float, **properties: Any) -> None:
        super().__init__(0.5, 1, ha="center", fontsize=size, clip_on=False, **properties)
        self._size = size
        self.say(words)

    def say(self, words: str) -> None:
        self._words = words
        set_typed(self, words)

    def draw(self, renderer: RendererBase) -> None:
        assert self.axes
        fit_text(self, self._words, self._size, self.axes.bbox.width + 12 * pixels_per_point(renderer), renderer)
        super().draw(renderer)


def label_above(axes: Axes, points: float, text: str, colour: str, size: float, bold: bool = False) -> PanelTitle:
    """A panel's title, kept within the panel's width."""
    assert isinstance(axes, PlotAxes)
    scale = axes.theme.text_scale
    raised = offset_copy(axes.transAxes, axes.get_figure(root=True), 0, points * scale, "points")
    if not any(isinstance(other, PanelTitle) for other in axes.texts):
        axes.panel_name = text
    made = PanelTitle(text, size * scale, color=colour, transform=raised, fontweight="bold" if bold else "normal")
    axes.add_artist(made)
    return made


def _clear(figure: Figure, theme: Theme) -> None:
    for axes in figure.axes:  # Figure.clear would rebuild each axes' ticks just to discard them
        figure.delaxes(axes)
    figure.clear()
    figure.set(facecolor=theme.background, edgecolor=theme.background, frameon=True, layout_engine="none")
    figure.patch.set(sketch_params=None, path_effects=[], linewidth=0)  # a given figure was made with its own settings


def begin(figure: Figure, theme: Theme, title: str = "", caption: str = "") -> FittedText:
    """Clears the figure, and writes its heading and its title block. Returns the caption."""
    _clear(figure, theme)
    scale = theme.text_scale
    FittedText(figure, 17 * scale, theme.edits.title or title, 11.5 * scale, title, color=theme.ink, fontweight="bold")
    if theme.title_block:
        TitleBlockStrip(figure, theme, theme.title_block)
    return FittedText(figure, 31 * scale, caption, 8 * scale, color=theme.muted)


class _Message(Text):
    def draw(self, renderer: RendererBase) -> None:
        assert self.figure
        letters = int(self.figure.bbox.width / pixels_per_point(renderer) / 6.5)
        self.set_text(textwrap.fill(self.get_text(), min(max(letters, 20), 70), break_on_hyphens=False))
        super().draw(renderer)


def say(figure: Figure, theme: Theme, message: str) -> None:
    """Shows a message in place of a plot."""
    _clear(figure, theme)
    text = _Message(0.5, 0.55, ha="center", va="center", color=theme.muted, fontsize=10.5, linespacing=1.5)
    set_typed(text, without_flags(message))
    figure.add_artist(text)


class Ruled(Stepwise):
    """Draws the grid, the tick labels and the axis titles, far quicker than matplotlib's own ticks do."""

    zorder = 0.5

    def __init__(self, axes: PlotAxes) -> None:
        super().__init__()
        self._host, self._theme = axes, axes.theme
        self._titles = [self._text(ha="center", rotation=rotation) for rotation in (0, 90)]

    def get_children(self) -> list[Artist]:
        return list(self._titles)

    def drawing(self, renderer: RendererBase) -> Steps:
        axes, theme, point = self._host, self._theme, pixels_per_point(renderer)
        box, size = axes.bbox, axes.tick_size
        across, up = (
            axis.scale.rulings(*axes.span(side), box.size[side] / point * FONT_SIZE / size)
            for side, axis in enumerate(axes.sides)
        )
        if theme.look.grid == "fine":
            self._draw_grid(renderer, across.fine, up.fine, theme.fine_grid, 0.5)
        if theme.look.grid == "none":
            self._draw_grid(renderer, across.coarse, up.coarse, theme.muted, 0.6, 3.5 * point)
        else:
            self._draw_grid(renderer, across.coarse, up.coarse, theme.coarse_grid, 0.6)
        corners = [(box.x0, box.y0), (box.x1, box.y0), (box.x1, box.y1), (box.x0, box.y1), (box.x0, box.y0)]
        self._draw_lines(renderer, [corners], theme.muted, 0.8)
        yield
        xs, ys = self._pixels(across.coarse, up.coarse)
        leftmost, rightmost = axes.cell().x0 * point, box.x1 + (5 if axes.place.small else 12) * point
        for x, words in zip(xs, across.labels, strict=True):
            half = len(words) * CHARACTER_WIDTH * size / FONT_SIZE * point / 2
            middle = min(x, rightmost - half)  # the last may move in, so that a typed limit keeps its number
            if leftmost + half < middle and x - middle < 0.6 * half:
                self._text(middle, box.y0 - (size + 3.5) * point, words, fontsize=size, ha="center").draw(renderer)
                leftmost = middle + half - 2 * point
                yield
        for y, words in zip(ys, up.labels, strict=True):
            self._text(box.x0 - 4 * point, y - 0.36 * size * point, words, fontsize=size, ha="right").draw(renderer)
            yield
        if not axes.place.small:
            self._draw_titles(renderer, axes.tick_width(up.labels))

    def _draw_titles(self, renderer: RendererBase, tick_width: float) -> None:
        axes, point, size = self._host, pixels_per_point(renderer), self._theme.look.font_size
        box = axes.bbox
        x, y = box.get_points().mean(axis=0)
        places = [(x, box.y0 - 3 * size * point), (box.x0 - (tick_width + 10) * point, y)]
        for side, at in enumerate(places if axes.place.y_titled else places[:1]):
            text = self._titles[side]
            text.set_position(at)
            room = 2 * np.abs(axes.cell().get_points()[:, side] * point - at[side]).min()
            fit_text(text, axes.title_of(axes.sides[side]), size, max(room, box.size[side]), renderer)
            text.draw(renderer)

    def _pixels(self, xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
        box, view = self._host.bbox, self._host.viewLim
        return box.x0 + (xs - view.x0) / view.width * box.width, box.y0 + (ys - view.y0) / view.height * box.height

    def _draw_grid(
        self, renderer: RendererBase, xs: Floats, ys: Floats, colour: str, width: float, length: float | None = None
    ) -> None:
        box, (xs, ys) = self._host.bbox, self._pixels(xs, ys)
        right, top = box.max if length is None else (box.x0 + length, box.y0 + length)
        lines = [[(x, box.y0), (x, top)] for x in xs] + [[(box.x0, y), (right, y)] for y in ys]
        self._draw_lines(renderer, lines, colour, width)

    def _draw_lines(self, renderer: RendererBase, lines: Sequence[Any], colour: str, width: float) -> None:
        collection = LineCollection(lines, colors=colour, linewidths=width, transform=IdentityTransform(), snap=True)
        collection.set_figure(self._host.figure)
        collection.draw(renderer)

    def _text(self, x: float = 0, y: float = 0, words: str = "", **placing: Any) -> Text:
        text = Text(x, y, words, color=self._theme.ink, rotation_mode="anchor", parse_math=False, **placing)
        if not words.isascii():  # a lot's name, say
            set_typed(text, words)
        text.set_transform(IdentityTransform())
        text.set_figure(self._host.figure)
        return text


def ruled_axes(
    figure: Figure, theme: Theme, scales: tuple[Scale, Scale], labels: Labels, place: Place | None = None
) -> PlotAxes:
    """Linear axes in the plot's own coordinates; the scales say what the positions mean."""
    axes = PlotAxes(figure, theme, scales, (labels.x, labels.y), place or Place())
    axes.add_artist(Ruled(axes))
    for index, note in enumerate(theme.edits.notes):
        if note.panel == axes.panel:
            NoteMark(axes, note, index)
    return axes
