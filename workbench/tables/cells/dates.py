"""Parses dates in the common formats into spreadsheet serial numbers (days)."""

import math
import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

import numpy as np

from workbench.project.warranty.periods import YEARS
from workbench.stats.arrays import Floats
from workbench.tables.formats.cell_grid import CellColumn
from workbench.tables.options import DATE_ORDERS
from workbench.tables.outcome import Ambiguous, Choice, quoted

_EPOCH = datetime(1899, 12, 30)
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_CLOCK = r"(?:[t ,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|([+-])(\d\d):?(\d\d)?)?)?"
_SPELLINGS = {
    order: re.compile(pattern + _CLOCK, re.ASCII | re.IGNORECASE)
    for order, pattern in {
        "ymd": r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)",
        "either": r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)",
        "dmy": r"(\d\d?)[-/. ]*([a-z]{3})[a-z]*[-/., ]*(\d{4}|\d\d)",
        "mdy": r"([a-z]{3})[a-z]*[-/. ]+(\d\d?)[-/, ]+(\d{4}|\d\d)",
    }.items()
}
_SERIAL = re.compile(r"[1-7]\d{4}(\.\d*)?", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])", re.ASCII)
_PLACEHOLDER = re.compile(
    r"(0{8}|0+[-/.]0+[-/.]0+|(0001|1753|1899|[29]999)[-/.]\d\d[-/.]\d\d|1900[-/.]01[-/.]0[01]|99991231"
    r"|\d\d?[-/.]\d\d?[-/.](0001|1753|1899|[29]999)|0?[01][-/.]0?[01][-/.]1900)([T ](0?0:00|23:59)[:.\d]*)?",
    re.ASCII,
)


def is_placeholder(text: str) -> bool:
    """Whether this is what a database writes for no date, such as 9999-12-31 or 00.00.0000."""
    return bool(_PLACEHOLDER.fullmatch(text))


def are_compact_dates(texts: Sequence[str]) -> bool:
    """One number such as 20240630 may be a life; a column of nothing else is not."""
    return all(_COMPACT.fullmatch(text) or is_placeholder(text) for text in texts) and len(set(texts)) > 2


def day_number(day: date) -> float:
    return float((day - _EPOCH.date()).days)


def date_of(days: float) -> date:
    return (_EPOCH + timedelta(days)).date()


def full_year(digits: str) -> int:
    """Two digits mean a year from 1969 to 2068, as in POSIX."""
    year = int(digits)
    if len(digits) == 4:
        return year
    return year + (1900 if year >= 69 else 2000)


def is_date(text: str) -> bool:
    return 6 <= len(text) <= 45 and any(not math.isnan(_parse_date(text, order)) for order in DATE_ORDERS)


def read_dates(column: CellColumn, order: str) -> Floats:
    """NaN where a cell is not a date. A spreadsheet's serial number counts as one."""
    texts, codes = column.distinct
    return np.array([_read_date(text, order) for text in texts])[codes]


def _read_date(text: str, order: str) -> float:
    if _SERIAL.fullmatch(text):
        return float(text)
    if compact := _COMPACT.fullmatch(text):
        text = "-".join(compact.groups())
    return math.nan if is_placeholder(text) else _parse_date(text, order)


def date_order(columns: Sequence[CellColumn]) -> str:
    """Infers the order from an unambiguous date, such as 25/03/2024. Asks if there is none, or if they conflict."""
    texts = [text for column in columns for text in column.distinct[0] if _SPELLINGS["either"].fullmatch(text)]
    days = {order: np.array([_parse_date(text, order) for text in texts]) for order in DATE_ORDERS}
    valid = {order: ~np.isnan(found) for order, found in days.items()}
    proved = [order for order, other in (("dmy", "mdy"), ("mdy", "dmy")) if (valid[order] & ~valid[other]).any()]
    unsure = np.flatnonzero(valid["dmy"] & valid["mdy"] & (days["dmy"] != days["mdy"]))
    if len(proved) == 1 or not (unsure.size or proved):
        return proved[0] if proved else "dmy"
    at = int(unsure[0]) if unsure.size else 0
    raise Ambiguous(
        f"Day and month could be swapped in dates such as {quoted(texts[at])}. Which comes first?",
        "--date-order",
        [
            Choice(
                f"{name} ({date_of(days[order][at]):%d %B %Y})" if valid[order][at] else name,
                f"--date-order {order}",
                {"date_order": order},
            )
            for order, name in DATE_ORDERS.items()
        ],
    )


def _parse_date(text: str, order: str) -> float:
    for spelling, pattern in _SPELLINGS.items():
        if match := pattern.fullmatch(text):
            try:
                return _days(match, order if spelling == "either" else spelling)
            except ValueError:
                break
    return math.nan


def _days(match: re.Match[str], order: str) -> float:
    year, month, day = (match[order.index(part) + 1].lower() for part in "ymd")
    hour, minute, second, half, sign, zone_hours, zone_minutes = match.groups()[3:]
    hours = int(hour or 0)
    if half:
        hours %= 12
        if half.lower() == "pm":
            hours += 12
    month_number = int(month) if month.isdigit() else _MONTHS.index(month) + 1
    moment = datetime(full_year(year), month_number, int(day), hours, int(minute or 0))
    if moment.year not in YEARS:
        raise ValueError(year)
    zone = timedelta(hours=int(zone_hours or 0), minutes=int(zone_minutes or 0))
    if sign == "-":
        zone = -zone
    return (moment - _EPOCH - zone + timedelta(seconds=float(second or 0))) / timedelta(1)
