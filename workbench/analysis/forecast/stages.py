"""The stages that a forecast asks for."""

from typing import Any

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis, Stage
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.bounds import PLAUSIBLE_MODELS, PREDICTION, with_prediction
from workbench.analysis.forecast.expected import FORECAST
from workbench.analysis.forecast.rivals import RIVALS
from workbench.analysis.uncertainty import RESAMPLES
from workbench.errors import WorkbenchError

WHOLE_FORECAST: tuple[Stage[Any], ...] = (FORECAST, RESAMPLES, PLAUSIBLE_MODELS, PREDICTION, RANKING, RIVALS, BACK_TEST)


def with_forecast(analysis: Analysis, rivals: bool) -> Analysis:
    """For the command and the API, which do the slow parts only when asked."""
    analysis = with_prediction(analysis)
    if rivals:
        analysis = analysis.run([RANKING, RIVALS])
    return analysis.run([BACK_TEST]) if analysis.settings.forecast.hidden else analysis


def require_forecast(analysis: Analysis, back_test: bool) -> None:
    analysis.need(FORECAST)
    if back_test and not analysis.dataset.chart:
        raise WorkbenchError("A back-test needs a warranty chart, with its lots and their returns in each period.")
    if back_test:
        analysis.need(BACK_TEST)
