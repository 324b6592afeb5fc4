"""Bytes in any common encoding, to UTF-8 with plain line ends."""

import codecs
import re
from itertools import islice

from workbench.stats.messages import Note, WorkbenchError
from workbench.storage.tables.reading import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950")
_CONTROLS = (*range(9), *range(14, 26), *range(27, 32))


def to_utf8(content: bytes, encoding: str | None, notes: list[Note]) -> bytes:
    encoding = encoding or _unicode_encoding(content)
    if encoding is None:
        _require_text(content)
        encoding = _code_page(content)
        text = f"The file does not name its encoding and is read as {encoding}. If names look wrong, choose another"
        notes.append(Note("encoding", f"{text} (--encoding)."))
    if not (encoding == "utf-8" and content.isascii()):
        try:
            content = content.decode(encoding).encode()
        except UnicodeError as error:
            raise WorkbenchError(
                f"The file is not valid {encoding} text. Name its encoding (--encoding), or save it again as UTF-8."
            ) from error
        except (LookupError, ValueError) as error:
            raise WorkbenchError(f"{quoted(encoding)} is not an encoding. Use a name such as cp1252.") from error
    content = content.replace(codecs.BOM_UTF8, b"").rstrip(b"\x1a\0")  # DOS ends a file with Ctrl+Z
    _require_text(content)
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content


def _require_text(content: bytes) -> None:
    if content.startswith(b"%PDF") or any(control in content for control in _CONTROLS):
        raise WorkbenchError("This is not a text table or a workbook. Save the data as CSV, xlsx, xls or ods.")


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    try:
        if not content.isascii():
            content.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(content: bytes) -> str:
    words = [match[0] for match in islice(re.finditer(rb"[\x80-\xff][A-Za-z\x80-\xff]*", content), 2000)]
    sample = b" ".join(dict.fromkeys(words))[:20_000]
    # Detectors misjudge a few accents among digits; other scripts show as runs of high bytes.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(CODE_PAGES)).best()
    return best.encoding if best else "latin-1"
