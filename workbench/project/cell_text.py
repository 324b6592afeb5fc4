"""The text of one cell, to a value and back."""

import math
import re
import unicodedata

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


def parse_number(text: str) -> float | None:
    """The finite number that one typed cell holds. None for text, and for 1,234, which reads two ways."""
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


def why_unreadable(column: str, text: str) -> str:
    shown = text if len(text) <= 40 else text[:40] + "…"
    if not text:
        return f"The {column} is missing. Type one, or delete the row."
    if column == "state":
        return f"“{shown}” is not a state. Type F (failed), S (suspended) or I (failed in an interval)."
    if _THOUSANDS.fullmatch(text.strip()):
        return f"“{shown}” reads two ways. Type {text.replace(',', '')} or {text.replace(',', '.')}."
    return f"“{shown}” is not a number. Type the {column} in digits, without a unit."


def full_precision(value: float) -> str:
    """The shortest text that reads back as the same number; blank for none."""
    return repr(float(value)).removesuffix(".0") if math.isfinite(value) else ""
