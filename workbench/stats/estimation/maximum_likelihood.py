"""Maximum likelihood for the line models."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.stats.arrays import Flags, Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate, LikelihoodSurface, numeric_information
from workbench.stats.estimation.location_scale_likelihood import LocationScaleLikelihood
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.optimizer import Optimum
from workbench.stats.estimation.threshold import best_gap, require_gamma_below
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import Family, LocationScale


def maximum_likelihood(
    observations: Observations, family: Family, held: Mapping[str, float], at_zero: bool = False
) -> Estimate:
    """`at_zero` says that a unit failed at time 0, which `observations` holds as an interval but which still caps γ."""
    first = 0.0 if at_zero else observations.first_failure
    free_count = len(family.parameter_names) - len(held)
    gamma = held.get("gamma", 0.0)
    if family.has_gamma and "gamma" in held:
        require_gamma_below(gamma, first)
    if not free_count:
        return Estimate(family.model(held), MLE, 0, frozenset(held))
    free_slope = family.sigma_name if family.sigma_in(held) is None else None
    require_finite_maximum(observations, family.location_name not in held, free_slope)
    if family.has_gamma and "gamma" not in held:
        return _with_gamma(observations, family, held, first)
    if family.shape.bounded:
        return Estimate(_best_at(observations, family, held, gamma)[0], MLE, free_count, frozenset(held))
    location, sigma = family.location_in(held, gamma), family.sigma_in(held)
    likelihood = LocationScaleLikelihood(observations, family, gamma, location)
    optimum = _maximize(likelihood, location is None, sigma)
    free = np.array([location is None, sigma is None])
    model = likelihood.model(optimum.a, optimum.b)
    return Estimate(
        model, MLE, free_count, frozenset(held), surface=lambda: location_scale_surface(likelihood, optimum, free)
    )


def require_finite_maximum(observations: Observations, free_location: bool, free_slope: str | None) -> None:
    """`free_slope` names the parameter that sets the spread, unless it is held."""
    if observations.longest_life == -math.inf and free_location:
        raise WorkbenchError(
            "Every unit had failed by its first inspection, so the likelihood has no finite maximum: nothing shows "
            "how long a unit can last. Add exact times, earlier inspections or suspensions."
        )
    if free_slope and free_location and observations.longest_life <= observations.first_failure:
        if observations.low.size:
            cause = "Every failure could have come at the same time"
        elif observations.failures > 1:
            cause = f"All failures are at the same time, {number(observations.first_failure)},"
        else:
            cause = "There is only one distinct failure time"
        raise WorkbenchError(
            f"{cause} and no unit is known to have outlived it, so the slope (shape) has no finite maximum. "
            f"Add data, or hold {free_slope} at a value you trust, as Weibayes does."
        )


def _maximize(likelihood: LocationScaleLikelihood, free_location: bool, sigma: float | None) -> Optimum:
    optimum = likelihood.maximize(free_location, sigma)
    if optimum is None or (sigma is None and optimum.b < 1e-6):
        raise no_finite_maximum(likelihood.has_entries)
    return optimum


def no_finite_maximum(has_entries: bool) -> WorkbenchError:
    if has_entries:
        return WorkbenchError(
            "The likelihood has no finite maximum for these data: with late entry, they cannot settle how many "
            "units failed before watching began, or a held parameter is far from them. Hold the slope (shape) at "
            "a value you trust, change what is held, try another model, or add units watched from new."
        )
    return WorkbenchError(
        "The likelihood has no finite maximum for these data: the fraction failed does not rise with age, or "
        "a held parameter is far from them. Hold the slope (shape) at a value you trust, or change what is held."
    )


@dataclass(frozen=True, eq=False)
class RidgeSurface(LikelihoodSurface):
    """In both coordinates, a and b, of a `likelihood` that late entry has given a long, bent ridge."""

    likelihood: LocationScaleLikelihood


def location_scale_surface(
    likelihood: LocationScaleLikelihood,
    optimum: Optimum,
    free: Flags,
    of_line: Callable[[LocationScale], Distribution] = lambda line: line,
) -> LikelihoodSurface:
    top, value = np.array([optimum.a, optimum.b]), likelihood.value(optimum.a, optimum.b)

    def both(point: Floats) -> list[float]:
        full = top.copy()
        full[free] = point
        return list(full.tolist())

    def model_at(point: Floats) -> Distribution:
        return of_line(likelihood.model(*both(point)))

    def log_likelihood_at(point: Floats) -> float:
        return likelihood.value(*both(point)).loglik

    information = -np.array([[value.aa, value.ab], [value.ab, value.bb]])[free][:, free]
    if likelihood.has_entries and free.all():
        return RidgeSurface(top, information, model_at, log_likelihood_at, likelihood)
    return LikelihoodSurface(top[free], information, model_at, log_likelihood_at)


def _best_at(
    observations: Observations, family: Family, held: Mapping[str, float], gamma: float
) -> tuple[LocationScale, float]:
    """The most likely model at one γ, and its log-likelihood."""
    if family.shape.bounded and held.get("limit", math.inf) <= max(gamma, np.nextafter(observations.longest_life, 0)):
        raise WorkbenchError(
            f"The held limit is below the observed time {number(observations.longest_life)}, which it makes "
            "impossible. Raise the limit or release it."
        )
    location, sigma = family.location_in(held, gamma), family.sigma_in(held)

    def through(location: float | None) -> tuple[LocationScale, float]:
        if location is not None and sigma is not None:
            model = LocationScale(family, location, sigma, gamma)
            return model, model.log_likelihood(observations)
        likelihood = LocationScaleLikelihood(observations, family, gamma, location)
        optimum = _maximize(likelihood, location is None, sigma)
        return likelihood.model(optimum.a, optimum.b), optimum.value.loglik

    if location is not None or not family.shape.bounded:
        return through(location)

    # The limit cannot lie below the longest life, and the peak is often right there, where Newton cannot go.
    from scipy.optimize import minimize_scalar

    floor = float(family.x_of(max(observations.longest_life, observations.first_failure), gamma))
    span = floor - float(family.x_of(observations.first_failure, gamma)) or 1.0

    def loglik(log_excess: float) -> float:
        location = floor + span * math.exp(log_excess)
        try:
            return max(through(location)[1], -1e300)
        except WorkbenchError:
            if not observations.entry.size:
                raise
            # With late entry, at some limits the likelihood only levels off as the slope falls to 0.
            flattest = LocationScale(family, location, 1e7 * (location - floor + span), gamma)
            return max(flattest.log_likelihood(observations), -1e300)

    if (
        observations.exact.max(initial=-math.inf)
        == observations.longest_life
        > observations.suspended.max(initial=-math.inf)
    ):
        on_floor = through(floor)
        if on_floor[1] >= loglik(-16):
            return on_floor
    found = minimize_scalar(lambda u: -loglik(u), bounds=(-18, 8), method="bounded", options={"xatol": 1e-7})
    return through(floor + span * math.exp(found.x))


def _span(observations: Observations, first: float) -> float:
    """The range of the data, which sets the scale of the search for γ."""
    return max(observations.longest_life - first, abs(first) * 1e-6)


def _with_gamma(observations: Observations, family: Family, held: Mapping[str, float], first: float) -> Estimate:
    def loglik(gap: float) -> float:
        try:
            return _best_at(observations, family, held, first - gap)[1]
        except WorkbenchError:
            return -math.inf

    gap = best_gap(loglik, _span(observations, first))
    if gap is None:
        raise WorkbenchError(
            "The likelihood has no interior maximum in γ (gamma, the location): it only rises as γ nears the first "
            f"failure or falls away from it. Use regression, hold γ, or use the two-parameter {family.paper} model."
        )
    model = _best_at(observations, family, held, first - gap)[0]
    estimate = Estimate(model, MLE, 3 - len(held), frozenset(held))
    if family.shape.bounded:
        return estimate
    return replace(estimate, surface=lambda: _gamma_surface(observations, model, held, first))


@dataclass(frozen=True, eq=False)
class ThresholdSurface(LikelihoodSurface):
    """`with_gap` is the best fit with γ that far below the `first` failure, and its log-likelihood."""

    first: float
    gap: float
    span: float
    with_gap: Callable[[float], tuple[Estimate, float]]


def _gamma_surface(
    observations: Observations, model: LocationScale, held: Mapping[str, float], first: float
) -> LikelihoodSurface:
    family = model.family
    top = np.array([model.location, math.log(model.sigma), math.log(first - model.gamma)])
    free = np.array([family.location_name not in held, family.sigma_name not in held, True])

    def model_at(point: Floats) -> LocationScale:
        full = top.copy()
        full[free] = np.clip(point, -300, 300)
        return LocationScale(family, float(full[0]), math.exp(full[1]), first - math.exp(full[2]))

    def log_likelihood_at(point: Floats) -> float:
        return model_at(point).log_likelihood(observations)

    def with_gap(gap: float) -> tuple[Estimate, float]:
        estimate = maximum_likelihood(observations, family, {**held, "gamma": first - gap})
        return estimate, estimate.model.log_likelihood(observations)

    steps = 3e-4 * np.array([model.sigma, 1, min(model.sigma, 1)])[free]
    information = numeric_information(log_likelihood_at, top[free], steps)
    span = _span(observations, first)
    return ThresholdSurface(
        top[free], information, model_at, log_likelihood_at, first, first - model.gamma, span, with_gap
    )
