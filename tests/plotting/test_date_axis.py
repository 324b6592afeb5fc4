"""The calendar axis of a forecast."""

from datetime import date

import numpy as np

from workbench.plotting.forecast.dates import date_x, end_of


def test_the_end_of_a_month_stands_over_the_first_day_of_the_next():
    rulings = date_x.rulings(end_of(date(2026, 1, 31)), end_of(date(2026, 11, 15)), 600)
    (at,) = np.flatnonzero(np.isclose(rulings.coarse, end_of(date(2026, 10, 31)), rtol=0))
    assert rulings.labels[at] == "1 Nov 26"
