"""The extremes of quantities over a compound model's likelihood region, many at once.

With D the fall of the log-likelihood from its maximum, each extreme maximises λ g - exp(κ (D - drop)) / κ. Whatever λ
is, the answer lies on the profile of g; the exponential method of multipliers moves λ until D is the wanted drop.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats, Ints, floats
from workbench.stats.estimation.mixtures.surface import CompoundSurface
from workbench.stats.estimation.optimizer import Evaluation, maximize
from workbench.stats.inference.confidence import quantities
from workbench.stats.inference.confidence.likelihood_region import axes_of
from workbench.stats.inference.confidence.model_batch import ModelBatch
from workbench.stats.inference.confidence.quantities import Quantity, weibull_height
from workbench.stats.models.compound import Compound
from workbench.stats.models.parameters import domain

_STIFFNESS = 5.0  # κ x drop
_ROUNDS, _STEPS = 9, 30
_SETTLED, _NEAR = 0.004, 0.1  # of the drop
_DIFFERENCE = 1e-4  # in natural units
_SCALE_REACH, _LOGIT_REACH = 14.0, 25.0
_MOST_STARTS, _MOST_LEADS = 5, 3
_SPARING_STARTS = 12
_EXTREME_ODDS = 18.0
_SURVEY_AGES, _SURVEY_RANKS = 10, np.linspace(0.1, 0.9, 7)


class Aim(NamedTuple):
    """The highest (sign 1) or lowest value of one element of a quantity."""

    quantity: Quantity
    element: int
    sign: int


class Extreme(NamedTuple):
    """`value` is scaled. It is NaN where only the limits on the parameters stop it, and not the likelihood."""

    value: float
    point: Floats
    is_inside: bool


class CompoundRegion:
    """The models within `drop` of the best log-likelihood, around the best optimum and each other one among them."""

    def __init__(self, surface: CompoundSurface, other_optima: Sequence[Compound], drop: float) -> None:
        self.space, self.likelihood, self.drop = surface.space, surface.objective, drop
        self._axes = axes_of(surface)
        self._spare: list[int] | None = None
        self._survey: dict[Aim, Extreme] | None = None
        points = np.array([surface.point, *map(self.space.point_of, other_optima)])
        loglik = self.likelihood.evaluate(points, np.arange(len(points))).loglik
        self.top = float(loglik[0])
        starts = [surface.point]
        for point in points[loglik > self.top - drop]:
            if all(self._apart(point, other) for other in starts):
                starts.append(point)
        self.starts = np.array(starts[:_MOST_STARTS])
        # A weight that has run off to 0 or 1 must be free to come back.
        reach = np.full(surface.point.size, np.inf)
        reach[self.space.scales], reach[self.space.logits] = (
            _SCALE_REACH,
            _LOGIT_REACH + np.ptp(self.starts[:, self.space.logits]),
        )
        low, high = self.space.bounds
        self.bounds = (
            np.maximum(low, self.starts.min(axis=0) - reach),
            np.minimum(high, self.starts.max(axis=0) + reach),
        )

    def _apart(self, point: Floats, other: Floats) -> bool:
        return bool(np.abs(np.subtract(self.space.weibulls(point), self.space.weibulls(other))).max() > 0.1)

    def extremes(self, aims: Sequence[Aim], progress: Progress = no_progress) -> list[Extreme]:
        """Each is the same whatever else is asked."""
        landmarks = self._landmarks(progress)
        with np.errstate(all="ignore"):
            new = [aim for aim in aims if aim not in landmarks]
            known = landmarks | dict(zip(new, self._from_starts(new, progress) if new else (), strict=True))
            best = [known[aim] for aim in aims]
            self._follow(aims, best, self._leads(aims, best, list(landmarks.values()), progress), progress)
        return best

    def spare_groups(self, progress: Progress = no_progress) -> list[int]:
        """The groups of parts whose weight has no lower bound."""
        if self._spare is None:
            space, landmarks = self.space, self._landmarks(progress)
            inside = np.array([*self.starts, *(each.point for each in landmarks.values() if each.is_inside)])
            falls = {aim.quantity.parameter: each.value for aim, each in landmarks.items() if aim.sign < 0}
            free, names = np.flatnonzero(space.free[space.logits]).tolist(), space.names[space.logits]
            self._spare = [
                group
                for group in (free if len(free) > 1 else ())
                if (names[group] and math.isnan(falls.get(names[group], 0))) or self._can_spare(group, inside)
            ]
        return self._spare

    def _can_spare(self, group: int, inside: Floats) -> bool:
        """Whether a model without the group is inside, which a search that keeps to one lobe can miss."""
        without, logits = inside.copy(), self.space.logits
        without[:, logits] -= inside[:, logits].max(axis=1, keepdims=True) * self.space.free[logits]
        without[:, logits.start + group] = -2 * _EXTREME_ODDS - np.ptp(inside[:, logits], axis=1)
        loglik = self.likelihood.evaluate(without, np.arange(len(without))).loglik
        found = maximize(self.likelihood, without[np.argsort(-loglik)[:_SPARING_STARTS]], tolerance=1e-3, steps=_STEPS)
        is_weightless = self.space.weights(found.points)[:, group] < math.exp(-_EXTREME_ODDS)
        return bool((is_weightless & (found.loglik > self.top - self.drop)).any())

    def values(self, quantity: Quantity, points: Floats, at: Floats, progress: Progress) -> Floats:
        """Scaled, with a row for each point. `at` has one row for them all, or a row for each."""
        space = self.space
        # A batch is exact but for B-lives, the mean, and times before a part can fail.
        if quantity.is_quantile or quantity.is_mean or space.shifted or space.linear.any():
            values: list[Floats] = []
            for point, own in zip(points, np.broadcast_to(at, (len(points), at.shape[1])), strict=True):
                progress(len(values) / len(points))
                values.append(quantity.scaled_at(space.model(point), own))
            return np.array(values)
        return quantity.scaled_at(ModelBatch(space, points[:, None]), at)

    def _landmarks(self, progress: Progress) -> dict[Aim, Extreme]:
        """The region need not be convex, so a search can stop in the wrong lobe. A fixed survey finds the lobes."""
        if self._survey is None:
            aims = [
                Aim(quantity, element, sign)
                for quantity in self._surveyed()
                for element in range(quantity.at.size)
                for sign in (-1, 1)
            ]
            with np.errstate(all="ignore"):
                best = self._from_starts(aims, progress)
                for _ in range(_MOST_LEADS):  # the way to one extreme can lead past another
                    self._follow(aims, best, self._leads(aims, best, best, progress), progress)
            self._survey = dict(zip(aims, best, strict=True))
        return self._survey

    def _surveyed(self) -> list[Quantity]:
        space, model, stacked = self.space, self.space.model(self.starts[0]), self.likelihood.stacked
        marks = stacked.failure_marks * stacked.unit
        ages = np.unique(np.append(np.geomspace(marks[0], marks[-1], _SURVEY_AGES), np.quantile(marks, _SURVEY_RANKS)))
        free = [name for name, is_free in zip(space.names, space.free, strict=True) if name and is_free]
        named = [quantities.parameter(name) for name in free if name in model.parameters]
        ages += space.origin
        return [*named, quantities.reliability(model, ages), quantities.hazard(ages)]

    def _from_starts(self, aims: Sequence[Aim], progress: Progress) -> list[Extreme]:
        count, rows = len(self.starts), [aim for aim in aims for _ in self.starts]
        found = self._local_extremes(rows, np.tile(self.starts, (len(aims), 1)), progress)
        return [_furthest(found[index * count : (index + 1) * count], aim.sign) for index, aim in enumerate(aims)]

    def _leads(
        self, aims: Sequence[Aim], found: Sequence[Extreme], landmarks: Sequence[Extreme], progress: Progress
    ) -> dict[int, Floats]:
        """For each aim at which a landmark goes further than the extreme that was found, that landmark's point."""
        inside = np.array([extreme.point for extreme in landmarks if extreme.is_inside])
        if not inside.size:
            return {}
        signed = np.empty((len(inside), len(aims)))
        for quantity, rows in _by_quantity(aims).items():
            signed[:, rows] = self.values(quantity, inside, _at(aims)[None, rows], progress)
        signed = np.nan_to_num(signed * _signs(aims), nan=-np.inf)
        own = _signs(aims) * [extreme.value for extreme in found]
        led = np.flatnonzero(signed.max(axis=0) > own + 0.01 * np.ptp(signed, axis=0))
        return dict(zip(led.tolist(), inside[signed.argmax(axis=0)[led]], strict=True))

    def _follow(self, aims: Sequence[Aim], best: list[Extreme], leads: dict[int, Floats], progress: Progress) -> None:
        if leads:
            again = self._local_extremes([aims[index] for index in leads], np.array(list(leads.values())), progress)
            for index, extreme in zip(leads, again, strict=True):
                best[index] = _furthest([best[index], extreme], aims[index].sign)

    def _solve(self, aims: Sequence[Aim], points: Floats, progress: Progress) -> tuple[Floats, Floats, Floats]:
        """The points, how far D falls short of the drop at each, and the profile's slope there."""
        at = _at(aims)
        shortfalls, going = np.full(len(aims), self.drop), np.arange(len(aims))
        multipliers = np.ones(len(aims))
        times = self._times(aims, at, points)
        for turn in range(_ROUNDS):
            going, times = going[np.isfinite(times)], times[np.isfinite(times)]
            if not going.size:
                break
            problem = _Penalised(self, [aims[row] for row in going.tolist()], times, multipliers[going])
            if turn == 0:
                multipliers[going] = math.sqrt(2 * self.drop) / self._standard_errors(problem, points[going])
                problem = replace(problem, multipliers=multipliers[going])
            report = partial(progress, turn / _ROUNDS)
            tolerance, damping = (1e-3, 1.0) if turn == 0 else (1e-5, 0.003)
            found = maximize(problem, points[going], report, tolerance * self.drop, _STEPS, damping)
            points[going] = found.points
            shortfalls[going] = self.drop - self.top + self.likelihood.evaluate(found.points, going).loglik
            multipliers[going] *= np.exp(np.clip(_STIFFNESS * shortfalls[going] / self.drop, -3, 2.5))
            before, times = times, self._times(problem.aims, at[going], found.points)
            moved = times / before
            settled = found.converged & (np.abs(shortfalls[going]) < _SETTLED * self.drop) & ~(np.abs(moved - 1) > 0.01)
            going, times = going[~settled], times[~settled]
        return points, shortfalls, multipliers

    def _times(self, aims: Sequence[Aim], at: Floats, points: Floats) -> Floats:
        """A B-life is pushed through the reliability at its present value, which is smooth where the B-life is not."""
        times = at.copy()
        for row, aim in enumerate(aims):
            if aim.quantity.is_quantile:
                model = self.space.model(points[row])
                times[row] = model.quantile(at[row])
                if times[row] == np.inf and aim.sign < 0:  # first, enough units must come to fail at all
                    times[row] = model.quantile((1 - 1e-9) * model.fraction_ever_failed())
        return times

    def _standard_errors(self, problem: "_Penalised", points: Floats) -> Floats:
        gradient = problem.aimed_at(points, np.arange(len(points)), np.ones(points.shape))[1][:, self.space.estimated]
        errors = np.linalg.norm(gradient @ self._axes, axis=1)
        # A flat direction has a huge standard error, which says nothing of where the region ends.
        longest = np.maximum(np.linalg.norm(gradient, axis=1), 1e-12)
        return floats(np.clip(np.nan_to_num(errors, nan=1), 1e-12, longest))

    def _extreme(self, aim: Aim, point: Floats, value: float, shortfall: float, slope: float) -> Extreme:
        is_inside = shortfall > -_NEAR * self.drop
        if shortfall > _NEAR * self.drop or self._at_limit(aim, point, value):
            return Extreme(math.nan, point, is_inside)
        if abs(shortfall) < _NEAR * self.drop and not aim.quantity.is_quantile:
            value += aim.sign * shortfall / slope
        return Extreme(value, point, is_inside)

    def _at_limit(self, aim: Aim, point: Floats, value: float) -> bool:
        if not aim.quantity.parameter:
            return False
        if domain(aim.quantity.parameter) == "fraction":
            return abs(value) > _EXTREME_ODDS
        index = self.space.names.index(aim.quantity.parameter)
        return not self.bounds[0][index] + 1e-6 < point[index] < self.bounds[1][index] - 1e-6

    def _local_extremes(self, aims: Sequence[Aim], starts: Floats, progress: Progress) -> list[Extreme]:
        points, shortfalls, slopes = self._solve(aims, starts, progress)
        values, at = np.empty(len(aims)), _at(aims)
        for quantity, rows in _by_quantity(aims).items():
            values[rows] = self.values(quantity, points[rows], at[rows, None], progress)[:, 0]
        return list(map(self._extreme, aims, points, values.tolist(), shortfalls.tolist(), slopes.tolist()))


