"""Reads xlsx and xlsb with calamine, and looks in an xlsx file's XML for what calamine does not tell.

calamine gives an error cell as an empty one, gives 30 hours formatted h:mm as a date in 1900, says nothing of hidden
rows, and allocates the whole rectangle around a sheet's values, however few they are.
"""

import io
import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from html import unescape
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum

from .worksheet import SheetLimits, SheetTooLargeError, Worksheet, cell_text, is_duration_format, worksheet

_ERROR_TYPE = re.compile(rb"""( t=["'])e(?=["'][^<>]*>)""")
_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*)>")
_ROW_NUMBER = re.compile(rb"""\sr=["'](\d+)""")
_HIDDEN = re.compile(rb"""\shidden=["'](?:1|true)""")
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^>]*?\s)??r=["']([A-Za-z]+)(\d+)[^>]*(?<!/)>""")
_UNADDRESSED_CELL = re.compile(rb"<(?:\w+:)?c(?=[\s/>])(?![^>]*\sr=)")
_CELL = re.compile(rb"<(?:\w+:)?c[\s/>]")
_SHARED_TEXT = re.compile(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v>(\d+)""")
_SHARED_ITEM = re.compile(rb"<(?:\w+:)?si[\s/>]")
_FORMAT_CODE = re.compile(rb'formatCode="([^"]*)"')
_CLOCK_STYLE = re.compile(rb'(<(?:\w+:)?xf\s[^>]*?numFmtId=")(?:18|19|20|21|45|47)"')  # h:mm and its like
_STRIDE = 1 << 20


def read_xlsb(content: bytes, limits: SheetLimits) -> Iterator[Worksheet]:
    for sheet in _sheets(content, {}, set(), limits):
        yield replace(sheet, hides_errors=True)


def read_xlsx(archive: ZipFile, limits: SheetLimits) -> Iterator[Worksheet]:
    names, mended = _sheet_names(archive), io.BytesIO()
    shared = next((archive.read(path) for path in archive.namelist() if path.lower().endswith("strings.xml")), b"")
    shared_sizes = [len(item) for item in _SHARED_ITEM.split(shared)[1:]]
    hidden, too_large = {}, set()
    with ZipFile(mended, "w", ZIP_DEFLATED, compresslevel=1) as copy:
        for path in dict.fromkeys(archive.namelist()):
            part, key = archive.read(path), _key(path)
            if key.endswith("/styles.xml"):
                part = _with_elapsed_formats(part)
            elif key in names:
                try:
                    limits.require(*_extent(part), _shared_text_size(part, shared_sizes, limits))
                except SheetTooLargeError:
                    too_large.add(names[key])
                    continue
                hidden[names[key]] = _hidden_rows(part)
                part = _ERROR_TYPE.sub(rb"\1str", part)  # as the text result of a formula, #REF! comes through
            copy.writestr(path, part)
    return _sheets(mended.getvalue(), hidden, too_large, limits)


def _sheets(
    content: bytes, hidden: dict[str, list[int]], too_large: set[str], limits: SheetLimits
) -> Iterator[Worksheet]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for entry in book.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        try:
            if entry.name in too_large:
                raise SheetTooLargeError
            yield _sheet(book, entry.name, hidden.get(entry.name, []), limits)
        except SheetTooLargeError:
            yield Worksheet(cell_text(entry.name), too_large=True)


def _sheet(book: CalamineWorkbook, name: str, hidden: list[int], limits: SheetLimits) -> Worksheet:
    sheet = book.get_sheet_by_name(name)
    last_row, last_column = sheet.end or (-1, -1)
    limits.require(last_row + 1, last_column + 1)
    merges = [(top, bottom, left) for (top, left), (bottom, _) in sheet.merged_cell_ranges or []]
    values = sheet.to_python(skip_empty_area=False)
    rows = (list(map(cell_text, row)) if row.count("") < len(row) else [] for row in values)
    return worksheet(name, rows, merges, hidden, limits)


def _key(path: str) -> str:
    """Programs spell the path of one part in several ways."""
    return posixpath.normpath("/" + path.replace("\\", "/").lstrip("/")).lower()


def _sheet_names(archive: ZipFile) -> dict[str, str]:
    """The name of each worksheet, by the key of its part."""
    paths = {posixpath.basename(_key(path)): path for path in archive.namelist()}
    folder = posixpath.dirname(_key(paths["workbook.xml"]))
    links = ElementTree.fromstring(archive.read(paths["workbook.xml.rels"]))
    files = {link.get("Id"): _key(posixpath.join(folder, link.get("Target", ""))) for link in links}
    names = {}
    for sheet in ElementTree.fromstring(archive.read(paths["workbook.xml"])).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        names[files.get(link, "")] = sheet.get("name", "")
    return names


def _with_elapsed_formats(styles: bytes) -> bytes:
    """Turns each format such as h:mm into [h]:mm:ss, which calamine reads as a duration."""

    def elapsed(code: re.Match[bytes]) -> bytes:
        return b'formatCode="[h]:mm:ss"' if is_duration_format(unescape(code[1].decode())) else code[0]

    return _CLOCK_STYLE.sub(rb'\g<1>46"', _FORMAT_CODE.sub(elapsed, styles))


def _rows(xml: bytes) -> Iterator[tuple[int, re.Match[bytes]]]:
    """Each row's number from 1, and its tag."""
    number = 0
    for tag in _ROW.finditer(xml):
        given = _ROW_NUMBER.search(tag[1])
        number = int(given[1]) if given else number + 1
        yield number, tag


def _hidden_rows(xml: bytes) -> list[int]:
    if b'hidden="1' not in xml and b'hidden="t' not in xml and b"hidden='" not in xml:
        return []
    return [number - 1 for number, tag in _rows(xml) if _HIDDEN.search(tag[1])]


def _extent(xml: bytes) -> tuple[int, int]:
    """At least the numbers of rows and columns from A1 to the farthest value. The declared dimension may be wrong."""
    rows = columns = 0
    for at in range(0, len(xml), _STRIDE):
        end = xml.find(b"<", at + _STRIDE)
        if addresses := _FILLED_CELL.findall(xml, at, len(xml) if end < 0 else end):
            rows = max(rows, *(int(row) for _, row in addresses))
            columns = max(columns, *map(_column_number, {letters for letters, _ in addresses}))
    if _UNADDRESSED_CELL.search(xml):  # such a cell follows the one before it
        widest, start = 0, 0
        for number, tag in _rows(xml):
            widest = max(widest, len(_CELL.findall(xml, start, tag.start())))
            rows, start = max(rows, number), tag.end()
        columns += max(widest, len(_CELL.findall(xml, start)))
    return rows, columns


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _shared_text_size(xml: bytes, sizes: list[int], limits: SheetLimits) -> int:
    """calamine copies a shared text into every cell that uses it. 0 if the copies cannot exceed the limits."""
    if max(sizes, default=0) * (xml.count(b'"s"') + xml.count(b"'s'")) <= limits.text:
        return 0
    uses = Counter(int(match[1]) for match in _SHARED_TEXT.finditer(xml))
    return sum(sizes[index] * count for index, count in uses.items() if index < len(sizes))
