"""Several plots as one PDF. Embedding a font takes longer than drawing a plot, and here it is done once."""

import io
import warnings
from collections.abc import Iterable

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.text import Text

from workbench.plotting.toolkit.fonts import has_cff_outlines
from workbench.plotting.toolkit.images import Draw, Size, _saving
from workbench.plotting.toolkit.settings import changed_settings, own_settings
from workbench.plotting.toolkit.theme import LIGHT


def pdf_pages(plots: Iterable[tuple[Draw, Size]]) -> bytes:
    """A page for each plot, as `image` would make it."""
    with _saving, own_settings(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figures = []
        for draw, size in plots:
            figures.append(Figure(figsize=(size.width, size.height)))
            draw(figures[-1], LIGHT)
        content = _saved(figures, font_type=42)
        if any(has_cff_outlines(text) for figure in figures for text in figure.findobj(Text)):
            content = _saved(figures, font_type=3)
    return content


def _saved(figures: list[Figure], font_type: int) -> bytes:
    stream = io.BytesIO()
    with changed_settings({"pdf.fonttype": font_type}), PdfPages(stream) as pages:
        for figure in figures:
            pages.savefig(figure, dpi=Size.dpi, facecolor=LIGHT.background)
    return stream.getvalue()
