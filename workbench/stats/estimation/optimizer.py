"""The optimiser of every likelihood with exact derivatives: Newton's method.

`maximize` takes any smooth objective, from many starts at once. `maximize_pair` is its fast path for the two
coordinates of a single distribution, in plain floats; it hands over to `maximize` where the objective is not concave.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from workbench.progress import Progress
from workbench.stats.arrays import Flags, Floats, Ints

Callback = Callable[[], None]
"""Called at every step, so that the caller can report progress or cancel."""

_LONGEST_MOVE = 0.8  # in natural units
_STUCK = 1e7  # damping


def no_callback() -> None:
    """For a caller who is not watching."""


def reporting_steps(progress: Progress, left: float) -> Callback:
    """For work of unknown length: each step leaves this share of what was left to do."""
    steps = itertools.count()
    return lambda: progress(1 - left ** next(steps))


class Evaluation(NamedTuple):
    """One row a point. `failures` is the number that each part of the model is expected to have caused."""

    loglik: Floats
    gradient: Floats
    hessian: Floats
    failures: Floats

    def take(self, rows: Flags | Ints) -> "Evaluation":
        return Evaluation(*(array[rows] for array in self))


class Optima(NamedTuple):
    """Where the starts ended, one row each."""

    points: Floats
    loglik: Floats
    failures: Floats
    converged: Flags

    def take(self, rows: Flags | Ints | slice) -> "Optima":
        return Optima(self.points[rows], self.loglik[rows], self.failures[rows], self.converged[rows])

    def joined(self, other: "Optima") -> "Optima":
        return Optima._make(np.concatenate(pair) for pair in zip(self, other, strict=True))


class Objective(Protocol):
    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """The lowest and highest value of each coordinate; they are equal for a held one."""

    @property
    def noise(self) -> float:
        """How far rounding can move the objective, or the gain that its derivatives promise."""

    def evaluate(self, points: Floats, rows: Ints) -> Evaluation:
        """-inf with no gradient where it is not defined. `rows` tells which start each point came from."""

    def scales(self, points: Floats, here: Evaluation) -> tuple[Floats, Floats]:
        """For each coordinate, the natural units in one of its own, and about how much information it has."""


def maximize(
    objective: Objective,
    starts: Floats,
    callback: Callback = no_callback,
    tolerance: float = 1e-8,
    steps: int = 400,
    damping: float = 0.05,
    ceilings: Floats | None = None,
) -> Optima:
    """Each start ends within about `tolerance` of a maximum, or once it has settled against one of the `ceilings`."""
    (low, high), noise = objective.bounds, objective.noise

    def confined(points: Floats) -> Floats:
        return np.minimum(np.maximum(points, low), high)

    points, rows, damp = confined(starts), np.arange(len(starts)), np.full(len(starts), damping)
    here = objective.evaluate(points, rows)
    ends = Optima(points.copy(), here.loglik.copy(), here.failures.copy(), np.zeros(len(points), bool))
    for remaining in range(steps, -1, -1):
        callback()
        newton = _newton_step(objective, points, here, damp)
        step, curvature = newton.damped, newton.curvature
        # Convergence is quadratic, so a last step this short needs no check.
        landing = (newton.reach < tolerance**0.25) & (newton.promise < 10 * tolerance**0.5 + noise)
        arrived = landing | (newton.promise < tolerance + noise)
        stopped = arrived | (damp > _STUCK) | (remaining == 0)
        if ceilings is not None:
            stopped |= ((points >= ceilings) & (here.gradient > 0)).any(axis=1) & (newton.promise < 0.3)
        if stopped.any():
            # A point that no step, however short, can improve is a maximum as far as arithmetic can tell.
            arrived |= (damp > _STUCK) & (newton.promise < 1e-3 + 100 * noise + 1e-8 * np.abs(here.loglik))
            last = confined(points + newton.full * landing[:, None])
            reached = (last, here.loglik + newton.promise * landing, here.failures, arrived & (here.loglik > -1e30))
            for end, value in zip(ends, reached, strict=True):
                end[rows[stopped]] = value[stopped]
            going = ~stopped
            if not going.any():
                break
            rows, points, here = rows[going], points[going], here.take(going)
            damp, step, curvature = damp[going], step[going], curvature[going]
        tried = confined(points + step)
        there = objective.evaluate(tried, rows)
        gain = there.loglik - here.loglik  # a start at -inf has no gradient, and stopped above
        damp = np.where(gain > 0.25 * (step * here.gradient).sum(axis=1), damp / 3, damp)
        worse = gain <= 0
        if worse.any():
            damp[worse] = np.maximum(6 * damp, 2 * curvature)[worse]
            for new, old in zip((tried, *there), (points, *here), strict=True):
                new[worse] = old[worse]
        points, here = tried, there
    return ends


class _NewtonStep(NamedTuple):
    damped: Floats
    curvature: Floats  # along the damped step, in the units of the damping
    full: Floats
    reach: Floats  # the full step's largest move
    promise: Floats  # its expected gain


def _newton_step(objective: Objective, points: Floats, here: Evaluation, damping: Floats) -> _NewtonStep:
    """Coordinates are scaled by their information. Curvature of the wrong sign is turned over, to lead off saddles."""
    low, high = objective.bounds
    movable = np.where(here.gradient > 0, points < high, points > low)
    natural, information = objective.scales(points, here)
    scale = movable / np.sqrt(np.maximum(information, np.abs(here.hessian.diagonal(axis1=1, axis2=2))))
    curvature, axes = np.linalg.eigh(here.hessian * scale[:, None] * scale[..., None])
    slope = (here.gradient * scale)[:, None] @ axes
    curvature = np.maximum(-curvature, 0.3 * curvature)[:, None] + 1e-10
    along = slope / np.concatenate((curvature + damping[:, None, None], curvature), axis=1)
    both = along @ axes.transpose(0, 2, 1) * scale[:, None]
    reach, rise = np.abs(both * natural[:, None]).max(axis=2), (along * slope).sum(axis=2)
    step = both[:, 0] / np.maximum(reach[:, :1] / _LONGEST_MOVE, 1)
    length = (along[:, 0] ** 2).sum(axis=1) + 1e-300
    return _NewtonStep(step, rise[:, 0] / length, both[:, 1], reach[:, 1], rise[:, 1] / 2)


class Derivatives(NamedTuple):
    """A log-likelihood with its first and second derivatives in two coordinates, a and b."""

    loglik: float
    a: float
    b: float
    aa: float
    ab: float
    bb: float

    @property
    def is_concave(self) -> bool:
        """As far as rounding can tell."""
        slack = 1e-6 * (abs(self.aa) + abs(self.bb)) + 1e-9
        return max(self.aa, self.bb) <= slack and (self.aa - slack) * (self.bb - slack) >= self.ab * self.ab


class Optimum(NamedTuple):
    a: float
    b: float
    value: Derivatives


def maximize_pair(
    value_at: Callable[[float, float], Derivatives], start: Optimum, free: tuple[bool, bool], failures: float
) -> Optimum | None:
    """None if there is no finite maximum. The tolerance is in proportion to the `failures`."""
    a, b, here = start
    if not here.loglik > -math.inf:
        return None
    for _ in range(300):
        if not here.is_concave:
            return _by_general_method(_PairObjective(value_at, np.array([a, b]), np.array(free), failures))
        step_a, step_b = _pair_step(here, *free)
        promise = step_a * here.a + step_b * here.b
        if promise < 1e-9 * min(failures, 1e3) and abs(step_a) + abs(step_b) < 1e-3 * (1 + abs(a) + b):
            # Convergence is quadratic, so this last step needs no check.
            return Optimum(a + step_a, b + step_b, here._replace(loglik=here.loglik + promise / 2))
        length = min(1.0, 10 * (1 + abs(a) + b) / (abs(step_a) + abs(step_b)))
        floor = here.loglik - 1e-13 * abs(here.loglik)
        while (trial := value_at(a + length * step_a, b + length * step_b)).loglik < floor:
            length /= 2
            if length < 1e-12:
                return None
        a, b, here = a + length * step_a, b + length * step_b, trial
    return None


def _pair_step(at: Derivatives, free_a: bool, free_b: bool) -> tuple[float, float]:
    aa, bb = min(at.aa, -1e-200), min(at.bb, -1e-200)
    determinant = aa * bb - at.ab * at.ab
    if free_a and free_b and determinant > 1e-14 * aa * bb:
        return (at.ab * at.b - bb * at.a) / determinant, (at.ab * at.a - aa * at.b) / determinant
    return -at.a / aa if free_a else 0.0, -at.b / bb if free_b else 0.0


@dataclass(frozen=True, eq=False)
class _PairObjective:
    value_at: Callable[[float, float], Derivatives]
    start: Floats
    free: Flags
    failures: float

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return np.where(self.free, -np.inf, self.start), np.where(self.free, np.inf, self.start)

    @property
    def noise(self) -> float:
        return 1e-12 * self.failures

    def evaluate(self, points: Floats, rows: Ints) -> Evaluation:
        values = np.array([self.value_at(a, b) for a, b in points.tolist()])
        hessian = values[:, [3, 4, 4, 5]].reshape(-1, 2, 2)
        return Evaluation(values[:, 0], values[:, 1:3], hessian, np.full((len(points), 1), self.failures))

    def scales(self, points: Floats, here: Evaluation) -> tuple[Floats, Floats]:
        return 1 / (1 + np.abs(points)), np.ones(points.shape)


def _by_general_method(objective: _PairObjective) -> Optimum | None:
    found = maximize(objective, objective.start[None], tolerance=1e-12)
    a, b = found.points[0].tolist()
    value = objective.value_at(a, b)
    # On a slope that only levels off, the full step stays long.
    step_a, step_b = _pair_step(value, *objective.free.tolist())
    settled = abs(step_a) + abs(step_b) < 1e-3 * (1 + abs(a) + abs(b))
    return Optimum(a, b, value) if found.converged[0] and settled else None
