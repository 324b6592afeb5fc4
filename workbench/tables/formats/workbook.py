"""The sheets of an xlsx, xls or ods file, as separated text."""

import io
import json
import re
import sys
from pathlib import Path

from workbench.bundled import is_standalone
from workbench.errors import WorkbenchError
from workbench.notes import Note, warning
from workbench.tables import limits
from workbench.tables.formats.cell_grid import CELL_END, ROW_END, CellGrid
from workbench.tables.formats.workbooks import READER_FLAG
from workbench.tables.formats.workbooks.worksheet import Worksheet
from workbench.tables.outcome import listed, quoted

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = (
    "The workbook cannot be opened: it is damaged, has a password, or is not a spreadsheet. "
    "Open it in a spreadsheet program and save it again, as xlsx or CSV."
)
_TOO_LARGE = (
    f"The workbook is damaged or too large: it may unpack to {limits.MAX_BYTES / 1e6:,.0f} MB, and a sheet may span "
    f"{limits.WORKBOOK_CELLS:,} cells. Delete stray cells far from the table, or save the table as CSV."
)
_START = "import sys; sys.path.append(sys.argv[1]); from workbooks.process import main; main(*map(int, sys.argv[2:]))"
_TWO_NUMBERS = re.compile(rb"\d[^\x1e\x1f]*+[\x1e\x1f]\D*+\d")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def worksheets(content: bytes) -> dict[str, Worksheet]:
    """The parser runs in a subprocess, because it aborts when a file makes it allocate too much memory."""
    import subprocess

    size = _unpacked_size(content) if content.startswith(_ZIP) else len(content)
    most_text = min(limits.WORKBOOK_SPARE_TEXT + 20 * size, limits.MAX_BYTES)
    sizes = (limits.WORKBOOK_MEMORY, limits.WORKBOOK_CELLS, most_text)
    start = [READER_FLAG] if is_standalone() else ["-P", "-c", _START, str(Path(__file__).parent)]
    command = [sys.executable, *start, *map(str, sizes)]
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, timeout=limits.WORKBOOK_SECONDS, creationflags=no_console
        )
    except subprocess.TimeoutExpired as error:
        raise WorkbenchError(_TOO_LARGE) from error
    except OSError as error:
        raise WorkbenchError(f"The workbook reader did not start ({error}). Save the table as CSV.") from error
    if done.returncode:
        too_large = re.search(rb"MemoryError|memory allocation|limit exceeded", done.stderr)
        raise WorkbenchError(_TOO_LARGE if too_large else _DAMAGED)
    parts = done.stdout.split(b"\0")
    sheets = (Worksheet(text=text, **json.loads(facts)) for facts, text in zip(parts[::2], parts[1::2], strict=False))
    return {sheet.name: sheet for sheet in sheets}


def likely_sheets(sheets: dict[str, Worksheet]) -> list[str]:
    """The filled sheets, without those that hold only a stray number or are too large, unless that leaves none."""
    tables = [name for name, sheet in sheets.items() if _holds_numbers(sheet)]
    too_large = [name for name, sheet in sheets.items() if sheet.too_large]
    return tables or too_large or [name for name, sheet in sheets.items() if sheet.text]


def _holds_numbers(sheet: Worksheet) -> bool:
    first = re.search(rb"\d", sheet.text)
    return bool(first and _TWO_NUMBERS.match(sheet.text, first.start()))


def sheet_grid(sheets: dict[str, Worksheet], name: str, notes: list[Note]) -> CellGrid:
    sheet = sheets[name]
    if sheet.too_large:
        raise WorkbenchError(
            f"The sheet {quoted(name)} is too large: it spans over {limits.WORKBOOK_CELLS:,} cells, or repeats too "
            "much text. Delete stray cells far from the table (Ctrl+End goes to the last), or save the table as CSV."
        )
    if unread := [quoted(other.name) for other in sheets.values() if other.too_large]:
        text = f"Too large to look at, perhaps because of a stray cell, and not read: {listed(unread)}."
        notes.append(Note("other-sheets", text))
    if sheet.hidden_lines:
        text = f"Rows that are hidden, by a filter or by hand, are read like the others: {listed(sheet.hidden_lines)}."
        notes.append(warning("hidden-rows", f"{text} To leave them out, copy the visible rows to a new sheet."))
    if sheet.merged_lines:
        text = f"A merged cell applies to each of its rows, and is repeated in these: {listed(sheet.merged_lines)}."
        notes.append(Note("merged-cells", text))
    if sheet.hides_errors:
        text = "In an xlsb file an error such as #N/A is read as an empty cell, and hidden rows are read unannounced."
        notes.append(warning("xlsb", f"{text} If the sheet has either, save it as xlsx."))
    return CellGrid.split(sheet.text, CELL_END, ROW_END, None)


def _unpacked_size(content: bytes) -> int:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError) as error:
        raise WorkbenchError(_DAMAGED) from error
    if size > limits.MAX_BYTES:
        raise WorkbenchError(_TOO_LARGE)
    return size
