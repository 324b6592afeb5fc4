"""Tables to CSV and xlsx, at full precision."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

import numpy as np

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.project.data.cell_text import COLUMNS, plain_precision
from workbench.project.data.sheet import Sheet
from workbench.stats.arrays import Ints
from workbench.storage.atomic import replacing
from workbench.tables.cells.cell_kinds import spreadsheet_text
from workbench.tables.xlsx_writing import MOST_ROWS, UNWRITABLE, Row, too_large, write_workbook

_BLOCK = 2_000


def write_table(
    path: Path, headers: Sequence[str], rows: Iterable[Row], progress: Progress = no_progress, count: int = 0
) -> None:
    """The extension sets the format: .xlsx is a workbook, .tsv has tabs, and .csv and .txt have commas.

    `count` is the number of rows, if it is known, against which progress is reported.
    """
    suffix = path.suffix.lower()
    if suffix not in (".csv", ".tsv", ".txt", ".xlsx"):
        raise WorkbenchError(f"{path.name} does not have a table's extension. End the name in .csv or .xlsx.")
    if suffix == ".xlsx" and count >= MOST_ROWS:
        raise too_large(MOST_ROWS, "rows")
    rows = _reported(rows, count, progress)
    with replacing(path) as stream:
        if suffix == ".xlsx":
            write_workbook(stream, headers, rows)
        else:
            _write_text(stream, chain([headers], rows), "\t" if suffix == ".tsv" else ",")
        progress(1.0)  # the last chance to cancel


def _reported(rows: Iterable[Row], count: int, progress: Progress) -> Iterator[Row]:
    for done, row in enumerate(rows):
        if done % _BLOCK == 0:
            progress(done / count if count else 0.0)
        yield row


def write_sheet(path: Path, sheet: Sheet, unit: str, progress: Progress = no_progress) -> None:
    """In the plain layout, followed by the text columns. Cells that could not be read are written as they were typed.

    Excluded rows are left out, since any program that read them would analyse them.
    """
    rows = np.flatnonzero(sheet.used & ~sheet.excluded)
    roles = [name for name in COLUMNS if name != "entry" or name in sheet.optional_columns]
    # A text column must not pass for one of the layout's own.
    names = [f"text: {extra.name}" if extra.name.lower() in COLUMNS else extra.name for extra in sheet.extras]
    headers = (f"time ({unit})" if unit else "time", *roles[1:], *names)
    write_table(path, headers, _sheet_rows(sheet, rows, roles), progress, rows.size)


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
        stream.write(UNWRITABLE.sub("\ufffd", text.getvalue()).encode())
