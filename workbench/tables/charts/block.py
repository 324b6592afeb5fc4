"""Finds the block of a table that has a chart's form: lots with their sizes, against a run of periods."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

import numpy as np

from workbench.caching import cached_property
from workbench.project.warranty.chart import MAX_PERIODS, Count
from workbench.project.warranty.editing import parse_count
from workbench.project.warranty.periods import FIRST_YEAR
from workbench.stats.arrays import Flags, Floats, Ints
from workbench.tables.cells.cell_kinds import is_comment, unguarded
from workbench.tables.charts.labels import Label, parse_label, plain
from workbench.tables.formats.cell_grid import CellGrid

_MOST_LINES = MAX_PERIODS + 50
_HEADER_LINES, _LEADING_COLUMNS = 12, 6
_SHIPPED = re.compile(
    r"\b(ship|sold|sales?\b|produc(ed|tion|id|ao)|deliver|dispatch|built|installed|volume|(lot|batch) ?size|"
    r"in service|(aus)?geliefert|verkauf|absatz|versand|livre|vend[iu]|ventes|ventas|vendas|expedi|envia|spedit|"
    r"verkocht|geleverd|отгру|продан)|出荷|出货|销量"
)
_QUANTITY = re.compile(r"\b(quantity|qty|units|size|n|menge|anzahl|stuck\w*|quantit\w+|cantidad|unidades)\b")
_TOTAL = re.compile(r"\b((sub|grand ?)?tot(al\w*|aal)|sum[ma]\w*|sum|somme|gesamt\w*|razem|итого|всего)\b|合計|合计")
_CUMULATIVE = re.compile(r"\b(cum\b|[ck]umul|ac?cumul)")


@dataclass(frozen=True, eq=False)
class Block:
    """With the lots down, whichever way the source has them. `headers` are the labels of the periods.

    `date_title` and `dates` are the header and the cells of the column that gives each lot's period, if one does.
    """

    headers: Sequence[str]
    cells: Sequence[Sequence[Count]]
    sizes: Sequence[Count]
    names: Sequence[str]
    dates: Sequence[str]
    lines: Sequence[int]
    date_title: str
    size_title: str | None
    """None if no column gives the sizes."""
    corner: str
    """All the words before the periods, and above them."""
    totals: Sequence[str] = ()
    unread: Sequence[str] = ()
    """The headers of columns after the periods that hold counts and are no totals."""
    remarks: Sequence[str] = ()
    turned: bool = False

    @cached_property
    def labels(self) -> list[Label]:
        return [label for text in self.headers if (label := parse_label(text))]

    @cached_property
    def counts(self) -> Floats:
        return np.array([[cell if isinstance(cell, int) else np.nan for cell in row] for row in self.cells])

    @cached_property
    def filled(self) -> Flags:
        return np.array([[cell is not None for cell in row] for row in self.cells])

    @property
    def says_shipped(self) -> bool:
        return bool(_SHIPPED.search(_words(self.size_title or "")))

    @property
    def says_cumulative(self) -> bool:
        return bool(_CUMULATIVE.search(self.corner))

    @cached_property
    def shape(self) -> str:
        """Where later lots start later, "calendar"; where they end sooner, "ages"; else blank."""
        for marks in (self.filled, self.counts > 0):
            rows = marks[marks.any(axis=1)]
            late, short = _is_staircase(leading(rows)), _is_staircase(leading(rows[:, ::-1]))
            if late != short:
                return "calendar" if late else "ages"
            if late:  # a band, as when the warranty of the older lots has run out
                return "calendar"
        lots, periods = np.indices(self.filled.shape)
        outside = {"calendar": periods < lots, "ages": periods + lots >= max(self.filled.shape)}
        empty = [name for name, cells in outside.items() if cells.sum() > 2 and not (self.counts[cells] > 0).any()]
        return empty[0] if len(empty) == 1 else ""


def leading(marks: Flags) -> Ints:
    """How many cells of each row come before its first mark."""
    margins: Ints = np.where(marks.any(axis=1), marks.argmax(axis=1), marks.shape[1])
    return margins


def _is_staircase(margins: Ints) -> bool:
    steps = np.diff(margins)
    return bool(steps.any() and ((steps >= 0).all() or (steps <= 0).all()))


def _words(text: str) -> str:
    return plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text[:80]))


def find_blocks(grid: CellGrid) -> list[Block]:
    """One for each way of turning the table in which it has a chart's form."""
    used = np.flatnonzero(~grid.blank)
    if not 2 <= used.size <= _MOST_LINES or not 3 <= grid.widths.max() <= _MOST_LINES:
        return []
    rows = {int(grid.lines[row]): grid.row(row, _MOST_LINES) for row in used.tolist()}
    rows = {line: cells for line, cells in rows.items() if cells and not is_comment(cells[0])}
    wide = [line for line, cells in rows.items() if sum(map(bool, cells)) > 1]
    if not wide:
        return []
    found = [_block(list(rows.values()), list(rows), [])]
    titles = [" ".join(cells) for line, cells in rows.items() if line < wide[0]]
    body = [cells for line, cells in rows.items() if line >= wide[0]]
    columns = [list(cells) for cells in zip_longest(*body, fillvalue="") if any(cells)]
    turned = _block(columns, [wide[0]] * len(columns), titles) or _without_ages(columns, wide[0], titles)
    return [block for block in (*found, turned and replace(turned, turned=True)) if block]


