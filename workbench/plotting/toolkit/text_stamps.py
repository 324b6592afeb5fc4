"""A renderer for the window, where most of a plot's words are the same from one redraw to the next."""

import math
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from numpy.typing import NDArray

Stamp = tuple[NDArray[np.uint8], int]
"""A picture of words, and its margin: left of the words, and both above and below their baseline."""

_MOST_KEPT = 600


class StampingRenderer(RendererAgg):
    """Drawing letters is a third of a redraw. Words that come a second time are kept as a picture, their stamp."""

    def __init__(self, width: int, height: int, dpi: float) -> None:
        super().__init__(width, height, dpi)
        self._stamps: dict[tuple[object, ...], Stamp | None] = {}

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        is_plain = not (angle or ismath or gc.get_clip_rectangle()) and gc.get_alpha() == 1 and math.isfinite(x + y)
        if is_plain and (stamp := self._stamp_for(gc, x % 1, y % 1, s, prop)):
            pixels, margin = stamp
            self.draw_image(gc, math.floor(x) - margin, self.height - math.floor(y) - margin, pixels)
        else:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)

    def _stamp_for(self, gc: GraphicsContextBase, x: float, y: float, words: str, font: FontProperties) -> Stamp | None:
        """`x` and `y` are the place within a pixel. None the first time."""
        key = words, font.copy(), gc.get_rgb(), x, y
        if key in self._stamps:
            self._stamps[key] = self._stamps[key] or self._new_stamp(gc, x, y, words, font)
        elif len(self._stamps) >= _MOST_KEPT:
            self._stamps.clear()
        return self._stamps.setdefault(key)

    def _new_stamp(self, gc: GraphicsContextBase, x: float, y: float, words: str, font: FontProperties) -> Stamp:
        width, height, _ = self.get_text_width_height_descent(words, font, False)
        margin = math.ceil(max(height, self.points_to_pixels(font.get_size_in_points()))) + 2
        blank = RendererAgg(math.ceil(width) + 2 * margin, 2 * margin, self.dpi)
        unclipped = blank.new_gc()
        unclipped.set_foreground(gc.get_rgb())
        blank.draw_text(unclipped, margin + x, margin + y, words, font, 0)
        return np.asarray(blank.buffer_rgba())[::-1].copy(), margin
