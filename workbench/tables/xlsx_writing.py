"""A workbook of one sheet, written as its XML.

The libraries do not serve: XlsxWriter rounds numbers to 16 digits, and openpyxl takes ten times as long.
"""

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import chain, islice
from typing import BinaryIO

from workbench.errors import WorkbenchError

Row = Sequence[str | float | None]

MOST_ROWS, MOST_COLUMNS, MOST_LETTERS = 1_048_576, 16_384, 32_767
_MOST_BYTES = 2_000_000_000  # in one part of an archive without the ZIP64 extension
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # a spreadsheet would read _x0041_ as A

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PARTS = {"worksheet": "worksheets/sheet1.xml", "styles": "styles.xml", "sharedStrings": "sharedStrings.xml"}


def _links(targets: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


_FIXED_PARTS = {
    "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
    '<Default Extension="xml" ContentType="application/xml"/>'
    + "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_TYPE}officedocument.spreadsheetml.{kind}+xml"/>'
        for kind, name in {"sheet.main": "workbook.xml", **_PARTS}.items()
    )
    + "</Types>",
    "_rels/.rels": _links({"officeDocument": "xl/workbook.xml"}),
    "xl/_rels/workbook.xml.rels": _links(_PARTS),
    "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}">'
    '<sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>',
    # The second cell format keeps text that looks like a formula as text, even once it is edited.
    "xl/styles.xml": f"<styleSheet {_MAIN}>"
    '<fonts count="1"><font><sz val="11"/><name val="Calibri"/><family val="2"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" quotePrefix="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
}


def too_large(limit: int, things: str) -> WorkbenchError:
    return WorkbenchError(f"A workbook's sheet holds at most {limit:,} {things}. Export to CSV.")


def write_workbook(stream: BinaryIO, headers: Sequence[str], rows: Iterable[Row]) -> None:
    from zipfile import ZIP_DEFLATED, ZipFile

    if len(headers) > MOST_COLUMNS:
        raise too_large(MOST_COLUMNS, "columns")
    texts: dict[str, int] = {}
    parts = {name: iter([xml]) for name, xml in _FIXED_PARTS.items()}
    parts[f"xl/{_PARTS['worksheet']}"] = _sheet_xml(chain([headers], rows), len(headers), texts)
    parts[f"xl/{_PARTS['sharedStrings']}"] = _texts_xml(texts)  # read only once the sheet has filled it
    packed = io.BytesIO()  # a full disk must not leave a half-closed archive
    with ZipFile(packed, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as part:
                size = part.write(_DECLARATION.encode())
                while block := "".join(islice(pieces, 2000)).encode():
                    if (size := size + len(block)) > _MOST_BYTES:
                        raise WorkbenchError("The table is too large for a workbook. Export to CSV.")
                    part.write(block)
    stream.write(packed.getbuffer())


def _column_letters(index: int) -> str:
    return (_column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _sheet_xml(rows: Iterable[Row], width: int, texts: dict[str, int]) -> Iterator[str]:
    """A cell of text holds its number in `texts`, to which it is added."""
    letters = [_column_letters(index) for index in range(width)]
    yield f"<worksheet {_MAIN}><sheetData>"
    for number, row in enumerate(rows, 1):
        if number > MOST_ROWS:
            raise too_large(MOST_ROWS, "rows")
        cells = []
        for column, value in zip(letters, row, strict=True):
            if value is None or value == "" or value != value:
                continue
            if not isinstance(value, str) and math.isfinite(value):
                cells.append(f'<c r="{column}{number}"><v>{repr(float(value)).removesuffix(".0")}</v></c>')
                continue
            text = value if isinstance(value, str) else "Inf" if value > 0 else "-Inf"
            if len(text) > MOST_LETTERS // 2:
                _require_room(text, f"{column}{number}")
            style = ' s="1"' if text[0] in "=+-@" else ""
            cells.append(f'<c r="{column}{number}"{style} t="s"><v>{texts.setdefault(text, len(texts))}</v></c>')
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def _require_room(text: str, address: str) -> None:
    """Excel counts in UTF-16, where an emoji is two characters."""
    if (length := len(text.encode("utf-16-le", "surrogatepass")) // 2) > MOST_LETTERS:
        raise WorkbenchError(
            f"A workbook's cell holds at most {MOST_LETTERS:,} characters, and {address} would have {length:,} "
            f"(“{text[:20]}…”). Shorten it, or export to CSV."
        )


def _texts_xml(texts: Iterable[str]) -> Iterator[str]:
    yield f"<sst {_MAIN}>"
    for text in texts:
        kept = escape(_LOOKS_ESCAPED.sub("_x005F_", UNWRITABLE.sub("\ufffd", text)), quote=False)
        yield '<si><t xml:space="preserve">' + kept.replace("\r", "&#13;") + "</t></si>"
    yield "</sst>"
