"""The forecast as the command's JSON and the API give it."""

from typing import Any

from workbench.analysis.analysis import Analysis
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.bounds import PREDICTION, Prediction
from workbench.analysis.forecast.expected import FORECAST
from workbench.analysis.forecast.rivals import next_best
from workbench.analysis.forecast.timeline import Timeline


def _pair(prediction: Prediction | None, period: int) -> list[int | None] | None:
    if not prediction:
        return None
    return [None if side is None else round(side[period]) for side in (prediction.low, prediction.high)]


def forecast_json(analysis: Analysis) -> dict[str, Any]:
    """docs/forecast.md lists the keys. There are none without a forecast."""
    forecast, prediction, cost = analysis.get(FORECAST), analysis.get(PREDICTION), analysis.settings.forecast.cost
    if not forecast:
        return {}
    timeline = Timeline.of(analysis.dataset, forecast.horizon)
    rival, test = next_best(analysis), analysis.get(BACK_TEST)
    spares = prediction.spares if prediction else None
    rows = zip(forecast.horizon.ends.tolist(), forecast.each.tolist(), forecast.cumulative.tolist(), strict=True)
    periods = [
        {
            "end": end,
            "date": day.isoformat() if (day := timeline.day(end)) else None,
            "expected": expected,
            "cumulative": cumulative,
            "bounds": _pair(prediction, period),
            "spares": None if spares is None else round(spares[period]),
            "cost": cost and cost * cumulative,
        }
        for period, (end, expected, cumulative) in enumerate(rows)
    ]
    tested = test and {
        "periods": test.periods,
        "expected": float(test.expected[-1]),
        "actual": round(test.actual[-1]),
        "bounds": _pair(test.prediction, -1),
    }
    return {
        "forecast": periods,
        "forecast_rival": rival and {"title": rival.title, "cumulative": rival.cumulative.tolist()},
        "back_test": tested,
    }
