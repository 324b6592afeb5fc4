"""Detects the column separator of a text table."""

import re
from dataclasses import replace
from itertools import pairwise

from workbench.errors import WorkbenchError
from workbench.project.data.number_format import has_decimal_comma
from workbench.tables.cells.cell_kinds import is_comment, is_value
from workbench.tables.cells.dates import is_date
from workbench.tables.cells.units import unit_named
from workbench.tables.formats.cell_grid import CellGrid
from workbench.tables.formats.delimited_text import split_lines, split_text
from workbench.tables.layouts.headers import meaning
from workbench.tables.options import Options
from workbench.tables.outcome import Ambiguous, Choice, quoted

_EXCEL_HINT = re.compile(rb'"?sep=([,;\t|])"?[,;\t ]*\n', re.IGNORECASE)


def text_grid(text: bytes, options: Options, pasted: bool) -> CellGrid:
    return replace(_split(text, options, pasted), pasted=pasted)


def _split(text: bytes, options: Options, pasted: bool) -> CellGrid:
    if hint := _EXCEL_HINT.match(text):
        grid = split_text(text[hint.end() :], hint[1].decode() if options.delimiter is None else options.delimiter)
        return replace(grid, lines=grid.lines + 1)
    if options.delimiter is not None:
        return split_text(text, options.delimiter)
    head = text[:100_000].lstrip(b"\n").decode(errors="ignore").split("\n", 300)[:300]
    lines = [line[:5000] for line in head if line.strip() and not is_comment(line.lstrip())] or head
    if pasted and len(lines) == 1 and _is_one_cell(lines[0]):
        return split_text(text, "")
    return split_text(text, _delimiter(lines, options, pasted))


def _is_one_cell(line: str) -> bool:
    """True for a line such as `Mode 1`; false for `10 F` or `10, 20, 30`."""
    parts = re.split(r"[,; ]+", line.strip())
    return "\t" not in line and not (is_value(parts[0]) and all(is_value(p) or len(p) == 1 for p in parts[1:2]))


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return next(split_lines([line], delimiter))[1]
    except WorkbenchError:
        return [line]


def _delimiter(lines: list[str], options: Options, pasted: bool) -> str:
    """The delimiter that yields a number on most lines. Tabs and semicolons never occur in numbers, so win ties."""
    marks = [mark for mark in "\t;|," if any(mark in line for line in lines)]
    valued = {mark: [any(map(is_value, _cells(line, mark))) for line in lines] for mark in (*marks, "", " ")}
    most = max(map(sum, valued.values()))
    if not most:
        return marks[0] if marks else ""
    for mark in (mark for mark, found in valued.items() if sum(found) >= 0.7 * most):
        data = [line for line, found in zip(lines, valued[mark], strict=True) if found]
        first = valued[mark].index(True)
        header = lines[first - 1] if first else ""
        if mark == " ":
            return _spacing(header, data)
        if mark == "":
            widths = {len(_cells(line, " ")) for line in data}
            two_columns = widths == {2} and all(is_value(_cells(line, " ")[1]) and not is_date(line) for line in data)
            return " " if two_columns and len(data) > 1 and len(_cells(header, " ")) != 1 else ""
        if not any(mark in line for line in (header, *data)):
            continue
        if mark == "\t" and header and _is_aligned([header, *data]):
            return "  "
        if mark != "," or _commas_separate_columns(header, data, options, pasted):
            return mark
    return ","


def _is_aligned(lines: list[str]) -> bool:
    """Whether tabs were typed to align the columns: the number of tabs varies, but not that of filled cells."""
    if len({len(_cells(line.rstrip(), "\t")) for line in lines}) == 1:
        return False
    return len({len(_cells(line, "  ")) for line in lines}) == 1


def _spacing(header: str, data: list[str]) -> str:
    """The delimiter: any space, only wide gaps, or none if the spaces are typing errors in a single column."""
    words = [_cells(line, " ") for line in data]
    led_by_word = all(len(cells) == 1 or not is_value(cells[0]) for cells in words)
    if min(map(len, words)) == 1 and (led_by_word or len(_cells(header, " ")) == 1):
        return ""
    gaps = [_cells(line, "  ") for line in data]
    joined_numbers = any(
        " " in cell and is_value(cell.split()[0]) and not is_value(cell) for row in gaps for cell in row
    )
    names = _cells(header, "  ") if header else max(gaps, key=len)
    if joined_numbers or len(names) < max(map(len, gaps)) or min(map(len, gaps)) < 2:
        return " "
    return " " if len({len(cells) for cells in (_cells(header, " ") or words[0], *words)}) == 1 else "  "


def _commas_separate_columns(header: str, data: list[str], options: Options, pasted: bool) -> bool:
    """Decides whether a line such as `12,5` is two columns or one number with a decimal comma."""
    names = _cells(header, ",")
    if len(names) == 2 and ", " in header and unit_named(names[1]) and meaning(names[0]).rank > 2:
        names = [header]  # Time, h
    if len(names) > 1 and any(meaning(name).role for name in names):
        return True
    whole = [line.strip() for line in data if is_value(line.strip())]
    if len(whole) < 0.7 * len(data):
        inside_numbers = all(not re.search(r"(?<!\d),|,(?!\d)", line) for line in data)
        if not inside_numbers:
            return True
        words = [_cells(line, " ") for line in data]
        return not all(len(cells) > 1 and is_value(cells[0]) for cells in words)
    # From here on, most lines could each be one number.
    if len(names) == 1 or options.decimal == "," or len({line.count(",") for line in whole}) > 1 or "," not in whole[0]:
        return False
    if len(names) > 1 or options.suspended is not None or len(options.columns) > 1:
        return True
    # 12,05 and 1,234.5 and 1.234,5 are single numbers, unless a line such as 12.5,1 shows two.
    if any(re.search(r",0\d|,\d{3}\.|\.\d{3},\d+$", line) for line in whole) and not any(
        re.search(r"\.(\d{1,2}|\d{4,}),", line) for line in whole
    ):
        return False
    if not all(re.fullmatch(r"\d{1,15},\d+", line) for line in whole):
        return len(whole) > 1 and not pasted and any("." in line or line.count(",") > 1 for line in whole)
    if pasted and has_decimal_comma() and not any(line.endswith(",0") for line in whole):
        return False
    steps = {later - earlier for earlier, later in pairwise(int(line.split(",")[0]) for line in whole)}
    if len(whole) > 3 and len(steps) == 1 and min(steps) > 1:  # evenly spaced inspections, with counts
        return True
    if pasted and (len(whole) == 1 or not all(line[-2:] in (",0", ",1") for line in whole)):
        return False
    raise Ambiguous(
        f"Is {quoted(whole[0])} one number, or two columns?",
        "--delimiter",
        [
            Choice("One number", "--delimiter none", {"delimiter": ""}),
            Choice("Two columns", "--delimiter comma", {"delimiter": ","}),
        ],
    )
