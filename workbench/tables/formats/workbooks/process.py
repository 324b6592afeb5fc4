"""Reads a workbook from standard input. Writes each sheet's facts as JSON and its text, each ended by a zero byte."""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from zipfile import ZipFile

from .worksheet import SheetLimits, Worksheet


def _sheets(content: bytes, limits: SheetLimits) -> Iterator[Worksheet]:
    if not content.startswith(b"PK"):
        from .xls import read_xls

        return read_xls(content, limits)
    archive = ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        from .ods import read_ods

        return read_ods(archive, limits)
    from .xlsx import read_xlsb, read_xlsx

    return read_xlsb(content, limits) if "xl/workbook.bin" in archive.namelist() else read_xlsx(archive, limits)


def main(most_memory: int, most_cells: int, most_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        for sheet in _sheets(sys.stdin.buffer.read(), SheetLimits(most_cells, most_bytes)):
            facts = {key: value for key, value in vars(sheet).items() if key != "text"}
            most_bytes -= output.write(json.dumps(facts).encode() + b"\0" + sheet.text + b"\0")
            if most_bytes < 0:
                raise MemoryError
