"""Damped Newton ascent from many points at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.mixtures.columns import Columns
from workbench.stats.mixtures.derivatives import Value, evaluate
from workbench.stats.mixtures.layout import Layout

Pulse = Callable[[], None]
"""Called at every step, so that the caller can report progress or cancel."""

_LONGEST_MOVE = 1.5  # in z, ln β or a logit


class Summits(NamedTuple):
    """Where climbs ended, one row each."""

    points: Floats
    level: Floats
    failures: Floats
    converged: Flags

    def take(self, rows: Flags | Ints | slice) -> "Summits":
        return Summits(self.points[rows], self.level[rows], self.failures[rows], self.converged[rows])

    def joined(self, other: "Summits") -> "Summits":
        return Summits._make(np.concatenate(pair) for pair in zip(self, other, strict=True))


def noise(columns: Columns) -> float:
    """How far rounding can move a log-likelihood."""
    return 2e-15 * columns.seen.units + 1e-14 * columns.seen.failures


def climb(
    layout: Layout,
    columns: Columns,
    starts: Floats,
    pulse: Pulse,
    tolerance: float = 1e-7,
    steps: int = 300,
    damping: float = 0.05,
) -> Summits:
    """Each climb ends when a full Newton step promises less than `tolerance`."""
    points = layout.confine(starts)
    here = evaluate(layout, columns, points)
    ends = Summits(points.copy(), here.level.copy(), here.failures.copy(), np.zeros(len(points), bool))
    rows, damp = np.arange(len(points)), np.full(len(points), damping)
    slack = noise(columns)
    for remaining in range(steps, -1, -1):
        pulse()
        step, promise = _steps(layout, points, here, damp)
        arrived = promise < tolerance + slack
        stopped = arrived | (damp > 1e7) if remaining else np.ones(len(rows), bool)
        if stopped.any():
            done, going = rows[stopped], ~stopped
            ends.points[done], ends.level[done] = points[stopped], here.level[stopped]
            # A climb that no step, however short, can improve is at the top as far as arithmetic can tell.
            arrived |= (damp > 1e7) & (promise < 1e-3 + 100 * slack)
            ends.failures[done], ends.converged[done] = here.failures[stopped], arrived[stopped]
            if not going.any():
                break
            rows, points, here, damp, step = rows[going], points[going], here.take(going), damp[going], step[going]
        tried = layout.confine(points + step)
        there = evaluate(layout, columns, tried)
        with np.errstate(invalid="ignore"):
            gain = there.level - here.level
        worse = ~(gain > 0)
        good = gain > 0.25 * (step * here.gradient).sum(axis=1)
        damp = np.where(worse, np.maximum(damp * 6, 1e-4), np.where(good, damp / 5, damp))
        if worse.any():
            for new, old in zip((tried, *there), (points, *here), strict=True):
                new[worse] = old[worse]
        points, here = tried, there
    ends.converged[ends.level < -1e30] = False
    return ends


def _steps(layout: Layout, points: Floats, here: Value, damping: Floats) -> tuple[Floats, Floats]:
    """The next steps, and the gain that an undamped one promises.

    Coordinates are scaled by the information there would be if each failure's cause were known, so a damping of 1
    gives about an EM step. Curvatures count by their size alone, which leads away from saddles.
    """
    low, high = layout.bounds
    movable = np.where(here.gradient > 0, points < high, points > low)
    shape = np.exp(points[:, layout.shapes])
    natural = np.ones(points.shape)
    natural[:, layout.scales] = shape
    if layout.shifted:
        natural[:, layout.gammas] = 3 * shape * np.exp(-points[:, layout.scales])
    scale = movable / (natural * np.sqrt(here.failures @ layout.evidence + 0.5))
    curvature, axes = np.linalg.eigh(here.hessian * scale[:, None] * scale[..., None])
    slope = ((here.gradient * scale)[:, None] @ axes)[:, 0]
    curvature = np.abs(curvature) + 1e-10
    step = (axes @ (slope / (curvature + damping[:, None]))[..., None])[..., 0] * scale
    step /= np.maximum(np.abs(step * natural).max(axis=1, keepdims=True) / _LONGEST_MOVE, 1)
    return step, (slope * slope / curvature).sum(axis=1) / 2
