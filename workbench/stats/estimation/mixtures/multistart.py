"""The hunt for a compound likelihood's optima, and their order of merit."""

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.estimation.mixtures import moves
from workbench.stats.estimation.mixtures.condensed_data import Columns
from workbench.stats.estimation.mixtures.parameterization import Layout
from workbench.stats.estimation.mixtures.soundness import in_order, lateness, redundant, spurious, unresolved
from workbench.stats.estimation.mixtures.starts import spread_starts
from workbench.stats.estimation.optimizer import Pulse, Summits, climb, noise

_STARTS_A_PART = 8
_OTHER_STARTS, _LAST_STARTS = 120, 160
_PARENTS, _BASES, _NEWCOMERS, _ROUNDS = 3, 4, 16, 3
_TOLERANCE, _STEPS = 1e-4, 35
_DISORDER = 2.0  # log-likelihood that an optimum must gain to be preferred with its parts out of order


def explore(layout: Layout, columns: Columns, pulse: Pulse) -> Summits:
    """Distinct optima, sound or not, the most likely first, each climbed only to near its top."""
    if layout.structure != "summation" or layout.parts == 1:
        count = _OTHER_STARTS if layout.parts > 1 else 12
        return _optima(layout, columns, spread_starts(layout, columns, count), pulse)
    found = _optima(layout, columns, spread_starts(layout, columns, _STARTS_A_PART * layout.parts), pulse)
    found = _rearranged(layout, columns, found, pulse)
    leader = by_merit(layout, columns, found).take(slice(1))
    if (redundant(layout, leader) | spurious(layout, columns, leader)).all():
        # The data hardly support so many parts, and a sound optimum, if there is one, is easy to pass by.
        more = _optima(layout, columns, spread_starts(layout, columns, _LAST_STARTS, seed=3), pulse)
        found = distinct(layout, columns, found.joined(more))
    return found


def _rearranged(layout: Layout, columns: Columns, found: Summits, pulse: Pulse) -> Summits:
    """Takes a part out of the leading optima, lets the rest settle and puts one back, for as long as that gains."""
    smaller = Layout("summation", layout.parts - 1, layout.unit, layout.max_shape)
    fresh = spread_starts(smaller, columns, 4 * smaller.parts)
    tried, best = np.empty(0), -np.inf
    for _ in range(_ROUNDS):
        leaders = by_merit(layout, columns, found).take(slice(_PARENTS))
        if not leaders.level.size or abs(leaders.level[0] - best) < 0.01:
            break
        best = leaders.level[0]
        # The highest of all may be unsound in one part only, and right in the others.
        parents = leaders.joined(found.take(slice(int(found.level[0] > best))))
        reduced = moves.without_one(layout, smaller, parents.points)
        bases = _optima(smaller, columns, reduced if tried.size else np.concatenate((reduced, fresh)), pulse)
        bases = by_merit(smaller, columns, bases).take(slice(_BASES))
        bases = bases.take(np.abs(bases.level[:, None] - tried).min(axis=1, initial=1) > 0.01)
        if not bases.level.size:
            break
        tried = np.concatenate((tried, bases.level))
        split = moves.with_one_split(smaller, layout, bases.points[:2])
        added = moves.with_one_added(smaller, layout, columns, bases.points, _NEWCOMERS)
        # Where every further part collapses, the honest answer is the smaller model, which this start stays on.
        doubled = moves.with_one_doubled(smaller, layout, bases.points[:1])
        children = _optima(layout, columns, np.concatenate((split, added, doubled)), pulse)
        found = distinct(layout, columns, found.joined(children))
    return found


def _optima(layout: Layout, columns: Columns, starts: Floats, pulse: Pulse) -> Summits:
    return distinct(layout, columns, climb(layout, columns, starts, pulse, _TOLERANCE, _STEPS, 0.2, stop_at_limit=True))


def distinct(layout: Layout, columns: Columns, summits: Summits) -> Summits:
    """Each optimum once, the most likely first, with its parts earliest first unless a hold ties them down."""
    summits = _renumbered(layout, summits.take(summits.level > -1e30))
    summits = summits.take(np.argsort(-summits.level, kind="stable"))
    level, log_shape = summits.level, unresolved(layout, columns, summits)[1][:, layout.shapes]
    same = np.abs(level[:, None] - level) < 0.003 + 10 * noise(columns)
    alike = np.abs(log_shape[:, None] - log_shape).max(axis=2) < 0.15
    spare = redundant(layout, summits)
    return summits.take(~np.tril(same & (alike | (spare[:, None] & spare)), -1).any(axis=1))


def _renumbered(layout: Layout, summits: Summits) -> Summits:
    loose, order = layout.exchangeable, np.tile(np.arange(layout.parts), (len(summits.level), 1))
    order[:, loose] = loose[np.argsort(lateness(layout, summits.points)[:, loose], axis=1, kind="stable")]
    points = summits.points.copy()
    for span in (layout.scales, layout.shapes, *[layout.logits] * (layout.structure == "summation")):
        points[:, span] = np.take_along_axis(points[:, span], order, axis=1)
    return summits._replace(points=points, failures=np.take_along_axis(summits.failures, order, axis=1))


def by_merit(layout: Layout, columns: Columns, summits: Summits) -> Summits:
    """Optima with no spurious part come first, each kind by its likelihood."""
    spare = redundant(layout, summits)
    merit = summits.level - _DISORDER * ~(in_order(layout, summits.points) | spare) - 0.003 * spare
    return summits.take(np.lexsort((-merit, spurious(layout, columns, summits))))
