"""Separates the header and the data from the titles, comments and totals around them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.notes import Note, warning
from workbench.project.data.cell_text import COLUMNS, parse_state
from workbench.stats.arrays import Flags
from workbench.tables import limits
from workbench.tables.body.footer import RULE, find_footer
from workbench.tables.body.printed_lists import upright
from workbench.tables.cells.cell_kinds import is_comment, is_missing, is_number, is_value
from workbench.tables.cells.marks import is_marked, split_marks
from workbench.tables.cells.ranges import holds_ranges, is_range, split_ranges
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
    top = _with_spaced_names(top)
    header, first = _find_header(top) if header_line is None else _given_header(grid, header_line)
    names = [] if header is None else list(top.get(header) or grid.row(header))
    data = [cells for row, cells in top.items() if row >= first]
    if header is None and header_line is None and first and comments[first - 1]:
        header, names = _commented_header(grid, first - 1, data)
    if header is not None and len(data) > 1 and _is_units_row(data[0]):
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
    for rows, what in (
        (titles, "above the table"),
        (np.flatnonzero(comments).tolist(), "as comments"),
        (footer, "as totals or notes"),
    ):
        if rows:
            noun = "lines" if len(rows) > 1 else "line"
            where = f"{noun} {listed(grid.lines[rows].tolist())}"
            notes.append(Note("left-out", f"Left out {what}: {where} ({quoted(' '.join(grid.row(rows[0])))})."))

    used = np.flatnonzero(keep & ~grid.blank)
    if not used.size:
        raise WorkbenchError(f"There are no rows of data under {quoted(' '.join(names))}. Add the times, one per row.")
    require_rows(used.size)
    gaps = np.count_nonzero(keep[: used[-1] + 1]) - used.size
    if gaps and grid.delimiter is None:
        notes.append(Note("left-out", f"Left out as empty: {gaps:,} of the rows."))
    if pasted and not names:  # blank cells keep a pasted column in step with its neighbours
        used = used[0] + np.flatnonzero(keep[used[0] : used[-1] + 1])
    return _body(grid.take(used), _fitted(names, data, grid.delimiter, notes), notes)


def _with_spaced_names(top: dict[int, list[str]]) -> dict[int, list[str]]:
    """Names typed with spaces between them, over rows that have another separator."""
    (row, cells), *others = top.items()
    words = " ".join(cells).split()
    fits = len(cells) < len(words) and {len(below) for _, below in others} == {len(words)}
    if fits and not any(map(is_value, words)) and 2 * sum(bool(meaning(word).role) for word in words) > len(words):
        return top | {row: words}
    return top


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


def _given_header(grid: CellGrid, line: int) -> tuple[int | None, int]:
    if line == 0:
        return None, 0
    rows = np.flatnonzero(grid.lines == min(max(line, -1), 2**30))
    if not rows.size:
        raise WorkbenchError(f"There is no line {line} to take the column names from. Correct the header's line.")
    return int(rows[0]), int(rows[0]) + 1


def _find_header(top: dict[int, list[str]]) -> tuple[int | None, int]:
    """The header's row, if there is one, and the row where the data start."""
    rows = list(top)
    valued = [
        any(is_value(cell) or is_range(cell) or is_marked(cell) for cell in _before_side_notes(top[row]))
        for row in rows
    ]
    if not any(valued):
        named = any(meaning(cell).role in ("time", "start") and len(cell) > 1 for cell in top[rows[0]])
        return (rows[0], rows[0] + 1) if named and (len(rows) > 1 or len(top[rows[0]]) > 1) else (None, rows[0])
    first_value = valued.index(True)
    width = max(sum(map(bool, top[row])) for row in rows[first_value : first_value + 5])
    scores: dict[int, int] = {}
    for at, row in enumerate(rows):
        cells = [cell for cell in top[row] if cell]
        if is_value(cells[0]) or is_marked(cells[0]):
            break
        known = sum(bool(meaning(cell).role) for cell in cells)
        below = next((top[rows[later]] for later in range(at + 1, len(rows)) if valued[later]), None)
        if below is None or _is_data(top[row], below) or (scores and _is_units_row(cells)):
            continue
        # "Temperature, 80" may come before a header, but only an unmistakable header can follow numbers.
        names_time = any(meaning(cell).role in ("time", "end", "date") for cell in cells)
        covers = len(cells) >= min(sum(map(bool, below)), 2)
        if at < first_value or (not valued[at] and names_time and covers and max(scores.values(), default=0) < 4):
            scores[row] = len(cells) + known
    if not scores:
        return None, rows[0]
    best = max(scores, key=lambda row: (scores[row], row))
    if (
        len(top[best]) == 1
        and width > 1
        and rows.index(best) < first_value
        and not _has_row_numbers(list(top.values())[first_value:])
    ):
        return None, max(scores) + 1
    return best, best + 1


