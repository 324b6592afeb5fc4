"""Runs the stages for a caller who waits for them, and so wants the slow ones only when asked."""

from dataclasses import replace

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis
from workbench.analysis.forecast.stages import require_forecast, with_forecast
from workbench.analysis.pipeline import finish
from workbench.analysis.uncertainty import RESAMPLES, resamples_in_seconds, wants_p_value
from workbench.errors import WorkbenchError
from workbench.scripting.fit_request import FitRequest


def prepared(analysis: Analysis, request: FitRequest, wants_verdict: bool, rivals: bool) -> Analysis:
    """A fitted analysis with its forecast. Refuses what the request asks for and this model cannot give.

    A bootstrap that is left to us runs for the KS verdict only if that is wanted, and comes quickly.
    """
    dataset, fit = analysis.dataset, analysis.settings.fit
    if request.part_names and len(fit.part_names) != len(analysis.compound.parts if analysis.compound else ()):
        raise WorkbenchError("--part-names needs a compound model, and one name for each of its parts.")
    if fit.bootstrap == "auto" and not (wants_verdict and resamples_in_seconds(analysis)):
        analysis = analysis.revised(replace(dataset, settings=dataset.settings.with_fit(bootstrap="off")))
    if dataset.settings.forecast.is_asked:
        analysis = with_forecast(analysis, rivals)
    if request.forecast or request.back_test:
        require_forecast(analysis, bool(request.back_test))
    return analysis


def completed(analysis: Analysis, request: FitRequest, wants_bounds: bool = True) -> Analysis:
    """With all that the summary and the JSON show. Bootstrap bounds that nobody wants are not waited for."""
    resampled = wants_bounds or analysis.settings.fit.bounds != "auto" or wants_p_value(analysis)
    return finish(analysis, [RANKING] if request.rank_models else [], skipped=[] if resampled else [RESAMPLES])
