"""The search for a compound likelihood's optima, and their order of merit."""

import math

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.estimation.mixtures import moves
from workbench.stats.estimation.mixtures.likelihood import CompoundLikelihood, log_likelihoods_at
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.soundness import (
    at_limit,
    in_order,
    lateness,
    misplaced,
    redundant,
    spurious,
    unresolved,
)
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.mixtures.starts import spread_starts
from workbench.stats.estimation.optimizer import Callback, Optima, maximize
from workbench.stats.models.families import WEIBULL
from workbench.stats.models.structures import SUMMATION

_STARTS_A_PART = 8
_OTHER_STARTS, _LAST_STARTS = 120, 160
_PARENTS, _BASES, _NEWCOMERS, _ROUNDS = 3, 4, 16, 3
_TOLERANCE, _STEPS = 1e-4, 35
_DISORDER = 2.0  # log-likelihood that an optimum must gain to be preferred with its parts out of order


def explore(space: ParameterSpace, stacked: StackedData, callback: Callback) -> tuple[Optima, float]:
    """Distinct optima, sound or not, the most likely first, each found only roughly.

    With them comes the best log-likelihood that was met with one Weibull part fewer; NaN if none was tried.
    """
    if not space.structure.is_mixture or space.parts == 1:
        count = _OTHER_STARTS if space.parts > 1 else 12
        return rough_optima(space, stacked, spread_starts(space, stacked, count), callback), math.nan
    found = rough_optima(space, stacked, spread_starts(space, stacked, _STARTS_A_PART * space.parts), callback)
    found, fewer = _rearranged(space, stacked, found, callback)
    leader = by_merit(space, stacked, found).take(slice(1))
    if not space.all_weibull or (redundant(space, leader) | spurious(space, stacked, leader)).all():
        # The moves are made for Weibull parts. And where the data hardly support so many parts, a sound optimum, if
        # there is one, is easy to pass by.
        more = rough_optima(space, stacked, spread_starts(space, stacked, _LAST_STARTS, seed=3), callback)
        found = distinct(space, stacked, found.joined(more))
    return found, fewer


def _rearranged(space: ParameterSpace, stacked: StackedData, found: Optima, callback: Callback) -> tuple[Optima, float]:
    """Takes a part out of the leading optima, lets the rest settle and puts one back, for as long as that gains."""
    smaller = ParameterSpace(SUMMATION, (WEIBULL,) * (space.parts - 1), space.unit, space.max_shape)
    fresh = spread_starts(smaller, stacked, 4 * smaller.parts)
    tried, best = np.empty(0), -np.inf
    for _ in range(_ROUNDS):
        leaders = by_merit(space, stacked, found).take(slice(_PARENTS))
        if not leaders.loglik.size or abs(leaders.loglik[0] - best) < 0.01:
            break
        best = leaders.loglik[0]
        # The highest of all may be unsound in one part only, and right in the others.
        parents = leaders.joined(found.take(slice(int(found.loglik[0] > best))))
        reduced = moves.without_one(space, smaller, parents.points)
        bases = rough_optima(smaller, stacked, reduced if tried.size else np.concatenate((reduced, fresh)), callback)
        bases = by_merit(smaller, stacked, bases).take(slice(_BASES))
        bases = bases.take(np.abs(bases.loglik[:, None] - tried).min(axis=1, initial=1) > 0.01)
        if not bases.loglik.size:
            break
        tried = np.concatenate((tried, bases.loglik))
        split = moves.with_one_split(smaller, space, bases.points[:2])
        added = moves.with_one_added(smaller, space, stacked, bases.points, _NEWCOMERS)
        # Where every further part collapses, the honest answer is the smaller model, which this start stays on.
        doubled = moves.with_one_doubled(smaller, space, bases.points[:1])
        children = rough_optima(space, stacked, np.concatenate((split, added, doubled)), callback)
        found = distinct(space, stacked, found.joined(children))
    return found, float(tried.max()) if tried.size else math.nan


def rough_optima(space: ParameterSpace, stacked: StackedData, starts: Floats, callback: Callback) -> Optima:
    return distinct(
        space,
        stacked,
        maximize(
            CompoundLikelihood(space, stacked), starts, callback, _TOLERANCE, _STEPS, 0.2, ceilings=space.shape_ceilings
        ),
    )


def distinct(space: ParameterSpace, stacked: StackedData, optima: Optima) -> Optima:
    """Each optimum once, the most likely first, with its parts earliest first unless a hold ties them down."""
    optima = _renumbered(space, limited(space, stacked, optima.take(optima.loglik > -1e30)))
    optima = optima.take(np.argsort(-optima.loglik, kind="stable"))
    loglik, log_shape = optima.loglik, unresolved(space, stacked, optima)[1][:, space.shapes]
    same = np.abs(loglik[:, None] - loglik) < 0.003 + 10 * stacked.noise
    alike = np.abs(log_shape[:, None] - log_shape).max(axis=2) < 0.15
    spare = redundant(space, optima)
    return optima.take(~np.tril(same & (alike | (spare[:, None] & spare)), -1).any(axis=1))


def limited(space: ParameterSpace, stacked: StackedData, optima: Optima) -> Optima:
    """Collapsed parts on a linear axis are brought back to the limit on β, so that they gain no more than others."""
    if not space.linear.any():
        return optima
    points, loglik = at_limit(space, stacked, optima), optima.loglik.copy()
    if (moved := (points != optima.points).any(axis=1)).any():
        loglik[moved] = log_likelihoods_at(space, stacked, points[moved])
    return optima._replace(points=points, loglik=loglik)


def _renumbered(space: ParameterSpace, optima: Optima) -> Optima:
    order, late = np.tile(np.arange(space.parts), (len(optima.loglik), 1)), lateness(space, optima.points)
    for loose in space.exchangeable:
        order[:, loose] = loose[np.argsort(late[:, loose], axis=1, kind="stable")]
    points = optima.points.copy()
    spans = [space.scales, space.shapes]
    if space.structure.is_mixture:
        spans.append(space.logits)
    for span in spans:
        points[:, span] = np.take_along_axis(points[:, span], order, axis=1)
    return optima._replace(points=points, failures=np.take_along_axis(optima.failures, order, axis=1))


def by_merit(space: ParameterSpace, stacked: StackedData, optima: Optima) -> Optima:
    """Optima with no spurious part come first, and among them those with the families in order; then the likeliest."""
    spare = redundant(space, optima)
    merit = optima.loglik - _DISORDER * ~(in_order(space, optima.points) | spare) - 0.003 * spare
    return optima.take(np.lexsort((-merit, misplaced(space, optima), spurious(space, stacked, optima))))
