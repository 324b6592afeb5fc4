"""Where the forecast's periods fall on the calendar, if that is known."""

import math
from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta

from workbench.formatting import number
from workbench.project.project import DataSet
from workbench.project.warranty.chart import Chart
from workbench.project.warranty.periods import DAYS_IN, MONTHS, MONTHS_IN
from workbench.stats.planning.forecast import Horizon

_DAYS_A_MONTH = 365.25 / 12


def _step(unit: str) -> str:
    return unit.strip().casefold().removesuffix("s")


def is_calendar_unit(unit: str) -> bool:
    """Hours are not one: they are usually hours of use."""
    return _step(unit) in MONTHS_IN | DAYS_IN


def own_date(dataset: DataSet) -> date | None:
    """The day on which the working units had their ages, where the data say so themselves."""
    if dataset.chart:
        calendar = dataset.chart.calendar
        return calendar.end(dataset.chart.now) if _step(dataset.unit) == calendar.step else None
    dating = dataset.sheet.dating
    return dating.as_of if dating and "installed" in dataset.sheet.headers else None


def _is_month_end(day: date) -> bool:
    return day.day == monthrange(day.year, day.month)[1]


def _months_after(day: date, months: float) -> date:
    """From the end of a month, whole months lead to the end of another."""
    whole = math.floor(months + 1e-9)
    year, month = divmod(12 * day.year + day.month - 1 + whole, 12)
    last = date(year, month + 1, monthrange(year, month + 1)[1])
    reached = last if _is_month_end(day) else last.replace(day=min(day.day, last.day))
    return reached + timedelta(round((months - whole) * _DAYS_A_MONTH))


@dataclass(frozen=True)
class Timeline:
    """Time is counted in the data's unit from the end of the day `today`."""

    unit: str
    today: date | None = None
    chart: Chart | None = None

    @staticmethod
    def of(dataset: DataSet, horizon: Horizon) -> "Timeline":
        """A forecast that runs off the calendar, or whose periods are shorter than a day, has no dates."""
        today = own_date(dataset) or dataset.settings.forecast.as_of
        dated = Timeline(dataset.unit, today, dataset.chart)
        if today and is_calendar_unit(dataset.unit):
            days = horizon.length * dated.days_a_unit
            if days >= 1 and days * horizon.periods < 365 * (9000 - today.year):
                return dated
        return Timeline(dataset.unit, None, dataset.chart)

    @property
    def days_a_unit(self) -> float:
        step = _step(self.unit)
        return DAYS_IN.get(step) or MONTHS_IN[step] * _DAYS_A_MONTH

    def day(self, elapsed: float) -> date | None:
        if not self.today:
            return None
        if _step(self.unit) in DAYS_IN:
            return self.today + timedelta(round(elapsed * self.days_a_unit))
        return _months_after(self.today, elapsed * MONTHS_IN[_step(self.unit)])

    def name(self, elapsed: float) -> str:
        """Of the moment so long from now: the chart's period or the month that it ends, or its date. Else blank."""
        day, whole = self.day(elapsed), elapsed == round(elapsed)
        chart = self.chart
        if chart and whole and abs(elapsed) < 1e4 and self.today in (None, chart.calendar.end(chart.now)):
            return chart.calendar.label(chart.now + round(elapsed))
        if day and whole and _step(self.unit) in MONTHS_IN and self.today and _is_month_end(self.today):
            return f"{MONTHS[day.month - 1]} {day.year}"
        return day.isoformat() if day else ""

    def names(self, horizon: Horizon) -> list[str]:
        """For the periods' ends, all in one style."""
        ends = horizon.ends.tolist()
        if horizon.length == round(horizon.length) and all(named := [self.name(end) for end in ends]):
            return named
        return [str(self.day(end)) if self.today else number(end, 10) for end in ends]
