"""Separates a table's columns from the titles, comments and totals around them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.project.data.cell_text import parse_state
from workbench.stats.arrays import Flags
from workbench.tables import limits
from workbench.tables.body.footer import RULE, find_footer
from workbench.tables.body.header_row import (
    aligned_names,
    commented_header,
    find_header,
    given_header,
    is_units_row,
    with_spaced_names,
)
from workbench.tables.body.printed_lists import upright
from workbench.tables.cells.cell_kinds import is_comment, is_number
from workbench.tables.cells.marks import is_marked, split_marks
from workbench.tables.cells.ranges import holds_ranges, split_ranges
from workbench.tables.cells.units import unit_named
from workbench.tables.formats.cell_grid import CELL_END, ROW_END, CellColumn, CellGrid, require_rows
from workbench.tables.layouts.headers import Meaning, meaning
from workbench.tables.outcome import listed, quoted

_TOP = 100
_LONGEST_LIST = 100_000


@dataclass(frozen=True, eq=False)
class TableBody:
    """The rows of data. `headers` has an entry for every column, blank where the source names none."""

    grid: CellGrid
    headers: tuple[str, ...]
    columns: tuple[CellColumn, ...]
    renamed: Mapping[int, str] = field(default_factory=dict)
    """The source's own label for each column whose header the reader made up."""

    @cached_property
    def meanings(self) -> tuple[Meaning, ...]:
        return tuple(map(meaning, self.headers))

    @property
    def has_header(self) -> bool:
        return any(self.headers)

    def title(self, place: int) -> str:
        return quoted(self.headers[place]) if self.headers[place] else f"column {place + 1}"

    def label(self, place: int) -> str:
        """The column's header in the source, or else its number."""
        return self.renamed.get(place) or self.headers[place] or str(place + 1)

    def take(self, rows: Flags) -> "TableBody":
        return replace(self, grid=self.grid.take(rows), columns=tuple(column.take(rows) for column in self.columns))


def find_body(grid: CellGrid, header_line: int | None, pasted: bool, notes: list[Note]) -> TableBody:
    if header_line is None:
        grid = upright(grid, notes)
    comments = _comments(grid)
    if pasted and np.count_nonzero(~grid.blank) == 1:
        comments[:] = False
    filled = np.flatnonzero(~grid.blank & ~comments)
    if not filled.size:
        raise WorkbenchError("There are no rows of data. Choose a table with a column of times.")
    top = {int(row): grid.row(row) for row in filled[:_TOP]}
    rules = [row for row, cells in top.items() if all(RULE.fullmatch(cell) for cell in cells if cell)]
    top = {row: cells for row, cells in top.items() if row not in rules} or top
    top = with_spaced_names(top)
    header, first = find_header(top) if header_line is None else given_header(grid, header_line)
    names = [] if header is None else list(top.get(header) or grid.row(header))
    data = [cells for row, cells in top.items() if row >= first]
    if header is None and header_line is None and first and comments[first - 1]:
        header, names = commented_header(grid, first - 1, data)
    if header is not None and len(data) > 1 and is_units_row(data[0]):
        units = [unit_named(cell) or cell.strip("()[]-") for cell in data.pop(0)] + [""] * len(names)
        names = [f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=False)]
        first = min(row for row in top if row >= first) + 1

    keep = ~comments
    keep[:first] = False
    keep[[row for row in rules if row not in top]] = False
    first_cells = data[0] if data else []
    footer = find_footer(grid, filled[keep[filled]], len(names or first_cells))
    keep[footer] = False
    if header is not None:
        comments[header] = False
    titles = [row for row in filled[filled < (first if header is None else header)].tolist() if row not in rules]
    left_out = {
        "above the table": titles,
        "as comments": np.flatnonzero(comments).tolist(),
        "as totals or notes": footer,
    }
    notes += [_left_out_note(grid, rows, why) for why, rows in left_out.items() if rows]

    used = np.flatnonzero(keep & ~grid.blank)
    if not used.size:
        raise WorkbenchError(f"There are no rows of data under {quoted(' '.join(names))}. Add the times, one per row.")
    require_rows(used.size)
    gaps = np.count_nonzero(keep[: used[-1] + 1]) - used.size
    if gaps and grid.delimiter is None:
        notes.append(Note("left-out", f"Left out as empty: {gaps:,} of the rows."))
    if pasted and not names:  # blank cells keep a pasted column in step with its neighbours
        used = used[0] + np.flatnonzero(keep[used[0] : used[-1] + 1])
    return _body(grid.take(used), aligned_names(names, data, grid.delimiter, notes), notes)