def _without_ages(columns: list[list[str]], line: int, titles: list[str]) -> Block | None:
    """A column for each lot, with its size in the first row, and no column of ages."""
    labels = [parse_label(cells[0]) for cells in columns]
    if len(columns) < 3 or not all(label and (label.kind != "number" or label.step) for label in labels):
        return None
    header = ["", "", *map(str, range(1, len(columns[0]) - 1))]
    return _block([header, *columns], [line] * (len(columns) + 1), titles)


def _block(rows: list[list[str]], lines: list[int], titles: list[str]) -> Block | None:
    for top, header in enumerate(rows[:_HEADER_LINES]):
        first = next((place for place, text in enumerate(header[: _LEADING_COLUMNS + 1]) if parse_label(text)), 0)
        if first and first + 1 < len(header) and parse_label(header[first + 1]):
            return _under(rows, lines, top, first, titles)
    return None


def _under(rows: list[list[str]], lines: list[int], top: int, first: int, above: list[str]) -> Block | None:
    width = max(map(len, rows))
    rows = [cells + [""] * (width - len(cells)) for cells in rows]
    header = rows[top]
    if any(isinstance(parse_count(text), int) for cells in rows[:top] for text in cells[first:]):
        return None  # the rows above are data, so this one is no header
    periods = [place for place in range(first, width) if parse_label(header[place])]
    body: list[list[str]] = []
    kept_lines, totals, remarks = [], [], []
    for cells, line in zip(rows[top + 1 :], lines[top + 1 :], strict=True):
        lead = " ".join(filter(None, cells[:first]))
        if _TOTAL.search(_words(lead)) or (cells is rows[-1] and _sums(cells, body, periods, first)):
            totals.append(lead or "the sums")
        elif sum(map(bool, cells)) == 1 and lead and not parse_label(lead) and isinstance(parse_count(lead), str):
            remarks.append(lead)
        elif any(cells):
            body.append(cells)
            kept_lines.append(line)
    returns = [[parse_count(cells[place]) for place in periods] for cells in body]
    values = [cell for row in returns for cell in row if cell is not None]
    if not values or sum(isinstance(cell, int) for cell in values) < 0.7 * len(values):
        return None
    columns = [[unguarded(cells[place]) for cells in body] for place in range(width)]
    titles = [header[place] or (rows[top - 1][place] if top else "") for place in range(width)]
    others = [place for place in range(width) if place not in periods and any(columns[place])]
    size = _size_column(others, first, titles, columns, returns)
    leads = [place for place in others if place < first and place != size and not _TOTAL.search(_words(titles[place]))]
    dated = _date_column(leads, columns)
    named = next((place for place in leads if place != dated), None)
    spare = [place for place in others if place not in (size, dated, named)]
    sums = [place for place in spare if _TOTAL.search(_words(titles[place]))]
    counted = [p for p in spare if p > first and any(isinstance(parse_count(text), int) for text in columns[p])]
    return Block(
        headers=[header[place] for place in periods],
        cells=returns,
        sizes=[None] * len(body) if size is None else [parse_count(text) for text in columns[size]],
        names=[""] * len(body) if named is None else columns[named],
        dates=[] if dated is None else columns[dated],
        lines=kept_lines,
        date_title="" if dated is None else titles[dated],
        size_title=None if size is None else titles[size],
        corner=" ".join(
            map(_words, (*above, *(text for cells in rows[:top] for text in cells if text), *header[:first]))
        ),
        totals=totals + [titles[place] for place in sums],
        unread=[titles[place] for place in counted if place not in sums],
        remarks=remarks + [titles[place] for place in spare if place not in sums and place not in counted],
    )


def _sums(cells: list[str], body: list[list[str]], periods: list[int], first: int) -> bool:
    """Whether a row that names no period holds the sums of those above."""

    def count(text: str) -> int:
        return value if isinstance(value := parse_count(text), int) else 0

    if len(body) < 2 or any(label.kind != "number" for text in cells[:first] if (label := parse_label(text))):
        return False
    sums = [sum(count(row[place]) for row in body) for place in periods]
    return any(sums) and sums == [count(cells[place]) for place in periods]


def _size_column(
    places: list[int], first: int, titles: list[str], columns: list[list[str]], returns: list[list[Count]]
) -> int | None:
    """The column of counts that is named for the shipment, or else one that exceeds every lot's returns."""
    returned = [sum(cell for cell in row if isinstance(cell, int)) for row in returns]
    ranked = []
    for place in places:
        sizes, title = [parse_count(text) for text in columns[place]], _words(titles[place])
        known = [(size, back) for size, back in zip(sizes, returned, strict=True) if isinstance(size, int)]
        labels = [parse_label(text) for text in columns[place]]
        steps = {later[0] - earlier[0] for earlier, later in pairwise(known)}
        is_calendar = all(labels) and (steps == {1} or all(label and label.value > 12 * FIRST_YEAR for label in labels))
        if 2 * len(known) < len(sizes) or (is_calendar and 1 in steps):
            continue
        named, exceeds = bool(_SHIPPED.search(title)), all(size >= back for size, back in known)
        if named or (exceeds and place < first and any(size > back for size, back in known)):
            ranked.append((named, exceeds, bool(_QUANTITY.search(title)), place < first, place))
    return max(ranked)[-1] if ranked else None


def _date_column(places: list[int], columns: list[list[str]]) -> int | None:
    """Dates are preferred to numbers."""
    ranked = []
    for place in places:
        labels = [label for text in columns[place] if (label := parse_label(text))]
        if 2 * len(labels) > len(columns[place]):
            ranked.append((labels[0].kind != "number", -place))
    return -max(ranked)[1] if ranked else None
