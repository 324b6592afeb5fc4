"""Converts the various notations for an interval's ends to the sheet's time, state and start."""

import numpy as np

from workbench.stats.arrays import Flags, Floats
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED, States
from workbench.tables.layouts.states import LEFT, UNSTATED


def from_ends(
    low: Floats, high: Floats, open_high: Flags, stated: States, low_name: str
) -> tuple[Floats, States, Floats]:
    """Time, state and start. An open `low` is NaN. Ends that contradict the state are kept, to be flagged."""
    open_high = open_high | ((high == -1) & (low >= 0))  # WeibullR's sign for a suspension
    unstated = stated == UNSTATED
    state = stated.copy()
    state[unstated] = FAILED
    state[unstated & np.isnan(low) & ~np.isnan(high)] = LEFT
    state[(state == FAILED) & ((low < high) | (unstated & (low > high)))] = INTERVAL
    state[unstated & open_high & np.isfinite(low)] = SUSPENDED
    state[(state == INTERVAL) & np.isnan(low)] = LEFT

    # A suspension's time is the lower end if that is headed Lower, but the upper end if it is Last Inspected.
    last_inspected = "inspect" in low_name
    if "lower" in low_name:
        open_high |= (state == SUSPENDED) & (low > 0) & (low < high)
    one_ended = open_high & ((state == SUSPENDED) | (state == LEFT))
    time = np.where(one_ended, low, np.where(open_high, np.nan, high))
    spare = (low == time) | (low == 0) | ((low < time) & last_inspected)
    start = np.where((state != INTERVAL) & spare, np.nan, low)
    start[np.isneginf(start) & (time > 0)] = 0
    return time, state, start
