"""A forecast's tables."""

import numpy as np

from workbench.analysis.analysis import Analysis
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.bounds import PREDICTION, Prediction
from workbench.analysis.forecast.expected import FORECAST, MOST_AT_RISK
from workbench.analysis.forecast.rivals import next_best
from workbench.analysis.forecast.timeline import Timeline
from workbench.formatting import in_unit, number, percent
from workbench.project.data.row_names import naming_columns
from workbench.reports.table import Cell, Column, FilledColumn, Form, Table, exact, fixed
from workbench.stats.arrays import Floats
from workbench.stats.planning.forecast import Horizon

_WHOLE = fixed(0)


def _aligned(values: Floats) -> Form:
    """The same decimals all down a column, enough for three digits of its largest value."""
    largest = float(np.max(values))
    if 0 < largest < 0.001:
        return lambda value: number(value, 3)
    return fixed(int(np.clip(2 - np.floor(np.log10(largest or 100)), 0, 5)))


def _counts(title: str, values: Floats, like: Floats | None = None) -> FilledColumn:
    return Column(title, _aligned(values if like is None else like)), values.tolist()


def _bounds(prediction: Prediction | None) -> list[FilledColumn]:
    sides = (("Lower", prediction.low), ("Upper", prediction.high)) if prediction else ()
    return [(Column(title, _WHOLE), side.tolist()) for title, side in sides if side is not None]


def _ends(analysis: Analysis, horizon: Horizon) -> FilledColumn:
    timeline = Timeline.of(analysis.dataset, horizon)
    if timeline.today or (timeline.name(horizon.ends[-1]) and horizon.length == round(horizon.length)):
        return Column("To the end of", None), [*timeline.names(horizon)]
    return Column(in_unit("From now", analysis.dataset.unit), exact), horizon.ends.tolist()


def period_table(analysis: Analysis) -> Table:
    forecast, prediction, rival = analysis.need(FORECAST), analysis.get(PREDICTION), next_best(analysis)
    filled = [_ends(analysis, forecast.horizon)]
    if forecast.shipped_units:
        filled.append((Column("Shipped", _WHOLE), forecast.horizon.shipped.tolist()))
    filled += [
        _counts("In period", forecast.each),
        _counts("Total", forecast.cumulative, like=forecast.each),
        *_bounds(prediction),
    ]
    if prediction and prediction.spares is not None:
        filled.append((Column("Spares", _WHOLE), prediction.spares.tolist()))
    if cost := analysis.settings.forecast.cost:
        filled += [_counts("Cost in period", cost * forecast.each), _counts("Total cost", cost * forecast.cumulative)]
    if rival:
        filled.append(_counts(rival.title, rival.cumulative, like=forecast.each))
    return Table.of_columns("Expected failures by period", filled)


def period_key(analysis: Analysis) -> str:
    said = []
    if analysis.get(PREDICTION):
        said.append("The bounds and spares are for the total from now to the end of each period.")
    if next_best(analysis):
        said.append("The last column is the total under the best-ranked other model.")
    return " ".join(said)


def risk_table(analysis: Analysis, most: int = MOST_AT_RISK) -> Table:
    at_risk, sheet = analysis.need(FORECAST).at_risk, analysis.dataset.sheet
    rows, ages = at_risk.rows[:most], at_risk.ages[:most]
    counts, chances = at_risk.counts[:most], at_risk.chances[:most]
    filled: list[FilledColumn] = [
        (Column(extra.name[:40], None), [text[:60] for text in extra.texts(rows)])
        for extra in naming_columns(sheet)[:1]
    ]
    if not analysis.dataset.chart:
        filled.append((Column("Row", _WHOLE), (rows + 1).tolist()))
    filled.append((Column(in_unit("Age", analysis.dataset.unit), lambda age: number(age, 6)), ages.tolist()))
    filled.append((Column("Chance of failing", percent), chances.tolist()))
    if (counts != 1).any():
        filled += [(Column("Working", _WHOLE), counts.tolist()), _counts("Expected failures", counts * chances)]
    return Table.of_columns("Most at risk", filled)


def risk_key(analysis: Analysis) -> str:
    if not analysis.need(FORECAST).at_risk.rows.size:
        return "No unit that is working now is at risk within the forecast."
    return (
        "The working units with the most failures expected within the forecast. "
        "The chance is for one unit, and depends only on its age."
    )


def back_test_table(analysis: Analysis) -> Table:
    test, chart = analysis.need(BACK_TEST), analysis.dataset.chart
    assert chart
    names: list[Cell] = [chart.calendar.label(chart.now - ago) for ago in reversed(range(test.periods))]
    return Table.of_columns(
        "Back-test",
        [
            (Column("To the end of", None), names),
            (Column("Returned", _WHOLE), test.actual.tolist()),
            _counts("Forecast", test.expected),
            *_bounds(test.prediction),
        ],
    )
