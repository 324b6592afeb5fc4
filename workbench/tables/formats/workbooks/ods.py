"""Reads ods from its XML. calamine gives no merged cells, errors or hidden rows for it, and expands every repeat."""

import re
from collections.abc import Iterator
from datetime import timedelta
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from .worksheet import Merge, SheetLimits, SheetTooLargeError, Worksheet, cell_text, worksheet

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(archive: ZipFile, limits: SheetLimits) -> Iterator[Worksheet]:
    sheet = _Sheet(limits)
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == _TABLE + "table-row":
                sheet.add(element)
                element.clear()
            elif element.tag == _TABLE + "table":
                if (name := element.get(_TABLE + "name")) is not None:  # the cache of a link has no name
                    yield sheet.finished(name)
                sheet = _Sheet(limits)
                element.clear()


class _Sheet:
    """Empty rows and cells are only counted until a value follows, since a file repeats them to the sheet's edge."""

    def __init__(self, limits: SheetLimits) -> None:
        self.limits, self.too_large = limits, False
        self.rows: list[list[str]] = []
        self.merges: list[Merge] = []
        self.hidden: list[int] = []
        self.height = self.width = self.size = 0

    def add(self, row: Element) -> None:
        if not self.too_large:
            try:
                self._add(row)
            except SheetTooLargeError:
                self.too_large = True

    def _add(self, row: Element) -> None:
        top, repeats = self.height, max(int(row.get(_TABLE + "number-rows-repeated", 1)), 1)
        self.height += repeats
        cells: list[str] = []
        column = 0
        for cell in row:
            copies = max(int(cell.get(_TABLE + "number-columns-repeated", 1)), 1)
            if cell.tag == _TABLE + "table-cell" and (text := _text(cell)):
                self.width = max(self.width, column + copies)
                self.size += (len(text) + 1) * copies * repeats
                self.limits.require(self.height, self.width, self.size)
                cells += [""] * (column - len(cells)) + [text] * copies
                if (span := int(cell.get(_TABLE + "number-rows-spanned", 1))) > 1:
                    self.merges += [(top, top + span - 1, column + copy) for copy in range(copies)]
            column += copies
        if cells:
            self.rows += [[]] * (top - len(self.rows)) + [cells] * repeats
            if row.get(_TABLE + "visibility", "visible") != "visible":
                self.hidden += range(top, self.height)

    def finished(self, name: str) -> Worksheet:
        try:
            if self.too_large:
                raise SheetTooLargeError
            return worksheet(name, self.rows, self.merges, self.hidden, self.limits)
        except SheetTooLargeError:
            return Worksheet(cell_text(name), too_large=True)


def _text(cell: Element) -> str:
    kind = cell.get(_OFFICE + "value-type")
    shown = "\n".join(map(_words, cell.findall(_TEXT + "p")))
    if cell.get(_CALC_TYPE) == "error" or (cell.get(_TABLE + "formula") and re.match(r"#[A-Z]|Err:\d", shown)):
        return cell_text(shown) or "#VALUE!"  # its stored value is 0 or empty
    if kind in ("float", "percentage", "currency") and (value := cell.get(_OFFICE + "value")):
        return cell_text(float(value))
    if kind == "date":
        return cell_text(cell.get(_OFFICE + "date-value", shown))
    if kind == "boolean":
        return str(cell.get(_OFFICE + "boolean-value", "").lower() == "true")
    if kind == "time" and (match := _DURATION.fullmatch(cell.get(_OFFICE + "time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
        duration = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        return cell_text(-duration if match[1] else duration)
    return cell_text(cell.get(_OFFICE + "string-value") or shown)


def _words(element: Element) -> str:
    if element.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
        return " "
    return (element.text or "") + "".join(_words(child) + (child.tail or "") for child in element)
