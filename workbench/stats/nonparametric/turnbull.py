"""Turnbull's estimate of the fraction failed, for intervals that overlap."""

import numpy as np

from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.observations import Observations


def turnbull(observations: Observations) -> tuple[Floats, Floats, Floats]:
    """The start, the end and the probability of each stretch of time that gets any."""
    observations = observations.merged
    low = np.concatenate((np.nextafter(observations.exact, -np.inf), observations.suspended, observations.low))
    high = np.concatenate((observations.exact, np.full(observations.suspended.size, np.inf), observations.high))
    share = (
        np.concatenate((observations.exact_count, observations.suspended_count, observations.interval_count))
        / observations.units
    )
    lows, ends = np.unique(low), np.unique(high)
    # Only the innermost intervals, a start followed at once by an end, can carry probability.
    starts, earliest_end = np.unique(lows[np.searchsorted(lows, ends) - 1], return_index=True)
    ends = ends[earliest_end]
    mass = _maximise(np.searchsorted(ends, low, "right"), np.searchsorted(ends, high, "right"), share, ends.size)
    kept = (mass > 1e-7 / observations.units) & np.isfinite(ends)
    starts = np.where(starts == np.nextafter(ends, -np.inf), ends, starts)
    return starts[kept], ends[kept], mass[kept]


def _maximise(first: Ints, after: Ints, share: Floats, cells: int) -> Floats:
    """Alternates self-consistency steps with convex-minorant steps (Wellner and Zhan); the first alone crawls."""
    from scipy.optimize import isotonic_regression

    def summed(index: Ints, values: Floats) -> Floats:
        return np.bincount(index, values, cells + 1).astype(np.float64)

    def log_likelihood(cumulative: Floats) -> float:
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(share @ np.log(cumulative[after] - cumulative[first]))

    cumulative = np.linspace(0, 1, cells + 1)
    for _ in range(2000 if cells > 1 else 0):
        pull = share / (cumulative[after] - cumulative[first])
        gain = np.cumsum(summed(first, pull) - summed(after, pull))[:-1]
        if gain.max() < 1 + 1e-8:
            break
        cumulative = np.concatenate(([0], np.cumsum(np.diff(cumulative) * gain)))
        probability = cumulative[after] - cumulative[first]
        slope = (summed(after, share / probability) - summed(first, share / probability))[1:-1]
        curvature = (summed(after, share / probability**2) + summed(first, share / probability**2))[1:-1]
        inner = isotonic_regression(cumulative[1:-1] + slope / curvature, weights=curvature).x
        target = np.concatenate(([0], np.clip(inner, 0, 1), [1]))
        loglik = log_likelihood(cumulative)
        for step in (1, 0.5, 0.25, 0.1):
            trial = (1 - step) * cumulative + step * target
            if log_likelihood(trial) > loglik:
                cumulative = trial
                break
    return np.diff(cumulative)
