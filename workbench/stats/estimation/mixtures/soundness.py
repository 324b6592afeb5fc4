"""Which parts of an optimum are findings, and which are artefacts of the likelihood.

Tests of parts answer by optimum (row) and part (column); `spurious`, `redundant` and `in_order` by optimum. A part of
another family is as steep as the Weibull that it is like.
"""

import math

import numpy as np

from workbench.stats.arrays import Flags, Floats, Ints, floats
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.mixtures.stacked_samples import Stacked
from workbench.stats.estimation.mixtures.weibull_likeness import WEIBULL_MEDIAN
from workbench.stats.estimation.optimizer import Optima
from workbench.stats.models.compound import MAX_SHAPE

_EMPTY = 0.5  # failures
_PAIR, _PAIR_SHAPE = 2.5, 6.0  # two failures or fewer under a part this steep are a spike
_FAILURES_AT_LIMIT = 24.0
_TAIL = 0.003  # failures expected on either side of a part's body
_ORDINARY_SHAPE = 12.0


def empty(optima: Optima) -> Flags:
    return optima.failures < _EMPTY


def steepness(space: ParameterSpace, points: Floats) -> Floats:
    return np.exp(space.weibulls(points)[1])


def on_limit(space: ParameterSpace, optima: Optima) -> Flags:
    """A part on a linear axis may pass the limit on β if it has failures enough. If not, `at_limit` puts it there."""
    low, high = (bound[space.shapes] for bound in space.bounds)
    log_shape = optima.points[:, space.shapes]
    reached = (log_shape >= high) | (log_shape <= low)
    if not space.all_weibull:
        excess = space.weibulls(optima.points)[1] - math.log(space.max_shape)
        reached |= space.linear & ((np.abs(excess) < 1e-9) | ((excess > 0) & (optima.failures < _FAILURES_AT_LIMIT)))
    return reached & space.free[space.shapes]


def at_limit(space: ParameterSpace, stacked: StackedData, optima: Optima) -> Floats:
    """The points, with each collapsed part on a linear axis no steeper than the limit that stops any other part."""
    points, (log_scales, log_shapes) = optima.points.copy(), space.weibulls(optima.points)
    past = space.linear & collapsed(space, stacked, optima) & (log_shapes > math.log(space.max_shape))
    limit = np.full(log_shapes.shape, math.log(space.max_shape))
    same_medians = log_scales + WEIBULL_MEDIAN * (np.exp(-log_shapes) - np.exp(-limit))
    limited = space.points(same_medians, limit, np.ones(1))
    for span in (space.scales, space.shapes):
        points[:, span][past] = limited[:, span][past]
    return points


def collapsed(space: ParameterSpace, stacked: Stacked, optima: Optima) -> Flags:
    """The shape ran to its limit, or the part shrank onto two failures, one time or one inspection."""
    spike = (optima.failures < _PAIR) & (steepness(space, optima.points) > _PAIR_SHAPE)
    first, beyond = _marks_in_body(space, stacked, optima)
    shrunk = (spike | (beyond - first < 2)) & ~empty(optima)
    return on_limit(space, optima) | (shrunk & space.free[space.shapes])


def clustered(space: ParameterSpace, optima: Optima) -> Flags:
    """Too few failures for so steep a part: every sample has a handful that lie close together by chance."""
    of_limit = np.minimum(steepness(space, optima.points) / max(space.max_shape, MAX_SHAPE), 1)
    few = optima.failures < _FAILURES_AT_LIMIT * of_limit**2
    return np.asarray(few & ~empty(optima) & space.free[space.shapes])


def unresolved(space: ParameterSpace, stacked: StackedData, optima: Optima) -> tuple[Flags, Floats]:
    """Parts that fit into two inspection intervals at an ordinary β, and the points with the least such β.

    Any steeper β is then as likely. The fault lies with the coarse inspections, and the part is real.
    """
    points = optima.points.copy()
    if not stacked.observations.low.size:
        return np.zeros(optima.failures.shape, bool), points
    first, beyond = _marks_in_body(space, stacked, optima)
    marks = np.concatenate(([-np.inf], stacked.failure_marks, [np.inf, np.inf]))
    gamma = points[:, space.gammas] if space.shifted else 0.0
    shape, (lowest, highest) = np.exp(points[:, space.shapes]), _body(space, optima)
    one = np.exp(points[:, space.shapes] - space.weibulls(points)[1])  # the shape that is like a β of 1
    with np.errstate(all="ignore"):
        before, mark, after = (space.x_of(marks[first + step] - gamma) for step in range(3))
        z = shape * (mark - points[:, space.scales])
        least = np.clip(np.maximum((z - lowest) / (mark - before), (highest - z) / (after - mark)), one, shape)
        found = (beyond - first == 1) & (least <= _ORDINARY_SHAPE * one) & (optima.failures >= _PAIR)
        # Two parts in the same two intervals cannot be told apart at all.
        confined = (beyond - first < 2) & ~empty(optima)
        found &= (confined[:, None] & (np.abs(first[:, None] - first[..., None]) < 2)).sum(axis=2) == 1
        found &= ~np.isin(marks[first + 1], stacked.time[stacked.exact])
        found &= space.free[space.shapes] & space.free[space.scales]
        points[:, space.scales][found], points[:, space.shapes][found] = (
            (mark - z / least)[found],
            np.log(least)[found],
        )
    return found, points


