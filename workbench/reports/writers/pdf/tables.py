"""How a table is printed: a long narrow one in several lengths side by side, a very wide one in slices."""

import math
from collections.abc import Iterator
from dataclasses import replace

from workbench.reports.table import Table
from workbench.reports.writers.pdf.lettering import Line, Style
from workbench.reports.writers.pdf.pagination import Flow
from workbench.reports.writers.pdf.pen import FAINT_RULE, SHADE, Pen

_SIZE, _SMALLEST = 7.6, 6.6
_PAD, _ROW_PAD, _MARKER, _GUTTER = 4.0, 2.4, 10.0, 12.0
_LONGEST_WORD = 110.0
_UNBROKEN_ROWS = 16
_FOLDED_ROWS = 6  # the fewest in a length
_TITLE = Style(8, True)
_MARKED = "#fff6dc"


def _widths(pen: Pen, table: Table, size: float) -> tuple[list[float], list[float], list[float]]:
    """Each column's width with all its words wrapped, with only its header wrapped, and with nothing wrapped."""
    plain, bold, texts = Style(size), Style(size, True), table.texts()
    least, snug, roomy = [], [], []
    for place, column in enumerate(table.columns):
        cells = {(row[place], bold if index == table.marked else plain) for index, row in enumerate(texts)}
        whole = max((pen.letters.width(text, style) for text, style in cells), default=0)
        words = whole
        if not column.form:
            split = {(word, style) for text, style in cells for word in text.split()}
            words = min(max((pen.letters.width(word, style) for word, style in split), default=0), _LONGEST_WORD)
        title = min(max((pen.letters.width(word, bold) for word in column.title.split()), default=0), _LONGEST_WORD)
        padding = 2 * _PAD + (_MARKER if table.styles and not place else 0)
        least.append(max(words, title, min(whole, _LONGEST_WORD * 0.6)) + padding)
        snug.append(max(whole, title) + padding)
        roomy.append(max(whole, pen.letters.width(column.title, bold)) + padding)
    return least, snug, roomy


def _filling(least: list[float], snug: list[float], roomy: list[float], width: float) -> list[float]:
    """Cells get their room before headers do."""
    if sum(roomy) <= width:
        return [each + (width - sum(roomy)) / len(roomy) for each in roomy]
    low, high = (snug, roomy) if sum(snug) <= width else (least, snug)
    share = max(width - sum(low), 0) / max(sum(high) - sum(low), 1e-9)
    return [narrow + share * (wide - narrow) for narrow, wide in zip(low, high, strict=True)]