def _at(aims: Sequence[Aim]) -> Floats:
    return np.array([aim.quantity.at[aim.element] for aim in aims])


def _signs(aims: Sequence[Aim]) -> Floats:
    return floats([aim.sign for aim in aims])


def _by_quantity(aims: Sequence[Aim]) -> dict[Quantity, list[int]]:
    rows: dict[Quantity, list[int]] = {}
    for row, aim in enumerate(aims):
        rows.setdefault(aim.quantity, []).append(row)
    return rows


def _furthest(found: Sequence[Extreme], sign: int) -> Extreme:
    return max(found, key=lambda extreme: math.inf if math.isnan(extreme.value) else sign * extreme.value)


@cache
def _stencil(size: int) -> tuple[Floats, Floats]:
    """The moves for finite differences, one a column, and what each move's value adds to each derivative.

    They are: none, a step up and a step down in each coordinate, and a step up in each pair. The derivatives are the
    gradient and then the flattened Hessian.
    """
    steps, (first, second) = np.eye(size), np.triu_indices(size, 1)
    moves = np.concatenate((np.zeros((1, size)), steps, -steps, steps[first] + steps[second]))
    centre, up, down, both = np.split(np.eye(len(moves)), [1, 1 + size, 1 + 2 * size], axis=1)
    hessian = np.empty((len(moves), size, size))
    hessian[:, first, second] = hessian[:, second, first] = both - up[:, first] - up[:, second] + centre
    hessian[:, np.arange(size), np.arange(size)] = up + down - 2 * centre
    return moves.T, np.concatenate(((up - down) / 2, hessian.reshape(len(moves), -1)), axis=1)