def _before_side_notes(cells: list[str]) -> list[str]:
    """A header may have a figure or two beside it, past an empty column."""
    names = cells[: cells.index("")] if "" in cells else cells
    return names if len(names) > 1 and any(meaning(name).role == "time" for name in names) else cells


def _is_data(cells: list[str], below: list[str]) -> bool:
    """A row of data whose time is missing or mistyped."""
    no_time = any(cell and is_missing(cell) and is_value(other) for cell, other in zip(cells, below, strict=False))
    if all(map(is_missing, cells)) or (no_time and not any(meaning(cell).rank > 1 for cell in cells)):
        return True
    if any(meaning(cell).role in ("time", "end", "date") and len(cell) > 1 for cell in cells):
        return False
    return any(
        parse_state(cell) is not None and parse_state(other) is not None and not meaning(cell).role
        for cell, other in zip(cells, below, strict=False)
    )


def _is_units_row(cells: list[str]) -> bool:
    def bracketed(cell: str) -> bool:
        return cell[0] in "([" and cell[-1] in ")]" and not is_value(cell[1:-1])

    words = [cell for cell in cells if cell.strip("-")]
    if not words:
        return len(cells) > 1  # a lone dash is a missing time
    return all(bracketed(word) or (unit_named(word) and word != "S") for word in words)


def _commented_header(grid: CellGrid, row: int, data: list[list[str]]) -> tuple[int | None, list[str]]:
    """numpy and gnuplot write the header as a comment; a spreadsheet's may start with a column named #."""
    names, width = grid.row(row), max(map(len, data), default=0)
    if names[0] == "#" and (grid.delimiter == " " or len(names) > width):
        names = names[1:]
    elif not meaning(names[0]).role or meaning(names[0].lstrip("#/ ")).role:
        names[0] = names[0].lstrip("#/ ")
    known = [meaning(name).role for name in names]
    fits = len(names) >= width and 2 * sum(map(bool, known)) >= len(names) and {"time", "end"} & set(known)
    return (row, names) if fits and ":" not in names[0] else (None, [])


def _has_row_numbers(data: list[list[str]]) -> bool:
    return len(data) > 1 and any(
        all(cells[0] == str(number) for number, cells in enumerate(data, first)) for first in (0, 1)
    )


def _agreement(names: list[str], data: list[list[str]]) -> int:
    """How many of the cells are of the kind that their column's name leads one to expect."""
    tests: dict[str, Callable[[str], bool]] = {
        "time": is_number,
        "count": lambda cell: cell.rstrip(".0").isdigit(),
        "state": lambda cell: parse_state(cell) is not None or cell in ("0", "1", "2"),
    }
    roles = [meaning(name).role for name in names]
    return sum(tests[role](cell) for row in data for role, cell in zip(roles, row, strict=False) if role in tests)


def _has_row_labels(names: list[str], data: list[list[str]], delimiter: str | None, notes: list[Note]) -> bool:
    """R and pandas print a label before each row, and give it no header."""
    data = [cells for cells in data if not cells[0].startswith("[")]  # pandas ends on [6 rows x 3 columns]
    if not names[0] or set(map(len, data)) != {len(names) + 1}:
        return False
    if _has_row_numbers(data):
        return True
    if delimiter not in (" ", "  ", "\t") or len(names) < 2 or len({cells[0] for cells in data}) < len(data):
        return False
    gain = _agreement(["", *names], data) - _agreement(names, data)
    if not gain:
        text = (
            "Each row has one more cell than the header, and the last is read as having no name. If the first is a "
            "row label instead, name the columns by number (--columns time=2)."
        )
        notes.append(warning("check-columns", text))
    return gain > 0


def _fitted(names: list[str], data: list[list[str]], delimiter: str | None, notes: list[Note]) -> list[str]:
    widths = set(map(len, data))
    if names and _has_row_labels(names, data, delimiter, notes):
        return ["", *names]
    spare = len(widths) == 1 and len(names) > max(widths)
    if delimiter == " " and spare and not all(name.lower() in COLUMNS for name in names):
        text = f"The names {quoted(' '.join(names))} do not line up with the columns and are not used."
        notes.append(warning("left-out", text))
        return []
    return names
