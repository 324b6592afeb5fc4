"""A forecast's answer, its cautions and what it rests on, in sentences."""

from workbench.analysis.analysis import Analysis
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.bounds import PLAUSIBLE_MODELS, PREDICTION, spares_confidence, withheld
from workbench.analysis.forecast.cautions import Caution, cautions
from workbench.analysis.forecast.expected import FAR, FORECAST, oldest_age
from workbench.analysis.forecast.phrases import amount, between, prediction_title
from workbench.analysis.forecast.timeline import Timeline
from workbench.analysis.stress.reach import reach_caption
from workbench.formatting import counted, named, number, percent, with_unit
from workbench.notes import Note, warning

_WITHHELD = {
    "switched-off": "There are no prediction bounds or spares, since the bounds are switched off.",
    "weibayes": "Weibayes gives a lower bound on life, so if β is right the count is on the high side. "
    "It has no prediction bounds or spares.",
    "too-few-failures": "There are no prediction bounds or spares, since the model has fewer than two failures for "
    "each parameter. Use a simpler model.",
}


def _span(analysis: Analysis, elapsed: float) -> str:
    return with_unit(elapsed, analysis.dataset.unit or "units of time", 10)


def headline(analysis: Analysis) -> str:
    forecast, mode = analysis.need(FORECAST), analysis.settings.fit.mode
    horizon, shown = forecast.horizon, amount(forecast.total)
    if not forecast.has_units:
        return f"No failure will count: every working unit has passed {_span(analysis, horizon.warranty or 0)}."
    what = "failure" if shown == "1" else "failures"
    what += f" of {named('mode', mode)}" if mode else ""
    what += " under warranty" if analysis.settings.forecast.warranty else ""
    end = float(horizon.ends[-1])
    timeline = Timeline.of(analysis.dataset, horizon)
    until = f", to {timeline.names(horizon)[-1]}" if timeline.today else ""
    return f"Expect {shown} {what} in the next {_span(analysis, end).removeprefix('1 ')}{until}."


def _no_bounds(analysis: Analysis) -> str:
    if reason := withheld(analysis):
        return _WITHHELD[reason]
    problem = analysis.why_not(PLAUSIBLE_MODELS) or analysis.why_not(PREDICTION)
    return f"There are no prediction bounds. {problem}" if problem else "Working out the prediction bounds…"


def answer(analysis: Analysis) -> list[str]:
    """The bounds, the cost and the spares, a line each."""
    forecast, prediction, cost = analysis.need(FORECAST), analysis.get(PREDICTION), analysis.settings.forecast.cost
    if not forecast.has_units:
        chart = analysis.dataset.chart
        if chart and chart.age_limit == forecast.horizon.warranty:
            return ["The chart records no returns past that age. Give the units to be shipped."]
        return ["Raise the warranty, or give the units to be shipped."]
    lines = [_no_bounds(analysis)]
    if prediction:
        basis = analysis.need(PLAUSIBLE_MODELS).basis
        aside = {"held": ", for the count's scatter alone", "normal": ", by a large-sample approximation"}
        lines = [f"{prediction_title(analysis)}: {between(prediction)}{aside.get(basis, '')}."]
    if cost:
        spread = f" ({between(prediction, cost)})" if prediction else ""
        lines.append(f"Expected cost: {number(cost * forecast.total)}{spread}.")
    if prediction and prediction.spares is None:
        lines.append(f"The spares cannot be given. {prediction.problem}")
    elif prediction and prediction.spares is not None:
        first, last = prediction.spares[[0, -1]]
        sooner = f", or {first:,.0f} for the first period" if forecast.horizon.periods > 1 else ""
        lines.append(f"Spares, to be {percent(spares_confidence(analysis), 5)} sure of enough: {last:,.0f}{sooner}.")
    return lines


