"""A plot as the bytes of an image file, always from a fresh white figure, so that no drag handle appears."""

import io
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import matplotlib
from matplotlib.figure import Figure

from workbench.errors import WorkbenchError
from workbench.plotting.toolkit.theme import LIGHT, Theme

Draw = Callable[[Figure, Theme], object]
FORMATS = ("png", "pdf", "svg")
MAX_PIXELS = 150_000_000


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
    figure, stream = Figure(figsize=(size.width, size.height)), io.BytesIO()
    with (
        matplotlib.rc_context({"pdf.fonttype": 42, "svg.fonttype": "path" if outline_text else "none"}),
        warnings.catch_warnings(),
    ):
        # A letter that no installed font has shows as a box, so the warning adds nothing.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        draw(figure, LIGHT)
        figure.savefig(stream, format=kind, dpi=size.dpi, facecolor=LIGHT.background)
    return stream.getvalue()
