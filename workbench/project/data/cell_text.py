"""The text of one cell, to a value and back."""

import math
import re
import unicodedata

from workbench.formatting import excerpt
from workbench.project.data.number_format import localised, system_format
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED

COLUMNS = ("time", "state", "count", "start", "mode", "entry")

_FAILED = "f, fail, fails, failed, failure, failures, exact, event, dead, died, death, broken, uncensored, complete"
_SUSPENDED = (
    "s, c, r, rc, susp, suspend, suspended, suspension, cens, censor, censored, running, still running, right, "
    "right censored, rightcensored, r censored, survived, survivor, surviving, alive, working, operating, "
    "in service, unfailed, not failed, no failure, runout, run out, withdrawn"
)
_INTERVAL = "i, ic, interval, interval censored, intervalcensored, i censored"

LEFT_WORDS = frozenset(("l", "lc", "left", "left censored", "leftcensored", "l censored"))
"""Intervals that start at 0."""

STATE_WORDS = {
    **dict.fromkeys(_FAILED.split(", "), FAILED),
    **dict.fromkeys(_SUSPENDED.split(", "), SUSPENDED),
    **dict.fromkeys((*_INTERVAL.split(", "), *LEFT_WORDS), INTERVAL),
}

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|N/D|NV$|Н/Д|GETTING_DATA|[¡¿]?[A-ZА-Я/0]+[!?]|#{2,})|Err:\d{3}$")
_SPACES = str.maketrans("\xa0\u202f\u2009’", "   '")


def parse_number(text: str) -> float | None:
    """The finite number that one typed cell holds, in the system's format if it fits that."""
    system = system_format()
    if system and not text.isdigit():
        local = text.strip().replace("−", "-").translate(_SPACES)
        whole, mark, decimals = local.partition(system.decimal)
        if re.fullmatch(rf"[+-]?(\d*|[1-9]\d{{0,2}}([{system.group}]\d{{3}})+)", whole):
            number = whole.replace(system.group, "") + ("." if mark else "") + decimals
            return parse_plain(number) if _PLAIN.fullmatch(number) else parse_plain(text)
    return parse_plain(text)


def parse_plain(text: str) -> float | None:
    """The same on every system. None for text, and for 1,234, which reads two ways."""
    text = text.strip().replace("−", "-")
    thousands, decimal = _THOUSANDS.fullmatch(text), _DECIMAL_COMMA.fullmatch(text)
    if thousands and decimal:
        return None
    if thousands:
        text = text.replace(",", "")
    elif decimal:
        text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) and math.isfinite(float(text)) else None


def keyword(text: str) -> str:
    """A word without the differences of case, width and punctuation: Right-Censored. is right censored."""
    return " ".join(re.sub(r"(?<=\w)[-_](?=\w)", " ", unicodedata.normalize("NFKC", text)).lower().rstrip(". ").split())


def parse_state(text: str) -> int | None:
    return STATE_WORDS.get(keyword(text))


def is_error(text: str) -> bool:
    """Whether a spreadsheet wrote this for a formula that failed. The value is unknown, not absent."""
    return bool(_SPREADSHEET_ERROR.match(text.upper() if text.startswith("#n/") else text))


def why_unreadable(column: str, text: str) -> str:
    shown = excerpt(text)
    if not text:
        return f"The {column} is missing. Type one, or delete the row."
    if is_error(text):
        return f"“{shown}” is a spreadsheet's error. Correct its formula, or type the {column}."
    if column == "state":
        return f"“{shown}” is not a state. Type F (failed), S (suspended) or I (failed in an interval)."
    if _THOUSANDS.fullmatch(text.strip()) and system_format() is None:
        return f"“{shown}” reads two ways. Type {text.replace(',', '')} or {text.replace(',', '.')}."
    if parse_number(text) is not None:
        return f"“{shown}” could not be read when it was entered. Type it again."
    return f"“{shown}” is not a number. Type the {column} in digits, without a unit."


def full_precision(value: float) -> str:
    """`plain_precision` in the system's format, for the window and the clipboard."""
    return localised(plain_precision(value))


def plain_precision(value: float) -> str:
    """The shortest text that reads back as the same number, the same on every system; blank for none."""
    return repr(float(value)).removesuffix(".0") if math.isfinite(value) else ""