def _body(space: ParameterSpace, optima: Optima) -> tuple[Floats, Floats]:
    """The range of z outside which a part has practically no failures."""
    depth = np.log(np.maximum(optima.failures, 1) / _TAIL)
    lowest, highest = -depth, np.log(depth)
    for part, family in enumerate(space.families):
        if not family.shape.exponential_hazard:
            tail = np.maximum(np.exp(-depth[:, part]), 1e-15)
            lowest[:, part], highest[:, part] = family.shape.quantile(tail), family.shape.quantile(1 - tail)
    return lowest, highest


def _marks_in_body(space: ParameterSpace, stacked: Stacked, optima: Optima) -> tuple[Ints, Ints]:
    """The span of the distinct failure and inspection times that fall in each part's body. A slope needs two."""
    points = optima.points
    log_scale, shape = points[:, space.scales], np.exp(points[:, space.shapes])
    gamma = points[:, space.gammas] if space.shifted else 0.0
    reached = np.minimum(space.x_of(np.maximum(stacked.last_mark - gamma, 1e-300)), log_scale)
    lowest, highest = _body(space, optima)
    start, end = gamma + space.time_of(np.array((reached + lowest / shape, log_scale + highest / shape)))
    return stacked.marks_before(start), stacked.marks_before(end)


def twins(space: ParameterSpace, points: Floats) -> Flags:
    """By optimum and pair of parts, earlier first: the two act as one."""
    log_shape, log_scale = points[:, space.shapes], points[:, space.scales]
    alike = np.abs(log_shape[:, :, None] - log_shape[:, None]) < 0.03
    together = np.abs(log_scale[:, :, None] - log_scale[:, None]) * np.exp(log_shape)[:, None] < 0.05
    # Rival causes of one shape add up to one Weibull whatever their scales.
    rivals = space.group_of[:, None] == space.group_of
    same = alike & (rivals | (together & (space.structure.is_mixture)))
    if not space.all_weibull:
        forms = [(family.shape, family.logarithmic) for family in space.families]
        same &= [[form == other for other in forms] for form in forms]
        same &= ~rivals | [family.shape.exponential_hazard for family in space.families]
    if space.shifted:
        same &= points[:, space.gammas, None] == points[:, None, space.gammas]
    return np.asarray(np.triu(same, 1))


def artefacts(space: ParameterSpace, stacked: StackedData, optima: Optima) -> Flags:
    """The parts that make an optimum unsound."""
    suspect = collapsed(space, stacked, optima) | clustered(space, optima)
    return suspect & ~empty(optima) & ~unresolved(space, stacked, optima)[0]


def spurious(space: ParameterSpace, stacked: StackedData, optima: Optima) -> Flags:
    return np.asarray(artefacts(space, stacked, optima).any(axis=1))


def redundant(space: ParameterSpace, optima: Optima) -> Flags:
    """Fewer parts would do the same."""
    return np.asarray(empty(optima).any(axis=1) | twins(space, optima.points).any(axis=(1, 2)))


def lateness(space: ParameterSpace, points: Floats) -> Floats:
    """What parts are numbered by: their medians, unless all are Weibull.

    Those go by γ + η, but by β among rival causes, where the flatter always strikes earlier.
    """
    if not space.all_weibull:
        return space.medians(points)
    if space.structure.has_competing_parts:
        return points[:, space.shapes]
    return floats(np.exp(points[:, space.scales]) + (points[:, space.gammas] if space.shifted else 0.0))


def in_order(space: ParameterSpace, points: Floats) -> Flags:
    """The parts run from the earliest to the latest."""
    late, apart = lateness(space, points), int(space.structure.first_part_stands_apart)
    rising = np.diff(late, axis=1) >= 0
    if not space.all_weibull:
        # Chance failures go on through wearout, so an exponential part in the middle may outlast the next.
        for part in range(1, space.parts - 1):
            if space.families[part].has_constant_hazard:
                rising[:, part] = late[:, part + 1] >= late[:, part - 1]
        # A flat early cause may have its median far beyond wearout's.
        if space.structure.has_competing_parts:
            rising |= (np.diff(steepness(space, points)[:, apart:], axis=1) >= 0).all(axis=1, keepdims=True)
    if apart:
        first = points[:, space.scales] if space.all_weibull else late
        rising[:, 0] = first[:, 0] <= first[:, 1:].min(axis=1)
    return np.asarray(rising.all(axis=1))


def misplaced(space: ParameterSpace, optima: Optima) -> Flags:
    """The families come in another order than the one that was asked for."""
    if not space.is_mixed:
        return np.zeros(optima.loglik.shape, bool)
    return ~in_order(space, optima.points) & ~redundant(space, optima)
