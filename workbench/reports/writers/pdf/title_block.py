"""The top of page 1: the title, the logo and the boxes that say whose report it is, and on what."""

import io

from PIL import Image

from workbench.errors import WorkbenchError
from workbench.reports.document import Document, Fields
from workbench.reports.writers.pdf.flows import Paragraph
from workbench.reports.writers.pdf.lettering import Style
from workbench.reports.writers.pdf.pagination import Flow
from workbench.reports.writers.pdf.pen import ACCENT, BODY, RULE, SMALL, Pen

_LOGO_WIDTH, _LOGO_HEIGHT = 120.0, 36.0
_PAD = 5.0
_CAPTION = Style(6.4, colour=SMALL.colour)


def _logo(png: bytes) -> Image.Image:
    try:
        logo = Image.open(io.BytesIO(png), formats=["PNG"]).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        raise WorkbenchError("The logo cannot be read. Choose it again in the Report dialog, or remove it.") from error
    logo.thumbnail((1000, 300))  # 600 dots an inch
    return logo


class Title(Paragraph):
    def __init__(self, pen: Pen, document: Document, width: float) -> None:
        self._logo, self._right = _logo(document.logo) if document.logo else None, width
        across, down = self._logo.size if self._logo else (1, 1)
        scale = min(_LOGO_WIDTH / across, _LOGO_HEIGHT / down) if self._logo else 0
        self._logo_size = across * scale, down * scale
        room = width - (self._logo_size[0] + 14 if self._logo else 0)
        size = 16 if pen.letters.width(document.title, Style(16, True)) <= room else 13
        super().__init__(pen, document.title, Style(size, True, ACCENT), room)
        self.head = max(self._logo_size[1] - sum(self.heights), 0)

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        if not lines.start:
            self._pen.bookmark("Summary", top)
            if self._logo:
                self._pen.image(self._logo, left + self._right - self._logo_size[0], top, *self._logo_size)
        super().draw(left, top + self.head, lines, extra)


class FieldRow(Flow):
    above = 0.0

    def __init__(self, pen: Pen, fields: Fields, width: float) -> None:
        self._pen, letters = pen, pen.letters
        wanted = [max(letters.width(name, _CAPTION), letters.width(text, BODY)) + 2 * _PAD for name, text in fields]
        # Short fields get all that they need, and long ones share the rest.
        widest, left_over = width, width
        for done, each in enumerate(sorted(wanted)):
            if each > (fair := left_over / (len(wanted) - done)):
                widest = fair
                break
            left_over -= each
        capped = [min(each, widest) for each in wanted]
        self._widths = [each + (width - sum(capped)) / len(capped) for each in capped]
        self._cells = [
            [*letters.lines(name, _CAPTION), *letters.lines(text, BODY, room - 2 * _PAD)]
            for (name, text), room in zip(fields, self._widths, strict=True)
        ]
        self.heights = [max(sum(line.style.leading for line in cell) for cell in self._cells) + _PAD]

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        self._pen.set_draw_color(RULE)
        self._pen.set_line_width(0.5)
        for cell, width in zip(self._cells, self._widths, strict=True):
            self._pen.rect(left, top, width, self.height)
            y = top + _PAD / 2
            for line in cell:
                self._pen.letters.draw(line, left + _PAD, y)
                y += line.style.leading
            left += width


def title_block(pen: Pen, document: Document, width: float) -> list[Flow]:
    rows = [FieldRow(pen, fields, width) for fields in document.fields]
    for row in rows[:1]:
        row.above = 6
    return [Title(pen, document, width), *rows]
