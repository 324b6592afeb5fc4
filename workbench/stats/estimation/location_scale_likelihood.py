"""The log-likelihood of a location-scale distribution, with its exact derivatives.

With x standardised and z = b x - a, it is concave in (a, b) for every shape, so Newton's method finds the maximum.
Late entry spoils that: the likelihood may only level off, as the failures that nobody saw, before the entries, grow
to be all the units.
"""

import math
from typing import NamedTuple

import numpy as np

from workbench.stats.arrays import Floats, dot
from workbench.stats.data.observations import LEAST_LOG_RELIABILITY, Observations
from workbench.stats.estimation.optimizer import Derivatives, Optimum, maximize_pair
from workbench.stats.models.families import Family, LocationScale
from workbench.stats.models.shapes import Terms

_BLOCK = 8192  # rows at a time, so that the temporaries stay in the processor's cache
_FAR_OUT = -1000.0  # ln R
_FLAT = 1e-6  # curvature
_LEAST_SLOPE = 1e-3  # b; with late entry, a flatter line cannot be told from the limit


class _RunOffError(Exception):
    """Ends a climb that has no top."""


class _Block(NamedTuple):
    x: Floats
    moments: Floats  # count, count x, count x²

    def sums(self, terms: Terms) -> Floats:
        value, slope, curvature = terms
        first, second = self.moments[:2] @ slope, self.moments @ curvature
        return np.array((self.moments[0] @ value, -first[0], first[1], second[0], -second[1], second[2]))


def _blocks(x: Floats, count: Floats) -> list[_Block]:
    if not x.size:
        return []
    moments = np.empty((3, x.size))
    moments[0] = count
    np.multiply(count, x, out=moments[1])
    np.multiply(moments[1], x, out=moments[2])
    return [_Block(x[at : at + _BLOCK], moments[:, at : at + _BLOCK]) for at in range(0, x.size, _BLOCK)]


