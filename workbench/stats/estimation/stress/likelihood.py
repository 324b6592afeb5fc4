"""The log-likelihood of a log-location-scale family whose location is linear in some columns.

The columns are made orthonormal, and ln t is replaced by u, its standardised residual from a least-squares plane. With
z = b u - a·s the likelihood is then concave in the point (a, b), unless there is late entry, and is well conditioned
whatever the units of time and stress.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.life_data import LifeData
from workbench.stats.data.observations import LEAST_LOG_RELIABILITY, Observations
from workbench.stats.estimation.optimizer import Evaluation, maximize
from workbench.stats.models.shapes import Shape, Terms

_BLOCK = 8192  # rows at a time, so that the temporaries stay in the processor's cache
_FLAT = 1e-5  # curvature
_SIGMAS = 1e-7, 1e3


class Value(NamedTuple):
    loglik: float
    gradient: Floats
    hessian: Floats


class Summit(NamedTuple):
    point: Floats
    loglik: float
    converged: bool


@dataclass(frozen=True, eq=False)
class _Block:
    slopes: Floats  # of z in each coordinate, a column for each row
    count: Floats

    def sums(self, terms: Terms) -> Value:
        value, slope, curvature = terms
        bent = self.slopes * (self.count * curvature)
        return Value(float(self.count @ value), self.slopes @ (self.count * slope), bent @ self.slopes.T)


def _blocks(slopes: Floats, count: Floats) -> list[_Block]:
    return [_Block(slopes[:, at : at + _BLOCK], count[at : at + _BLOCK]) for at in range(0, count.size, _BLOCK)]


class LinearLikelihood:
    """The location of each row is `offset` + (1, `columns`) · coefficients. A `sigma` that is given is held.

    The failures alone must settle the coefficients: among their rows, no column is a combination of the others.
    """

    def __init__(self, data: LifeData, shape: Shape, columns: Floats, offset: Floats, sigma: float | None) -> None:
        self.shape, self.held_sigma = shape, sigma
        seen, rows = Observations.with_rows(data)
        failed = np.concatenate((rows.exact, rows.interval))
        self._basis = _orthonormal_basis(columns[failed])
        design = self._basis[0, :, None] + self._basis[1:].T @ columns.T
        log_exact, log_high = np.log(seen.exact), np.log(seen.high)
        plane = design[:, failed] @ (np.concatenate((log_exact, log_high)) - offset[failed]) / failed.size
        self._plane, level = self._basis @ plane, offset + plane @ design
        is_left = ~(seen.low > 0)
        exact, high = log_exact - level[rows.exact], log_high - level[rows.interval]
        low = np.log(np.where(is_left, seen.high, seen.low)) - level[rows.interval]
        suspended = np.log(seen.suspended) - level[rows.suspended]
        # A unit suspended long before it could fail says nothing of the spread.
        telling = np.concatenate((exact, low, high, suspended[suspended > 0]))
        self._unit = max(math.sqrt(float(telling @ telling) / telling.size), sigma or 1e-6)
        self._reach = float(telling.min()) / self._unit, float(telling.max()) / self._unit

        def slopes(residuals: Floats, places: Ints) -> Floats:
            return np.vstack((-design[:, places], residuals / self._unit))

        self._exact = _blocks(slopes(exact, rows.exact), seen.exact_count)
        self._suspended = _blocks(slopes(suspended, rows.suspended), seen.suspended_count)
        # An entry is a suspension with a negative count.
        self._entries = _blocks(slopes(np.log(seen.entry) - level[rows.entry], rows.entry), -seen.entry_count)
        self._low, self._high = slopes(low, rows.interval), slopes(high, rows.interval)
        self._is_left, self._interval_count = is_left, seen.interval_count
        self._exact_count, self.failures = float(seen.exact_count.sum()), seen.failures
        self._failed_share = seen.failures / seen.units
        # Puts the density on the time scale.
        self._constant = -self._exact_count * math.log(self._unit) - float(seen.exact_count @ log_exact)

    @property
    def size(self) -> int:
        return len(self._basis) + 1

    @property
    def free_axes(self) -> Floats:
        """A column for each coordinate that is estimated."""
        return np.eye(self.size)[:, : None if self.held_sigma is None else -1]

    def sigma(self, point: Floats) -> float:
        return self.held_sigma or self._unit / float(point[-1])

    def coefficients(self, point: Floats) -> Floats:
        """The intercept first."""
        return np.asarray(self._plane + self._basis @ point[:-1] * self._unit / point[-1])

    def point_of(self, coefficients: Floats, sigma: float) -> Floats:
        return np.asarray(np.append(np.linalg.solve(self._basis, coefficients - self._plane), self._unit) / sigma)

    def ratio(self, weights: Floats, z: float = 0.0) -> "Ratio":
        """`weights` · coefficients + σ z, as a function of the point."""
        return Ratio(np.append(weights @ self._basis * self._unit, weights @ self._plane), z * self._unit)

    def value(self, point: Floats) -> Value:
        b, shape, n = float(point[-1]), self.shape, self._exact_count
        impossible = Value(-math.inf, np.zeros(self.size), np.zeros((self.size, self.size)))
        if not b > 0:
            return impossible
        with np.errstate(all="ignore"):
            parts = [block.sums(shape.density_terms(point @ block.slopes)) for block in self._exact]
            parts += [block.sums(shape.survival_terms(point @ block.slopes)) for block in self._suspended]
            for block in self._entries:
                terms = shape.survival_terms(point @ block.slopes)
                if not terms[0].min() > LEAST_LOG_RELIABILITY:
                    return impossible
                parts.append(block.sums(terms))
            if self._interval_count.size:
                parts.append(self._interval_sums(point))
            loglik, gradient, hessian = (sum(each[1:], each[0]) for each in zip(*parts, strict=True))
            gradient[-1] += n / b
            hessian[-1, -1] -= n / b / b
            if not abs(loglik) + np.abs(hessian).sum() < 1e200:
                return impossible
        return Value(float(loglik) + self._constant + n * math.log(b), gradient, hessian)

    def _interval_sums(self, point: Floats) -> Value:
        shape, count = self.shape, self._interval_count
        z_low, z_high = np.where(self._is_left, -np.inf, point @ self._low), point @ self._high
        log_p = shape.log_interval(z_low, z_high)
        scores, hessian = np.zeros(self._high.shape), np.zeros((self.size, self.size))
        for sign, z, slopes in ((-1, z_low, self._low), (1, z_high, self._high)):
            log_density, score, _ = shape.density_terms(z)
            matters = log_density - log_p > -700
            ratio = np.where(matters, sign * np.exp(log_density - log_p), 0)
            scores += slopes * ratio
            hessian += (slopes * np.where(matters, count * ratio * score, 0)) @ slopes.T
        return Value(float(count @ log_p), scores @ count, hessian - (scores * count) @ scores.T)

    def maximize(self) -> Summit:
        lowest, highest = self._reach
        b = self._unit / self.held_sigma if self.held_sigma else min(1.0, 6 / max(highest, -lowest, 1))
        starts = np.zeros((3 if b * max(highest, -lowest) > 6 else 1, self.size))
        starts[:, -1], starts[0, 0] = b, -float(self.shape.quantile(np.array(self._failed_share * 0.55)))
        if len(starts) > 1:  # a steep held slope would overflow from the centre
            starts[1:, 0] = b * lowest, b * highest
            starts = starts[[np.argmax([self.value(start).loglik for start in starts])]]
        return self.maximize_along(starts[0], self.free_axes)

    def maximize_along(self, start: Floats, axes: Floats) -> Summit:
        """Over the points that differ from `start` by some combination of the columns of `axes`."""
        if not axes.size:
            return Summit(start, self.value(start).loglik, True)
        found = maximize(_Slice(self, start, axes), np.zeros((1, axes.shape[1])), tolerance=1e-11, damping=1e-4)
        return Summit(start + axes @ found.points[0], float(found.loglik[0]), bool(found.converged[0]))

    def information(self, point: Floats) -> Floats:
        """In the coordinates that are estimated."""
        return np.asarray(-self.free_axes.T @ self.value(point).hessian @ self.free_axes)

    def is_regular(self, summit: Summit) -> bool:
        """A true maximum, and not a slope that only levels off."""
        if not (summit.converged and (self.held_sigma or _SIGMAS[0] < self.sigma(summit.point) < _SIGMAS[1])):
            return False
        return bool(np.linalg.eigvalsh(self.information(summit.point))[0] > _FLAT)


class Ratio(NamedTuple):
    """(`weights` · point + `constant`) / b: a coefficient, a location or a log B-life. Its level sets are planes."""

    weights: Floats
    constant: float

    def at(self, point: Floats) -> float:
        return float((self.weights @ point + self.constant) / point[-1])

    def gradient(self, point: Floats) -> Floats:
        return np.asarray(self.normal(self.at(point)) / point[-1])

    def normal(self, value: float) -> Floats:
        """It has that value where normal · point + constant = 0."""
        return np.append(self.weights[:-1], self.weights[-1] - value)


def _orthonormal_basis(columns: Floats) -> Floats:
    """The matrix that turns (1, columns) into 1 and uncorrelated columns of mean 0 and variance 1."""
    centre = columns.mean(axis=0)
    spread = np.abs(columns - centre).max(axis=0)
    standard = (columns - centre) / spread
    variances, directions = np.linalg.eigh(standard.T @ standard / len(columns))
    basis = np.eye(centre.size + 1)
    basis[1:, 1:] = directions / np.sqrt(variances) / spread[:, None]
    basis[0, 1:] = -centre @ basis[1:, 1:]
    return basis


@dataclass(frozen=True, eq=False)
class _Slice:
    """The optimiser's objective: the likelihood at `origin` + `axes` @ move."""

    likelihood: LinearLikelihood
    origin: Floats
    axes: Floats

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return np.full(self.axes.shape[1], -np.inf), np.full(self.axes.shape[1], np.inf)

    @property
    def noise(self) -> float:
        return 1e-13 * self.likelihood.failures

    def evaluate(self, points: Floats, rows: Ints) -> Evaluation:
        values = [self.likelihood.value(self.origin + self.axes @ move) for move in points]
        loglik, gradient, hessian = map(np.array, zip(*values, strict=True))
        failures = np.full((len(points), 1), self.likelihood.failures)
        return Evaluation(loglik, gradient @ self.axes, self.axes.T @ hessian @ self.axes, failures)

    def scales(self, points: Floats, here: Evaluation) -> tuple[Floats, Floats]:
        size = 2 + np.abs(self.origin + points @ self.axes.T).max(axis=1, keepdims=True)
        return np.broadcast_to(1 / size, points.shape), np.broadcast_to(1 / size**2, points.shape)
