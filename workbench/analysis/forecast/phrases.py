"""The few phrases that a forecast's plots share with its sentences."""

from workbench.analysis.analysis import Analysis
from workbench.analysis.forecast.bounds import Prediction
from workbench.formatting import number, percent


def amount(count: float) -> str:
    """An expected count, which is seldom whole."""
    return "under 0.001" if 0 < count < 0.001 else number(count, 3)


def prediction_title(analysis: Analysis) -> str:
    fit = analysis.settings.fit
    side = {"two": "prediction bounds", "lower": "upper prediction bound", "upper": "lower prediction bound"}
    return f"{percent(fit.confidence, 5)} {side[fit.sides]}"


def between(prediction: Prediction, each: float = 1.0) -> str:
    """The bounds on the total, or on its cost at so much for `each`."""
    low, high = (None if side is None else number(each * side[-1]) for side in (prediction.low, prediction.high))
    if low is None:
        return f"at most {high}"
    return f"at least {low}" if high is None else f"{low} to {high}"
