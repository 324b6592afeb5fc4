"""Maximum likelihood for the line models."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.stats.arrays import Flags, Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.location_scale_likelihood import LineLikelihood, Peak
from workbench.stats.estimation.result import Fit, Surface, numeric_information
from workbench.stats.estimation.threshold import best_gap, require_gamma_below
from workbench.stats.models.families import Family, LineModel


def maximum_likelihood(seen: Observations, family: Family, held: Mapping[str, float], at_zero: bool = False) -> Fit:
    """`at_zero` says that a unit failed at time 0, which `seen` holds as an interval but which still caps γ."""
    first = 0.0 if at_zero else seen.first_failure
    estimated = len(family.parameter_names) - len(held)
    gamma = held.get("gamma", 0.0)
    if family.has_gamma and "gamma" in held:
        require_gamma_below(gamma, first)
    if not estimated:
        return Fit(family.model(held), "mle", 0, frozenset(held))
    _require_finite_maximum(seen, family, held)
    if family.has_gamma and "gamma" not in held:
        return _with_gamma(seen, family, held, first)
    if family.shape.bounded:
        return Fit(_best_at(seen, family, held, gamma)[0], "mle", estimated, frozenset(held))
    location, spread = family.location_in(held, gamma), family.spread_in(held)
    likelihood = LineLikelihood(seen, family, gamma, location)
    peak = _climb(likelihood, location is None, spread)
    free = np.array([location is None, spread is None])
    model = likelihood.model(peak.a, peak.b)
    return Fit(model, "mle", estimated, frozenset(held), surface=lambda: _line_surface(likelihood, peak, free))


def _require_finite_maximum(seen: Observations, family: Family, held: Mapping[str, float]) -> None:
    free_slope, free_location = family.spread_in(held) is None, family.location_name not in held
    if seen.longest_life == -math.inf and free_location:
        raise WorkbenchError(
            "Every unit had failed by its first inspection, so the likelihood has no finite maximum: nothing shows "
            "how long a unit can last. Add exact times, earlier inspections or suspensions."
        )
    if free_slope and free_location and seen.longest_life <= seen.first_failure:
        if seen.low.size:
            cause = "Every failure could have come at the same time"
        elif seen.failures > 1:
            cause = f"All failures are at the same time, {number(seen.first_failure)},"
        else:
            cause = "There is only one distinct failure time"
        raise WorkbenchError(
            f"{cause} and no unit is known to have outlived it, so the slope (shape) has no finite maximum. "
            f"Add data, or hold {family.spread_name} at a value you trust, as Weibayes does."
        )


def _climb(likelihood: LineLikelihood, free_location: bool, spread: float | None) -> Peak:
    peak = likelihood.maximise(free_location, spread)
    if peak is None or (spread is None and peak.b < 1e-6):
        raise WorkbenchError(
            "The likelihood has no finite maximum for these data: the fraction failed does not rise with age, or "
            "a held parameter is far from them. Hold the slope (shape) at a value you trust, or change what is held."
        )
    return peak


def _line_surface(likelihood: LineLikelihood, peak: Peak, free: Flags) -> Surface:
    top, value = np.array([peak.a, peak.b]), likelihood.value(peak.a, peak.b)

    def both(point: Floats) -> list[float]:
        full = top.copy()
        full[free] = point
        return [float(full[0]), float(full[1])]

    information = -np.array([[value.aa, value.ab], [value.ab, value.bb]])[np.ix_(free, free)]
    return Surface(
        top[free], information, lambda p: likelihood.model(*both(p)), lambda p: likelihood.value(*both(p)).level
    )


def _best_at(seen: Observations, family: Family, held: Mapping[str, float], gamma: float) -> tuple[LineModel, float]:
    """The most likely model at one γ, and its log-likelihood."""
    if family.shape.bounded and held.get("limit", math.inf) <= max(gamma, np.nextafter(seen.longest_life, 0)):
        raise WorkbenchError(
            f"The held limit is below the observed time {number(seen.longest_life)}, which it makes impossible. "
            "Raise the limit or release it."
        )
    location, spread = family.location_in(held, gamma), family.spread_in(held)

    def through(location: float | None) -> tuple[LineModel, float]:
        if location is not None and spread is not None:
            model = LineModel(family, location, spread, gamma)
            return model, model.log_likelihood(seen)
        likelihood = LineLikelihood(seen, family, gamma, location)
        peak = _climb(likelihood, location is None, spread)
        return likelihood.model(peak.a, peak.b), peak.value.level

    if location is not None or not family.shape.bounded:
        return through(location)

    # The limit cannot lie below the longest life, and the peak is often right there, where Newton cannot go.
    from scipy.optimize import minimize_scalar

    floor = float(family.x_of(max(seen.longest_life, seen.first_failure), gamma))
    span = floor - float(family.x_of(seen.first_failure, gamma)) or 1.0

    def level(log_excess: float) -> float:
        return max(through(floor + span * math.exp(log_excess))[1], -1e300)

    if seen.exact.max(initial=-math.inf) == seen.longest_life > seen.suspended.max(initial=-math.inf):
        on_floor = through(floor)
        if on_floor[1] >= level(-16):
            return on_floor
    found = minimize_scalar(lambda u: -level(u), bounds=(-18, 8), method="bounded", options={"xatol": 1e-7})
    return through(floor + span * math.exp(found.x))


def _with_gamma(seen: Observations, family: Family, held: Mapping[str, float], first: float) -> Fit:
    def level(gap: float) -> float:
        try:
            return _best_at(seen, family, held, first - gap)[1]
        except WorkbenchError:
            return -math.inf

    gap = best_gap(level, max(seen.longest_life - first, abs(first) * 1e-6))
    if gap is None:
        raise WorkbenchError(
            "The likelihood has no interior maximum in γ (gamma, the location): it only rises as γ nears the first "
            f"failure or falls away from it. Use regression, hold γ, or use the two-parameter {family.paper} model."
        )
    model = _best_at(seen, family, held, first - gap)[0]
    fit = Fit(model, "mle", 3 - len(held), frozenset(held))
    if family.shape.bounded:
        return fit
    return replace(fit, surface=lambda: _gamma_surface(seen, model, held, first))


def _gamma_surface(seen: Observations, model: LineModel, held: Mapping[str, float], first: float) -> Surface:
    family = model.family
    top = np.array([model.location, math.log(model.spread), math.log(first - model.gamma)])
    free = np.array([family.location_name not in held, family.spread_name not in held, True])

    def model_at(point: Floats) -> LineModel:
        full = top.copy()
        full[free] = np.clip(point, -300, 300)
        return LineModel(family, float(full[0]), math.exp(full[1]), first - math.exp(full[2]))

    def log_likelihood_at(point: Floats) -> float:
        return model_at(point).log_likelihood(seen)

    steps = 3e-4 * np.array([model.spread, 1, min(model.spread, 1)])[free]
    return Surface(top[free], numeric_information(log_likelihood_at, top[free], steps), model_at, log_likelihood_at)
