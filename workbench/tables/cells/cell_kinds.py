"""Classifies a cell's text as a number, a date, a missing value or a comment."""

import re

from workbench.project.data.cell_text import is_error
from workbench.tables.cells.dates import is_date
from workbench.tables.cells.numerals import parse_numeral

OPEN_ENDS = frozenset(("", "*", "-", ".", "na", "n/a", "nan", "null", "none", "inf", "+inf", "infinity", "∞"))
_GUARDED = re.compile(r"'*[=+\-@\t\r]")


def is_number(text: str) -> bool:
    return parse_numeral(text, ".") is not None


def is_value(text: str) -> bool:
    return is_number(text) or is_date(text)


def is_missing(text: str) -> bool:
    return text.lower() in OPEN_ENDS or text.lower() == "-inf" or is_error(text)


def is_comment(text: str) -> bool:
    return text.startswith(("#", "//", "```")) and not is_error(text)


def spreadsheet_text(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if _GUARDED.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _GUARDED.match(text) else text
