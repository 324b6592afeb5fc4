"""Words on a plot that find their own place: labels of points and of upright lines, and the user's notes."""

import textwrap
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, IdentityTransform, Transform, offset_copy

from workbench.plotting.toolkit.clearance import Clearance, Placed
from workbench.plotting.toolkit.fonts import set_typed
from workbench.plotting.toolkit.plot_axes import PlotAxes
from workbench.project.plot_edits import PlotNote
from workbench.stats.arrays import Floats, floats

_REACH = 80  # points
_LEADER_FROM = 9  # points


def _gap(at: float, start: Floats, length: float) -> Floats:
    return np.maximum(np.maximum(start - at, at - start - length), 0)


class ClearLabel(Placed, Text):
    """Covers no point and no other words, and a curve only if it must. With no room near, it is left out.

    One that has had to move away is joined to its point by a thin line.
    """

    turn = 2

    def __init__(
        self, axes: Axes, at: tuple[float, float], anchor: Transform, lean: tuple[int, int], **properties: Any
    ) -> None:
        assert isinstance(axes, PlotAxes)
        words, size = properties.pop("text"), properties.pop("fontsize", 8) * axes.theme.text_scale
        halo = {"facecolor": axes.theme.background, "alpha": 0.8, "pad": 1, "lw": 0}
        aligned = {"ha": "left" if lean[0] > 0 else "right", "va": "bottom" if lean[1] > 0 else "top"}
        Text.__init__(self, *at, fontsize=size, **{"zorder": 6, "bbox": halo, **aligned, **properties})
        set_typed(self, words)
        self._anchor, self._shift = anchor, Affine2D()
        self._leader: Line2D | None = None
        self.has_room = True
        self.set_transform(
            offset_copy(anchor, axes.get_figure(root=True), 4 * lean[0], 4 * lean[1], "points") + self._shift
        )
        axes.add_artist(self)
        self.set_clip_on(False)

    def _anchor_pixel(self) -> Floats:
        with np.errstate(invalid="ignore", over="ignore"):
            return np.asarray(self._anchor.transform(self.get_position()))

    def _is_in_view(self) -> bool:
        return bool(self.axes and self.axes.bbox.padded(1).contains(*self._anchor_pixel()))

    def unplace(self) -> None:
        """For a label that moves with a drag, when there is no time to look for room."""
        self._shift.clear()
        self._leader, self.has_room = None, True

    def place(self, clearance: Clearance) -> None:
        self.unplace()
        if not (self.get_visible() and self.get_text() and self._is_in_view()):
            return
        usual, at, point = self.get_window_extent(clearance.renderer), self._anchor_pixel(), clearance.point

        def cost(left: Floats, bottom: Floats, curves: Floats, guides: Floats) -> Floats:
            crossing = 30 * (curves > 0) + 0.5 * curves + 14 * (guides > 0)
            return floats(self._distance(left, bottom, usual, at) / point + crossing)

        around = Bbox([at, at]).padded(usual.width + _REACH * point, usual.height + _REACH * point)
        found = clearance.best_place(floats(usual.size), 1.5, cost, self._near(around, clearance.box))
        self.has_room = found is not None
        if found:
            self._shift.translate(*(floats(found.min) - usual.min))
            clearance.take_box(found.padded(point))
            nearest = np.clip(at, *found.padded(point).get_points())
            start = self._leader_start(at, nearest)
            if np.linalg.norm(nearest - start) > _LEADER_FROM * point:
                self._leader = Line2D(*np.array([start, nearest]).T, color=self.get_color(), lw=0.5, alpha=0.7)
                self._leader.set(transform=IdentityTransform(), figure=self.figure)
                clearance.take_strokes(np.array([[start, nearest]]))

    def _near(self, around: Bbox, frame: Bbox) -> Bbox:
        return around

    def _distance(self, left: Floats, bottom: Floats, usual: Bbox, at: Floats) -> Floats:
        apart = np.hypot(_gap(at[0], left, usual.width), _gap(at[1], bottom, usual.height))
        return np.asarray(apart + 0.06 * np.hypot(left - usual.x0, bottom - usual.y0))

    def _leader_start(self, at: Floats, nearest: Floats) -> Floats:
        return at

    def draw(self, renderer: RendererBase) -> None:
        if self.has_room and self.get_visible() and self._is_in_view():
            if self._leader:
                self._leader.draw(renderer)
            Text.draw(self, renderer)


class _UprightLabel(ClearLabel):
    def _near(self, around: Bbox, frame: Bbox) -> Bbox:
        return Bbox.from_extents(around.x0, frame.y0, around.x1, frame.y1)

    def _distance(self, left: Floats, bottom: Floats, usual: Bbox, at: Floats) -> Floats:
        aside = 2 * _gap(at[0], left, usual.width) + 0.15 * np.abs(left - usual.x0)
        return floats(aside + 0.25 * np.abs(bottom - usual.y0))

    def _leader_start(self, at: Floats, nearest: Floats) -> Floats:
        return np.array([at[0], nearest[1]])


