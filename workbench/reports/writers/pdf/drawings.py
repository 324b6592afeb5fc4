"""What is done to a finished PDF: laying plots over its pages as vector drawings, and turning pages into pixels."""

import io
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass

import pypdfium2 as pdfium

from workbench.plotting.toolkit.images import Draw, Size, pdf_pages
from workbench.progress import Progress, no_progress
from workbench.reports.document import PLOT_SCALE, Plot

Drawings = dict[tuple[str, Size], tuple[bytes, int]]
"""Plots by name and size, each as a PDF file and a page of it."""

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

    @property
    def key(self) -> tuple[str, Size]:
        return self.plot.name, Size(self.width / 72 / PLOT_SCALE, self.height / 72 / PLOT_SCALE)


def with_plots(pdf: bytes, slots: Sequence[Slot], drawings: Drawings, progress: Progress) -> bytes:
    missing = {slot.key: slot.plot.draw for slot in slots if slot.key not in drawings}

    def plots() -> Iterator[tuple[Draw, Size]]:
        for done, ((_, size), draw) in enumerate(missing.items()):
            progress(done / len(missing))
            yield draw, size

    if missing:
        drawn = pdf_pages(plots())
        drawings.update({key: (drawn, place) for place, key in enumerate(missing)})
    stream = io.BytesIO()
    with _PDFIUM, ExitStack() as files:
        document = files.enter_context(pdfium.PdfDocument(pdf))
        for slot in slots:
            drawing, place = drawings[slot.key]
            source = files.enter_context(pdfium.PdfDocument(drawing))
            form, page = source.page_as_xobject(place, document).as_pageobject(), document[slot.page]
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
