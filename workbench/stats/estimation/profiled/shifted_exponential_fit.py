"""Maximum likelihood for the two-parameter exponential."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np

from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate, LikelihoodSurface, numeric_information
from workbench.stats.estimation.maximum_likelihood import require_finite_maximum
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.threshold import require_gamma_below
from workbench.stats.models.shifted_exponential import ShiftedExponential

_MOST_KINKS = 40


def fit_shifted_exponential(observations: Observations, held: Mapping[str, float], at_zero: bool) -> Estimate:
    """`at_zero` says that a unit failed at time 0, which `observations` holds as an interval but which is still γ."""
    if "gamma" in held:
        # An exact failure may come at γ itself.
        first = min(np.nextafter(observations.exact.min(initial=np.inf), np.inf), observations.high.min(initial=np.inf))
        require_gamma_below(held["gamma"], 0.0 if at_zero else float(first))
    else:
        require_finite_maximum(observations, True, None if held else "scale")
    gamma = held.get("gamma", 0.0) if at_zero or "gamma" in held else _best_gamma(observations, held)
    model = ShiftedExponential(held.get("scale") or _best_scale(observations, gamma), gamma)
    is_regular = held.keys() == {"gamma"}
    surface = partial(_scale_surface, observations, model) if is_regular else None
    return Estimate(model, MLE, 2 - len(held), frozenset(held), surface=surface)


def _scale_surface(observations: Observations, model: ShiftedExponential) -> LikelihoodSurface:
    def model_at(point: Floats) -> ShiftedExponential:
        return ShiftedExponential(math.exp(np.clip(point[0], -300, 300)), model.gamma)

    def log_likelihood_at(point: Floats) -> float:
        return model_at(point).log_likelihood(observations)

    top = np.array([math.log(model.scale)])
    information = numeric_information(log_likelihood_at, top, np.array([1e-3]))
    return LikelihoodSurface(top, information, model_at, log_likelihood_at)


def _best_scale(observations: Observations, gamma: float) -> float:
    """The time on test beyond γ for each failure; with intervals, the root of the score that this starts."""
    from scipy.optimize import brentq

    start = np.maximum(observations.low, gamma)
    on_test = float(
        observations.exact_count @ (observations.exact - gamma)
        + observations.suspended_count @ np.maximum(observations.suspended - gamma, 0)
        + observations.interval_count @ (start - gamma)
        - observations.entry_count @ np.maximum(observations.entry - gamma, 0)
    )
    if not on_test > 0:
        raise WorkbenchError(
            "No unit is known to have run for any time beyond γ (gamma), so the scale has no finite maximum. Add data, "
            "hold γ at a smaller value, or hold the scale."
        )
    least = on_test / observations.failures
    if not start.size:
        return least
    width, exact = observations.high - start, float(observations.exact_count.sum())

    def score(scale: float) -> float:
        within = width / np.expm1(np.minimum(width / scale, 700))
        return exact * scale + float(observations.interval_count @ within) - on_test

    most = least + float(observations.interval_count @ width) / observations.failures
    return float(brentq(score, least * (1 - 1e-9), most * (1 + 1e-9), xtol=1e-13 * least))


def _best_gamma(observations: Observations, held: Mapping[str, float]) -> float:
    """The likelihood rises with γ until γ reaches an exact failure or enters an interval."""
    from scipy.optimize import minimize_scalar

    first, lowest = observations.first_failure, float(observations.low.min(initial=np.inf))
    if lowest >= first:
        return first
    span = max(observations.longest_life - first, first, held.get("scale", 0))

    def loglik(gap: float) -> float:
        try:
            scale = held.get("scale") or _best_scale(observations, first - gap)
        except WorkbenchError:
            return -1e100
        return max(ShiftedExponential(scale, first - gap).log_likelihood(observations), -1e100)

    # Entries put kinks in the likelihood, and it can peak between any two of them.
    entries = np.unique(observations.entry[(observations.entry > lowest) & (observations.entry < first)])
    farthest = first - lowest if lowest > -math.inf else 1e4 * span
    gaps = np.concatenate(
        (span * np.array([1e-4, 0.01, 0.1, 1, 30]), first - entries[:: entries.size // _MOST_KINKS + 1])
    )
    at_first = [0.0] if observations.high.min() > first else []  # γ can reach an exact failure, not an interval's end
    gaps = np.unique(np.concatenate(([farthest], gaps[gaps < farthest], at_first)))
    best = int(np.argmax([loglik(gap) for gap in gaps.tolist()]))
    if gaps[best] == 1e4 * span:
        raise WorkbenchError(
            "The likelihood has no finite maximum for these data: the fraction failed does not rise with age. Hold γ "
            "(gamma), or use the exponential model."
        )
    bracket = gaps[best - 1] if best else 0.0, gaps[min(best + 1, gaps.size - 1)]
    found = minimize_scalar(lambda gap: -loglik(gap), bounds=bracket, method="bounded", options={"xatol": 1e-9 * span})
    return first - max(float(gaps[best]), float(found.x), key=loglik)
