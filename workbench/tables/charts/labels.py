"""The labels of a chart's periods: dates, months in several languages, quarters, weeks and numbers."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import pairwise
from typing import Literal

from workbench.project.warranty.periods import DAYS_IN, YEARS, Calendar, Step
from workbench.tables.cells.dates import date_of, full_year, is_date, read_dates
from workbench.tables.formats.cell_grid import CellColumn

_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari styczen ocak январь января",
    "february februar fevrier febrero febbraio fevereiro februari luty subat февраль февраля",
    "march marz maerz mrz mars marzo marco maart mrt marts marzec mart марта",
    "april avril abril aprile kwiecien nisan апрель апреля",
    "may mai mayo maggio maio mei maj mayıs mayis маи мая",
    "june juni juin junio giugno junho czerwiec haziran июнь июня",
    "july juli juillet julio luglio julho lipiec temmuz июль июля",
    "august aout agosto augustus augusti sierpien agustos августа",
    "september septembre septiembre settembre setembro wrzesien eylul сентябрь сентября",
    "october oktober octobre octubre ottobre outubro pazdziernik ekim октябрь октября",
    "november novembre noviembre novembro listopad kasım kasim ноябрь ноября",
    "december dezember decembre diciembre dicembre dezembro grudzien aralık aralik декабрь декабря",
)
_STEP_WORDS: dict[Step, str] = {
    "month": "month|months|mo|mis|mob|m|monat|monate|mois|mes|meses|mese|maand|месяц",
    "week": "week|weeks|wk|w|kw|woche|semaine|semana",
    "quarter": "quarter|quarters|qtr|quartal|trimestre",
    "year": "year|years|yr|jahr|annee|ano|anno",
    "day": "day|days|tag|jour|dia",
    "period": "period|periods|periode|periodo|p|age|alter|edad",
}
_YEAR, _GAP = r"((?:19|20|21)\d\d)", r"[-/.,' ]*"
_YEAR_MONTH = re.compile(rf"{_YEAR}(?:[-/.m年 ]+|(?=\d\d$))(\d\d?)月?")
_MONTH_YEAR = re.compile(rf"(\d\d?)[-/.]{_YEAR}")
_NAMED_MONTH = re.compile(rf"(?:(\d{{4}}|\d\d){_GAP})?([^\W\d_]{{3,}})\.?(?: de)?{_GAP}(\d{{4}}|\d\d|\(\d+\))?")
_QUARTER = re.compile(rf"(?:{_YEAR}{_GAP})?q([1-4])(?:{_GAP}(\d{{4}}|\d\d|\(\d+\)))?")
_WEEK = re.compile(rf"{_YEAR}{_GAP}k?w(\d\d?)")
_NUMBER = re.compile(r"([^\W\d_]*)[ _.]*(\d{1,4}) ?([^\W\d_]*)")
_AFFIXES = re.compile(r"^(returns?|returned|claims?|failures?)( in| at)?[ _:]+|[ _](returns?|claims?|in service)$")


@dataclass(frozen=True)
class Label:
    """`value` is a date's ordinal, 12 × year + month − 1 (the year being 0 for a name alone), or the number."""

    kind: Literal["date", "month", "name", "number"]
    value: int
    step: Step | None = None


