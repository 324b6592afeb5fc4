"""Tables to CSV and xlsx, at full precision."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from workbench.errors import WorkbenchError
from workbench.project.cell_text import COLUMNS, plain_precision
from workbench.project.sheet import Sheet
from workbench.stats.data.life_data import STATE_LETTERS
from workbench.storage.atomic import replacing
from workbench.tables.cells.cell_kinds import spreadsheet_text

Row = Sequence[str | float | None]

XLSX_ROWS = 1_048_576
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_BLOCK = 50_000


def write_table(path: Path, headers: Sequence[str], rows: Iterable[Row]) -> None:
    """The extension sets the format: .xlsx is a workbook, .tsv has tabs, and .csv and .txt have commas."""
    suffix = path.suffix.lower()
    if suffix not in (".csv", ".tsv", ".txt", ".xlsx"):
        raise WorkbenchError(f"{path.name} does not have a table's extension. End the name in .csv or .xlsx.")
    with replacing(path) as stream:
        if suffix == ".xlsx":
            _write_workbook(stream, chain([headers], rows))
        else:
            _write_text(stream, chain([headers], rows), "\t" if suffix == ".tsv" else ",")


def write_sheet(path: Path, sheet: Sheet, unit: str) -> None:
    """In the plain layout, without the blank rows. Cells that could not be read are written as they were typed."""
    if path.suffix.lower() == ".xlsx" and np.count_nonzero(sheet.filled) >= XLSX_ROWS:
        raise _too_many_rows()
    width = len(COLUMNS) if "entry" in sheet.optional_columns else COLUMNS.index("entry")
    headers = (f"time ({unit})" if unit else "time", *COLUMNS[1:width])
    write_table(path, headers, (row[:width] for row in _sheet_rows(sheet)))


def _sheet_rows(sheet: Sheet) -> Iterator[Row]:
    filled = np.flatnonzero(sheet.filled)
    mistyped = {row for row, _ in sheet.unread}
    for first in range(0, filled.size, _BLOCK):
        rows = filled[first : first + _BLOCK]
        columns = (sheet.column(name)[rows].tolist() for name in COLUMNS)
        for row, time, state, count, start, mode, entry in zip(rows.tolist(), *columns, strict=True):
            cells = [time, STATE_LETTERS[state], count, start, sheet.modes[mode], entry]
            if row in mistyped:
                cells = [sheet.unread.get((row, name), cell) for name, cell in zip(COLUMNS, cells, strict=True)]
            yield cells


def _number_text(value: float | None) -> str:
    if value is None:
        return ""
    if math.isinf(value):
        return "Inf" if value > 0 else "-Inf"
    return plain_precision(value)


def _write_text(stream: BinaryIO, rows: Iterator[Row], delimiter: str) -> None:
    stream.write(b"\xef\xbb\xbf")  # without a byte order mark, Excel reads UTF-8 as the local code page
    while block := list(islice(rows, _BLOCK)):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter).writerows(
            [spreadsheet_text(cell) if isinstance(cell, str) else _number_text(cell) for cell in row] for row in block
        )
        stream.write(_UNWRITABLE.sub("\ufffd", text.getvalue()).encode())


def _too_many_rows() -> WorkbenchError:
    return WorkbenchError(f"A workbook's sheet holds at most {XLSX_ROWS:,} rows. Export to CSV.")


def _write_workbook(stream: BinaryIO, rows: Iterator[Row]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    page = book.create_sheet("Data")

    def cell_of(value: str | float | None) -> Any:
        text = _UNWRITABLE.sub("\ufffd", value) if isinstance(value, str) else _number_text(value)
        if not text:
            return None
        # A number goes in as its digits, since openpyxl would round a float to 16 of them.
        cell = WriteOnlyCell(page, text)
        cell.data_type = "s" if isinstance(value, str) or text.endswith("Inf") else "n"
        if cell.data_type == "s" and text[0] in "=+-@":
            cell.quotePrefix = True  # stays text even when edited
        return cell

    packed = io.BytesIO()  # a full disk must not leave openpyxl with a half-closed archive
    try:
        for number, row in enumerate(rows):
            if number == XLSX_ROWS:
                raise _too_many_rows()
            page.append([cell_of(value) for value in row])
    finally:
        book.save(packed)  # also removes openpyxl's temporary file
    stream.write(packed.getbuffer())
