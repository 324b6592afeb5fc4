"""Hides a chart's last periods, forecasts them from the rest, and compares."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.analysis.analysis import Analysis, Stage, analyse
from workbench.analysis.forecast.bounds import PREDICTION, Prediction, with_prediction
from workbench.analysis.forecast.expected import FORECAST
from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.progress import Progress
from workbench.project.forecast_inputs import ForecastInputs
from workbench.project.warranty.chart import Chart
from workbench.stats.arrays import Floats, floats


@dataclass(frozen=True, eq=False)
class BackTest:
    """Counts by the end of each hidden period. Any warranty limit is left out, since the returns were not cut at it."""

    expected: Floats
    actual: Floats
    prediction: Prediction | None

    @property
    def periods(self) -> int:
        return self.actual.size

    @property
    def held(self) -> bool | None:
        return self.prediction.holds(self.actual[-1]) if self.prediction else None


def _most_hidden(chart: Chart) -> int:
    """Two ages must remain, for a line."""
    return int(chart.elapsed[chart.analysed, chart.now].max(initial=0)) - (1 if chart.same_period == "first" else 2)


def hidden_periods(analysis: Analysis) -> int:
    chart = analysis.dataset.chart
    assert chart
    return analysis.settings.forecast.hidden or min(max((_most_hidden(chart) + 2) // 4, 1), 12)


def _back_test(analysis: Analysis, progress: Progress) -> BackTest:
    chart, hidden = analysis.dataset.chart, hidden_periods(analysis)
    assert chart
    if hidden > (most := _most_hidden(chart)):
        way_out = f"Hide at most {most:,}." if most > 0 else "A back-test needs at least three periods of returns."
        raise WorkbenchError(f"Hiding {counted(hidden, 'period')} leaves too little to fit. {way_out}")
    inputs = ForecastInputs(1.0, hidden, shipments=chart.shipped_since(hidden))
    settings = replace(analysis.settings, forecast=inputs)
    then = analyse(replace(analysis.dataset.with_chart(chart.earlier(hidden)), settings=settings), progress)
    if not then.result:
        raise WorkbenchError(f"The model cannot be fitted without the last {counted(hidden, 'period')}. {then.problem}")
    then = with_prediction(then, progress)
    actual = floats(np.cumsum(chart.period_returns[-hidden:]))
    return BackTest(then.need(FORECAST).cumulative, actual, then.get(PREDICTION))


def _inputs(a: Analysis) -> object:
    return (a.dataset.chart, a.settings.fit, hidden_periods(a)) if a.dataset.chart and a.result else None


BACK_TEST = Stage("Back-test", _inputs, _back_test, routine=False)