class LocationScaleLikelihood:
    """The likelihood of one family at one γ. A held `location` becomes the centre, so that holding it is a = 0."""

    def __init__(
        self, observations: Observations, family: Family, gamma: float = 0.0, location: float | None = None
    ) -> None:
        self.family, self.gamma = family, gamma
        exact, low, high = (
            family.x_of(time, gamma) for time in (observations.exact, observations.low, observations.high)
        )
        suspended, suspended_count = family.x_of(observations.suspended, gamma), observations.suspended_count
        if gamma > 0:
            suspended, suspended_count = (
                suspended[observations.suspended > gamma],
                suspended_count[observations.suspended > gamma],
            )
        known = np.concatenate((exact[:: exact.size // 500 + 1], high, suspended[:: suspended.size // 500 + 1]))
        self.centre = float(known.sum() / known.size) if location is None else location
        ends = np.concatenate((known, low[low > -np.inf])) - self.centre
        self.unit = math.sqrt(float(ends @ ends) / ends.size) or 1.0
        self._exact = _blocks((exact - self.centre) / self.unit, observations.exact_count)
        self._suspended = _blocks((suspended - self.centre) / self.unit, suspended_count)
        # An entry is a suspension with a negative count. One at or before γ has R = 1.
        self._entries = []
        if observations.entry.size:
            entry = family.x_of(observations.entry, gamma)
            late = entry > -np.inf
            self._entries = _blocks((entry[late] - self.centre) / self.unit, -observations.entry_count[late])
        self._low, self._high = (low - self.centre) / self.unit, (high - self.centre) / self.unit
        self._interval_count = observations.interval_count
        self._exact_count = observations.exact_failures
        self._exact_x = sum(float(block.moments[1].sum()) for block in self._exact)
        self._failed_share = observations.failures / observations.units
        self._failures = observations.failures
        # Puts the density on the time scale.
        self._constant = -self._exact_count * math.log(self.unit)
        if family.logarithmic:
            self._constant -= dot(observations.exact_count, exact)

    @property
    def has_entries(self) -> bool:
        return bool(self._entries)

    def model(self, a: float, b: float) -> LocationScale:
        return LocationScale(self.family, self.centre + self.unit * a / b, self.unit / b, self.gamma)

    def value(self, a: float, b: float) -> Derivatives:
        if not b > 0:
            return Derivatives(-math.inf, 0, 0, 0, 0, 0)
        shape, n = self.family.shape, self._exact_count
        with np.errstate(all="ignore"):
            sums = self._sums_by_hazard(a, b) if shape.exponential_hazard else self._sums_by_shape(a, b)
            loglik, by_a, by_b, aa, ab, bb = sums
            total = [loglik + (self._constant + n * math.log(b)), by_a, by_b + n / b, aa, ab, bb - n / b / b]
            for block in self._entries:
                terms = shape.survival_terms(b * block.x - a)
                added = block.sums(terms) if terms[0].min() > LEAST_LOG_RELIABILITY else np.nan
                total = np.add(total, added).tolist()
            if self._high.size:
                total = np.add(total, self._interval_sums(a, b)).tolist()
        return Derivatives(*total) if math.isfinite(sum(total)) else Derivatives(-math.inf, 0, 0, 0, 0, 0)

    def _sums_by_shape(self, a: float, b: float) -> list[float]:
        """Over the exact and the suspended rows."""
        shape, total = self.family.shape, np.zeros(6)
        for block in self._exact:
            total += block.sums(shape.density_terms(b * block.x - a))
        for block in self._suspended:
            total += block.sums(shape.survival_terms(b * block.x - a))
        return list(total.tolist())

    def _sums_by_hazard(self, a: float, b: float) -> list[float]:
        """The Weibull's fast path: each such row gives -exp z, which is its own derivative, and a failure z too."""
        total = by_x = by_square = 0.0
        for block in self._exact + self._suspended:
            own = (block.moments @ np.exp(b * block.x - a)).tolist()
            total, by_x, by_square = total + own[0], by_x + own[1], by_square + own[2]
        n, x = self._exact_count, self._exact_x
        return [b * x - a * n - total, total - n, x - by_x, -total, by_x, -by_square]

    def _interval_sums(self, a: float, b: float) -> Floats:
        shape, count = self.family.shape, self._interval_count
        z_low, z_high = b * self._low - a, b * self._high - a
        log_p = shape.log_interval(z_low, z_high)
        da, db, aa, ab, bb = np.zeros((5, count.size))
        for sign, z, x in ((-1, z_low, self._low), (1, z_high, self._high)):
            log_density, score, _ = shape.density_terms(z)
            matters = log_density - log_p > -700
            ratio = np.where(matters, sign * np.exp(log_density - log_p), 0)
            bend, x = np.where(matters, ratio * score, 0), np.where(matters, x, 0)
            da, db, aa, ab, bb = da - ratio, db + ratio * x, aa + bend, ab - bend * x, bb + bend * x * x
        return np.array((log_p, da, db, aa - da * da, ab - da * db, bb - db * db)) @ count

    def maximize(self, free_location: bool, sigma: float | None) -> Optimum | None:
        """Maximises over the free coordinates. None if there is no finite maximum."""
        b = 1.0 if sigma is None else self.unit / sigma
        a = -float(self.family.shape.quantile(np.array(self._failed_share * 0.55))) if free_location else 0.0
        here = self.value(a, b)
        if sigma is not None and free_location and b > 3:  # a steep held slope would overflow from the centre
            ends = [block.x for block in self._exact + self._suspended] + [self._high]
            top = b * max(float(x.max(initial=-np.inf)) for x in ends)
            if (from_top := self.value(top, b)).loglik > here.loglik:
                a, here = top, from_top
        while here.loglik == -math.inf and sigma is None and b > 1e-6:
            b /= 4
            here = self.value(a, b)
        return self._climb(Optimum(a, b, here), (free_location, sigma is None))

    def maximize_from(self, start: LocationScale, free: tuple[bool, bool]) -> Optimum | None:
        """`free` is for the location and sigma. None if no maximum is found from there."""
        a, b = (start.location - self.centre) / start.sigma, self.unit / start.sigma
        return self._climb(Optimum(a, b, self.value(a, b)), free)

    def _climb(self, start: Optimum, free: tuple[bool, bool]) -> Optimum | None:
        if self._entries:
            return self._maximize_with_entries(start, free)
        return maximize_pair(self.value, start, free, self._failures)

    def is_far_out(self, a: float) -> bool:
        """Practically no new unit would last as long as the middle of the data."""
        with np.errstate(all="ignore"):
            return not self.family.shape.log_survival(np.array(-a)) > _FAR_OUT

    def best_slope(self, a: float, guess: float) -> Optimum:
        """The likeliest b at this a; the `guess` if none is found."""
        start = Optimum(a, guess, self.value(a, guess))
        return maximize_pair(self.value, start, (False, True), self._failures) or start

    def _maximize_with_entries(self, start: Optimum, free: tuple[bool, bool]) -> Optimum | None:
        """Gives up as soon as the climb runs off: to a slope of 0, or to where the location no longer matters."""
        highest = start.value.loglik

        def has_run_off(at: Optimum) -> bool:
            is_flat = at.a < 0 and abs(at.value.aa) + abs(at.value.a) < _FLAT
            return (free[0] and is_flat) or (free[1] and at.b < _LEAST_SLOPE)

        def value(a: float, b: float) -> Derivatives:
            nonlocal highest
            here = self.value(a, b)
            if here.loglik > highest and has_run_off(Optimum(a, b, here)):
                raise _RunOffError
            highest = max(highest, here.loglik)
            return here

        try:
            found = maximize_pair(value, start, free, self._failures)
        except _RunOffError:
            return None
        if found and free[0] and (found.value.aa > -_FLAT or self.is_far_out(found.a)):
            return None  # only rounding stopped it
        return found
