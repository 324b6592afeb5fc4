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
from workbench.project.data.cell_text import COLUMNS, plain_precision
from workbench.project.data.sheet import Sheet
from workbench.stats.arrays import Ints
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
    """In the plain layout, followed by the text columns. Cells that could not be read are written as they were typed.

    Excluded rows are left out, since any program that read them would analyse them.
    """
    rows = np.flatnonzero(sheet.used & ~sheet.excluded)
    if path.suffix.lower() == ".xlsx" and rows.size >= XLSX_ROWS:
        raise _too_many_rows()
    roles = [name for name in COLUMNS if name != "entry" or name in sheet.optional_columns]
    # A text column must not pass for one of the layout's own.
    names = [f"text: {extra.name}" if extra.name.lower() in COLUMNS else extra.name for extra in sheet.extras]
    headers = (f"time ({unit})" if unit else "time", *roles[1:], *names)
    write_table(path, headers, _sheet_rows(sheet, rows, roles))


def _sheet_rows(sheet: Sheet, wanted: Ints, roles: Sequence[str]) -> Iterator[Row]:
    mistyped = {row for row, _ in sheet.unread}
    for first in range(0, wanted.size, _BLOCK):
        rows = wanted[first : first + _BLOCK]
        columns = [
            sheet.texts(rows, name) if name in ("state", "mode") else sheet.column(name)[rows].tolist()
            for name in roles
        ]
        columns += [extra.texts(rows) for extra in sheet.extras]
        for row, filled, *cells in zip(rows.tolist(), sheet.filled[rows].tolist(), *columns, strict=True):
            if not filled:
                cells[: len(roles)] = [None] * len(roles)
            elif row in mistyped:
                cells[: len(roles)] = [sheet.unread.get((row, name), cells[at]) for at, name in enumerate(roles)]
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
