"""Which parts of an optimum are findings, and which are artefacts of the likelihood.

Tests of parts answer by summit (row) and part (column); `spurious`, `redundant` and `in_order` by summit.
"""

import numpy as np

from workbench.stats.arrays import Flags, Floats, Ints, floats
from workbench.stats.estimation.mixtures.condensed_data import Columns
from workbench.stats.estimation.mixtures.parameterization import Layout
from workbench.stats.estimation.optimizer import Summits
from workbench.stats.models.compound import MAX_SHAPE

_EMPTY = 0.5  # failures
_PAIR, _PAIR_SHAPE = 2.5, 6.0  # two failures or fewer under a part this steep are a spike
_FAILURES_AT_LIMIT = 24.0
_TAIL = 0.003  # failures expected on either side of a part's body
_ORDINARY_SHAPE = 12.0


def empty(summits: Summits) -> Flags:
    return summits.failures < _EMPTY


def on_limit(layout: Layout, points: Floats) -> Flags:
    low, high = (bound[layout.shapes] for bound in layout.bounds)
    log_shape = points[:, layout.shapes]
    return ((log_shape >= high) | (log_shape <= low)) & layout.free[layout.shapes]


def collapsed(layout: Layout, columns: Columns, summits: Summits) -> Flags:
    """The shape ran to its limit, or the part shrank onto two failures, one time or one inspection."""
    spike = (summits.failures < _PAIR) & (np.exp(summits.points[:, layout.shapes]) > _PAIR_SHAPE)
    first, beyond = _marks_in_body(layout, columns, summits)
    shrunk = (spike | (beyond - first < 2)) & ~empty(summits)
    return on_limit(layout, summits.points) | (shrunk & layout.free[layout.shapes])


def clustered(layout: Layout, summits: Summits) -> Flags:
    """Too few failures for so steep a part: every sample has a handful that lie close together by chance."""
    steepness = np.exp(summits.points[:, layout.shapes]) / max(layout.max_shape, MAX_SHAPE)
    few = summits.failures < _FAILURES_AT_LIMIT * steepness**2
    return np.asarray(few & ~empty(summits) & layout.free[layout.shapes])


def unresolved(layout: Layout, columns: Columns, summits: Summits) -> tuple[Flags, Floats]:
    """Parts that fit into two inspection intervals at an ordinary β, and the points with the least such β.

    Any steeper β is then as likely. The fault lies with the coarse inspections, and the part is real.
    """
    points = summits.points.copy()
    if not columns.seen.low.size:
        return np.zeros(summits.failures.shape, bool), points
    first, beyond = _marks_in_body(layout, columns, summits)
    marks = np.concatenate(([0.0], columns.failure_marks, [np.inf, np.inf]))
    gamma = points[:, layout.gammas] if layout.shifted else 0.0
    shape, (lowest, highest) = np.exp(points[:, layout.shapes]), _body(summits)
    with np.errstate(all="ignore"):
        before, mark, after = (np.log(np.maximum(marks[first + step] - gamma, 0)) for step in range(3))
        z = shape * (mark - points[:, layout.scales])
        least = np.clip(np.maximum((z - lowest) / (mark - before), (highest - z) / (after - mark)), 1, shape)
        found = (beyond - first == 1) & (least <= _ORDINARY_SHAPE) & (summits.failures >= _PAIR)
        # Two parts in the same two intervals cannot be told apart at all.
        confined = (beyond - first < 2) & ~empty(summits)
        found &= (confined[:, None] & (np.abs(first[:, None] - first[..., None]) < 2)).sum(axis=2) == 1
        found &= ~np.isin(marks[first + 1], columns.time[columns.exact])
        found &= layout.free[layout.shapes] & layout.free[layout.scales]
        points[:, layout.scales][found], points[:, layout.shapes][found] = (
            (mark - z / least)[found],
            np.log(least)[found],
        )
    return found, points


def _body(summits: Summits) -> tuple[Floats, Floats]:
    """The range of z outside which a part has practically no failures."""
    depth = np.log(np.maximum(summits.failures, 1) / _TAIL)
    return -depth, np.log(depth)


def _marks_in_body(layout: Layout, columns: Columns, summits: Summits) -> tuple[Ints, Ints]:
    """The span of the distinct failure and inspection times that fall in each part's body. A slope needs two."""
    marks, points = columns.failure_marks, summits.points
    log_scale, shape = points[:, layout.scales], np.exp(points[:, layout.shapes])
    gamma = points[:, layout.gammas] if layout.shifted else 0.0
    reached = np.minimum(np.log(np.maximum(marks[-1] - gamma, 1e-300)), log_scale)
    lowest, highest = _body(summits)
    start, end = gamma + np.exp(np.minimum((reached + lowest / shape, log_scale + highest / shape), 700))
    return np.searchsorted(marks, start), np.searchsorted(marks, end)


def twins(layout: Layout, points: Floats) -> Flags:
    """By summit and pair of parts, earlier first: the two act as one."""
    log_shape, log_scale = points[:, layout.shapes], points[:, layout.scales]
    alike = np.abs(log_shape[:, :, None] - log_shape[:, None]) < 0.03
    together = np.abs(log_scale[:, :, None] - log_scale[:, None]) * np.exp(log_shape)[:, None] < 0.05
    # Rival causes of one shape add up to one Weibull whatever their scales.
    rivals = layout.group_of[:, None] == layout.group_of
    same = alike & (rivals | (together & (layout.structure == "summation")))
    if layout.shifted:
        same &= points[:, layout.gammas, None] == points[:, None, layout.gammas]
    return np.asarray(np.triu(same, 1))


def artefacts(layout: Layout, columns: Columns, summits: Summits) -> Flags:
    """The parts that make an optimum unsound."""
    suspect = collapsed(layout, columns, summits) | clustered(layout, summits)
    return suspect & ~empty(summits) & ~unresolved(layout, columns, summits)[0]


def spurious(layout: Layout, columns: Columns, summits: Summits) -> Flags:
    return np.asarray(artefacts(layout, columns, summits).any(axis=1))


def redundant(layout: Layout, summits: Summits) -> Flags:
    """Fewer parts would do the same."""
    return np.asarray(empty(summits).any(axis=1) | twins(layout, summits.points).any(axis=(1, 2)))


def lateness(layout: Layout, points: Floats) -> Floats:
    """What parts are numbered by: γ + η, but β among rival causes, where the flatter always strikes earlier."""
    if layout.structure in ("competing", "combined"):
        return points[:, layout.shapes]
    return floats(np.exp(points[:, layout.scales]) + (points[:, layout.gammas] if layout.shifted else 0.0))


def in_order(layout: Layout, points: Floats) -> Flags:
    """The parts run from the earliest to the latest."""
    rising = np.diff(lateness(layout, points), axis=1) >= 0
    if layout.structure == "combined":
        rising[:, 0] = points[:, 0] <= points[:, 1:3].min(axis=1)
    return np.asarray(rising.all(axis=1))
