"""A calendar axis. Its positions are years, with every month a twelfth, so that 2025.5 is 1 July 2025."""

import math
from calendar import monthrange
from datetime import date

import numpy as np

from workbench.plotting.toolkit.scales import Scale
from workbench.plotting.toolkit.ticks import Rulings
from workbench.project.warranty.periods import MONTHS
from workbench.stats.arrays import floats

_LABEL_ROOM = 56  # points
_MONTH_STEPS = ((1, 1), (2, 1), (3, 1), (6, 1), (12, 3), (24, 12), (60, 12), (120, 24), (600, 120), (12_000, 1200))
_DAY_STEPS = (1, 2, 7, 14)


def end_of(day: date) -> float:
    return day.year + (day.month - 1 + day.day / monthrange(day.year, day.month)[1]) / 12


def _day_label(day: int, month: int) -> str:
    """Months are counted from the year 0."""
    return f"{day} {MONTHS[month % 12]} {month // 12 % 100:02}"


def _rulings(low: float, high: float, length: float) -> Rulings:
    """Each line marks the start of the day or the year that it is labelled with."""
    least = 12 * (high - low) * _LABEL_ROOM / length
    months = range(max(math.floor(12 * low), 12), min(math.ceil(12 * high), 12 * 9999) + 1)
    days = next((step for step in _DAY_STEPS if step >= 31 * least), None)
    if days and high - low < 0.24:  # under three months
        marks = {
            (month + day / size) / 12: _day_label(day + 1, month)
            for month in months
            for size in [monthrange(month // 12, month % 12 + 1)[1]]
            for day in range(0, size - days + 1, days)
        }
        shown = [position for position in marks if low <= position <= high]
        return Rulings(floats(shown), [marks[position] for position in shown], np.empty(0))
    step, fine = next((pair for pair in _MONTH_STEPS if pair[0] >= least), _MONTH_STEPS[-1])
    inside = np.array(months)
    inside = inside[(inside >= 12 * low) & (inside <= 12 * high)]
    coarse = inside[inside % step == 0]
    # With no day, the total at the end of October would stand over "Nov" and be read as November's.
    labels = [_day_label(1, month) if step < 12 else str(month // 12) for month in coarse.tolist()]
    return Rulings(floats(coarse / 12), labels, floats(inside[inside % fine == 0] / 12))


date_x = Scale(_rulings, reach=(1, 9999), allowed="a year, such as 2025 or 2025.5")