@dataclass(frozen=True, eq=False)
class _Penalised:
    """The optimiser's objective, with an aim, a time and a multiplier for each row."""

    region: CompoundRegion
    aims: Sequence[Aim]
    at: Floats
    multipliers: Floats

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.region.bounds

    @property
    def noise(self) -> float:
        return self.region.likelihood.noise

    def scales(self, points: Floats, here: Evaluation) -> tuple[Floats, Floats]:
        return self.region.likelihood.scales(points, here)

    def evaluate(self, points: Floats, rows: Ints) -> Evaluation:
        region, multipliers = self.region, self.multipliers[rows]
        likelihood, stiffness = region.likelihood.evaluate(points, rows), _STIFFNESS / region.drop
        value, gradient, hessian = self.aimed_at(points, rows, self.scales(points, likelihood)[0])
        penalty = np.exp(stiffness * (region.top - region.drop - likelihood.loglik))
        score = likelihood.gradient
        curvature = likelihood.hessian - stiffness * score[:, :, None] * score[:, None, :]
        total = multipliers * value - penalty / stiffness
        gradient = multipliers[:, None] * gradient + penalty[:, None] * score
        hessian = multipliers[:, None, None] * hessian + penalty[:, None, None] * curvature
        broken = ~(np.abs(hessian).sum(axis=(1, 2)) + np.abs(total) < 1e100)
        total[broken], gradient[broken], hessian[broken] = -np.inf, 0, 0
        return Evaluation(total, gradient, hessian, likelihood.failures)

    def aimed_at(self, points: Floats, rows: Ints, natural: Floats) -> tuple[Floats, Floats, Floats]:
        """Each row's signed quantity, with its gradient and Hessian by finite differences."""
        size, steps = points.shape[1], _DIFFERENCE / natural
        (moves, shares), aims = _stencil(size), [self.aims[row] for row in rows.tolist()]
        # By coordinate, row and move: a batch works on one coordinate at a time.
        around = np.add(points.T[..., None], moves[:, None] * steps.T[..., None], order="C")
        values, space = np.empty(around.shape[1:]), self.region.space
        if named := [row for row, aim in enumerate(aims) if aim.quantity.parameter]:
            models = ModelBatch(space, around.take(named, axis=1).transpose(1, 2, 0))
        for quantity, own in _by_quantity(aims).items():
            if quantity.parameter:
                values[own] = quantity.scaled(models)[np.searchsorted(named, own)]
                continue
            batch, at = ModelBatch(space, around.take(own, axis=1).transpose(1, 2, 0)), self.at[rows[own], None]
            values[own] = -weibull_height(batch, at) if quantity.is_quantile else quantity.scaled_at(batch, at)
        values *= _signs(aims)[:, None]
        derivatives = (values - values[:, :1]) @ shares
        hessian = derivatives[:, size:].reshape(-1, size, size)
        return values[:, 0], derivatives[:, :size] / steps, hessian / steps[:, None] / steps[..., None]
