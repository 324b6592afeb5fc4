"""The profile likelihood of the generalised gamma's λ, or of the gamma's shape.

At any one shape both are location-scale families with a log-concave density, so Newton's method settles the other
parameters, and only a line is left to search. A `place` on that line is asinh λ, or the log of the gamma's shape.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import LikelihoodSurface
from workbench.stats.estimation.location_scale_likelihood import LocationScaleLikelihood
from workbench.stats.estimation.maximum_likelihood import location_scale_surface
from workbench.stats.estimation.optimizer import Optimum
from workbench.stats.models.families import Family, LocationScale
from workbench.stats.models.gamma import Gamma, GeneralisedGamma, log_gamma_family

_HOPELESS = 15.0  # log-likelihood; a walk that has fallen this far behind the best turns back


@dataclass(frozen=True, eq=False)
class Slice:
    """The best model of one shape, if there is one, and the likelihood around it, if anything else is free."""

    loglik: float
    model: GeneralisedGamma | None = None
    surface: Callable[[], LikelihoodSurface] | None = None


class ShapeProfile:
    def __init__(self, observations: Observations, held: Mapping[str, float], is_gamma: bool) -> None:
        self.observations, self._held, self._is_gamma = observations, held, is_gamma
        self._slices: dict[float, Slice] = {}
        self._ends = np.array([observations.first_failure, max(observations.longest_life, observations.first_failure)])

    def lam_at(self, place: float) -> float:
        return math.exp(-place / 2) if self._is_gamma else math.sinh(place)

    def model(self, mu: float, sigma: float, lam: float) -> GeneralisedGamma:
        """With the parameters that are held, or that follow from λ, put in place of those given."""
        if not self._is_gamma:
            return GeneralisedGamma(self._held.get("mu", mu), self._held.get("sigma", sigma), lam)
        return Gamma(math.log(self._held["scale"] / lam**2) if "scale" in self._held else mu, lam, lam)

    def at(self, place: float) -> Slice:
        if place not in self._slices:
            fitted = [(abs(known - place), each.model) for known, each in self._slices.items() if each.model]
            self._slices[place] = self.fit(
                self.lam_at(place), min(fitted, key=lambda pair: pair[0])[1] if fitted else None
            )
        return self._slices[place]

    def loglik(self, place: float) -> float:
        """Finite, for the sake of SciPy's searches."""
        return max(self.at(place).loglik, -1e100)

    def fit(self, lam: float, neighbour: GeneralisedGamma | None = None) -> Slice:
        settled = self.model(math.nan, math.nan, lam)
        location, sigma = (None if math.isnan(value) else value for value in (settled.mu, settled.sigma))
        if location is not None and sigma is not None:
            loglik = settled.log_likelihood(self.observations)
            return Slice(loglik, settled) if math.isfinite(loglik) else Slice(-math.inf)
        family = log_gamma_family(lam)
        likelihood = LocationScaleLikelihood(self.observations, family, location=location)
        start = self._like(neighbour, family, location, sigma) if neighbour else None
        optimum = start and likelihood.maximize_from(start, (location is None, sigma is None))
        optimum = optimum or likelihood.maximize(location is None, sigma)
        if optimum is None or (sigma is None and optimum.b < 1e-6):
            return Slice(-math.inf)

        def of_line(line: LocationScale) -> GeneralisedGamma:
            return self.model(line.location, line.sigma, lam)

        def surface() -> LikelihoodSurface:
            free = np.array([location is None, sigma is None])
            if not (best.is_lopsided and free.all()):
                return location_scale_surface(likelihood, optimum, free, of_line)
            # Centred on the steep side, which lies at μ, a change of σ does not run into it.
            centred = LocationScaleLikelihood(self.observations, family, location=best.mu)
            b = centred.unit / best.sigma
            return location_scale_surface(centred, Optimum(0.0, b, centred.value(0.0, b)), free, of_line)

        best = of_line(likelihood.model(optimum.a, optimum.b))
        return Slice(optimum.value.loglik, best, surface)

    def _like(
        self, model: GeneralisedGamma, family: Family, location: float | None, sigma: float | None
    ) -> LocationScale:
        """A start that gives the ends of the data about the fractions failed that `model` does."""
        x, z = np.log(self._ends), family.shape.quantile(np.clip(model.fraction_failed(self._ends), 1e-12, 1 - 1e-12))
        if sigma is None:
            sigma = float((x[1] - x[0]) / (z[1] - z[0])) if z[1] > z[0] + 1e-9 else model.sigma
        # The end that lies in the shape's thin tail matters more.
        return LocationScale(
            family, float((x - sigma * z)[int(model.lam > 0)]) if location is None else location, sigma
        )

    def walk(self, places: Floats, start: int, at_least: int = 1) -> None:
        """Tries the `places` outward from one of them, each way until that is hopeless."""
        best = self.loglik(float(places[start]))
        for side in (places[start + 1 :], places[:start][::-1]):
            for step, place in enumerate(side.tolist(), 1):
                best = max(best, self.loglik(place))
                if step >= at_least and -math.inf < self.at(place).loglik < best - _HOPELESS:
                    break

    def tried(self) -> list[float]:
        return sorted(self._slices)

    def inner_peak(self) -> float | None:
        """The highest place tried that has clearly lower ground on both sides."""
        places = self.tried()
        heights = np.array([self.loglik(place) for place in places])
        lowest_before, lowest_after = np.minimum.accumulate(heights), np.minimum.accumulate(heights[::-1])[::-1]
        is_peak = heights > np.maximum(lowest_before, lowest_after) + 1e-3
        is_peak[1:-1] &= heights[1:-1] >= np.maximum(heights[:-2], heights[2:])
        return max((places[index] for index in np.flatnonzero(is_peak)), key=self.loglik, default=None)

    def summit(self) -> float:
        """Climbs every peak among the places tried so far, and gives the highest place."""
        from scipy.optimize import minimize_scalar

        places = self.tried()
        heights = [self.at(place).loglik for place in places]
        for index in range(len(places)):
            before, after = max(index - 1, 0), min(index + 1, len(places) - 1)
            if heights[index] < max(heights[before], heights[after], max(heights) - _HOPELESS, -1e100):
                continue
            inward = places[index] + 1e-3 * (places[before] + places[after] - 2 * places[index])
            if index in (before, after) and self.loglik(inward) <= heights[index]:
                continue
            bracket = places[before], places[after]
            minimize_scalar(lambda at: -self.loglik(at), bounds=bracket, method="bounded", options={"xatol": 1e-5})
        return max(self._slices, key=self.loglik)


@dataclass(frozen=True, eq=False)
class ProfileSurface(LikelihoodSurface):
    """The `profile` of one `parameter` peaks at `place`. Bounds on it are sought among the `places`."""

    profile: ShapeProfile
    parameter: str
    place: float
    places: Floats