def _left_out_note(grid: CellGrid, rows: list[int], why: str) -> Note:
    where = f"{'lines' if len(rows) > 1 else 'line'} {listed(grid.lines[rows].tolist())}"
    return Note("left-out", f"Left out {why}: {where} ({quoted(' '.join(grid.row(rows[0])))}).")


def _body(grid: CellGrid, names: list[str], notes: list[Note]) -> TableBody:
    width = max(int(grid.widths.max()), len(names))
    if len(grid) == 1 and len(names) < 2 and 2 < width <= _LONGEST_LIST:
        times = grid.row(0, most=_LONGEST_LIST)
        if sum(map(bool, times)) > 2 and all(is_number(cell) for cell in times if cell):
            notes.append(Note("one-row", "The single row of numbers is read as a list of times."))
            column = CellGrid.split(ROW_END.join(filter(None, times)).encode(), CELL_END, ROW_END, grid.delimiter)
            grid, width = replace(column, lines=np.full(len(column), grid.lines[0], np.int32)), 1
    if width > limits.MAX_COLUMNS or width * len(grid) > limits.MAX_CELLS:
        raise WorkbenchError(
            f"Line {grid.lines[grid.widths.argmax()]:,} makes the table {width:,} columns wide. The limits are "
            f"{limits.MAX_COLUMNS:,} columns and {limits.MAX_CELLS:,} cells. Remove the unused columns."
        )
    columns = [grid.column(place) for place in range(width)]
    while len(columns) > max(len(names), 1) and columns[-1].blank.all():
        columns.pop()
    headers = names + [""] * (len(columns) - len(names))
    for place, found in enumerate(map(meaning, headers)):
        timed = found.role == "time" or found.words in ("interval", "range") or (not names and place == 0)
        if timed and holds_ranges(columns[place]):
            starts, columns[place] = split_ranges(columns[place])
            renamed = dict.fromkeys((place, len(columns)), headers[place] or str(place + 1))
            headers[place] = f"End ({found.unit})" if found.unit else "End"
            if not names and len(columns) == 2:
                headers[1], renamed[1] = "Count", "2"
            return TableBody(grid, (*headers, "Start"), (*columns, starts), renamed)
    return _with_marked_states(TableBody(grid, tuple(headers), tuple(columns)))


def _with_marked_states(body: TableBody) -> TableBody:
    """Makes a column of states from the marks on the times, in a table that has none."""
    alone = len(body.columns) == 1 and (body.has_header or not body.grid.pasted)  # pasted cells are read as if typed
    timed = [place for place, found in enumerate(body.meanings) if found.role == "time" or alone]
    marked = [place for place in timed if any(map(is_marked, body.columns[place].sample))]
    if len(marked) != 1 or any(found.role in ("state", "start", "suspensions") for found in body.meanings):
        return body
    others = [column for at, column in enumerate(body.columns) if at != marked[0]]
    if any(column.sample and all(parse_state(cell) is not None for cell in column.sample) for column in others):
        return body
    place, headers, columns = marked[0], list(body.headers), list(body.columns)
    renamed = dict.fromkeys((place, len(columns)), body.label(place))
    columns[place], states = split_marks(columns[place])
    headers[place] = headers[place] or "Time"
    return TableBody(body.grid, (*headers, "State mark"), (*columns, states), renamed)


def _comments(grid: CellGrid) -> Flags:
    comments = np.zeros(len(grid), bool)
    rows = np.flatnonzero(np.isin(grid.first_bytes, list(b"#/`")))
    texts, codes = grid.take(rows).column(0).distinct
    numbered = np.array([bool(re.match(r"#\d", text)) for text in texts])[codes]
    if 2 * numbered.sum() <= np.count_nonzero(~grid.blank) - 1:  # otherwise #1, #2 are unit numbers
        numbered[:] = False
    comments[rows] = np.array([is_comment(text) for text in texts])[codes] & ~numbered
    return comments
