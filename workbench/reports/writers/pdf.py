"""Prints a report as a paginated PDF. The plots are laid over the pages as vector drawings."""

import io
import logging
from dataclasses import dataclass
from typing import Literal

import pypdf
from fpdf import FPDF, FontFace

from workbench.plotting.toolkit.fonts import default_font, fallback_fonts
from workbench.plotting.toolkit.images import Size, image
from workbench.progress import Progress, no_progress
from workbench.reports.document import Block, Document, Plot, Text
from workbench.reports.table import Table

_MARGIN = 50.0  # points, like every length here
_INK, _MUTED, _ACCENT = (27, 31, 36), (93, 101, 112), (18, 81, 138)
_ROW = 11.5

# Subsetting a font logs every table that it drops.
logging.getLogger("fontTools").setLevel(logging.ERROR)


@dataclass(frozen=True)
class _Slot:
    page: int
    bottom: float
    drawing: bytes


class _Pages(FPDF):
    def __init__(self, document: Document) -> None:
        super().__init__(unit="pt", format=document.page)
        self._document = document
        self.slots: list[_Slot] = []
        self.add_font("sans", "", default_font())
        self.add_font("sans", "B", default_font(bold=True))
        fallbacks = fallback_fonts(_all_words(document))
        for index, path in enumerate(fallbacks):
            self.add_font(f"fallback{index}", "", path)
        self.set_fallback_fonts([f"fallback{index}" for index in range(len(fallbacks))], exact_match=False)
        self.set_margins(_MARGIN, _MARGIN)
        self.set_auto_page_break(True, _MARGIN + 4)
        self.alias_nb_pages("")  # or a {nb} in the user's text would become the page count
        self.set_title(document.title)
        self.set_creator(document.footer)

    def footer(self) -> None:
        self.set_y(-_MARGIN + 10)
        self._type(7.5, _MUTED)
        self.cell(self.epw / 2, 10, self._document.footer)
        self.cell(self.epw / 2, 10, f"Page {self.page_no()}", align="R")

    def _type(self, size: float, colour: tuple[int, int, int] = _INK, style: Literal["", "B"] = "") -> None:
        self.set_font("sans", style, size)
        self.set_text_color(*colour)

    def _write(self, text: str, leading: float, after: float, indent: float = 0, fill: bool = False) -> None:
        self.set_x(_MARGIN + indent)
        printable = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
        self.multi_cell(
            0, leading, printable, align="L", fill=fill, padding=5 if fill else 0, new_x="LMARGIN", new_y="NEXT"
        )
        self.ln(after)

    def _keep(self, height: float) -> None:
        if self.will_page_break(height):
            self.add_page()

    def front(self) -> None:
        self.add_page()
        self._type(17, style="B")
        self._write(self._document.title, 22, 2)
        self._type(9, _MUTED)
        self._write(self._document.byline, 12, 4)
        if self._document.notes:
            self.block(Text(self._document.notes))

    def heading(self, title: str, first: Block) -> None:
        self.ln(10)
        self._keep(30 + (first.height * 72 if isinstance(first, Plot) else 90))
        self.start_section(title)
        self._type(12, _ACCENT, "B")
        self._write(title, 16, 0)
        self.set_draw_color(195, 201, 209)
        self.line(_MARGIN, self.y, _MARGIN + self.epw, self.y)
        self.ln(6)

    def block(self, block: Block) -> None:
        if isinstance(block, Plot):
            height = block.height * 72
            self._keep(height)
            drawing = image(block.draw, "pdf", Size(self.epw / 72, block.height))
            self.slots.append(_Slot(self.page_no() - 1, self.h - self.y - height, drawing))
            self.ln(height + 6)
        elif isinstance(block, Table):
            self._table(block)
        else:
            self._type(8, _MUTED) if block.kind == "small" else self._type(9)
            self._keep(26)
            self.set_fill_color(242, 244, 247)
            if block.kind == "bullet":
                self.text(_MARGIN + 4, self.y + 9, "•")
            self._write(block.text, 12.5, 4, indent=12 * (block.kind == "bullet"), fill=block.kind == "equation")

    def _table(self, table: Table) -> None:
        texts = [[" ".join(cell.split()) for cell in row] for row in table.texts()]
        self._keep(20 + _ROW * (len(texts) + 2 if len(texts) <= 14 else 6))
        self._type(8.5, style="B")
        self._write(table.title, 13, 1)
        self._type(7.5, style="B")
        # A heading may wrap at its spaces, and a long remark anywhere; a number never does.
        widths = [
            min(max(self.get_string_width(text) for text in (*(row[i] for row in texts), *header.split(), "0")), 170)
            + 10
            for i, header in enumerate(table.headers)
        ]
        roomy = [
            max(width, min(self.get_string_width(header), 170) + 10) + 10
            for width, header in zip(widths, table.headers, strict=True)
        ]
        if sum(roomy) <= self.epw:
            widths = roomy
        elif not table.columns[-1].form:  # remarks give way before numbers do
            widths[-1] = max(self.epw - sum(widths[:-1]), 60)
        self._type(7.5 * min(1, self.epw / sum(widths)))
        self.set_draw_color(222, 226, 232)
        self.set_fill_color(255)
        with self.table(
            width=sum(widths) if widths is roomy else self.epw,
            col_widths=tuple(widths),
            align="LEFT",
            text_align=tuple(
                "RIGHT" if column.form else "CENTER" if column.title == "State" else "LEFT" for column in table.columns
            ),
            line_height=_ROW,
            borders_layout="HORIZONTAL_LINES",
            headings_style=FontFace(emphasis="BOLD", fill_color=(233, 238, 245)),
        ) as printed:
            printed.row(table.headers)
            for index, row in enumerate(texts):
                printed.row(
                    row, style=FontFace(emphasis="BOLD", fill_color=(255, 243, 214)) if index == table.marked else None
                )
        self.ln(10)


def _all_words(document: Document) -> str:
    words = [document.title, document.byline, document.notes]
    for _, blocks in document.sections:
        for block in blocks:
            if isinstance(block, Table):
                words += [block.title, *block.headers, *(cell for row in block.texts() for cell in row)]
            elif isinstance(block, Text):
                words.append(block.text)
    return "".join(words)


def as_pdf(document: Document, progress: Progress = no_progress) -> bytes:
    pages = _Pages(document)
    pages.front()
    for done, (title, blocks) in enumerate(document.sections):
        progress(done / len(document.sections))
        pages.heading(title, blocks[0])
        for block in blocks:
            pages.block(block)
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pages.output()))
    for slot in pages.slots:
        page = writer.pages[slot.page]
        page.merge_translated_page(pypdf.PdfReader(io.BytesIO(slot.drawing)).pages[0], _MARGIN, slot.bottom)
        page.compress_content_streams()
    writer.compress_identical_objects()
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()
