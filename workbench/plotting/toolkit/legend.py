"""A legend that covers nothing: it takes a clear place in the axes, or else goes outside them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform

from workbench.plotting.toolkit.clearance import Clearance, Placed, pixels_per_point
from workbench.plotting.toolkit.fonts import set_typed
from workbench.plotting.toolkit.series import series_name
from workbench.plotting.toolkit.steps import Steps, Stepwise, drawing_each
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Floats, floats

Entry = tuple[Artist, str]

NO_ROOM = "No room for the legend"
_SIZES = (8.0, 6.8)
_MOST_LETTERS = 64
_HANDLE, _HANDLE_GAP, _COLUMN_GAP, _BORDER = 1.8, 0.6, 1.2, 0.45  # in font sizes
_MOST_ROOM = 0.42
"""The share of a panel's width or height that a legend may take from it."""


class ClearLegend(Stepwise, Placed):
    """`wanted` is the user's choice of place. A plot too small to hold it anywhere says so instead."""

    zorder = 7.5

    def __init__(self, axes: Axes, theme: Theme, entries: Sequence[Entry]) -> None:
        super().__init__()
        self.entries, self.wanted = list(entries), theme.edits.legend if entries else "hidden"
        self.turn = 1 if self.wanted == "dragged" else 3
        self.lacks_room = False
        self._host: Any = axes
        self._theme, self._side = theme, "inside"
        self._made: dict[tuple[float, int], Legend] = {}
        self._shown: Legend | None = None
        for handle, words in entries:
            if not series_name(handle) and handle.axes:
                handle.set_label(words.partition(":")[0].lstrip("_"))
        axes.add_artist(self)

    def _legend(self, size: float, columns: int = 1) -> Legend:
        if (size, columns) not in self._made:
            theme = self._theme
            legend = self._made[size, columns] = Legend(
                self._host,
                [handle for handle, _ in self.entries],
                ["label"] * len(self.entries),  # replaced below, since a legend drops labels that start with _
                loc="lower left",
                ncols=columns,
                fontsize=size * theme.text_scale,
                labelcolor=theme.ink,
                facecolor=theme.background,
                edgecolor=theme.coarse_grid,
                framealpha=1,
                fancybox=False,
                borderaxespad=0,
                labelspacing=0.35,
                borderpad=_BORDER,
                handlelength=_HANDLE,
                handletextpad=_HANDLE_GAP,
                columnspacing=_COLUMN_GAP,
            )
            for text, (_, words) in zip(legend.get_texts(), self.entries, strict=True):
                set_typed(text, words if len(words) <= _MOST_LETTERS else words[: _MOST_LETTERS - 1] + "…")
        return self._made[size, columns]

    def go_inside(self) -> None:
        self._side = "inside"

    def go_outside(self, cell: Bbox, renderer: RendererBase) -> tuple[float, float]:
        """Returns the room that it needs on the right and below, in points."""
        point, scale = pixels_per_point(renderer), self._theme.text_scale
        choices = []
        for size in _SIZES:
            wide, high = floats(self._legend(size).get_window_extent(renderer).size) / point
            if self.wanted != "below" and high < cell.height - 20 * scale:
                choices.append(((wide + 2) / cell.width, "right", self._legend(size), (wide + 2, 0.0)))
            if self.wanted != "right":
                below = self._legend(size, self._columns_within(cell.width - 12, size, renderer))
                wide, high = floats(below.get_window_extent(renderer).size) / point
                if wide < cell.width - 4:
                    choices.append(((high + 4) / cell.height, "below", below, (0.0, high + 4)))
            if any(share < 0.2 for share, *_ in choices):
                break
        most = _MOST_ROOM if self.wanted == "auto" else 0.7
        fitting = [choice for choice in choices if choice[0] <= most]
        _, self._side, self._shown, room = min(fitting, key=lambda c: c[0], default=(0, "none", None, (0.0, 3.0)))
        return room

    def _columns_within(self, width: float, size: float, renderer: RendererBase) -> int:
        texts, em = self._legend(size).get_texts(), size * self._theme.text_scale
        widths = np.array([text.get_window_extent(renderer).width for text in texts]) / pixels_per_point(renderer)
        for rows in range(1, len(texts)):
            columns = np.array_split(widths, -(-len(texts) // rows))
            if sum(column.max() + (_HANDLE + _HANDLE_GAP + _COLUMN_GAP) * em for column in columns) < width:
                return len(columns)
        return 1

    def preparing(self, renderer: RendererBase) -> Steps:
        if self.wanted != "hidden":
            for text in self._legend(_SIZES[0]).get_texts():
                yield
                text.get_window_extent(renderer)  # which matplotlib remembers

    def place(self, clearance: Clearance) -> None:
        self.lacks_room = False
        if self.wanted == "hidden" or self._side == "none":
            self._shown = None
        elif self.wanted == "dragged":
            self._place_as_dragged(clearance)
        elif self._side == "inside":
            self._place_inside(clearance)
        else:
            self._place_outside(clearance)
        if self._shown:
            clearance.take_box(self.get_window_extent(clearance.renderer))

    def _place_as_dragged(self, clearance: Clearance) -> None:
        self._shown = self._legend(_SIZES[0])
        size = floats(self.get_window_extent(clearance.renderer).size)
        corner = clearance.box.min + floats(clearance.box.size) * self._theme.edits.legend_at - size / 2
        self._move(np.maximum(np.minimum(corner, self._host.figure.bbox.size - size - 1), 1))

    def _place_inside(self, clearance: Clearance) -> None:
        box, point = clearance.box, clearance.point
        for font_size in _SIZES:
            self._shown = self._legend(font_size)
            size = floats(self.get_window_extent(clearance.renderer).size)

            def cost(left: Floats, bottom: Floats, curves: Floats, guides: Floats, size: Floats = size) -> Floats:
                # The nearer a corner the better, and the lower right is the usual one.
                across = np.minimum(left - box.x0 + 12 * point, box.x1 - left - size[0])
                up = np.minimum(bottom - box.y0, box.y1 - bottom - size[1] + 6 * point)
                return np.where(curves, np.inf, (across + up) / point + 150 * (guides > 0))

            if found := clearance.best_place(size, 4, cost):
                return self._move(found.min)
        self._shown, self.lacks_room = None, True

    def _place_outside(self, clearance: Clearance) -> None:
        (wide, high), box, point = self.get_window_extent(clearance.renderer).size, clearance.box, clearance.point
        cell = Bbox(self._host.cell().get_points() * point)
        if self._side == "right":
            self._move([cell.x1 - wide - 4 * point, max(box.y1 - high, cell.y0)])
        else:
            left = min(box.x0 + (box.width - wide) / 2, cell.x1 - wide - 2 * point)
            self._move([max(left, cell.x0 + 2 * point), cell.y0 + 4 * point])

    def _move(self, corner: Any) -> None:
        assert self._shown
        self._shown.set_bbox_to_anchor(tuple(corner), IdentityTransform())

    @property
    def is_shown(self) -> bool:
        return self._shown is not None

    def get_texts(self) -> list[Text]:
        return (self._shown or self._legend(_SIZES[0])).get_texts() if self.entries else []

    def series_at(self, pixel: Floats) -> str:
        """The series of the entry whose sample of line or marker is at the pixel, if any."""
        for text, (handle, _) in zip(self.get_texts(), self.entries, strict=True):
            box, em = text.get_window_extent(), float(text.get_fontsize()) * self._host.figure.dpi / 72
            if box.y0 <= pixel[1] <= box.y1 and 0 < box.x0 - pixel[0] < (_HANDLE + _HANDLE_GAP) * em:
                return series_name(handle)
        return ""

    def get_children(self) -> list[Artist]:
        return [self._shown] if self._shown else []

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return self._shown.get_window_extent(renderer) if self._shown else Bbox.from_bounds(-1, -1, 0, 0)

    def drawing(self, renderer: RendererBase) -> Steps:
        texts = self._shown.get_texts() if self._shown and self.get_visible() else []
        for text in texts:  # they take most of the time, so at first they only get their places
            text.set_visible(False)
        self.draw(renderer)
        for text in texts:
            text.set_visible(True)
        yield
        yield from drawing_each(texts, renderer)

    def draw(self, renderer: RendererBase) -> None:
        if self._shown and self.get_visible():
            self._shown.draw(renderer)
        elif self._side == "none" and self.get_visible():
            corner = (self._host.cell().x1 - 3, self._host.cell().y0 + 2) * np.array(pixels_per_point(renderer))
            notice = Text(corner[0], corner[1], NO_ROOM, color=self._theme.muted, fontsize=6.5, ha="right")
            notice.set(transform=IdentityTransform(), figure=self._host.figure)
            notice.draw(renderer)
