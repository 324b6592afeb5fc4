"""What stands above and below the plots of a figure: the title, the caption and the title block."""

import io
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.image import BboxImage
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform
from PIL import Image

from workbench.plotting.toolkit.clearance import pixels_per_point
from workbench.plotting.toolkit.fonts import set_typed
from workbench.plotting.toolkit.settings import own_settings
from workbench.plotting.toolkit.theme import Theme, TitleBlock

_HEADING, _BLOCK, _MARGIN = 40.0, 27.0, 6.0  # points


def heading_height(theme: Theme) -> float:
    return _HEADING * theme.text_scale


def foot_height(theme: Theme) -> float:
    return _BLOCK * theme.text_scale + _MARGIN + 2 if theme.title_block else 0.0


def fit_text(text: Text, words: str, size: float, width: float, renderer: RendererBase) -> None:
    """Shrinks the words, and if that is not enough cuts them short, to fit `width` pixels."""
    set_typed(text, words)

    def excess() -> float:
        box = text.get_window_extent(renderer)
        return (box.height if text.get_rotation() else box.width) / max(width, 1)

    text.set_fontsize(size)
    if excess() > 1:
        text.set_fontsize(size / min(excess() * 1.03, 1.4))
    while words and excess() > 1:
        words = words[: min(int(len(words) / excess()), len(words) - 1)]
        set_typed(text, words + "…")


class FittedText(Text):
    """A line of the figure's heading. `usual` is what a title would say if the user had not changed it."""

    def __init__(
        self, figure: Figure, below_top: float, text: str, size: float, usual: str | None = None, **properties: Any
    ) -> None:
        super().__init__(fontsize=size, ha="center", va="baseline", transform=IdentityTransform(), **properties)
        self.usual, self._whole, self._size, self._below_top = usual, " ".join(text.split()), size, below_top
        set_typed(self, self._whole)
        figure.add_artist(self)

    def append(self, words: str) -> None:
        self._whole += words

    def draw(self, renderer: RendererBase) -> None:
        assert self.figure
        box, point = self.figure.bbox, pixels_per_point(renderer)
        self.set_position((box.width / 2, box.height - self._below_top * point))
        with own_settings():
            fit_text(self, self._whole, self._size, box.width - 12 * point, renderer)
            super().draw(renderer)


@lru_cache(maxsize=4)
def _logo_pixels(logo: bytes, monochrome: bool) -> Any:
    """None for a logo that cannot be read, which must not keep the plot from being drawn."""
    try:
        picture = Image.open(io.BytesIO(logo), formats=["PNG"]).convert("LA" if monochrome else "RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    picture.thumbnail((900, 300))
    # Logos are made for white paper.
    return np.asarray(Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA")))


class TitleBlockStrip(Artist):
    """A row of framed cells along the foot of the figure, as on an engineering drawing."""

    def __init__(self, figure: Figure, theme: Theme, block: TitleBlock) -> None:
        super().__init__()
        self._theme, self._entries, self._box = theme, block.entries, Bbox.unit()
        self._logo = _logo_pixels(block.logo, theme.look.monochrome) if block.logo else None
        placing: dict[str, Any] = {"transform": IdentityTransform(), "figure": figure}
        self._texts = [
            (Text(color=theme.muted, **placing), Text(color=theme.ink, **placing)) for _ in range(len(block.entries))
        ]
        figure.add_artist(self)

    def get_children(self) -> list[Artist]:
        return [text for pair in self._texts for text in pair]

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return self._box

    def draw(self, renderer: RendererBase) -> None:
        assert self.figure
        point, scale = pixels_per_point(renderer), self._theme.text_scale
        margin, pad = _MARGIN * point, 4 * point
        box = self._box = Bbox.from_bounds(margin, margin, self.figure.bbox.width - 2 * margin, _BLOCK * scale * point)
        with own_settings():
            left = box.x0 + self._draw_logo(renderer, pad)
            needs = np.array([max(len(caption), min(len(words), 40)) + 4 for caption, words in self._entries])
            widths = (box.x1 - left) * needs / needs.sum()
            for entry, texts, width in zip(self._entries, self._texts, widths.tolist(), strict=True):
                self._draw_cell(renderer, left, width)
                for words, text, size, height in zip(entry, texts, (6.5, 9), (0.66, 0.2), strict=True):
                    text.set_position((left + pad, box.y0 + height * box.height))
                    fit_text(text, " ".join(words.split()), size * scale, width - 2 * pad, renderer)
                    text.draw(renderer)
                left += width

    def _draw_logo(self, renderer: RendererBase, pad: float) -> float:
        """Returns the width of its cell."""
        if self._logo is None:
            return 0.0
        box, (rows, columns) = self._box, self._logo.shape[:2]
        wide = min((box.height - pad) * columns / rows, box.width / 4)
        high = wide * rows / columns
        picture = BboxImage(Bbox.from_bounds(box.x0 + pad, box.y0 + (box.height - high) / 2, wide, high))
        picture.set(data=self._logo, figure=self.figure)
        picture.draw(renderer)
        self._draw_cell(renderer, box.x0, wide + 2 * pad)
        return float(wide + 2 * pad)

    def _draw_cell(self, renderer: RendererBase, left: float, width: float) -> None:
        cell = Rectangle((left, self._box.y0), width, self._box.height, fill=False, ec=self._theme.muted, lw=0.6)
        cell.set(transform=IdentityTransform(), figure=self.figure)
        cell.draw(renderer)
