"""The sheets of an xlsx, xls or ods file, as separated text."""

import io
import re
import sys
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.tables import limits

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = (
    "The workbook cannot be opened: it is damaged, has a password, or is not a spreadsheet. "
    "Open it in a spreadsheet program and save it again, as xlsx or CSV."
)
_TOO_LARGE = (
    f"The workbook is damaged or too large: it may unpack to {limits.MAX_BYTES / 1e6:,.0f} MB, and a sheet may span "
    f"{limits.WORKBOOK_CELLS:,} cells. Delete stray cells far from the table, or save the table as CSV."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def worksheets(content: bytes) -> dict[str, bytes]:
    """The parser runs in a subprocess, because it aborts when a file makes it allocate too much memory."""
    import subprocess

    if content.startswith(_ZIP):
        _require_modest_size(content)
    bounds = (limits.WORKBOOK_MEMORY, limits.WORKBOOK_CELLS, limits.MAX_BYTES)
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_process.py")), *map(str, bounds)]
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
    return {name.decode(): text for name, text in zip(parts[::2], parts[1::2], strict=False)}


def _require_modest_size(content: bytes) -> None:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError) as error:
        raise WorkbenchError(_DAMAGED) from error
    if size > limits.MAX_BYTES:
        raise WorkbenchError(_TOO_LARGE)
