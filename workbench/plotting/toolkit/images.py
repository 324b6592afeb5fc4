"""A plot as the bytes of an image file, always from a fresh white figure, so that no drag handle appears."""

import io
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure
from matplotlib.text import Text

from workbench.errors import WorkbenchError
from workbench.plotting.toolkit.fonts import has_cff_outlines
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
    with _saving, own_settings(), warnings.catch_warnings():
        # A letter that no installed font has shows as a box, so the warning adds nothing.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure(figsize=(size.width, size.height))
        draw(figure, LIGHT)
        content = _saved(figure, kind, size, {"pdf.fonttype": 42, "svg.fonttype": "path" if outline_text else "none"})
        if kind == "pdf" and any(map(has_cff_outlines, figure.findobj(Text))):  # some texts are made only as it draws
            content = _saved(figure, kind, size, {"pdf.fonttype": 3})
    return content


def _saved(figure: Figure, kind: str, size: Size, settings: Any) -> bytes:
    stream = io.BytesIO()
    with changed_settings(settings):
        figure.savefig(stream, format=kind, dpi=size.dpi, facecolor=LIGHT.background)
    return stream.getvalue()
