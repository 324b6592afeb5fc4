"""The compound log-likelihood with its exact gradient and Hessian, at many points at once.

An observation's likelihood is a sum over groups. With z = β ln((t - γ) / η), a part's cumulative hazard H is a function
of z that its family's shape gives; on a linear axis z = (t - μ) / σ. An interval is the difference of two suspensions.
So every derivative is a sum over columns of a few products of z, H and each group's share of the likelihood. For a
Weibull part H = exp z, which is its own derivative: that is the fast path. Arrays run (point, part or group, column).
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.observations import LEAST_LOG_RELIABILITY
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import BEFORE_ALL, StackedData
from workbench.stats.estimation.mixtures.stacked_samples import Stacked, StackedSamples
from workbench.stats.estimation.optimizer import Evaluation

_TINY = 1e-300
_HIGHEST_Z = 200.0  # H² must stay finite
_HIGHEST_SLOW_Z = 1e4  # for a shape whose H grows as a power of z
_BATCH = 16384  # numbers in one working array


class Terms(NamedTuple):
    """`logs` is each group's weighted log-likelihood of each observation."""

    logs: Floats
    z: Floats
    hazard: Floats
    group_hazard: Floats
    cause: Floats | float  # of a group's exact failures, each part's share
    x_slope: Floats | None  # d ln(t - γ) / dγ
    log_hazard: Floats | None  # ln dH/dz with its two derivatives in z; None on the fast path


def terms(space: ParameterSpace, stacked: Stacked, points: Floats, log_weights: Floats) -> Terms:
    log_shape, exact = points[:, space.shapes, None], stacked.exact
    x, x_slope = stacked.x, None
    if space.shifted:
        age = stacked.time - points[:, space.gammas, None]
        x, x_slope = np.where(age > 0, np.log(age), BEFORE_ALL), np.where(age > 0, -1 / age, 0)
    log_stretch = x[..., exact]  # ln dt/dx
    if not space.all_weibull and space.linear.any():
        linear = space.linear[:, None]
        x = np.where(linear, np.maximum(stacked.time / space.span, BEFORE_ALL), x)
        log_stretch = np.where(linear, math.log(space.span), log_stretch)
    z = x - points[:, space.scales, None]
    z *= np.exp(log_shape)
    hazard, log_hazard = _hazards(space, z)
    log_rate = (z if log_hazard is None else log_hazard[0])[..., exact] + (log_shape - log_stretch)
    if space.shifted:
        log_rate[log_stretch == BEFORE_ALL] = BEFORE_ALL
    group_hazard = hazard
    cause: Floats | float = 1.0
    if not space.structure.is_mixture:
        rate = np.exp(log_rate) + _TINY
        group_hazard, group_rate = space.members @ hazard, space.members @ rate
        log_rate, cause = np.log(group_rate), rate / group_rate[:, space.group_of]
    logs = log_weights[..., None] - group_hazard[..., : stacked.lows.stop]
    logs[..., exact] += log_rate
    if _has(stacked.lows):
        added = group_hazard[..., stacked.highs] - group_hazard[..., stacked.lows]
        logs[..., stacked.lows] += np.log(np.maximum(-np.expm1(-added), _TINY))
    return Terms(logs, z, hazard, group_hazard, cause, x_slope, log_hazard)


def _hazards(space: ParameterSpace, z: Floats) -> tuple[Floats, Floats | None]:
    """H, and ln dH/dz with its derivatives. `z` is first confined, in place, to where they are finite."""
    if space.all_weibull:
        return np.exp(np.minimum(z, _HIGHEST_Z, out=z)), None
    cumulative, log_hazard = np.empty(z.shape), np.empty((3, *z.shape))
    for part, family in enumerate(space.families):
        own, shape = z[:, part], family.shape
        if shape.exponential_hazard:
            cumulative[:, part] = np.exp(np.minimum(own, _HIGHEST_Z, out=own))
            log_hazard[0, :, part], log_hazard[1, :, part], log_hazard[2, :, part] = own, 1, 0
            continue
        log_survival = shape.log_survival(np.clip(own, -_HIGHEST_Z, _HIGHEST_SLOW_Z, out=own))
        log_density, score, curvature = shape.density_terms(own)
        cumulative[:, part], log_hazard[0, :, part] = -log_survival, log_density - log_survival
        rate = np.exp(log_hazard[0, :, part])
        log_hazard[1, :, part], log_hazard[2, :, part] = score + rate, curvature + rate * (score + rate)
    return cumulative, log_hazard


def shares_of(logs: Floats) -> tuple[Floats, Floats]:
    """Each group's share of each observation's likelihood, and the log of that likelihood."""
    top = logs.max(axis=1, keepdims=True)
    shares = np.exp(logs - top)
    total = shares.sum(axis=1, keepdims=True)
    shares /= total
    return shares, np.log(total) + top


