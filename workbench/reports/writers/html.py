"""Prints a report as one HTML file that needs no others."""

import base64
import math
from collections.abc import Iterator
from dataclasses import replace

import jinja2

from workbench.bundled import bundled
from workbench.plotting.formula import typeset
from workbench.plotting.toolkit.images import Size, image
from workbench.progress import Progress, no_progress
from workbench.reports.direction import isolator
from workbench.reports.document import PLOT_SCALE, Document, Plot
from workbench.reports.long_tables import LONGEST_IN_SECTION
from workbench.reports.table import Table

_WIDTH = 7.0  # inches
_COLUMNS_ACROSS = 10


def _lengths(table: Table) -> Iterator[Table]:
    """A long narrow table, cut into lengths that stand side by side."""
    total = len(table.rows)
    count = max(_COLUMNS_ACROSS // max(len(table.columns), 1), 1) if total > LONGEST_IN_SECTION else 1
    height = max(math.ceil(total / count), 1)
    for start in range(0, max(total, 1), height):
        marked = None if table.marked is None else table.marked - start
        styles = {row - start: style for row, style in table.styles.items()}
        yield replace(table, rows=table.rows[start : start + height], marked=marked, styles=styles)


def as_html(document: Document, progress: Progress = no_progress) -> bytes:
    def picture(plot: Plot, share: float) -> str:
        progress(0.5)
        size = Size(share * _WIDTH / PLOT_SCALE, plot.height / PLOT_SCALE)
        return base64.b64encode(image(plot.draw, "svg", size, outline_text=True)).decode()

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(bundled("resources")), autoescape=True, trim_blocks=True
    )
    environment.filters["words"] = isolator(document.typed)
    page = environment.get_template("report.html").render(
        document=document,
        logo=base64.b64encode(document.logo).decode(),
        picture=picture,
        typeset=typeset,
        lengths=_lengths,
        kind=lambda block: type(block).__name__,
    )
    return page.encode(errors="replace")
