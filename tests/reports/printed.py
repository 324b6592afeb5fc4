"""Reports, and what is to be seen on their PDF's pages."""

import io
from dataclasses import replace

import numpy as np
import pypdf
import pypdfium2
from matplotlib.patches import Rectangle

from workbench.project.project import Project, ReportOptions
from workbench.reports.composition import compose
from workbench.reports.document import Beside, Plot
from workbench.reports.sections import SECTIONS


def document_of(analysis, only=None, reading_notes=(), **options):
    left_out = tuple(section.key for section in SECTIONS if only and section.key not in only)
    project = Project((analysis.dataset,), report=ReportOptions(left_out=left_out, **options))
    return compose(project, {1: analysis}, reading_notes=reading_notes)


def with_blank_plots(document):
    """The same layout, without the time that drawing takes."""

    def blank(block):
        if isinstance(block, Beside):
            return replace(block, left=tuple(map(blank, block.left)), right=tuple(map(blank, block.right)))
        if isinstance(block, Plot):
            return replace(block, draw=lambda figure, theme: figure.add_artist(Rectangle((0, 0), 1, 1)))
        return block

    sections = tuple((title, tuple(map(blank, blocks))) for title, blocks in document.sections)
    return replace(document, summary=tuple(map(blank, document.summary)), sections=sections)


def page_lines(pdf):
    """Each page's lines of text, but for its footer."""
    pages = [page.extract_text().splitlines() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]
    return [[line for line in lines if " of " not in line or "Page " not in line] for lines in pages]


def page_texts(pdf):
    return [" ".join(" ".join(lines).split()) for lines in page_lines(pdf)]


def inked(pdf, scale=1):
    """For each page, which of its pixels are not white."""
    with pypdfium2.PdfDocument(pdf) as document:
        return [np.array(page.render(scale=scale).to_pil().convert("L")) < 250 for page in document]


def letters_from_the_left(pdf):
    """The letters of each line of page 1 in the order in which they stand, without spaces."""
    with pypdfium2.PdfDocument(pdf) as document:
        text = document[0].get_textpage()
        lines = {}
        for index in range(text.count_chars()):
            letter = chr(pypdfium2.raw.FPDFText_GetUnicode(text, index))
            left, bottom, _, top = text.get_charbox(index, loose=True)
            if not letter.isspace():
                middle = next((known for known in lines if bottom < known < top), (bottom + top) / 2)
                lines.setdefault(middle, []).append((left, letter))
    return ["".join(letter for _, letter in sorted(lines[middle])) for middle in sorted(lines, reverse=True)]
