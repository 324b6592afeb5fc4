"""Ranks and plotting positions."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike

from workbench.caching import cached_property
from workbench.stats.arrays import Flags, Floats, Ints, count_before, floats, merge_ties
from workbench.stats.data.observations import Observations
from workbench.stats.nonparametric.late_entry import at_risk_at, cohort_size, turnbull_with_entries
from workbench.stats.nonparametric.turnbull import turnbull

RankRule = Literal["benard", "exact", "mean", "km"]
TieRule = Literal["each", "highest"]

MAX_POINTS = 2_000_000
"""Past this many failures, a run of ties is represented by evenly spaced points that carry weights."""

_LEAST_LEFT = 1e-12  # a long run of thin risk sets must not carry the points off the paper


class LifeModel(Protocol):
    """What the steps ask of a model."""

    def fraction_failed(self, time: ArrayLike) -> Floats: ...

    def log_reliability(self, time: ArrayLike) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Steps:
    """The observed fraction failed: one step at each distinct failure time or occupied interval.

    `rank` is the adjusted rank of a step's last failure. `failed` is Kaplan-Meier's estimate after the step,
    or Turnbull's. `start` equals `time` for an exact time.

    With late entry, `at_risk` is the size of each step's risk set, and ranks are out of the `units` that must have
    started for those sets to be left. Fractions are of the units that reached `since`, the earliest entry.
    """

    time: Floats
    start: Floats
    count: Floats
    rank: Floats
    failed: Floats
    units: float
    overlapping: bool = False
    at_risk: Floats | None = None
    since: float = -np.inf

    @cached_property
    def has_exact_ties(self) -> bool:
        return bool(((self.count > 1) & ~self.grouped).any())

    @property
    def is_conditional(self) -> bool:
        """No unit was watched from new."""
        return self.since > -np.inf

    def expected(self, model: LifeModel, time: ArrayLike) -> Floats:
        """The model's counterpart of `failed`."""
        if not self.is_conditional:
            return model.fraction_failed(time)
        with np.errstate(invalid="ignore"):
            fall = model.log_reliability(np.maximum(time, self.since)) - model.log_reliability(self.since)
        return np.where(np.isnan(fall), 1, 0.0 - np.expm1(fall))

    @cached_property
    def grouped(self) -> Flags:
        return self.start < self.time

    @cached_property
    def failed_before(self) -> Floats:
        return np.concatenate(([0.0], self.failed))[:-1]


@dataclass(frozen=True, eq=False)
class Points:
    """What is plotted, in rising order. `weight` is 1 unless a point stands for several."""

    time: Floats
    rank: Floats
    fraction: Floats
    weight: Floats
    units: float

    def __len__(self) -> int:
        return self.time.size

    def take(self, kept: slice | Flags) -> "Points":
        return Points(self.time[kept], self.rank[kept], self.fraction[kept], self.weight[kept], self.units)

    def after(self, time: float) -> "Points":
        return self.take(slice(int(np.searchsorted(self.time, time, "right")), None))


def rank_steps(observed: Observations) -> Steps:
    observations, units = observed.merged, observed.units
    if observations.entry.size and (_overlap(observations) or _entry_inside_interval(observations)):
        start, time, count, at_risk, failed = turnbull_with_entries(observations)
        units = float(np.max(at_risk / np.maximum(1 - np.append(0, failed[:-1]), _LEAST_LEFT)))
        return Steps(time, start, count, failed * units, failed, units, True, at_risk, observations.watched_since)
    if _overlap(observations):
        start, time, mass = turnbull(observations)
        failed = np.minimum(np.cumsum(mass), 1)
        return Steps(time, start, mass * units, failed * units, failed, units, overlapping=True)
    time, count, start = observations.exact, observations.exact_count, observations.exact
    if observations.high.size:
        time, count = merge_ties(
            np.concatenate((time, observations.high)), np.concatenate((count, observations.interval_count))
        )
        start = time.copy()
        start[np.searchsorted(time, observations.high)] = observations.low
    if observations.entry.size:
        return _product_limit(observations, time, start, count)
    so_far = np.cumsum(count)
    if not (time.size and observations.suspended.size and observations.suspended[0] < time[-1]):
        return Steps(time, start, count, so_far, so_far / units, units)
    withdrawn = count_before(observations.suspended, observations.suspended_count, time)
    at_risk = units - withdrawn - so_far + count
    # Johnson's recursion in closed form: N + 1 - rank shrinks by count / (at risk + 1) at each step.
    rank = -(units + 1) * np.expm1(np.cumsum(np.log1p(-count / (at_risk + 1))))
    with np.errstate(divide="ignore"):
        failed = -np.expm1(np.cumsum(np.log1p(-count / at_risk)))
    return Steps(time, start, count, rank, failed, units)