def plain(text: str) -> str:
    """In lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text[:80].casefold().replace("’", "'"))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def step_named(text: str) -> Step | None:
    """The period that a header such as "Ship month" speaks of."""
    words = set(re.findall(r"[^\W\d_]+", plain(text)))
    return next((step for step, names in _STEP_WORDS.items() if words & set(names.split("|"))), None)


@cache
def _months() -> dict[str, int]:
    """By every beginning of three letters or more that only one month has."""
    found: dict[str, set[int]] = {}
    for month, names in enumerate(_MONTH_NAMES):
        for name in names.split():
            for size in range(3, len(name) + 1):
                found.setdefault(name[:size], set()).add(month)
    return {start: min(months) for start, months in found.items() if len(months) == 1}


def _in_year(month: int, year: str | None, step: Step = "month") -> Label | None:
    if not 0 <= month < 12:
        return None
    if not year or year.startswith("("):
        return Label("name", month + (12 * (int(year[1:-1]) - 1) if year else 0), step)
    return Label("month", 12 * full_year(year) + month, step) if full_year(year) in YEARS else None


def parse_label(text: str, date_order: str = "dmy") -> Label | None:
    words = _AFFIXES.sub("", plain(text))
    if match := _YEAR_MONTH.fullmatch(words):
        return _in_year(int(match[2]) - 1, match[1])
    if match := _MONTH_YEAR.fullmatch(words):
        return _in_year(int(match[1]) - 1, match[2])
    if match := re.fullmatch(r"(\d\d?)月", words):
        return _in_year(int(match[1]) - 1, None)
    if (match := _NAMED_MONTH.fullmatch(words)) and match[2] in _months() and not (match[1] and match[3]):
        return _in_year(_months()[match[2]], match[1] or match[3])
    if match := _QUARTER.fullmatch(words):
        return _in_year(3 * int(match[2]) - 3, match[1] or match[3], "quarter")
    if match := _WEEK.fullmatch(words):
        with suppress(ValueError):
            return Label("date", date.fromisocalendar(int(match[1]), int(match[2]), 1).toordinal(), "week")
    if re.fullmatch(_YEAR, words):
        return _in_year(0, words, "year")
    if match := _NUMBER.fullmatch(words):
        step = step_named(f"{match[1]} {match[3]}")
        return Label("number", int(match[2]), step) if step or not (match[1] or match[3]) else None
    if is_date(words):
        for order in (date_order, "dmy", "mdy"):
            if not math.isnan(day := read_dates(CellColumn.of([words]), order)[0]):
                return Label("date", date_of(day).toordinal())
    return None


def _month_of(label: Label) -> int:
    if label.kind != "date":
        return label.value
    day = date.fromordinal(label.value)
    return 12 * day.year + day.month - 1


def calendar_of(labels: Sequence[Label], hint: Step | None = None) -> Calendar:
    """The calendar whose period 0 is the first label's. `hint` is the step that a header names."""
    first = labels[0]
    if first.kind == "number":
        return Calendar("period", first.value)
    if first.kind == "date":
        gaps = [later - earlier for earlier, later in pairwise(sorted({label.value for label in labels}))]
        if first.step == "week" or (gaps and min(gaps) < 28):
            return Calendar("day" if min(gaps, default=7) < 7 else "week", first.value)
    stride = math.gcd(*(_month_of(label) - _month_of(first) for label in labels))
    step: Step = first.step or "month"
    if step == "month" and stride in (3, 12) and (len(labels) > 2 or hint != "month"):
        step = "quarter" if stride == 3 else "year"
    return Calendar(step, _month_of(first))


def period_of(label: Label, calendar: Calendar) -> int | None:
    """None if the label is not of the calendar's kind. A name alone stands for the first such month."""
    if (label.kind == "number") != (calendar.step == "period") or (calendar.step in DAYS_IN and label.kind != "date"):
        return None
    if calendar.step == "period" or calendar.step in DAYS_IN:
        return (label.value - calendar.origin) // calendar.stride
    month, dated = _month_of(label), calendar.start(0) is not None
    if label.kind != "name" and not dated:
        return None
    if label.kind == "name":
        months = month - calendar.origin % 12
        return (months if month >= 12 else months % 12) // calendar.stride
    return month // calendar.stride - calendar.origin // calendar.stride


def periods_of(labels: Sequence[Label], calendar: Calendar) -> list[int] | None:
    """Names without a year follow one another, forwards or, if most run that way, backwards."""
    found = [period_of(label, calendar) for label in labels]
    periods = [period for period in found if period is not None]
    if len(periods) < len(labels):
        return None
    if all(label.kind == "name" and label.value < 12 for label in labels):
        year = 12 // calendar.stride
        steps = [(later - earlier) % year for earlier, later in pairwise(periods)]
        backwards = 2 * steps.count(year - 1) > len(steps) and year > 2
        for place, step in enumerate(steps):
            periods[place + 1] = periods[place] + (-(-step % year) if backwards else step)
    return periods
