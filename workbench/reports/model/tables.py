"""The tables that describe a fitted model and what it predicts."""

import math
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from workbench.analysis.analysis import FIT, SINGLE, Analysis
from workbench.analysis.captions import method_title, model_title, time_title
from workbench.analysis.checks import likelier_fit
from workbench.analysis.questions import far_beyond_data, mission_length, table_ages
from workbench.analysis.uncertainty import ANSWERS, PARAMETER_BOUNDS
from workbench.formatting import in_unit, number, with_unit
from workbench.plotting.toolkit.theme import part_style
from workbench.reports.table import Cell, Column, Table, exact, fixed, probability
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.methods import MLE, RRY
from workbench.stats.inference.confidence.bounds import ConfidenceInterval
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.models.parameters import stem, symbol
from workbench.stats.models.part_families import carries_time
from workbench.stats.planning.decisions import interval_rates

OPEN = "open"
"""Stands for a bound where the data set no limit."""


def bound_cells(
    analysis: Analysis, found: ConfidenceInterval | None, index: int = 0, worse_when_high: bool = False
) -> list[Cell]:
    if found is None:
        return [None, None]
    sides = analysis.settings.fit.sides
    asked = [sides == "two" or (sides == side) != worse_when_high for side in ("lower", "upper")]
    ends = float(found.low[index]), float(found.high[index])
    return [(OPEN if math.isnan(end) else end) if wanted else None for end, wanted in zip(ends, asked, strict=True)]


def digits_for(analysis: Analysis) -> int:
    """Four, or more for times that lie too close together to differ in four."""
    first, last = analysis.need(FIT).model.quantile([0.01, 0.1])
    closeness = abs(last) / (last - first) if math.isfinite(last) and last > first else 1
    return int(np.clip(2 + math.log10(max(closeness, 1)) + 0.5, 4, 12))


def _value_titles(analysis: Analysis) -> tuple[str, str, str]:
    return "Bound" if analysis.need(FIT).estimate.method.gives_bound else "Estimate", "Lower", "Upper"


def parameter_table(analysis: Analysis) -> Table:
    result, bounds, compound = analysis.need(FIT), analysis.get(PARAMETER_BOUNDS) or {}, analysis.compound
    rows: list[list[Cell]] = []
    styles, digits = {}, digits_for(analysis)
    for name, value in result.model.parameters.items():
        part = int(name.removeprefix(stem(name)) or 1) - 1
        is_time = carries_time(compound.families[part], stem(name)) if compound else result.kind.is_time(name)
        title = in_unit(symbol(name), analysis.dataset.unit if is_time else "")
        if compound and len(compound.parts) > 1:
            title = f"{compound.part_names[part]}: {title}"
            styles[len(rows)] = part_style(part, len(compound.parts), bool(compound.labels))
        ends: list[Cell] = ["held", ""] if name in result.estimate.fixed else bound_cells(analysis, bounds.get(name))
        rows.append([title, value, *ends])
    columns = [Column(title, lambda value: number(value, digits)) for title in _value_titles(analysis)]
    return Table("Parameters", [Column("Parameter", None), *columns], rows, styles=styles)


@dataclass(frozen=True)
class PredictionRow:
    """`cells` are the value and its bounds. `unit_power` is 1 for a time and -1 for a rate."""

    name: str
    cells: list[Cell]
    is_far: bool = False
    unit_power: int = 0
    age: float | None = None
    is_key: bool = False


def predictions(analysis: Analysis) -> list[PredictionRow]:
    model, questions = analysis.need(FIT).model, analysis.settings.questions
    answers, mission = analysis.get(ANSWERS), mission_length(analysis)

    def made(
        name: str, value: float, at: float, found: ConfidenceInterval | None, index: int, unit_power: int = 0
    ) -> PredictionRow:
        found = found if math.isfinite(value) or math.isinf(at) else None
        ends = bound_cells(analysis, found, index, worse_when_high=unit_power < 0)
        is_far = math.isfinite(at) and far_beyond_data(analysis, at)
        return PredictionRow(name, ["never" if math.isinf(at) else value, *ends], is_far, unit_power)

    rows = []
    for index, percent in enumerate(questions.percents):
        life = float(model.quantile(percent / 100))
        b_life = made(f"B{percent:g} life", life, life, answers.b_lives if answers else None, index, 1)
        rows.append(replace(b_life, is_key=True))
        if analysis.kind.is_system_model:
            rows.append(PredictionRow(f"Slope at B{percent:g}", [float(model.weibull_slope(life)), None, None]))
    mean = model.mean()
    mean_life = made(
        "Mean life", mean, mean if math.isfinite(mean) else math.nan, answers.mean if answers else None, 0, 1
    )
    rows.append(replace(mean_life, is_key=True))
    survival, rate, next_mission = (answers.reliability, answers.hazard, answers.mission) if answers else (None,) * 3
    for index, age in enumerate(questions.ages):
        at_age = (
            replace(made("Reliability", float(model.reliability(age)), age, survival, index), is_key=True),
            made("Failure rate", float(model.hazard(age)), age, rate, index, -1),
            made("Next mission", float(model.mission_reliability(age, mission)), age + mission, next_mission, index),
        )
        rows += [replace(each, age=age) for each in at_age]
    return rows


