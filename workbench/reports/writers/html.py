"""Prints a report as one HTML file that needs no others."""

import base64

import jinja2

from workbench.bundled import bundled
from workbench.plotting.toolkit.images import Size, image
from workbench.progress import Progress, no_progress
from workbench.reports.document import Document, Plot, Text


def as_html(document: Document, progress: Progress = no_progress) -> bytes:
    def picture(plot: Plot) -> str:
        progress(0.5)
        return base64.b64encode(image(plot.draw, "svg", Size(7.2, plot.height), outline_text=True)).decode()

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(bundled("resources")), autoescape=True, trim_blocks=True
    )
    page = environment.get_template("report.html").render(
        document=document,
        picture=picture,
        is_text=lambda block: isinstance(block, Text),
        is_plot=lambda block: isinstance(block, Plot),
    )
    return page.encode(errors="replace")
