"""A script: reads a workbook from standard input, and writes each sheet's name and text, each ended by a zero byte.

It imports nothing from the package, so that it starts at once.
"""

import io
import re
import sys
from contextlib import suppress
from datetime import time, timedelta

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_SEPARATORS = dict.fromkeys((0x00, 0x1E, 0x1F), " ")


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value.translate(_SEPARATORS).strip()
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text  # a stored 1.234 is never 1234
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    if isinstance(value, timedelta):
        return f"{cell_text(value.total_seconds() / 3600)} h"
    return str(value)


def main(most_memory: int, most_cells: int, most_bytes: int) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        for entry in book.sheets_metadata:
            if entry.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(entry.name)
            last_row, last_column = sheet.end or (-1, -1)
            if (last_row + 1) * (last_column + 1) > most_cells:
                raise MemoryError
            output.write(cell_text(entry.name).encode() + b"\0")
            for row in sheet.to_python(skip_empty_area=False):
                most_bytes -= output.write(("\x1f".join(map(cell_text, row)).rstrip("\x1f") + "\x1e").encode())
                if most_bytes < 0:
                    raise MemoryError
            output.write(b"\0")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
