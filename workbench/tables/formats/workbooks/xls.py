"""Reads xls with xlrd, which unlike calamine keeps error cells and hidden rows, and stores no empty rectangle."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from .worksheet import SheetLimits, SheetTooLargeError, Worksheet, cell_text, is_duration_format, worksheet


def read_xls(content: bytes, limits: SheetLimits) -> Iterator[Worksheet]:
    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    for name in book.sheet_names():
        sheet = book.sheet_by_name(name)
        rows = ([_text(cell, book) for cell in row] for row in sheet.get_rows())
        merges = [(top, below - 1, left) for top, below, left, _ in sheet.merged_cells]
        hidden = sorted(row for row, info in sheet.rowinfo_map.items() if info.hidden)
        try:
            yield worksheet(name, rows, merges, hidden, limits)
        except SheetTooLargeError:
            yield Worksheet(cell_text(name), too_large=True)
        book.unload_sheet(name)


def _text(cell: Any, book: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype != xlrd.XL_CELL_DATE:
        return cell_text(cell.value)
    code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
    try:
        if is_duration_format(code) or 0 <= cell.value < 1:
            return cell_text(timedelta(milliseconds=round(cell.value * 86_400_000)))
        return str(xlrd.xldate_as_datetime(cell.value, book.datemode)).removesuffix(" 00:00:00")
    except (OverflowError, ValueError):  # a number too large to be a date
        return cell_text(cell.value)
