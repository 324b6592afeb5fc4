"""A plot as the bytes of an image file, always from a fresh white figure, so that no drag handle appears."""

import io
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from matplotlib.figure import Figure
from matplotlib.text import Text

from workbench.errors import WorkbenchError
from workbench.plotting.toolkit.fonts import has_cff_outlines, has_used_fallback_fonts
from workbench.plotting.toolkit.settings import changed_settings, own_settings
from workbench.plotting.toolkit.theme import LIGHT, Theme

Draw = Callable[[Figure, Theme], object]
FORMATS = ("png", "pdf", "svg")
MAX_PIXELS = 150_000_000
_saving = threading.Lock()
"""The settings for fonts in files are global, and a report is written on another thread."""


@dataclass(frozen=True)
class Size:
    """In inches."""

    width: float = 8.0
    height: float = 6.0
    dpi: int = 200


def image(draw: Draw, kind: str, size: Size | None = None, outline_text: bool = False) -> bytes:
    size = size or Size()
    if kind not in FORMATS:
        raise WorkbenchError(f"A plot cannot be written as “{kind}”. End its name in .png, .pdf or .svg.")
    if kind == "png" and size.width * size.height * size.dpi**2 > MAX_PIXELS:
        raise WorkbenchError("That image would have over 150 million pixels. Lower its size or its dpi.")
    with _exporting():
        figure, stream = _drawn(draw, size), io.BytesIO()
        if kind == "pdf":
            return _as_pdf([figure], size.dpi)
        with changed_settings({"svg.fonttype": "path" if outline_text else "none"}):
            figure.savefig(stream, format=kind, dpi=size.dpi, facecolor=LIGHT.background)
    return stream.getvalue()


def pdf_pages(plots: Iterable[tuple[Draw, Size]]) -> bytes:
    """One PDF with a page for each plot. Embedding a font takes longer than drawing, and here it is done once."""
    with _exporting():
        return _as_pdf([_drawn(draw, size) for draw, size in plots], Size.dpi)


@contextmanager
def _exporting() -> Iterator[None]:
    with _saving, own_settings(), warnings.catch_warnings():
        # A letter that no installed font has shows as a box, so the warning adds nothing.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


@contextmanager
def _without_layout_tables() -> Iterator[None]:
    """A PDF places each glyph itself, yet most of matplotlib's time on a font goes to its tables for placing them."""
    from fontTools.subset import Options

    before = Options._drop_tables_default
    Options._drop_tables_default = [*before, "GDEF", "GPOS", "GSUB", "MATH", "kern"]
    try:
        yield
    finally:
        Options._drop_tables_default = before


def _drawn(draw: Draw, size: Size) -> Figure:
    figure = Figure(figsize=(size.width, size.height))
    draw(figure, LIGHT)
    return figure


def _as_pdf(figures: list[Figure], dpi: int) -> bytes:
    from matplotlib.backends.backend_pdf import PdfPages  # slow to load

    def saved(font_type: int) -> bytes:
        stream = io.BytesIO()
        with changed_settings({"pdf.fonttype": font_type}), _without_layout_tables(), PdfPages(stream) as pages:
            for figure in figures:
                pages.savefig(figure, dpi=dpi, facecolor=LIGHT.background)
        return stream.getvalue()

    content = saved(42)
    # Checked afterwards, since some texts are made only as the figure is drawn.
    texts = (text for figure in figures for text in figure.findobj(Text))  # slow: it builds every axis's ticks
    return saved(3) if has_used_fallback_fonts() and any(map(has_cff_outlines, texts)) else content
