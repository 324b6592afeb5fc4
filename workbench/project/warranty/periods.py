"""The calendar of a warranty chart."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

Step = Literal["day", "week", "month", "quarter", "year", "period"]

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
DAYS_IN = {"day": 1, "week": 7}
FIRST_YEAR = 1800
YEARS = range(FIRST_YEAR, 2200)
"""Those that a date may have."""


@dataclass(frozen=True)
class Calendar:
    """Equal periods, counted from 0. `origin` says which one is period 0.

    For months, quarters and years it is 12 × year + month − 1, with a year of 0 if none was given. For days and weeks
    it is the date's ordinal, and for plain periods their number.
    """

    step: Step = "period"
    origin: int = 1

    @staticmethod
    def monthly(year: int, month: int) -> "Calendar":
        return Calendar("month", 12 * year + month - 1)

    @property
    def unit(self) -> str:
        return f"{self.step}s"

    @property
    def stride(self) -> int:
        return (MONTHS_IN | DAYS_IN).get(self.step, 1)

    def shifted(self, periods: int) -> "Calendar":
        return replace(self, origin=self.origin + periods * self.stride)

    def start(self, period: int) -> date | None:
        """The period's first day, where the chart has dates."""
        at = self.shifted(period).origin
        if self.step in DAYS_IN:
            return date.fromordinal(at) if 0 < at <= date.max.toordinal() else None
        dated = self.step in MONTHS_IN and self.origin >= 12 * FIRST_YEAR and 12 <= at < 12 * 10_000
        return date(at // 12, at % 12 + 1, 1) if dated else None

    def end(self, period: int) -> date | None:
        """The period's last day."""
        following = self.start(period + 1)
        return following - timedelta(1) if following else None

    def label(self, period: int) -> str:
        """Such as Jun 2024, Q2 2024 or 2024-06-03. With no year given, the second June is Jun (2)."""
        at = self.shifted(period).origin
        if self.step not in MONTHS_IN:
            return str(self.start(period) or f"Period {at}")
        year, month = divmod(at, 12)
        if self.step == "year":
            return str(year)
        name = MONTHS[month] if self.step == "month" else f"Q{month // 3 + 1}"
        if self.origin >= 12 * FIRST_YEAR:
            return f"{name} {year}"
        turn = year - self.origin // 12 + 1
        return name if turn == 1 else f"{name} ({turn})"