def prediction_columns(analysis: Analysis) -> list[Column]:
    digits = digits_for(analysis)

    def form(value: float) -> str:
        return probability(value) if 0.999 < value < 1 else number(value, digits)

    return [Column(title, form) for title in _value_titles(analysis)]


def prediction_table(analysis: Analysis) -> Table:
    """For a narrow panel. A name ends in * where the answer lies far beyond the data."""
    rows: list[list[Cell]] = []
    for age, group in groupby(predictions(analysis), lambda found: found.age):
        if age is not None:
            rows.append([f"At age {exact(age)}", "", "", ""])
        indent = "" if age is None else "  "
        rows += [[f"{indent}{found.name}{' *' if found.is_far else ''}", *found.cells] for found in group]
    unit = analysis.dataset.unit
    title = f"Predictions, with {mission_words(analysis)}" if analysis.settings.questions.ages else "Predictions"
    return Table(title, [Column(f"In {unit}" if unit else "", None), *prediction_columns(analysis)], rows)


def ks_table(analysis: Analysis) -> Table:
    gaps, single = analysis.need(FIT).gaps, analysis.get(SINGLE)
    columns = [Column(time_title(analysis), number if analysis.has_stress else exact)]
    # Enough decimals for three digits of the largest fraction, which is tiny under heavy censoring.
    form = fixed(min(max(4, 2 - math.floor(math.log10(max(gaps.observed.max(), 1e-12)))), 14))
    columns += [Column(title, form) for title in ("Observed", "Expected", "Difference")]
    values = [gaps.time, gaps.observed, gaps.expected, gaps.difference]
    if single and single.result:
        columns += [Column("Single Weibull", form), Column("Its largest gap", form)]
        values += [single.result.gaps.expected, single.result.gaps.difference]
    return Table("Kolmogorov-Smirnov table", columns, np.column_stack(values), marked=gaps.largest)


def score_table(analysis: Analysis) -> Table:
    """Each row names its method. BIC and AICc are left to the ranking, where every model is at its best."""
    result, single = analysis.need(FIT), analysis.get(SINGLE)
    compared = [(model_title(result.model), method_title(analysis), result)]
    if start := result.estimate.start:
        compared.append(("Before refining", "Graphical method", FitResult(result.sample, Estimate(start, RRY, 0))))
    if likelier := likelier_fit(analysis):
        compared.append((model_title(likelier.model), MLE.title, likelier))
    if single and single.result:
        compared.append(("Single Weibull", single.result.estimate.method.title, single.result))
    rows: list[list[Cell]] = [
        [name, method, each.log_likelihood, *(each.ks or (None, None))] for name, method, each in compared
    ]
    columns = [Column("Model", None), Column("Method", None), Column("Log-likelihood", fixed(2))]
    age = number if analysis.has_stress else exact  # an equivalent age is an estimate
    return Table("Goodness of fit", [*columns, Column("D", probability), Column("D is at", age)], rows)


def refinement_table(analysis: Analysis) -> Table | None:
    """The parameters from the lines, beside the likelihood's."""
    result = analysis.need(FIT)
    lines = result.model if result.estimate.graphical else result.estimate.start
    best = likelier_fit(analysis) if result.estimate.graphical else result
    if not (lines and best):
        return None
    rows: list[list[Cell]] = [
        [symbol(name), lines.parameters.get(name), value] for name, value in best.model.parameters.items()
    ]
    rows.append(["Log-likelihood", lines.log_likelihood(result.sample.positive), best.log_likelihood])
    columns = [Column("", None), Column("From the lines"), Column("Maximum likelihood")]
    return Table("The lines and the likelihood", columns, rows)


def life_table(analysis: Analysis) -> Table:
    model, compound = analysis.need(FIT).model, analysis.compound
    unit, ages = analysis.dataset.unit, table_ages(analysis)
    columns = [
        Column(in_unit("Age", unit), exact),
        Column("Reliability", probability),
        Column("Interval rate", probability),
        Column(in_unit("Failure rate", unit, per=True), lambda rate: f"{rate:.3e}" if math.isfinite(rate) else "∞"),
    ]
    values = [ages, model.reliability(ages), interval_rates(model, ages), model.hazard(ages)]
    if compound and len(compound.parts) > 1:
        columns += [Column(f"{name} R", fixed(4)) for name in compound.part_names]
        columns += [Column(f"{name} share", lambda share: f"{share:.1%}") for name in compound.part_names]
        values += [
            *(part.reliability(ages) for part in compound.parts),
            *compound.shares(np.append(0, ages[:-1]), ages),
        ]
    return Table("Life table", columns, np.column_stack(values))


def age_words(analysis: Analysis, time: float) -> str:
    beyond = " (far beyond the data)" if far_beyond_data(analysis, time) else ""
    return with_unit(time, analysis.dataset.unit, digits_for(analysis) - 1) + beyond


def mission_words(analysis: Analysis) -> str:
    return f"a mission of {with_unit(mission_length(analysis), analysis.dataset.unit)}"
