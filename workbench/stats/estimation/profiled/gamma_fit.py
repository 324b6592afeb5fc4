"""Maximum likelihood for the gamma and the generalised gamma."""

import math
from collections.abc import Mapping

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.notes import Note, warning
from workbench.stats.arrays import Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate, numeric_information
from workbench.stats.estimation.maximum_likelihood import no_finite_maximum, require_finite_maximum
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.profiled.shape_profile import ProfileSurface, ShapeProfile
from workbench.stats.models.gamma import GeneralisedGamma
from workbench.stats.models.parameters import MAX_LAMBDA

RUNS_OFF = "lambda-runs-off"

_LAMBDAS = np.array([0.5, 1, 1.75, 3, 5, 8, MAX_LAMBDA])
_LAMBDA_PLACES = np.arcsinh(np.concatenate((-_LAMBDAS[::-1], [0], _LAMBDAS)))
# Bounds look further, to where the distribution has all but reached its limiting form.
_BOUND_PLACES = np.union1d(_LAMBDA_PLACES, np.arcsinh(np.outer([-1, 1], [20, 40, 80, 160, 320])))
_SHAPE_PLACES = np.linspace(math.log(1e-2), math.log(1e9), 23)
_LEVEL = 1e-6  # log-likelihood


def fit_gamma(observations: Observations, held: Mapping[str, float]) -> Estimate:
    require_finite_maximum(observations, "scale" not in held, None if "shape" in held else "shape")
    profile = ShapeProfile(observations, held, is_gamma=True)
    if "shape" in held:
        return _with_held_shape(profile, held["shape"] ** -0.5, held, 2)
    place = _gamma_summit(profile)
    if not _SHAPE_PLACES[0] < place < _SHAPE_PLACES[-1] or not _is_peak(profile, place):
        raise WorkbenchError(
            "The gamma's likelihood has no maximum at a shape from 0.01 to 1e9 for these data. Hold the shape at a "
            "value you trust, change what is held, or use another model."
        )
    return _estimate(profile, place, "shape", _SHAPE_PLACES, held)


def _gamma_summit(profile: ShapeProfile) -> float:
    observations = profile.observations
    x = np.log(np.concatenate((observations.exact, observations.high, [observations.suspended.max(initial=1e-300)])))
    variance = float(x[x > -690].var())  # of ln t, which is about 1 / shape
    profile.walk(_SHAPE_PLACES, int(np.abs(_SHAPE_PLACES + math.log(variance or 1)).argmin()))
    return profile.summit()


def fit_generalised_gamma(observations: Observations, held: Mapping[str, float]) -> Estimate:
    require_finite_maximum(observations, "mu" not in held, None if "sigma" in held else "sigma")
    profile = ShapeProfile(observations, held, is_gamma=False)
    if "lambda" in held:
        return _with_held_shape(profile, held["lambda"], held, 3)
    # Two steps from the lognormal reach the Weibull and the Fréchet.
    profile.walk(_LAMBDA_PLACES, _LAMBDAS.size, at_least=2)
    place = profile.summit()
    if not profile.at(place).model:
        raise no_finite_maximum(bool(observations.entry.size))
    level = [each for each in profile.tried() if profile.loglik(each) > profile.loglik(place) - _LEVEL]
    limits = [each for each in level if abs(each) == _LAMBDA_PLACES[-1]]
    if set(_LAMBDA_PLACES[_LAMBDAS.size - 1 : _LAMBDAS.size + 2]) <= set(level):
        raise WorkbenchError(
            "These data fit every λ (lambda) equally well: they hold too few distinct times for three parameters. "
            "Hold λ, or use a two-parameter model such as the Weibull."
        )
    if limits:
        return _estimate(profile, limits[0], "lambda", _BOUND_PLACES, held, (_runs_off(profile, limits[0]),))
    if not _is_peak(profile, place):
        raise no_finite_maximum(bool(observations.entry.size))
    return _estimate(profile, place, "lambda", _BOUND_PLACES, held)


def _is_peak(profile: ShapeProfile, place: float) -> bool:
    """Rather than the last shape at which the other parameters have a maximum."""
    return all(profile.at(place + step).model for step in (0, -0.01, 0.01))


def _runs_off(profile: ShapeProfile, place: float) -> Note:
    form = "a fixed longest life" if place > 0 else "a failure-free period"
    peak = profile.inner_peak()
    remedy = "Hold λ" if peak is None else f"Hold λ at {number(profile.lam_at(peak), 3)}, where there is a lower peak"
    return warning(
        RUNS_OFF,
        f"The likelihood is highest as λ runs off, towards a model with {form}. The fit stops at "
        f"λ = {math.copysign(MAX_LAMBDA, place):g}, and says little about ages outside the data. {remedy}, or use a "
        "two-parameter model.",
    )


def _with_held_shape(profile: ShapeProfile, lam: float, held: Mapping[str, float], count: int) -> Estimate:
    if len(held) == count:
        return Estimate(profile.model(math.nan, math.nan, lam), MLE, 0, frozenset(held))
    best = profile.fit(lam, profile.fit(lam / 4).model if abs(lam) > 2 else None)
    if not best.model:
        raise no_finite_maximum(bool(profile.observations.entry.size))
    return Estimate(best.model, MLE, count - len(held), frozenset(held), surface=best.surface)


def _estimate(
    profile: ShapeProfile,
    place: float,
    parameter: str,
    places: Floats,
    held: Mapping[str, float],
    notes: tuple[Note, ...] = (),
) -> Estimate:
    model = profile.at(place).model
    assert model
    top = np.array([model.mu, math.log(model.sigma), place])
    free = np.array([not {"mu", "scale"} & held.keys(), "sigma" in model.parameters.keys() - held.keys(), True])

    def model_at(point: Floats) -> GeneralisedGamma:
        full = top.copy()
        full[free] = np.clip(point, -300, 300)
        lam = profile.lam_at(float(np.clip(full[2], places[0] - 1, places[-1] + 1)))
        return profile.model(float(full[0]), math.exp(full[1]), lam)

    def log_likelihood_at(point: Floats) -> float:
        return model_at(point).log_likelihood(profile.observations)

    def surface() -> ProfileSurface:
        steps = 1e-3 * np.array([model.sigma / max(abs(model.lam), 1), 1, 1])[free]
        information = numeric_information(log_likelihood_at, top[free], steps)
        return ProfileSurface(top[free], information, model_at, log_likelihood_at, profile, parameter, place, places)

    return Estimate(model, MLE, int(free.sum()), frozenset(held), notes, surface=surface)
