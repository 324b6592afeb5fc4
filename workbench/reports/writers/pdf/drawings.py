"""What is done to a finished PDF: laying plots over its pages as vector drawings, and turning pages into pixels."""

import io
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass

import pypdfium2 as pdfium

from workbench.plotting.toolkit.images import Size, image
from workbench.progress import Progress, no_progress
from workbench.reports.document import PLOT_SCALE, Plot

Drawings = dict[tuple[str, Size], bytes]
"""Plots as PDF files, by name and size."""

_PDFIUM = threading.Lock()  # it is not thread-safe, even for separate documents


@dataclass(frozen=True)
class Slot:
    """The place of a plot, in points from the bottom left of a page that is counted from 0."""

    plot: Plot
    page: int
    left: float
    bottom: float
    width: float
    height: float


def with_plots(pdf: bytes, slots: Sequence[Slot], drawings: Drawings, progress: Progress) -> bytes:
    drawn = []
    for done, slot in enumerate(slots):
        progress(done / len(slots))
        size = Size(slot.width / 72 / PLOT_SCALE, slot.height / 72 / PLOT_SCALE)
        if (slot.plot.name, size) not in drawings:
            drawings[slot.plot.name, size] = image(slot.plot.draw, "pdf", size)
        drawn.append(drawings[slot.plot.name, size])
    stream = io.BytesIO()
    with _PDFIUM, ExitStack() as files:
        document = files.enter_context(pdfium.PdfDocument(pdf))
        for slot, drawing in zip(slots, drawn, strict=True):
            source = files.enter_context(pdfium.PdfDocument(drawing))
            form, page = source.page_as_xobject(0, document).as_pageobject(), document[slot.page]
            form.transform(pdfium.PdfMatrix().scale(PLOT_SCALE, PLOT_SCALE).translate(slot.left, slot.bottom))
            page.insert_obj(form)
            page.gen_content()
            page.close()
        document.save(stream)
    return stream.getvalue()


@dataclass(frozen=True)
class PageImage:
    """`pixels` holds rows of red, green and blue bytes, each `stride` bytes long."""

    width: int
    height: int
    stride: int
    pixels: bytes


def page_images(pdf: bytes, width: int, progress: Progress = no_progress) -> list[PageImage]:
    images = []
    with _PDFIUM, pdfium.PdfDocument(pdf) as document:
        for place in range(len(document)):
            progress(place / len(document))
            page = document[place]
            bitmap = page.render(scale=(width - 0.5) / page.get_width(), rev_byteorder=True)
            images.append(PageImage(bitmap.width, bitmap.height, bitmap.stride, bytes(bitmap.buffer)))
            bitmap.close()
            page.close()
    return images
