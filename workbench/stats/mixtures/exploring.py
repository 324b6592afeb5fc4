"""The hunt for a compound likelihood's optima, and their order of merit."""

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.mixtures import moves
from workbench.stats.mixtures.climbing import Pulse, Summits, climb, noise
from workbench.stats.mixtures.columns import Columns
from workbench.stats.mixtures.layout import Layout
from workbench.stats.mixtures.soundness import in_order, redundant, spurious
from workbench.stats.mixtures.starts import renumbered, spread_starts

_STARTS_A_PART = 10
_OTHER_STARTS = 80
_PARENTS, _BASES, _NEWCOMERS, _ROUNDS = 3, 4, 9, 3
_TOLERANCE, _STEPS = 1e-4, 50
_DISORDER = 2.0  # log-likelihood that an optimum must gain to be preferred with its parts out of order


def explore(layout: Layout, columns: Columns, pulse: Pulse) -> Summits:
    """Distinct optima, sound or not, the most likely first."""
    if layout.structure != "summation" or layout.parts == 1:
        count = _OTHER_STARTS if layout.parts > 1 else 12
        return _optima(layout, columns, spread_starts(layout, columns, count), pulse)
    found = _optima(layout, columns, spread_starts(layout, columns, _STARTS_A_PART * layout.parts), pulse)
    smaller = Layout("summation", layout.parts - 1, layout.unit, layout.max_shape)
    tried, best = np.empty(0), -np.inf
    for _ in range(_ROUNDS):
        parents = by_merit(layout, columns, found).take(slice(_PARENTS))
        if not parents.level.size or parents.level[0] < best + 0.01:
            break
        best = parents.level[0]
        bases = _optima(smaller, columns, moves.without_one(layout, smaller, parents.points), pulse)
        bases = by_merit(smaller, columns, bases).take(slice(_BASES))
        bases = bases.take(np.abs(bases.level[:, None] - tried).min(axis=1, initial=1) > 0.01)
        if not bases.level.size:
            break
        tried = np.concatenate((tried, bases.level))
        split = moves.with_one_split(smaller, layout, bases.points[:2])
        added = moves.with_one_added(smaller, layout, columns, bases.points, _NEWCOMERS)
        found = distinct(layout, columns, found.joined(_optima(layout, columns, np.concatenate((split, added)), pulse)))
    return found


def _optima(layout: Layout, columns: Columns, starts: Floats, pulse: Pulse) -> Summits:
    return distinct(layout, columns, climb(layout, columns, starts, pulse, _TOLERANCE, _STEPS, damping=0.2))


def distinct(layout: Layout, columns: Columns, summits: Summits) -> Summits:
    """Each optimum once, the most likely first, with its parts earliest first unless a hold ties them down."""
    summits = summits.take(summits.level > -1e30)
    if not layout.shifted and layout.free.all():
        points, order = renumbered(layout, summits.points)
        summits = summits._replace(points=points, failures=np.take_along_axis(summits.failures, order, axis=1))
    summits = summits.take(np.argsort(-summits.level, kind="stable"))
    level, log_shape = summits.level, summits.points[:, layout.shapes]
    same = np.abs(level[:, None] - level) < 0.003 + 10 * noise(columns)
    alike = np.abs(log_shape[:, None] - log_shape).max(axis=2) < 0.15
    spare = redundant(layout, summits)
    return summits.take(~np.tril(same & (alike | (spare[:, None] & spare)), -1).any(axis=1))


def by_merit(layout: Layout, columns: Columns, summits: Summits) -> Summits:
    """Optima with no spurious part come first, each kind by its likelihood."""
    spare = redundant(layout, summits)
    merit = summits.level - _DISORDER * ~(in_order(layout, summits.points) | spare) - 0.003 * spare
    return summits.take(np.lexsort((-merit, spurious(layout, columns, summits))))
