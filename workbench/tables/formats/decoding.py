"""Bytes in any common encoding, to UTF-8 with plain line ends."""

import codecs
import re
from contextlib import suppress
from itertools import islice

import numpy as np

from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.tables.outcome import Ambiguous, Choice, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950")
_STRAY = re.compile("[\udc80-\udcff]")
_UTF8_LETTER = re.compile("[\x80-\ud7ff\ue000-\U0010ffff]")
_CONTROLS = bytes((*range(9), *range(14, 26), *range(27, 32)))
_STRAY_CONTROLS = 8  # in any file; a longer one may have one in a hundred bytes, where binary data have one in ten


def to_utf8(content: bytes, encoding: str | None, notes: list[Note]) -> bytes:
    encoding = encoding or _unicode_encoding(content)
    if encoding is None:
        _require_text(content)
        if repaired := _repaired_utf8(content, notes):
            content, encoding = repaired, "utf-8"
        else:
            encoding = _code_page(content, notes)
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
    if _require_text(content):
        content = _marked_controls(content, notes)
    return _plain_line_ends(content) if b"\r" in content else content


def _plain_line_ends(text: bytes) -> bytes:
    data = np.frombuffer(text, np.uint8)
    if not text.endswith(b"\r") and (data[1:][data[:-1] == ord("\r")] == ord("\n")).all():
        return text.translate(None, b"\r")  # the usual case, in one quick pass
    return text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _require_text(content: bytes) -> int:
    """The number of control characters, if they are few enough for text."""
    controls = sum(content.count(control) for control in _CONTROLS if control in content)
    allowed = max(min(_STRAY_CONTROLS, len(content) // 12), len(content) // 100)
    if content.startswith((b"%PDF", b"\x89PNG", b"\x1f\x8b")) or controls > allowed:
        raise WorkbenchError("This is not a text table or a workbook. Save the data as CSV, xlsx, xls or ods.")
    return controls


def _marked_controls(text: bytes, notes: list[Note]) -> bytes:
    """Replaces them instead of dropping them, which could join the digits of a damaged number."""
    present = [control for control in _CONTROLS if control in text]
    line = len(text[: min(map(text.index, present)) + 1].splitlines())
    notes.append(Note("control-characters", f"Control characters, the first in line {line:,}, are read as “\ufffd”."))
    for control in present:
        text = text.replace(bytes([control]), "\ufffd".encode())
    return text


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


def _repaired_utf8(content: bytes, notes: list[Note]) -> bytes | None:
    """Repairs UTF-8 to which another program added a few cp1252 characters."""
    text = content.decode(errors="surrogateescape")
    strays, sound = len(_STRAY.findall(text, 0, 1 << 20)), len(_UTF8_LETTER.findall(text, 0, 1 << 20))
    if sound <= 2 * strays and not content.startswith(codecs.BOM_UTF8):
        return None
    notes.append(Note("encoding", "The file is UTF-8 except for a few bytes, which are read as cp1252."))
    return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text).encode()


def _code_page(content: bytes, notes: list[Note]) -> str:
    words = [match[0] for match in islice(re.finditer(rb"[\x80-\xff][\x40-\xff]*", content), 2000)]
    sample = b" ".join(dict.fromkeys(word for word in words if len(word) < 1000))
    # Detectors misjudge a few accents among digits; other scripts show as runs of high bytes.
    foreign = re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|(\x83[\x40-\x96]){2}", sample)
    encoding = _detected(sample) if foreign else "cp1252"
    text = f"The file does not name its encoding and is read as {encoding}. If names look wrong, choose another"
    notes.append(Note("encoding", f"{text} (--encoding)."))
    return encoding


def _detected(sample: bytes) -> str:
    """If there is too little text to detect the encoding, asks the user, showing the text in each code page."""
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(CODE_PAGES)).best()
    if best and len(sample) > 200 and best.coherence > 0.2:
        return best.encoding
    choices = []
    for page in (*CODE_PAGES, "mac-roman"):
        with suppress(UnicodeError):
            choices.append(Choice(quoted(sample.decode(page)[:20]), f"--encoding {page}", {"encoding": page}))
    raise Ambiguous("The file does not name its encoding. Which of these looks correct?", "--encoding", choices)
