"""Which parts of an optimum are findings, and which are artefacts of an unbounded likelihood."""

import numpy as np

from workbench.stats.arrays import Flags, Floats
from workbench.stats.mixtures.climbing import Summits
from workbench.stats.mixtures.columns import Columns
from workbench.stats.mixtures.layout import Layout

_EMPTY = 0.5  # failures
_PAIR, _PAIR_SHAPE = 2.5, 6.0  # two failures or fewer under a part this steep are a spike
_FAILURES_AT_LIMIT = 10.0
_BODY = (-7.0, 2.3)  # z from 0.1% to 99.995% failed


def empty(summits: Summits) -> Flags:
    """By summit and part, as all of these tests are."""
    return summits.failures < _EMPTY


def on_limit(layout: Layout, points: Floats) -> Flags:
    low, high = (bound[layout.shapes] for bound in layout.bounds)
    log_shape = points[..., layout.shapes]
    return ((log_shape >= high) | (log_shape <= low)) & layout.free[layout.shapes]


def collapsed(layout: Layout, columns: Columns, summits: Summits) -> Flags:
    """The shape ran to its limit, or the part shrank onto two failures, one time or one inspection."""
    shape = np.exp(summits.points[:, layout.shapes])
    spike = (summits.failures < _PAIR) & (shape > _PAIR_SHAPE)
    shrunk = (spike | (_marks_in_body(layout, columns, summits.points) < 2)) & ~empty(summits)
    return on_limit(layout, summits.points) | (shrunk & layout.free[layout.shapes])


def clustered(layout: Layout, summits: Summits) -> Flags:
    """Too few failures for so steep a part: every sample has a handful that lie close together by chance."""
    needed = _FAILURES_AT_LIMIT * np.exp(summits.points[:, layout.shapes]) / layout.max_shape
    return np.asarray((summits.failures < needed) & ~empty(summits) & layout.free[layout.shapes])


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
    return np.triu(same, 1)


def _marks_in_body(layout: Layout, columns: Columns, points: Floats) -> Floats:
    """How many distinct failure or inspection times fall where the part's failures do. A slope needs two."""
    marks, log_scale, shape = columns.failure_marks, points[:, layout.scales], np.exp(points[:, layout.shapes])
    gamma = points[:, layout.gammas] if layout.shifted else 0.0
    reached = np.minimum(np.log(np.maximum(marks[-1] - gamma, 1e-300)), log_scale)
    start, end = (
        gamma + np.exp(np.minimum(x + z / shape, 700)) for x, z in zip((reached, log_scale), _BODY, strict=True)
    )
    return (np.searchsorted(marks, end) - np.searchsorted(marks, start)).astype(np.float64)


def lateness(layout: Layout, points: Floats) -> Floats:
    """What parts are numbered by: γ + η, but β among rival causes, where the flatter always strikes earlier."""
    if layout.structure in ("competing", "combined"):
        return points[:, layout.shapes]
    return np.exp(points[:, layout.scales]) + (points[:, layout.gammas] if layout.shifted else 0.0)


def in_order(layout: Layout, points: Floats) -> Flags:
    """By summit: the parts run from the earliest to the latest."""
    rising = np.diff(lateness(layout, points), axis=1) >= 0
    if layout.structure == "combined":
        rising[:, 0] = points[:, 0] <= points[:, 1:3].min(axis=1)
    return np.asarray(rising.all(axis=1))
