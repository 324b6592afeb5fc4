"""Edits of a warranty chart. Each gives a new chart, and shares the lots that it left alone."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date

from workbench.project.data.cell_text import parse_plain
from workbench.project.validation import require
from workbench.project.warranty.chart import MAX_PERIODS, SHIPPED, Chart, Count, Lot
from workbench.project.warranty.periods import Calendar
from workbench.stats.data.life_data import MAX_COUNT

_NOTHING = frozenset(("", "*", "-", "–", "—", ".", "na", "n/a", "nan"))
_GROUPED = re.compile(r"[1-9]\d{0,2}([,. '’\xa0\u202f])\d{3}(\1\d{3})*", re.ASCII)


def parse_count(text: str) -> Count:
    """A count is whole, so 1,200 and 1.200 are both thousands. Text that is no count stays as it is."""
    text = text.strip()
    if text.lower() in _NOTHING:
        return None
    value = parse_plain(re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text)
    return int(value) if value is not None and 0 <= value <= MAX_COUNT and value == int(value) else text


def empty_chart(today: date, lots: int = 6) -> Chart:
    """Monthly lots whose last returns came in the month that has just ended."""
    calendar = Calendar.monthly(today.year, today.month).shifted(-lots - 1)
    return Chart(calendar, lots + 1, tuple(Lot(period, None, (None,) * (lots + 1)) for period in range(lots)))


def _with_lot(chart: Chart, place: int, lot: Lot) -> Chart:
    return replace(chart, lots=(*chart.lots[:place], lot, *chart.lots[place + 1 :]))


def with_periods(chart: Chart, periods: int) -> Chart:
    """With blank periods added at the end, up to so many in all."""
    if periods <= chart.periods:
        return chart
    require(periods <= MAX_PERIODS, f"A warranty chart has at most {MAX_PERIODS:,} periods.")
    blanks = (None,) * (periods - chart.periods)
    return replace(chart, periods=periods, lots=tuple(replace(lot, returns=lot.returns + blanks) for lot in chart.lots))


def without_last_period(chart: Chart) -> Chart:
    """A lot that was shipped in it goes too."""
    lots = tuple(replace(lot, returns=lot.returns[:-1]) for lot in chart.lots if lot.period < chart.periods - 1)
    return replace(chart, periods=chart.periods - 1, lots=lots)


def with_new_lots(chart: Chart, count: int = 1) -> Chart:
    """Each is shipped a period after the one before."""
    first = max((lot.period for lot in chart.lots), default=-1) + 1
    chart = with_periods(chart, first + count)
    new = (Lot(period, None, (None,) * chart.periods) for period in range(first, first + count))
    return replace(chart, lots=(*chart.lots, *new))


def without_lots(chart: Chart, places: Collection[int]) -> Chart:
    return _trimmed(replace(chart, lots=tuple(lot for place, lot in enumerate(chart.lots) if place not in places)))


def leaving_out(chart: Chart, places: Collection[int], left_out: bool) -> Chart:
    lots = (replace(lot, left_out=left_out) if place in places else lot for place, lot in enumerate(chart.lots))
    return replace(chart, lots=tuple(lots))


def with_name(chart: Chart, place: int, name: str) -> Chart:
    return _with_lot(chart, place, replace(chart.lots[place], name=" ".join(name.split())))


def with_shipment(chart: Chart, place: int, period: int) -> Chart:
    """The lot's returns stay in their calendar periods."""
    require(chart.periods - period <= MAX_PERIODS, f"A warranty chart has at most {MAX_PERIODS:,} periods.")
    chart = _starting_at(chart, period) if period < 0 else with_periods(chart, period + 1)
    return _trimmed(_with_lot(chart, place, replace(chart.lots[place], period=max(period, 0))))


def _starting_at(chart: Chart, first: int) -> Chart:
    """Drops the periods before `first`, or adds blank ones if it is negative."""
    added, dropped = (None,) * max(-first, 0), max(first, 0)
    lots = (replace(lot, period=lot.period - first, returns=added + lot.returns[dropped:]) for lot in chart.lots)
    calendar = chart.calendar.shifted(first)
    return replace(chart, calendar=calendar, periods=chart.periods - first, lots=tuple(lots))


def _trimmed(chart: Chart) -> Chart:
    """Without the empty periods before the first shipment."""
    first = min((lot.period for lot in chart.lots), default=0)
    held = (at for lot in chart.lots for at, cell in enumerate(lot.returns[:first]) if cell)
    first = min(held, default=first)
    return _starting_at(chart, first) if first else chart


def with_texts(chart: Chart, cells: Iterable[tuple[int, int, str]]) -> Chart:
    """Types into (lot, period) cells, adding lots and periods as needed. The period SHIPPED is the lot's size."""
    counts = [(lot, period, parse_count(text)) for lot, period, text in cells]
    filled = [(lot, period) for lot, period, count in counts if count is not None]
    chart = with_periods(chart, max((period + 1 for _, period in filled), default=0))
    if (more := max((lot + 1 for lot, _ in filled), default=0) - len(chart.lots)) > 0:
        chart = with_new_lots(chart, more)
    typed: dict[int, dict[int, Count]] = {}
    for place, period, count in counts:
        if place < len(chart.lots):
            typed.setdefault(place, {})[period] = count
    lots = list(chart.lots)
    for place, changes in typed.items():
        returns = tuple(changes.get(period, cell) for period, cell in enumerate(lots[place].returns))
        lots[place] = replace(lots[place], shipped=changes.get(SHIPPED, lots[place].shipped), returns=returns)
    return replace(chart, lots=tuple(lots))