def _caution(analysis: Analysis, caution: Caution) -> str:
    figure, total = caution.figure, amount(analysis.need(FORECAST).total)
    if caution.code == "forecast-missed":
        test = analysis.need(BACK_TEST)
        return (
            f"The back-test missed: {figure:,.0f} came back where {amount(test.expected[-1])} were forecast. "
            "Look for a lot unlike the rest, or try another model."
        )
    if caution.rival and caution.rival.own_form and analysis.settings.fit.held:
        return (
            f"Fitted by maximum likelihood with no value held, the same model expects {amount(figure)}, not {total}. "
            "Check the values that you hold."
        )
    if caution.rival and caution.rival.own_form:
        return f"Fitted by maximum likelihood, the same model expects {amount(figure)}, not {total}. Use that method."
    if caution.rival:
        return (
            f"Another model ({caution.rival.title}) ranks about as well or better, and expects {amount(figure)}. "
            "Compare the models, or plan for both."
        )
    if caution.code == "forecast-off-centre":
        return (
            f"The bounds and spares are those of the maximum-likelihood fit, which expects {amount(figure)}, "
            f"not {total}. Use that fit."
        )
    if caution.code == "forecast-far":
        oldest = _span(analysis, float(f"{oldest_age(analysis):.4g}"))
        age = "equivalent age" if analysis.has_stress else "age"
        return (
            f"{percent(min(figure, 1), 2)} of these failures are at over {FAR} times the oldest {age} in the data "
            f"({oldest}). Look less far ahead."
        )
    if analysis.compound:
        return (
            f"With only {counted(figure, 'failure')} behind a model of this kind, any bounds are likely to be too "
            "narrow. Add a margin, or compare a simpler model."
        )
    return f"The forecast rests on only {counted(figure, 'failure')}. Hold the shape at a value you trust, if you can."


def warnings(analysis: Analysis) -> list[Note]:
    return [warning(caution.code, _caution(analysis, caution)) for caution in cautions(analysis)]


def assumptions(analysis: Analysis) -> str:
    forecast, mode = analysis.need(FORECAST), analysis.settings.fit.mode
    units, horizon = forecast.fleet.units, forecast.horizon
    said = [
        f"The {counted(units, 'suspended unit').removeprefix('1 ')} {'is' if units == 1 else 'are'} taken to be still "
        "in service, and failed units are not replaced."
        if units
        else "No unit is in service yet, and failed units are not replaced."
    ]
    if horizon.warranty:
        left = f", which leaves {counted(forecast.covered_units, 'working unit')}" if units else ""
        said.append(f"Failures past an age of {_span(analysis, horizon.warranty)} do not count{left}.")
    if forecast.shipped_units:
        said.append(
            f"Shipments add {counted(forecast.shipped_units, 'unit')}, each in service from the start of its period."
        )
    if analysis.has_stress:
        said.append(f"They all run {reach_caption(analysis)}. The units of the test are not counted.")
    if mode is not None:
        said.append(f"The count is of {named('mode', mode)} alone, as if no other mode took units out of service.")
    return " ".join(said)


def method(analysis: Analysis) -> str:
    """How the bounds were found; blank if there are none."""
    plausible, prediction = analysis.get(PLAUSIBLE_MODELS), analysis.get(PREDICTION)
    if not (plausible and prediction):
        return ""
    if plausible.basis == "held":
        return "Every parameter is held, so the bounds and spares allow only for the scatter of the count."
    count = len(plausible.models)
    over = f"{count:,} bootstrap fits"
    if plausible.basis == "normal":
        over = f"{count:,} draws from the estimate's normal approximation"
        over += "" if analysis.has_stress else ", as a bootstrap of these data is slow"
    said = (
        f"The bounds and spares allow for the scatter of the count and the uncertainty of the parameters, over {over}. "
        "They do not allow for the model being wrong."
    )
    if prediction.other_total is not None:
        said += f" They are those of the maximum-likelihood fit, which expects {amount(prediction.other_total)}."
    return said


def back_test_verdict(analysis: Analysis) -> str:
    test = analysis.get(BACK_TEST)
    if not test:
        return analysis.why_not(BACK_TEST)
    said = (
        f"Fitted without the last {counted(test.periods, 'period').removeprefix('1 ')}, the model forecast "
        f"{amount(test.expected[-1])} returns, and {test.actual[-1]:,.0f} came"
    )
    if not test.prediction:
        return f"{said}. That fit has no prediction bounds."
    return (
        f"{said}: {'within' if test.held else 'outside'} the {prediction_title(analysis)} ({between(test.prediction)})."
    )


def forecast_notes(analysis: Analysis) -> list[Note]:
    """For the command and the API."""
    if not analysis.get(FORECAST):
        return [Note("forecast", problem)] if (problem := analysis.why_not(FORECAST)) else []
    basis = method(analysis) or _no_bounds(analysis)
    return [*warnings(analysis), Note("forecast", assumptions(analysis)), Note("forecast-bounds", basis)]
