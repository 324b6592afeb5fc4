"""Prediction bounds and spares, averaged over the models that the data could as well have given."""

from dataclasses import dataclass, replace
from typing import Literal

from workbench.analysis.analysis import FIT, Analysis, Stage
from workbench.analysis.checks import LIKELIHOOD_CHECK, has_too_few_failures, has_unlabelled_parts, likelier_fit
from workbench.analysis.forecast.expected import FORECAST
from workbench.analysis.uncertainty import (
    RESAMPLES,
    STRESS_RESAMPLES,
    bounds_kind,
    can_resample,
    quick_to_resample,
    wants_resamples,
)
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress, part_of
from workbench.stats.arrays import Floats
from workbench.stats.estimation.fitting import fit_model
from workbench.stats.estimation.methods import MLE
from workbench.stats.inference.bootstrap import bootstrap
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.inference.plausible_models import is_nearly_normal, normal_draws
from workbench.stats.models.distribution import Distribution
from workbench.stats.planning.forecast import expected_failures
from workbench.stats.planning.prediction import PredictedCounts

Basis = Literal["bootstrap", "normal", "held"]
Withheld = Literal["switched-off", "weibayes", "too-few-failures"]

_AMPLE_FAILURES = 10_000  # so many that the bootstrap would only repeat the normal approximation, slowly


@dataclass(frozen=True, eq=False)
class PlausibleModels:
    """`other` is the likelihood's fit that they lie around, where that is not the model itself."""

    basis: Basis
    models: tuple[Distribution, ...]
    other: Distribution | None = None


@dataclass(frozen=True, eq=False)
class Prediction:
    """Counts by each period's end. A side that was not asked for is None, and so are spares that have a `problem`.

    `other_total` is what the likelihood's fit expects, where the bounds lie around that and not the model.
    """

    low: Floats | None
    high: Floats | None
    spares: Floats | None
    problem: str = ""
    other_total: float | None = None

    def holds(self, total: float) -> bool:
        return bool((self.low is None or self.low[-1] <= total) and (self.high is None or total <= self.high[-1]))


def withheld(analysis: Analysis) -> Withheld | None:
    if analysis.need(FIT).estimate.method.gives_bound:
        return "weibayes"
    if has_too_few_failures(analysis):
        return "too-few-failures"
    return "switched-off" if analysis.settings.fit.bounds == "none" else None


def spares_confidence(analysis: Analysis) -> float:
    return analysis.settings.forecast.spares_confidence or analysis.settings.fit.confidence


def _basis(analysis: Analysis) -> Basis:
    result = analysis.need(FIT)
    if not result.estimate.free_count:
        return "held"
    if analysis.has_stress:  # a bootstrap of the equivalent ages would take the law as known
        return "bootstrap" if bounds_kind(analysis) == "bootstrap" else "normal"
    if analysis.settings.fit.bounds == "bootstrap":
        return "bootstrap"
    is_ample = result.estimate.surface and result.sample.data.failures >= _AMPLE_FAILURES
    return "normal" if is_ample or not quick_to_resample(analysis) else "bootstrap"


def _centre(analysis: Analysis) -> FitResult:
    """Lines are judged by the likelihood's fit of their form, even where the two agree."""
    own = analysis.need(FIT)
    if has_unlabelled_parts(analysis) and (own.estimate.graphical or likelier_fit(analysis)):
        return analysis.need(LIKELIHOOD_CHECK).best
    return own


def _shares_resamples(analysis: Analysis) -> bool:
    """Whether the fit's own bootstrap, which runs anyway, serves the forecast too."""
    return wants_resamples(analysis) and _basis(analysis) == "bootstrap" and _centre(analysis) is analysis.result


def _plausible_inputs(a: Analysis) -> object:
    if not a.result or withheld(a) or a.awaits(LIKELIHOOD_CHECK) or not (a.get(FORECAST) or a.awaits(FORECAST)):
        return None
    if a.why_not(LIKELIHOOD_CHECK):
        return a.result, a.why_not(LIKELIHOOD_CHECK)
    is_shared = _shares_resamples(a)
    if is_shared and RESAMPLES not in a.outcomes:
        return None
    return a.result, _centre(a), _basis(a), a.settings.fit.resamples, a.why_not(RESAMPLES) if is_shared else ""