def evaluate(space: ParameterSpace, stacked: Stacked, points: Floats) -> Evaluation:
    """The log-likelihood is on the scale of the data's own unit, and -inf where it or a derivative is out of range."""
    rows = max(_BATCH // (space.parts * stacked.time.shape[-1]), 1)
    if len(points) > 1.5 * rows:
        spans = np.array_split(np.arange(len(points)), -(-len(points) // rows))
        batches = (evaluate(space, stacked.for_points(span), points[span]) for span in spans)
        return Evaluation(*map(np.concatenate, zip(*batches, strict=True)))
    with np.errstate(all="ignore"):
        free_shares = space.free_shares(points)
        log_weights = np.log(space.held_weights + space.free_weight * free_shares)
        sums, *others = (_sums(space, block, points, log_weights) for block in stacked.blocks())
        if others:
            sums = Evaluation(*(np.sum(arrays, axis=0) for arrays in zip(sums, *others, strict=True)))
        gradient, hessian = _in_coordinates(space, points, free_shares, sums)
        loglik = sums.loglik - math.log(stacked.unit) * stacked.exact_failures
        broken = ~(np.abs(hessian).sum(axis=(1, 2)) - loglik < 1e140)
    if broken.any():
        loglik[broken], gradient[broken], hessian[broken], sums.failures[broken] = -np.inf, 0, 0, 0
    return Evaluation(loglik, gradient, hessian, sums.failures)


def _sums(space: ParameterSpace, stacked: Stacked, points: Floats, log_weights: Floats) -> Evaluation:
    """Derivatives in z's offset, ln β, γ and the log weights, taken as if those were independent."""
    logs, z, hazard, group_hazard, cause, x_slope, log_hazard = terms(space, stacked, points, log_weights)
    shares, log_likelihoods = shares_of(logs)
    lows, highs, exact, count = stacked.lows, stacked.highs, stacked.exact, stacked.column_count
    own_group = slice(None) if space.structure.is_mixture else space.group_of

    # `alive`: the weighted reliability of a part's group over the likelihood; negative at an interval's end.
    alive = shares[:, own_group]
    caused = np.zeros(z.shape)
    np.multiply(alive[..., exact], cause, out=caused[..., exact])
    failures = _weighed(caused, count)
    interval_failures: Floats | float = 0.0
    if _has(stacked.lows):
        inside = alive[..., lows]
        if not space.structure.is_mixture:
            added = hazard[..., highs] - hazard[..., lows] + _TINY
            inside = inside * added / (space.members @ added)[:, own_group]
        interval_failures = _weighed(inside, count[..., lows])
        scaled = log_weights[..., None] - log_likelihoods[..., lows]
        at_low, at_high = (np.exp(scaled - group_hazard[..., end])[:, own_group] for end in (lows, highs))
        alive = np.concatenate((alive[..., : lows.start], at_low, -at_high), axis=2)

    size, parts = len(space.names), space.parts
    scores = np.empty((len(points), size, z.shape[2]))
    # The likelihood's first and second derivatives in z, over itself. `mixed` is the first of the caused share alone.
    if log_hazard is None:
        rate = hazard
        worn = alive * rate
        first = np.subtract(caused, worn, out=scores[:, space.scales])
        mixed = caused - caused * rate
        second = mixed - rate * first - worn
    else:
        rate, slope, curvature = np.exp(log_hazard[0]), log_hazard[1], log_hazard[2]
        first = np.subtract(caused * slope, alive * rate, out=scores[:, space.scales])
        mixed = caused * (slope - rate)
        second = slope * (mixed - alive * rate) + caused * curvature - rate * first
    np.add(first * z, caused, out=scores[:, space.shapes])
    across = second * z + mixed + first
    bends = {(0, 0): _weighed(second, count), (0, 1): _weighed(across, count)}
    bends[1, 1] = _weighed((across + mixed) * z, count) + failures
    moves: list[Floats | float] = [1.0, z]
    if x_slope is not None:
        shape = np.exp(points[:, space.shapes, None])
        np.multiply(x_slope, shape * first - caused, out=scores[:, space.gammas])
        bends[0, 2] = _weighed(x_slope * (shape * second - mixed), count)
        bends[1, 2] = _weighed(x_slope * (shape * across - mixed * z - caused), count)
        bends[2, 2] = _weighed(x_slope**2 * (shape * (shape * second - 2 * mixed - first) + 2 * caused), count)
        moves.append(shape * x_slope)

    # Only the upper triangle is filled here; the diagonal is halved, as the transpose is added below.
    upper = np.zeros((len(points), size, size))
    flat = upper.reshape(len(points), -1)
    for (row, column), bend in bends.items():
        corner = (row * size + column) * parts
        flat[:, corner : corner + parts * (size + 1) : size + 1] = bend / 2 if row == column else bend
    own = slice(0, space.logits.start)
    if space.structure.has_competing_parts:
        wear = np.concatenate([rate * move for move in moves], axis=1)
        halfway = scores[:, own] + np.tile(alive, (1, len(moves), 1)) * wear / 2
        rivals = np.tile(space.members.T @ space.members - np.eye(parts), (len(moves), len(moves)))
        upper[:, own, own] -= rivals * ((halfway * count) @ wear.transpose(0, 2, 1))

    if _has(stacked.lows):
        scores[:, own, lows] += scores[:, own, highs]
        scores = scores[..., : lows.stop]
    scores[:, space.logits] = shares
    weighted = scores * stacked.count
    gradient = _weighed(scores, stacked.count)
    upper[:, :, space.logits] += gradient[..., None] * space.weight_links
    hessian = upper + upper.transpose(0, 2, 1) - weighted @ scores.transpose(0, 2, 1)
    return Evaluation(_total(stacked, log_likelihoods), gradient, hessian, failures + interval_failures)


def _has(columns: slice) -> bool:
    return bool(columns.stop > columns.start)


def _weighed(values: Floats, count: Floats) -> Floats:
    """The sum over the columns, whose counts are the same for all points or are given for each."""
    return values @ count if count.ndim == 1 else (values @ count.transpose(0, 2, 1))[..., 0]


def _total(stacked: Stacked, log_likelihoods: Floats) -> Floats:
    total = _weighed(log_likelihoods, stacked.count)[:, 0]
    if _has(stacked.entries):
        total[log_likelihoods[:, 0, stacked.entries].min(axis=1) < LEAST_LOG_RELIABILITY] = -np.inf
    return total


def _in_coordinates(
    space: ParameterSpace, points: Floats, free_shares: Floats, sums: Evaluation
) -> tuple[Floats, Floats]:
    """The chain rule, from z's offset to ln η and from log weights to logits."""
    size, logits = len(space.names), space.logits
    free = space.free[logits]
    jacobian = np.zeros((len(points), size, size))
    diagonal = jacobian.reshape(len(points), -1)[:, :: size + 1]
    diagonal[:] = 1
    diagonal[:, space.scales] = -np.exp(points[:, space.shapes])
    jacobian[:, logits, logits] -= free[:, None] * free_shares[:, None, :]
    hessian = jacobian.transpose(0, 2, 1) @ sums.hessian @ jacobian
    pull = (sums.gradient[:, logits] @ free)[:, None] * free_shares
    hessian[:, logits, logits] -= pull[..., None] * jacobian[:, logits, logits]
    return (sums.gradient[:, None] @ jacobian)[:, 0], hessian


def log_likelihoods_at(space: ParameterSpace, stacked: StackedData, points: Floats) -> Floats:
    """The log-likelihood alone."""
    loglik = np.full(len(points), -math.log(stacked.unit) * stacked.exact_failures)
    with np.errstate(all="ignore"):
        log_weights = np.log(space.weights(points))
        for block in stacked.blocks():
            loglik += _total(block, shares_of(terms(space, block, points, log_weights).logs)[1])
    return np.where(np.isfinite(loglik), loglik, -np.inf)


@dataclass(frozen=True, eq=False)
class CompoundLikelihood:
    """The optimiser's objective."""

    space: ParameterSpace
    stacked: StackedData

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.space.bounds

    @property
    def noise(self) -> float:
        return self.stacked.noise

    def evaluate(self, points: Floats, rows: Ints) -> Evaluation:
        return evaluate(self.space, self.stacked, points)

    def scales(self, points: Floats, here: Evaluation) -> tuple[Floats, Floats]:
        """The information is what there would be if each failure's cause were known: a damping of 1 is an EM step."""
        space = self.space
        shape = np.exp(points[:, space.shapes])
        natural = np.ones(points.shape)
        natural[:, space.scales] = shape
        if space.shifted:
            natural[:, space.gammas] = 3 * shape * np.exp(-points[:, space.scales])
        return natural, natural * natural * (here.failures @ space.evidence + 0.5)


@dataclass(frozen=True, eq=False)
class SampleLikelihoods(CompoundLikelihood):
    """Each start has a sample of its own, of about the size of `stacked`."""

    samples: StackedSamples

    def evaluate(self, points: Floats, rows: Ints) -> Evaluation:
        return evaluate(self.space, self.samples.for_points(rows), points)
