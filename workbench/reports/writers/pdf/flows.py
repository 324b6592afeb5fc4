"""How each kind of block is printed, but for tables."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from fpdf.enums import TextMode

from workbench.plotting.formula import Outline, typeset
from workbench.plotting.toolkit.theme import LIGHT
from workbench.reports.document import Beside, Block, Formula, Plot, Text
from workbench.reports.table import Table
from workbench.reports.writers.pdf.drawings import Slot
from workbench.reports.writers.pdf.lettering import Style
from workbench.reports.writers.pdf.pagination import NEVER, Flow, fitted, stacked_height, whole
from workbench.reports.writers.pdf.pen import ACCENT, BODY, SMALL, Pen
from workbench.reports.writers.pdf.tables import table_flows

_STYLES = {"lead": replace(BODY, bold=True), "heading": Style(9.5, True, ACCENT), "small": SMALL}
_GUTTER = 16.0
_SHORTEST_START = 70.0
_TALLEST_COLUMNS = 400.0


class Paragraph(Flow):
    def __init__(self, pen: Pen, text: str, style: Style, width: float, indent: float = 0) -> None:
        self._pen, self._width, self._indent = pen, width, indent
        self._lines = pen.letters.lines(text, style, width - indent)
        self.heights = [style.leading] * len(self._lines)

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        for line in self._lines[lines.start : lines.stop]:
            is_flush_right = line.is_right_to_left and len(self._lines) > 1
            self._pen.letters.draw(line, left + (self._width - line.width if is_flush_right else self._indent), top)
            top += line.style.leading


class Heading(Paragraph):
    """Of a section."""

    above, cost_before, cost_after, cost_within = 16.0, 0.0, NEVER, NEVER

    def __init__(self, pen: Pen, title: str, width: float) -> None:
        super().__init__(pen, title, Style(11.5, True, ACCENT), width)
        self._title = title
        self.heights = [*self.heights[:-1], self.heights[-1] + 3]

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        self._pen.bookmark(self._title, top)
        super().draw(left, top, lines, extra)
        self._pen.rule(left, top + self.height - 1, self._width)


class Bullet(Paragraph):
    above, cost_before = 3.0, 3.0

    def __init__(self, pen: Pen, text: str, width: float) -> None:
        super().__init__(pen, text, BODY, width, indent=10)

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        if not lines.start:
            self._pen.letters.draw(self._pen.letters.lines("•", replace(BODY, colour=ACCENT))[0], left, top)
        super().draw(left, top, lines, extra)


class WarningBox(Paragraph):
    """The bar and the sign still show in greyscale."""

    above, head, cost_within = 3.0, 7.0, 30.0

    def __init__(self, pen: Pen, text: str, width: float) -> None:
        super().__init__(pen, text, BODY, width - 6, indent=24)

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        pen, height = self._pen, self.head + len(lines) * BODY.leading
        pen.box(left, top, self._width + 6, height, "#fdf0e6")
        pen.box(left, top, 2.5, height, LIGHT.warning)
        pen.letters.draw(pen.letters.lines("⚠", Style(11, True, LIGHT.warning))[0], left + 8, top + 1.5)
        super().draw(left, top + self.head / 2, lines, extra)


class Equation(Flow):
    """Outlines, under which the same formula lies as unseen text that can be searched and copied."""

    cost_before, cost_within = NEVER, 30.0
    _INDENT, _SPACE, _SIZE = 22.0, 3.0, 9.0

    def __init__(self, pen: Pen, formula: Formula, width: float) -> None:
        self._pen, self._plain, self._width = pen, formula.plain, width
        self._rows: list[list[tuple[float, Outline]]] = [[]]
        x = self._INDENT
        for term in formula.terms:
            outline = typeset(term, self._SIZE)
            if self._rows[-1] and x + outline.width > width:
                self._rows.append([])
                x = 2 * self._INDENT
            self._rows[-1].append((x, outline))
            x += outline.width + self._SPACE
        self._ascents = [max(outline.ascent for _, outline in row) + 1 for row in self._rows]
        descents = [max(outline.descent for _, outline in row) + 3 for row in self._rows]
        self.heights = [ascent + descent for ascent, descent in zip(self._ascents, descents, strict=True)]

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        pen = self._pen
        if not lines.start:
            size = min(BODY.size, (self._width - self._INDENT) / pen.letters.width(self._plain, Style(1)))
            with pen.local_context(text_mode=TextMode.INVISIBLE):
                pen.letters.draw(pen.letters.lines(self._plain, Style(size))[0], left + self._INDENT, top)
        for row in lines:
            for x, outline in self._rows[row]:
                pen.fill_outline(outline, left + x, top + self._ascents[row])
            top += self.heights[row]


class Drawing(Flow):
    cost_before = 6.0  # it belongs with the text above it

    def __init__(self, pen: Pen, plot: Plot, width: float) -> None:
        self._pen, self._plot, self._width = pen, plot, width
        self.heights = [72 * plot.height]
        self.shrink, self.stretch = 0.2 * self.height, 0.25 * self.height

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        pen, height = self._pen, (self.height + extra) // 4 * 4  # in steps, so that a preview seldom draws it anew
        pen.slots.append(Slot(self._plot, pen.page - 1, left, pen.h - top - height, self._width, height))


class Columns(Flow):
    above, cost_before = 8.0, 3.0

    def __init__(self, left: list[Flow], right: list[Flow], offset: float) -> None:
        self._columns = ((0.0, left), (offset, right))
        heights = [(stacked_height(column), column) for column in (left, right)]
        self.heights = [max(height for height, _ in heights)]
        self.shrink = self.height - max(height - sum(flow.shrink for flow in column) for height, column in heights)
        self.stretch = max(height + sum(flow.stretch for flow in column) for height, column in heights) - self.height

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        for offset, column in self._columns:
            for placed in fitted(whole(column), self.height + extra):
                placed.flow.draw(left + offset, top + placed.top, placed.lines, placed.extra)


def _text_flow(pen: Pen, text: Text, width: float) -> Flow:
    if text.kind == "bullet":
        return Bullet(pen, text.text, width)
    if text.kind == "warning":
        return WarningBox(pen, text.text, width)
    flow = Paragraph(pen, text.text, _STYLES.get(text.kind, BODY), width)
    if text.kind == "heading":
        flow.above, flow.cost_after = 8, NEVER
    elif text.kind == "small":  # it explains what stands above it
        flow.above, flow.cost_before = 3, NEVER
    return flow


def _columns(pen: Pen, beside: Beside, width: float) -> list[Flow]:
    split = beside.share * (width - _GUTTER)
    left = list(flows_of(pen, beside.left, split))
    right = list(flows_of(pen, beside.right, width - _GUTTER - split))
    columns = Columns(left, right, split + _GUTTER)
    if columns.height - columns.shrink <= _TALLEST_COLUMNS:
        return [columns]
    return list(flows_of(pen, (*beside.left, *beside.right), width))


def flows_of(pen: Pen, blocks: Iterable[Block], width: float) -> Iterator[Flow]:
    for block in blocks:
        if isinstance(block, Text):
            yield _text_flow(pen, block, width)
        elif isinstance(block, Table):
            yield from table_flows(pen, block, width)
        elif isinstance(block, Formula):
            yield Equation(pen, block, width)
        elif isinstance(block, Plot):
            yield Drawing(pen, block, width)
        else:
            yield from _columns(pen, block, width)


def section_flows(pen: Pen, title: str, blocks: Iterable[Block], width: float) -> list[Flow]:
    """A section does not start at the foot of a page with only a few lines."""
    flows = [Heading(pen, title, width), *flows_of(pen, blocks, width)]
    for place, flow in enumerate(flows[1:], 1):
        if stacked_height(flows[:place]) < _SHORTEST_START:
            flow.cost_before += 40
    return flows
