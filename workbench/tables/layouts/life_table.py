"""Life tables, which give the number of units in all, and leave the suspensions to be worked out."""

import numpy as np

from workbench.stats.arrays import Floats

TOTALS = ("inspected", "at_risk", "remaining")
"""The roles of a column of totals: units seen once, units running just before the row's time, and just after it."""
SURVIVOR_ROLES = ("suspended_time", "suspended_count", *TOTALS)
"""The roles of a column that gives the suspensions apart from the failures."""


def implied_suspensions(role: str, totals: Floats, failures: Floats) -> Floats:
    """The units last seen working at each row's time. A negative number shows that the role does not fit."""
    if role == "inspected":
        return totals - failures
    if role == "at_risk":
        return totals - failures - np.concatenate((totals[1:], np.zeros(1)))
    withdrawn = np.zeros(totals.size)
    withdrawn[1:] = totals[:-1] - failures[1:] - totals[1:]
    withdrawn[-1] += totals[-1]
    return withdrawn
