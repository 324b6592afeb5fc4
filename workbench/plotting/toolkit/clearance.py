"""A map of what is drawn in a plot, for finding the places where a label or the legend covers nothing."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import Collection, PathCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Bbox, Transform

from workbench.plotting.toolkit.steps import Steps
from workbench.stats.arrays import Floats, floats

SOLID, CURVE, GUIDE = range(3)
"""Points and words; curves and the edges of bands; faint lines across the whole plot, such as cuts."""
_CELL = 2.0  # points
_MOST_CELLS = 400

Cost = Callable[[Floats, Floats, Floats, Floats], Floats]
"""Given places' left and bottom edges in pixels, and the curves and the guides that each would cover, in cells."""


def pixels_per_point(renderer: RendererBase) -> float:
    return float(np.asarray(renderer.points_to_pixels(1.0)))


def has_line(line: Line2D) -> bool:
    return line.get_linestyle() not in ("None", "", " ")


def has_markers(line: Line2D) -> bool:
    return line.get_marker() not in ("None", "none", "", " ", None)


def strokes(artist: Artist) -> Floats:
    """The straight pieces of an artist's lines or outline, in pixels: a start and an end for each."""
    paths: list[tuple[Any, Transform]] = []
    if isinstance(artist, Patch) or (isinstance(artist, Line2D) and has_line(artist)):
        paths = [(artist.get_path(), artist.get_transform())]
    elif isinstance(artist, Collection) and not isinstance(artist, PathCollection):
        paths = [(path, artist.get_transform()) for path in artist.get_paths()]
    pieces = [np.empty((0, 2, 2))]
    for path, transform in paths:
        with np.errstate(invalid="ignore", over="ignore"):
            corners = transform.transform(path.vertices)
        joined = np.stack((corners[:-1], corners[1:]), axis=1)
        pieces.append(joined if path.codes is None else joined[path.codes[1:] != Path.MOVETO])
    found = np.concatenate(pieces)
    return np.asarray(found[(np.abs(found) < 1e150).all(axis=(1, 2))])


def marker_places(artist: Artist) -> Floats:
    """In pixels."""
    places = np.empty((0, 2))
    with np.errstate(invalid="ignore", over="ignore"):
        if isinstance(artist, Line2D) and has_markers(artist) and artist.get_markevery() is None:
            places = artist.get_transform().transform(artist.get_xydata())
        elif isinstance(artist, PathCollection):
            places = artist.get_offset_transform().transform(artist.get_offsets())
    return np.asarray(places[(np.abs(places) < 1e9).all(axis=1)])


