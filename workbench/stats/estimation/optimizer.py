"""Damped Newton ascent from many points at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.estimation.mixtures.likelihood import Evaluation, evaluate
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData

Callback = Callable[[], None]
"""Called at every step, so that the caller can report progress or cancel."""

_LONGEST_MOVE = 0.8  # in z, ln β or a logit
_STUCK = 1e7  # damping


class Optima(NamedTuple):
    """Where climbs ended, one row each."""

    points: Floats
    loglik: Floats
    failures: Floats
    converged: Flags

    def take(self, rows: Flags | Ints | slice) -> "Optima":
        return Optima(self.points[rows], self.loglik[rows], self.failures[rows], self.converged[rows])

    def joined(self, other: "Optima") -> "Optima":
        return Optima._make(np.concatenate(pair) for pair in zip(self, other, strict=True))


def noise(stacked: StackedData) -> float:
    """How far rounding can move a log-likelihood, or the gain that its derivatives promise."""
    return 2e-15 * stacked.observations.units + 1e-12 * stacked.observations.failures


def maximize(
    space: ParameterSpace,
    stacked: StackedData,
    starts: Floats,
    callback: Callback,
    tolerance: float = 1e-8,
    steps: int = 400,
    damping: float = 0.05,
    stop_at_limit: bool = False,
) -> Optima:
    """Each climb ends within about `tolerance` of its top, or on request once it has settled against the limit on β."""
    points = space.confine(starts)
    here = evaluate(space, stacked, points)
    ends = Optima(points.copy(), here.loglik.copy(), here.failures.copy(), np.zeros(len(points), bool))
    rows, damp = np.arange(len(points)), np.full(len(points), damping)
    slack, steepest = noise(stacked), np.where(space.free, space.bounds[1], np.inf)[space.shapes]
    for remaining in range(steps, -1, -1):
        callback()
        plan = _plan(space, points, here, damp)
        step, curvature = plan.step, plan.curvature
        # Convergence is quadratic, so a last step this short needs no check.
        landing = (plan.reach < tolerance**0.25) & (plan.promise < 10 * tolerance**0.5 + slack)
        arrived = landing | (plan.promise < tolerance + slack)
        stopped = arrived | (damp > _STUCK) | (remaining == 0)
        if stop_at_limit:
            pressing = (points[:, space.shapes] >= steepest) & (here.gradient[:, space.shapes] > 0)
            stopped |= pressing.any(axis=1) & (plan.promise < 0.3)
        if stopped.any():
            # A climb that no step, however short, can improve is at the top as far as arithmetic can tell.
            arrived |= (damp > _STUCK) & (plan.promise < 1e-3 + 100 * slack + 1e-8 * np.abs(here.loglik))
            top = space.confine(points + plan.full_step * landing[:, None])
            reached = (top, here.loglik + plan.promise * landing, here.failures, arrived & (here.loglik > -1e30))
            for end, value in zip(ends, reached, strict=True):
                end[rows[stopped]] = value[stopped]
            going = ~stopped
            if not going.any():
                break
            rows, points, here = rows[going], points[going], here.take(going)
            damp, step, curvature = damp[going], step[going], curvature[going]
        tried = space.confine(points + step)
        there = evaluate(space, stacked, tried)
        gain = there.loglik - here.loglik  # a start at -inf has no gradient, and stopped above
        damp = np.where(gain > 0.25 * (step * here.gradient).sum(axis=1), damp / 3, damp)
        worse = gain <= 0
        if worse.any():
            damp[worse] = np.maximum(6 * damp, 2 * curvature)[worse]
            for new, old in zip((tried, *there), (points, *here), strict=True):
                new[worse] = old[worse]
        points, here = tried, there
    return ends


class _Plan(NamedTuple):
    step: Floats
    curvature: Floats  # along the step, in the units of the damping
    full_step: Floats  # Newton's, undamped
    reach: Floats  # its largest move
    promise: Floats  # its expected gain


def _plan(space: ParameterSpace, points: Floats, here: Evaluation, damping: Floats) -> _Plan:
    """Coordinates are scaled by the information that there would be if each failure's cause were known.

    A damping of 1 then gives about an EM step. Curvature of the wrong sign is turned over, which leads off saddles.
    """
    low, high = space.bounds
    movable = np.where(here.gradient > 0, points < high, points > low)
    shape = np.exp(points[:, space.shapes])
    natural = np.ones(points.shape)
    natural[:, space.scales] = shape
    if space.shifted:
        natural[:, space.gammas] = 3 * shape * np.exp(-points[:, space.scales])
    known = natural * natural * (here.failures @ space.evidence + 0.5)
    scale = movable / np.sqrt(np.maximum(known, np.abs(here.hessian.diagonal(axis1=1, axis2=2))))
    curvature, axes = np.linalg.eigh(here.hessian * scale[:, None] * scale[..., None])
    slope = (here.gradient * scale)[:, None] @ axes
    curvature = np.maximum(-curvature, 0.3 * curvature)[:, None] + 1e-10
    along = slope / np.concatenate((curvature + damping[:, None, None], curvature), axis=1)
    both = along @ axes.transpose(0, 2, 1) * scale[:, None]
    reach, rise = np.abs(both * natural[:, None]).max(axis=2), (along * slope).sum(axis=2)
    step = both[:, 0] / np.maximum(reach[:, :1] / _LONGEST_MOVE, 1)
    length = (along[:, 0] ** 2).sum(axis=1) + 1e-300
    return _Plan(step, rise[:, 0] / length, both[:, 1], reach[:, 1], rise[:, 1] / 2)
