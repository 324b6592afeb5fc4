"""Which parts of an optimum are findings, and which are artefacts of the likelihood.

Tests of parts answer by optimum (row) and part (column); `spurious`, `redundant` and `in_order` by optimum.
"""

import numpy as np

from workbench.stats.arrays import Flags, Floats, Ints, floats
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.optimizer import Optima
from workbench.stats.models.compound import MAX_SHAPE

_EMPTY = 0.5  # failures
_PAIR, _PAIR_SHAPE = 2.5, 6.0  # two failures or fewer under a part this steep are a spike
_FAILURES_AT_LIMIT = 24.0
_TAIL = 0.003  # failures expected on either side of a part's body
_ORDINARY_SHAPE = 12.0


def empty(optima: Optima) -> Flags:
    return optima.failures < _EMPTY


def on_limit(space: ParameterSpace, points: Floats) -> Flags:
    low, high = (bound[space.shapes] for bound in space.bounds)
    log_shape = points[:, space.shapes]
    return ((log_shape >= high) | (log_shape <= low)) & space.free[space.shapes]


def collapsed(space: ParameterSpace, stacked: StackedData, optima: Optima) -> Flags:
    """The shape ran to its limit, or the part shrank onto two failures, one time or one inspection."""
    spike = (optima.failures < _PAIR) & (np.exp(optima.points[:, space.shapes]) > _PAIR_SHAPE)
    first, beyond = _marks_in_body(space, stacked, optima)
    shrunk = (spike | (beyond - first < 2)) & ~empty(optima)
    return on_limit(space, optima.points) | (shrunk & space.free[space.shapes])


def clustered(space: ParameterSpace, optima: Optima) -> Flags:
    """Too few failures for so steep a part: every sample has a handful that lie close together by chance."""
    steepness = np.exp(optima.points[:, space.shapes]) / max(space.max_shape, MAX_SHAPE)
    few = optima.failures < _FAILURES_AT_LIMIT * steepness**2
    return np.asarray(few & ~empty(optima) & space.free[space.shapes])


def unresolved(space: ParameterSpace, stacked: StackedData, optima: Optima) -> tuple[Flags, Floats]:
    """Parts that fit into two inspection intervals at an ordinary β, and the points with the least such β.

    Any steeper β is then as likely. The fault lies with the coarse inspections, and the part is real.
    """
    points = optima.points.copy()
    if not stacked.observations.low.size:
        return np.zeros(optima.failures.shape, bool), points
    first, beyond = _marks_in_body(space, stacked, optima)
    marks = np.concatenate(([0.0], stacked.failure_marks, [np.inf, np.inf]))
    gamma = points[:, space.gammas] if space.shifted else 0.0
    shape, (lowest, highest) = np.exp(points[:, space.shapes]), _body(optima)
    with np.errstate(all="ignore"):
        before, mark, after = (np.log(np.maximum(marks[first + step] - gamma, 0)) for step in range(3))
        z = shape * (mark - points[:, space.scales])
        least = np.clip(np.maximum((z - lowest) / (mark - before), (highest - z) / (after - mark)), 1, shape)
        found = (beyond - first == 1) & (least <= _ORDINARY_SHAPE) & (optima.failures >= _PAIR)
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


def _body(optima: Optima) -> tuple[Floats, Floats]:
    """The range of z outside which a part has practically no failures."""
    depth = np.log(np.maximum(optima.failures, 1) / _TAIL)
    return -depth, np.log(depth)


def _marks_in_body(space: ParameterSpace, stacked: StackedData, optima: Optima) -> tuple[Ints, Ints]:
    """The span of the distinct failure and inspection times that fall in each part's body. A slope needs two."""
    marks, points = stacked.failure_marks, optima.points
    log_scale, shape = points[:, space.scales], np.exp(points[:, space.shapes])
    gamma = points[:, space.gammas] if space.shifted else 0.0
    reached = np.minimum(np.log(np.maximum(marks[-1] - gamma, 1e-300)), log_scale)
    lowest, highest = _body(optima)
    start, end = gamma + np.exp(np.minimum((reached + lowest / shape, log_scale + highest / shape), 700))
    return np.searchsorted(marks, start), np.searchsorted(marks, end)


def twins(space: ParameterSpace, points: Floats) -> Flags:
    """By optimum and pair of parts, earlier first: the two act as one."""
    log_shape, log_scale = points[:, space.shapes], points[:, space.scales]
    alike = np.abs(log_shape[:, :, None] - log_shape[:, None]) < 0.03
    together = np.abs(log_scale[:, :, None] - log_scale[:, None]) * np.exp(log_shape)[:, None] < 0.05
    # Rival causes of one shape add up to one Weibull whatever their scales.
    rivals = space.group_of[:, None] == space.group_of
    same = alike & (rivals | (together & (space.structure.is_mixture)))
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
    """What parts are numbered by: γ + η, but β among rival causes, where the flatter always strikes earlier."""
    if space.structure.has_competing_parts:
        return points[:, space.shapes]
    return floats(np.exp(points[:, space.scales]) + (points[:, space.gammas] if space.shifted else 0.0))


def in_order(space: ParameterSpace, points: Floats) -> Flags:
    """The parts run from the earliest to the latest."""
    rising = np.diff(lateness(space, points), axis=1) >= 0
    if space.structure.first_part_stands_apart:
        rising[:, 0] = points[:, 0] <= points[:, 1:3].min(axis=1)
    return np.asarray(rising.all(axis=1))