class Clearance:
    """A grid of small cells over the axes, in three layers. Everything is given in pixels."""

    def __init__(self, axes: Axes, renderer: RendererBase) -> None:
        self.renderer, self.point, self.box = renderer, pixels_per_point(renderer), axes.bbox.frozen()
        self._axes = axes
        self._cell = max(_CELL * self.point, max(self.box.size) / _MOST_CELLS)
        self._size = np.maximum(floats(self.box.size) // self._cell, 1).astype(int)
        self._taken = np.zeros((3, *self._size), bool)

    def take_artist(self, artist: Artist) -> None:
        if isinstance(artist, Text):
            if artist.get_text():
                self.take_box(artist.get_window_extent(self.renderer))
            return
        in_data = all(artist.get_transform().contains_branch_separately(self._axes.transData))
        if isinstance(artist, Rectangle):
            if artist.get_data_transform() is self._axes.transData:  # a bar, as against a tinted zone
                self.take_box(artist.get_window_extent(self.renderer), CURVE)
            return
        if isinstance(artist, Patch) and not in_data and artist.get_data_transform() is not self._axes.transData:
            self.take_box(artist.get_window_extent(self.renderer), CURVE)
            return
        is_guide = isinstance(artist, Line2D) and not in_data and artist.zorder <= 2
        self.take_strokes(strokes(artist), GUIDE if is_guide else CURVE)
        if (places := marker_places(artist)).size:
            size = artist.get_markersize() if isinstance(artist, Line2D) else 6.0
            is_tick = isinstance(artist, Line2D) and isinstance(artist.get_marker(), int)  # drawn to one side
            self._take_spots(places, size * self.point * (1.0 if is_tick else 0.6))

    def take_box(self, box: Bbox, layer: int = SOLID) -> None:
        low, high = (np.clip((corner - self.box.min) // self._cell, -1, self._size) for corner in box.get_points())
        (left, bottom), (right, top) = np.maximum(low, 0).astype(int), high.astype(int) + 1
        self._taken[layer, left:right, bottom:top] = True

    def _take_spots(self, places: Floats, radius: float) -> None:
        steps = np.linspace(-radius, radius, math.ceil(2 * radius / self._cell) + 1)
        around = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
        self._take_pixels((places[:, None] + around).reshape(-1, 2), SOLID)

    def take_strokes(self, pieces: Floats, layer: int = CURVE) -> None:
        start, run = pieces[:, 0], pieces[:, 1] - pieces[:, 0]
        run = np.where(np.abs(run) < 1e-9, 1e-9, run)
        # Each piece is cut to the axes first, since a zoom can make it millions of pixels long.
        crossings = np.stack(((self.box.min - start) / run, (self.box.max - start) / run))
        enters = np.maximum(crossings.min(axis=0).max(axis=1), 0)
        leaves = np.minimum(crossings.max(axis=0).min(axis=1), 1)
        inside = enters <= leaves
        start, run = (start + enters[:, None] * run)[inside], ((leaves - enters)[:, None] * run)[inside]
        steps = np.minimum(np.abs(run).max(axis=1, initial=0) // self._cell, _MOST_CELLS).astype(int) + 1
        piece = np.repeat(np.arange(steps.size), steps + 1)
        step = np.arange(piece.size) - np.searchsorted(piece, piece)
        self._take_pixels(start[piece] + (step / steps[piece])[:, None] * run[piece], layer)

    def _take_pixels(self, pixels: Floats, layer: int) -> None:
        cells = np.floor((pixels - self.box.min) / self._cell)
        cells = cells[((cells >= 0) & (cells < self._size)).all(axis=1)].astype(int)
        self._taken[layer, cells[:, 0], cells[:, 1]] = True

    def best_place(self, size: Floats, margin: float, cost: Cost, near: Bbox | None = None) -> Bbox | None:
        """The cheapest box of `size` that is `margin` points clear of every point and word, if any costs less than ∞.

        Only the part of the axes that is `near` is searched.
        """
        region = near or self.box
        first, last = (
            np.clip((c - self.box.min) // self._cell, 0, self._size).astype(int) for c in region.get_points()
        )
        wide, high = np.ceil((size + 2 * margin * self.point) / self._cell).astype(int)
        if wide > last[0] - first[0] or high > last[1] - first[1]:
            return None
        taken = self._taken[:, first[0] : last[0], first[1] : last[1]]
        sums = np.zeros((3, taken.shape[1] + 1, taken.shape[2] + 1), np.int32)
        sums[:, 1:, 1:] = taken.cumsum(axis=1, dtype=np.int32).cumsum(axis=2, dtype=np.int32)
        covered = sums[:, wide:, high:] - sums[:, :-wide, high:] - sums[:, wide:, :-high] + sums[:, :-wide, :-high]
        corner = self.box.min + first * self._cell + (np.array([wide, high]) * self._cell - size) / 2
        lefts, bottoms = (corner[side] + self._cell * np.arange(covered.shape[side + 1]) for side in (0, 1))
        costs = np.where(covered[SOLID], np.inf, cost(lefts[:, None], bottoms[None], covered[CURVE], covered[GUIDE]))
        across, up = np.unravel_index(np.argmin(costs), costs.shape)
        return Bbox.from_bounds(lefts[across], bottoms[up], *size) if np.isfinite(costs[across, up]) else None


class Placed(Artist):
    """An artist that looks for room once the plot's size is known. Those of a lower `turn` look first."""

    turn = 0

    def preparing(self, renderer: RendererBase) -> Steps:
        """Does ahead what would make `place` too long for one step."""
        yield from ()

    def place(self, clearance: Clearance) -> None:
        """Takes a place, and marks it as taken."""
        raise NotImplementedError
