"""The tables of a fit of life against stress."""

from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.stress.stages import EFFECTS, LEVEL_CHECKS, Bounded
from workbench.formatting import in_unit
from workbench.reports.model.tables import bound_cells
from workbench.reports.table import Cell, Column, Table, exact
from workbench.stats.models.life_stress import Stress, level_label
from workbench.stats.models.parameters import symbol

ACCELERATION_WORDS = "Acceleration is how many times as long a unit lasts at the use level as at the level tested."
_COLUMNS = (Column("Coefficient", None), *map(Column, ("Estimate", "Lower", "Upper")))


def _title(stress: Stress) -> str:
    return in_unit(f"{stress.law.coefficient_title}, {stress.name}", stress.law.coefficient_unit)


def _ends(analysis: Analysis, found: Bounded | None) -> list[Cell]:
    return bound_cells(analysis, found.bounds if found else None)


def coefficient_table(analysis: Analysis) -> Table:
    """A row for each stress, in their order, and then the intercept."""
    fit, effects = analysis.need(STRESS_FIT), analysis.get(EFFECTS)
    rows: list[list[Cell]] = []
    for place, (stress, value) in enumerate(zip(fit.data.stresses, fit.model.coefficients, strict=True)):
        ends = _ends(analysis, effects.coefficients[place] if effects else None)
        rows.append([_title(stress), value, *(ends if place in fit.spec.free else ["held", ""])])
    rows.append(["Intercept", fit.model.intercept, *_ends(analysis, effects.intercept if effects else None)])
    return Table("Coefficients", _COLUMNS, rows)


def held_table(analysis: Analysis) -> Table:
    """The stresses' rows of that table while there is no fit."""
    rows: list[list[Cell]] = [
        [_title(role.named(extra.name)), role.coefficient, "" if role.coefficient is None else "held", ""]
        for extra in analysis.dataset.sheet.extras
        if (role := extra.stress)
    ]
    return Table("Coefficients", _COLUMNS, rows)


def level_table(analysis: Analysis) -> Table:
    """A row for each level, or for each extreme of a continuous stress. A level that breaks the law is marked."""
    fit, effects, checks = analysis.need(STRESS_FIT), analysis.get(EFFECTS), analysis.get(LEVEL_CHECKS)
    levels, shape, unit = fit.data.levels, fit.spec.family.sigma_name, analysis.dataset.unit
    columns = [Column("Level", None), *map(Column, ("Acceleration", "Lower", "Upper"))]
    rows: list[list[Cell]] = [
        [
            level_label(fit.data.stresses, values),
            float(fit.model.acceleration(values, analysis.use)),
            *_ends(analysis, effects.factors[place].factor if effects else None),
        ]
        for place, values in enumerate(fit.compared_levels)
    ]
    if levels:
        columns += [Column("Units", exact), Column("Failed", exact)]
        columns += [Column(in_unit("B50 by law", unit)), Column(in_unit("Own B50", unit))]
        columns += [Column(f"Own {symbol(shape)}")] if shape else []
    for place, level in enumerate(levels):
        own = checks.own[place].estimate if checks else None
        rows[place] += [level.sample.data.units, level.sample.data.failures, float(fit.model.life(0.5, level.values))]
        rows[place] += [float(own.model.quantile(0.5)) if own else None]
        rows[place] += [own.model.parameters[shape] if own else None] if shape else []
    marked = levels.index(checks.outlier.level) if checks and checks.outlier else None
    styles = {place: place for place in range(len(analysis.plotted_levels))}
    title = f"Levels, and their acceleration over {level_label(fit.data.stresses, analysis.use)}"
    return Table(title, columns, rows, marked, styles)
