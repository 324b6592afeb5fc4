"""Lays a report out on its pages."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from workbench.plotting.toolkit.theme import LIGHT
from workbench.progress import Progress, no_progress
from workbench.reports.document import Document
from workbench.reports.writers.pdf.drawings import Drawings, with_plots
from workbench.reports.writers.pdf.flows import Drawing, Paragraph, WarningBox, flows_of, section_flows
from workbench.reports.writers.pdf.pagination import NEVER, Flow, Placed, fitted, paginate, stacked_height, whole
from workbench.reports.writers.pdf.pen import BODY, FAINT_RULE, SMALL, Pen
from workbench.reports.writers.pdf.title_block import title_block

SIDE, TOP, FOOT = 46.0, 40.0, 52.0
_LOWEST_PAPER = 230.0
_FULL = 0.75


def _first_page(pen: Pen, summary: list[Flow], width: float, room: float) -> tuple[list[list[Placed]], list[Flow]]:
    """Page 1, and the flows that it leaves to the next. A summary that fills too little of a page shares it."""
    for flow in summary:
        if isinstance(flow, Drawing):
            flow.shrink, flow.stretch = max(flow.height - _LOWEST_PAPER, 0), 0.45 * flow.height

    def fits(flows: list[Flow]) -> bool:
        return stacked_height(flows) - sum(flow.shrink for flow in flows) <= room

    if fits(summary):
        is_full = stacked_height(summary) + sum(flow.stretch for flow in summary) >= _FULL * room
        return ([fitted(whole(summary), room)], []) if is_full else ([], summary)
    for kept in reversed(range(1, len(summary))):
        rest, style = summary[kept:], replace(BODY, bold=True, colour=LIGHT.warning)
        if not (later := sum(isinstance(flow, WarningBox) for flow in rest)):
            continue
        said = "1 more warning follows" if later == 1 else f"{later} more warnings follow"
        page = [*summary[:kept], Paragraph(pen, f"{said} this page.", style, width)]
        if fits(page) and summary[kept - 1].cost_after < NEVER:
            return [fitted(whole(page), room)], rest
    return [], summary


def _footer(pen: Pen, document: Document, width: float, pages: int) -> None:
    top = pen.h - FOOT + 14
    pen.rule(SIDE, top - 2, width, FAINT_RULE)
    number = pen.letters.lines(f"Page {pen.page} of {pages}", SMALL)[0]
    pen.letters.draw(number, SIDE + width - number.width, top)
    # Page 1 has the title already; the others carry it in case they come loose.
    lines = pen.letters.lines(document.title if pen.page > 1 else document.footer, SMALL, width - 90)
    pen.letters.draw(lines[0], SIDE, top)
    if len(lines) > 1:
        pen.letters.draw(pen.letters.lines(" …", SMALL)[0], SIDE + lines[0].width, top)


def _print(pen: Pen, document: Document, progress: Progress) -> None:
    pen.set_title(document.title.encode(errors="replace").decode())
    pen.set_author(document.author.encode(errors="replace").decode())
    pen.set_creator(document.footer)
    pen.set_lang("en")
    width, room = pen.w - 2 * SIDE, pen.h - TOP - FOOT
    summary = [*title_block(pen, document, width), *flows_of(pen, document.summary, width)]
    pages, flows = _first_page(pen, summary, width, room)
    for title, blocks in document.chapters:
        progress(0.0)
        flows += section_flows(pen, title, blocks, width)
    pages += paginate(flows, room)
    for page in pages:
        pen.add_page()
        for placed in page:
            placed.flow.draw(SIDE, TOP + placed.top, placed.lines, placed.extra)
        _footer(pen, document, width, len(pages))


def as_pdf(document: Document, progress: Progress = no_progress, drawings: Drawings | None = None) -> bytes:
    """`drawings` keeps the plots from one call for the next."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as font_folder:
        pen = Pen(document, Path(font_folder))
        with closing(pen.letters):
            _print(pen, document, progress)
            text = bytes(pen.output())
    return with_plots(text, pen.slots, {} if drawings is None else drawings, progress)