def _too_irregular(analysis: Analysis) -> str:
    if not analysis.has_stress:
        return (
            "A bootstrap of this fit is slow, and its likelihood is too irregular for an approximation. "
            "Choose bootstrap bounds and wait for them (--bounds bootstrap), or use a simpler model."
        )
    way_out = "Choose bootstrap bounds (--bounds bootstrap), or hold" if can_resample(analysis) else "Hold"
    return f"The likelihood is too irregular for an approximation. {way_out} a value that you trust."


def _plausible(analysis: Analysis, progress: Progress) -> PlausibleModels:
    own, centre, basis = analysis.need(FIT), _centre(analysis), _basis(analysis)
    estimate, count = centre.estimate, analysis.settings.fit.resamples
    if basis == "held":
        return PlausibleModels(basis, (own.model,))
    if _shares_resamples(analysis):
        return PlausibleModels(basis, analysis.need(RESAMPLES).models)
    spec = analysis.spec
    if centre is not own and analysis.compound:
        spec = replace(spec, method=MLE, cuts=estimate.cuts, parts=len(analysis.compound.parts))
    if basis == "bootstrap":
        models = bootstrap(centre.sample, estimate, spec, count, progress).models
    else:
        if not estimate.method.by_likelihood:
            estimate = fit_model(centre.sample, replace(spec, method=MLE), progress)
        if not (estimate.surface and is_nearly_normal(surface := estimate.surface())):
            raise WorkbenchError(_too_irregular(analysis))
        models = normal_draws(surface, count)
    return PlausibleModels(basis, models, None if estimate is own.estimate else estimate.model)


def _prediction(analysis: Analysis, progress: Progress) -> Prediction:
    forecast, plausible, fit = analysis.need(FORECAST), analysis.need(PLAUSIBLE_MODELS), analysis.settings.fit
    counts = PredictedCounts.of(plausible.models, forecast.fleet, forecast.horizon, part_of(progress, 0, 4))
    tail = (1 - fit.confidence) / (2 if fit.sides == "two" else 1)
    # "lower" is a lower bound on life, and so an upper bound on the failures.
    low = None if fit.sides == "lower" else counts.quantile(tail, part_of(progress, 1, 4))
    high = None if fit.sides == "upper" else counts.quantile(1 - tail, part_of(progress, 2, 4))
    other = float(expected_failures(plausible.other, forecast.fleet, forecast.horizon)[-1]) if plausible.other else None
    try:
        spares, problem = counts.quantile(spares_confidence(analysis), part_of(progress, 3, 4)), ""
    except WorkbenchError as error:
        spares, problem = None, str(error)
    return Prediction(low, high, spares, problem, other)


def _prediction_inputs(a: Analysis) -> object:
    sources = a.get(FORECAST), a.get(PLAUSIBLE_MODELS)
    return (*sources, a.settings.fit.confidence, a.settings.fit.sides, spares_confidence(a)) if all(sources) else None


def with_prediction(analysis: Analysis, progress: Progress = no_progress) -> Analysis:
    """The forecast and its bounds, and no more."""
    analysis = analysis.run([FORECAST], progress)
    if not analysis.get(FORECAST) or withheld(analysis):
        return analysis
    analysis = analysis.run([LIKELIHOOD_CHECK], progress)
    if not analysis.why_not(LIKELIHOOD_CHECK) and _shares_resamples(analysis):
        analysis = analysis.run([STRESS_RESAMPLES, RESAMPLES], progress)
    return analysis.run([PLAUSIBLE_MODELS, PREDICTION], progress)


PLAUSIBLE_MODELS: Stage[PlausibleModels] = Stage("Prediction bounds", _plausible_inputs, _plausible, routine=False)
PREDICTION = Stage("Prediction bounds", _prediction_inputs, _prediction, routine=False)
