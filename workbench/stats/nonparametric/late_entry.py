"""Risk sets that units join late, and Turnbull's estimate on them. Every function takes merged observations."""

import numpy as np

from workbench.stats.arrays import Floats, Ints, count_before, floats, merge_ties
from workbench.stats.data.observations import Observations


def at_risk_at(observations: Observations, time: Floats, just_after: bool = False) -> Floats:
    """The units that entered before each time and did not leave before it. An interval's units leave at its end."""
    return (
        observations.units_from_new
        + count_before(observations.entry, observations.entry_count, time, just_after)
        - count_before(observations.exact, observations.exact_count, time, just_after)
        - count_before(observations.suspended, observations.suspended_count, time, just_after)
        - count_before(observations.high, observations.interval_count, time, just_after)
    )


def cohort_size(observations: Observations, time: Floats, left: Floats) -> float:
    """The fewest units that, all starting together, could have supplied every risk set.

    `left` is 1 - rank / (N + 1) after each failure `time`. Out of this N, every failure adds at least 1 to the rank.
    """
    left_at_entry = np.append(1, left)[np.searchsorted(time, observations.entry, "right")]
    needed = (at_risk_at(observations, observations.entry, just_after=True) + 1) / left_at_entry - 1
    return max(observations.units_from_new, float(needed.max()))


def unwatched_ages(observations: Observations) -> tuple[Floats, Floats]:
    """The starts and ends of the stretches between entries in which no unit was at risk."""
    exits = np.sort(np.concatenate((observations.exact, observations.suspended, observations.high)))
    entry = observations.entry
    ends = entry[(at_risk_at(observations, entry) < 0.5) & (entry > exits[0])]
    return exits[np.searchsorted(exits, ends) - 1], ends


def turnbull_with_entries(observations: Observations) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """For each stretch that gets any probability: its start, end, failures, units at risk and fraction failed."""
    low = np.append(np.nextafter(observations.exact, -np.inf), observations.low)
    high = np.append(observations.exact, observations.high)
    count = np.append(observations.exact_count, observations.interval_count)
    lows, low_count = merge_ties(np.append(low, observations.suspended), np.append(count, observations.suspended_count))
    # Only a start followed at once by an end can carry probability, and an entry acts as an end (Frydman).
    ends = np.unique(np.append(high, observations.entry[observations.entry > lows[0]]))
    starts, earliest_end = np.unique(lows[np.searchsorted(lows, ends) - 1], return_index=True)
    ends = ends[earliest_end]
    covered = _covering(np.searchsorted(ends, low, "right"), np.searchsorted(ends, high, "right"), count, ends.size) > 0
    starts, ends = starts[covered], ends[covered]
    first, after = np.searchsorted(ends, low, "right"), np.searchsorted(ends, high, "right")

    entered_late = count_before(observations.entry, observations.entry_count, starts, inclusive=True)
    survivors = observations.units_from_new + entered_late - count_before(lows, low_count, starts, inclusive=True)
    # With no survivor the curve would end there. Only the last stretch may do that; an earlier one is given one.
    is_final = survivors[-1] == 0 and ends[-1] >= observations.longest_life
    open_ended = is_final & (after == ends.size)
    hazard = _maximise(first[~open_ended], after[~open_ended], count[~open_ended], np.maximum(survivors, 1))
    if is_final:
        hazard[-1] = np.inf

    cumulative = np.append(0, np.cumsum(hazard))
    left = np.maximum(np.exp(-cumulative), 1e-12)
    mass = left[:-1] * -np.expm1(-hazard)
    within = left[first] * -np.expm1(cumulative[first] - cumulative[after])
    failures = mass * _covering(first, after, count / within, ends.size)
    at_risk = np.maximum(failures / np.maximum(-np.expm1(-hazard), 1e-300), survivors + failures)
    at_risk = np.where(survivors == 0, failures, at_risk)
    kept = failures > 1e-5
    starts = np.where(starts == np.nextafter(ends, -np.inf), ends, starts)
    failed = np.where(np.isinf(hazard), 1, 1 - left[1:])
    return starts[kept], ends[kept], failures[kept], at_risk[kept], failed[kept]


def _covering(first: Ints, after: Ints, values: Floats, cells: int) -> Floats:
    """For each cell, the sum of the values of the intervals that hold it."""
    return floats(np.cumsum(np.bincount(first, values, cells + 1) - np.bincount(after, values, cells + 1))[:-1])


def _maximise(first: Ints, after: Ints, count: Floats, survivors: Floats) -> Floats:
    """Each cell's cumulative hazard, in which the likelihood is concave. EM and convex-minorant steps alternate."""
    from scipy.optimize import isotonic_regression

    cells = survivors.size

    def inside(hazard: Floats) -> Floats:
        cumulative = np.append(0, np.cumsum(hazard))
        return floats(cumulative[after] - cumulative[first])

    def log_likelihood(hazard: Floats) -> float:
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(count @ np.log(-np.expm1(-inside(hazard))) - survivors @ hazard)

    def summed(index: Ints, values: Floats) -> Floats:
        return floats(np.bincount(index, values, cells + 1)[1:])

    exposed = survivors + _covering(first, after, count, cells)
    hazard = np.maximum(_covering(first, after, count / (after - first), cells), 0) / exposed
    for _ in range(2000 if count.size else 0):
        gain = np.maximum(_covering(first, after, count / -np.expm1(-inside(hazard)), cells), 0) / exposed
        if gain.max() < 1 + 1e-7 and hazard @ np.abs(gain - 1) < 1e-7:
            break
        hazard = hazard * gain
        odds = 1 / np.expm1(np.minimum(inside(hazard), 600))
        pull, bend = count * odds, count * odds * (1 + odds)
        slope = summed(after, pull) - summed(first, pull) + np.diff(survivors, append=0)
        curvature = summed(after, bend) + summed(first, bend) + 1e-3
        cumulative = isotonic_regression(np.cumsum(hazard) + slope / curvature, weights=curvature).x
        target, loglik = np.diff(np.maximum(cumulative, 0), prepend=0), log_likelihood(hazard)
        for step in (1, 0.5, 0.25, 0.1, 0.01):
            trial = (1 - step) * hazard + step * target
            if log_likelihood(trial) > loglik:
                hazard = trial
                break
    return hazard