def _product_limit(observations: Observations, time: Floats, start: Floats, count: Floats) -> Steps:
    """Kaplan-Meier's estimate and Johnson's ranks, on risk sets that units join after their entries."""
    at_risk = at_risk_at(observations, time)
    left = np.maximum(np.cumprod(1 - count / (at_risk + 1)), _LEAST_LEFT)
    units = cohort_size(observations, time, left)
    # A risk set that fails whole would end the curve, whoever enters later. It counts as having had one survivor.
    emptied = (count == at_risk) & (time < observations.longest_life)
    with np.errstate(divide="ignore"):
        failed = -np.expm1(np.cumsum(np.log1p(-count / (at_risk + emptied))))
    failed[:-1] = np.minimum(failed[:-1], 1 - _LEAST_LEFT)
    rank = np.minimum((units + 1) * (1 - left), units)
    return Steps(time, start, count, rank, failed, units, False, at_risk, observations.watched_since)


def _entry_inside_interval(observations: Observations) -> bool:
    before_end = np.searchsorted(observations.entry, observations.high, "left")
    return bool((before_end > np.searchsorted(observations.entry, observations.low, "right")).any())


def _overlap(observations: Observations) -> bool:
    if not observations.low.size:
        return False
    exact_inside = np.searchsorted(observations.exact, observations.high, "left") > np.searchsorted(
        observations.exact, observations.low, "right"
    )
    zero_first = observations.exact.size and observations.exact[0] == 0 and observations.low[0] == -np.inf
    if zero_first:  # a failure at time 0 precedes the first inspection interval
        exact_inside[0] = np.searchsorted(observations.exact, observations.high[0]) > 1
    return bool((observations.low[1:] < observations.high[:-1]).any() or exact_inside.any())


def plotting_points(steps: Steps, rule: RankRule, ties: TieRule) -> Points:
    single = steps.grouped | (ties == "highest" or steps.overlapping)
    wanted = np.where(single, 1, steps.count)
    time, rank, failed, weight = steps.time, steps.rank, steps.failed, np.ones(wanted.size)
    per_unit = np.maximum(steps.count, 1)
    km_step = (failed - steps.failed_before) / per_unit
    if (wanted > 1).any():
        budget = np.inf if wanted.sum() <= MAX_POINTS else max(MAX_POINTS // 10 // int((wanted > 1).sum()), 1)
        shown = np.minimum(wanted, budget).astype(np.int64)
        step = np.repeat(np.arange(shown.size), shown)
        weight = (wanted / shown)[step]
        below_top = (np.cumsum(shown)[step] - np.arange(step.size) - 0.5) * weight - 0.5
        time, km_step = time[step], km_step[step]
        rank = rank[step] - below_top * (np.diff(rank, prepend=0) / per_unit)[step]
        failed = failed[step] - below_top * km_step
    fraction = failed - km_step / 2 if rule == "km" else position(rank, steps.units, rule)
    return Points(time, rank, fraction, weight, steps.units)


def position(rank: Floats, units: float, rule: RankRule) -> Floats:
    """The fraction failed at which a rank is plotted."""
    if rank.size and rank[0] < 1:  # Turnbull can give less than one unit, which the rules do not foresee
        return position(np.maximum(rank, 1), max(units, 1), rule) * np.minimum(rank, 1)
    if rule == "exact":
        # This limit is within 1e-9 of the median once a rank is 5,000 from both ends.
        median = (rank - 1 / 3) / (units + 1 / 3)
        near_end = np.minimum(rank, units - rank) < 5000
        median[near_end] = exact_rank(rank[near_end], units, 0.5)
        return median
    below, beyond = {"benard": (0.3, 0.4), "mean": (0.0, 1.0), "km": (0.5, 0.0)}[rule]
    return (rank - below) / (units + beyond)


def exact_rank(rank: ArrayLike, units: float, confidence: float) -> Floats:
    from scipy.special import betaincinv

    return floats(betaincinv(floats(rank), units - floats(rank) + 1, confidence))


def johnson_rank(rank: ArrayLike, units: float, confidence: float) -> Floats:
    """Johnson's 1971 approximation of `exact_rank`, for comparison with old reports only."""
    j = floats(rank)
    power = 1 + 0.45 * units ** (0.6 * confidence) * (j - 1) * (units - j) / max(units - 1, 1) ** 2
    with np.errstate(all="ignore"):
        e = j**-power
        mu = np.log(-np.expm1(e * np.log(confidence))) / np.log(-np.expm1(e * np.log(0.5)))
    return floats(1 - (1 - (j - 0.3) / (units + 0.4)) ** mu)


def thinned(x: Floats, y: Floats, cells: int) -> Ints:
    """Of points that rise in x and y, the last in each of `cells` stretches of the path, and the very first.

    Sparse tails keep all their points, and no point is dropped unless a neighbour stands in almost the same place.
    """
    if x.size <= cells:
        return np.arange(x.size)
    path = (x - x[0]) / (x[-1] - x[0] or 1) + (y - y[0]) / (y[-1] - y[0] or 1)
    return np.unique(np.append(np.searchsorted(path, np.linspace(0, path[-1], cells), "right") - 1, 0))