class TableFlow(Flow):
    """With several `lengths`, each page's rows run down the first length and then down the next."""

    above, fewest_lines = 7.0, 5

    def __init__(self, pen: Pen, table: Table, widths: list[float], size: float, width: float, lengths: int) -> None:
        self._pen, self._table, self._widths, self._lengths = pen, table, widths, lengths
        self._width, plain, bold = width, Style(size), Style(size, True)
        self._title = pen.letters.lines(table.title, _TITLE, width) if table.title else []
        self._header = self._cells(table.headers, bold)
        self._rows = [self._cells(row, bold if i == table.marked else plain) for i, row in enumerate(table.texts())]
        self.heights = [_height(row) for row in self._rows]
        if lengths > 1:
            self.heights = [max(self.heights)] * math.ceil(len(self._rows) / lengths)
        self.heights = self.heights or [0.0]
        self._title_height = sum(line.style.leading for line in self._title) + (2 if self._title else 0)
        self.head = self._title_height + _height(self._header) + 1
        self.cost_within = 4.0 if len(self.heights) > _UNBROKEN_ROWS else 12.0
        self.cost_before = 2.0 if table.title else 8.0

    def _indent(self, column: int) -> float:
        return _MARKER if self._table.styles and not column else 0

    def _cells(self, texts: list[str], style: Style) -> list[list[Line]]:
        return [
            self._pen.letters.lines(" ".join(text.splitlines()), style, width - 2 * _PAD - self._indent(place))
            for place, (text, width) in enumerate(zip(texts, self._widths, strict=True))
        ]

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        pen, width = self._pen, sum(self._widths)
        title = self._title
        if lines.start and len(title) == 1:
            title = pen.letters.lines(f"{self._table.title} (continued)", _TITLE, self._width)[:1]
        for place, line in enumerate(title):
            pen.letters.draw(line, left, top + place * line.style.leading)
        rows = range(lines.start * self._lengths, min(lines.stop * self._lengths, len(self._rows)))
        for start in range(0, max(len(rows), 1), len(lines)):
            pen.box(left, top + self._title_height, width, self.head - self._title_height, SHADE)
            self._draw_cells(self._header, left, top + self._title_height + 0.5, at_foot=True)
            y = top + self.head
            for row, line_place in zip(rows[start:], lines, strict=False):
                self._draw_row(row, left, y, self.heights[line_place])
                y += self.heights[line_place]
            pen.rule(left, top + self.head, width)
            left += width + _GUTTER

    def _draw_row(self, row: int, left: float, top: float, height: float) -> None:
        pen, table, width = self._pen, self._table, sum(self._widths)
        if row == table.marked:
            pen.box(left, top + 0.2, width, height - 0.2, _MARKED)
        if (style := table.styles.get(row)) is not None:
            marker = pen.letters.lines(table.theme.glyph(style), Style(_SIZE, colour=table.theme.colour(style)))[0]
            pen.letters.draw(marker, left + _PAD, top + _ROW_PAD / 2)
        self._draw_cells(self._rows[row], left, top)
        pen.rule(left, top + height, width, FAINT_RULE, 0.4)

    def _draw_cells(self, cells: list[list[Line]], left: float, top: float, at_foot: bool = False) -> None:
        most = max(map(len, cells))
        for place, (lines, width) in enumerate(zip(cells, self._widths, strict=True)):
            for depth, line in enumerate(lines, most - len(lines) if at_foot else 0):
                is_number = self._table.columns[place].form
                x = left + width - _PAD - line.width if is_number else left + _PAD + self._indent(place)
                self._pen.letters.draw(line, x, top + _ROW_PAD / 2 + depth * line.style.leading)
            left += width


def _height(cells: list[list[Line]]) -> float:
    return max(len(lines) * lines[0].style.leading for lines in cells) + _ROW_PAD


def _slices(table: Table, least: list[float], width: float) -> Iterator[Table]:
    """Each has the first column and as many others as fit."""
    chosen = [0]
    for place in range(1, len(least)):
        if len(chosen) > 1 and sum(least[each] for each in (*chosen, place)) > width:
            yield table.with_columns(chosen)
            table, chosen = replace(table, title=""), [0]
        chosen.append(place)
    yield table.with_columns(chosen)


def table_flows(pen: Pen, table: Table, width: float) -> Iterator[Flow]:
    if not table.columns:
        return
    size = _SIZE
    least, snug, roomy = _widths(pen, table, size)
    if sum(snug) > width:
        small = _widths(pen, table, _SMALLEST)
        if sum(small[0]) > width and len(table.columns) > 2:
            for part in _slices(table, least, width):
                yield from table_flows(pen, part, width)
            return
        if sum(least) > width or (sum(small[1]) <= width and len(table.rows) > _UNBROKEN_ROWS):
            size, (least, snug, roomy) = _SMALLEST, small
    lengths = 1
    if len(table.rows) > _UNBROKEN_ROWS and not table.styles:
        across = int((width + _GUTTER) // (sum(snug) + 0.2 * (sum(roomy) - sum(snug)) + _GUTTER))
        lengths = max(min(across, len(table.rows) // _FOLDED_ROWS), 1)
    each = (width - _GUTTER * (lengths - 1)) / lengths
    if (
        lengths == 1 and len(table.columns) < 4 and sum(roomy) < width / 2
    ):  # the eye would lose its row on the way across
        each = min(max(1.4 * sum(roomy), 150), width) if width > 300 else width
    yield TableFlow(pen, table, _filling(least, snug, roomy, each), size, width, lengths)