def point_label(axes: Axes, x: float, y: float, text: str, colour: str, **properties: Any) -> ClearLabel:
    """Labels a point from the nearest clear place."""
    return ClearLabel(axes, (x, y), axes.transData, (1, -1), text=text, color=colour, **properties)


def upright_label(
    axes: Axes,
    x: float,
    text: str,
    colour: str,
    side: Literal["left", "right"] = "right",
    top: bool = False,
    **properties: Any,
) -> ClearLabel:
    """Labels a vertical line, sliding along it from the bottom or the top to a clear place."""
    lean = (1 if side == "right" else -1, -1 if top else 1)
    # In the window, a line's handle sits on the top of the frame.
    anchor = offset_copy(axes.get_xaxis_transform(), axes.get_figure(root=True), 0, -3 * top, "points")
    return _UprightLabel(axes, (x, float(top)), anchor, lean, text=text, color=colour, **properties)


def _write_note(text: Text, note: PlotNote, axes: PlotAxes) -> None:
    text.set(fontsize=axes.theme.look.font_size, transform=IdentityTransform(), multialignment="left")
    set_typed(text, "\n".join(textwrap.fill(line, 36) for line in note.text.splitlines()))


def clear_offset(axes: PlotAxes, note: PlotNote, clearance: Clearance) -> tuple[float, float]:
    """For a new note: an arrow's length from its point, where the text covers nothing if there is such a place."""
    text, point = Text(figure=axes.figure), clearance.point
    _write_note(text, note, axes)
    size = floats(text.get_window_extent(clearance.renderer).size) + 6 * point
    tip = axes.transData.transform(axes.position_of(note.x, note.y))

    def cost(left: Floats, bottom: Floats, curves: Floats, guides: Floats) -> Floats:
        apart = np.hypot(_gap(tip[0], left, size[0]), _gap(tip[1], bottom, size[1])) / point
        aside = np.abs(left + size[0] / 2 - tip[0]) / point
        return floats(np.abs(apart - 30) + 0.05 * aside + 200 * (curves > 0) + 15 * (guides > 0))

    found = clearance.best_place(size, 3, cost)
    across, up = ((found.get_points().mean(axis=0) - tip) / point).tolist() if found else (0.0, 40.0)
    return across, up


class NoteMark(Placed, Text):
    """One of the user's notes: the `index`-th of its plot. It is not shown while its point is out of view."""

    def __init__(self, axes: PlotAxes, note: PlotNote, index: int) -> None:
        theme = axes.theme
        frame = {"facecolor": theme.background, "edgecolor": theme.muted, "lw": 0.6, "pad": 3}
        Text.__init__(self, color=theme.ink, bbox=frame, ha="center", va="center", zorder=8)
        _write_note(self, note, axes)
        self.note, self.index, self._host = note, index, axes
        self.tip, self.box = np.zeros(2), Bbox.unit()
        self._arrow: FancyArrowPatch | None = None
        axes.add_artist(self)
        self.set_clip_on(False)

    def place(self, clearance: Clearance) -> None:
        axes, note, point = self._host, self.note, clearance.point
        position = axes.position_of(note.x, note.y)
        self.set_visible(bool(np.isfinite(position).all() and axes.viewLim.contains(*position)))
        self._arrow = None
        if not self.get_visible():
            return
        self.tip = axes.transData.transform(position)
        half = floats(self.get_window_extent(clearance.renderer).size) / 2 + 3 * point
        middle = self.tip + point * np.array(note.offset)
        middle = np.maximum(np.minimum(middle, floats(axes.figure.bbox.size) - half - point), half + point)
        self.set_position(tuple(middle))
        self.box = Bbox([middle - half, middle + half])
        clearance.take_box(self.box)
        if note.arrow and not self.box.padded(4 * point).contains(*self.tip):
            run = self.tip - middle
            start = middle + run / np.max(np.abs(run) / half)
            self._arrow = FancyArrowPatch(
                tuple(start),
                (self.tip[0], self.tip[1]),
                arrowstyle="-|>",
                mutation_scale=9,
                shrinkA=0,
                shrinkB=2,
                lw=0.8,
            )
            self._arrow.set(color=axes.theme.ink, transform=IdentityTransform(), figure=self.figure)
            clearance.take_strokes(np.array([[start, self.tip]]))

    def draw(self, renderer: RendererBase) -> None:
        if self._arrow:
            self._arrow.draw(renderer)
        Text.draw(self, renderer)
