"""The report's section on life against stress, and what its other parts say of a stress."""

from collections.abc import Iterator

from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.stress.reach import reach_sentences, use_label
from workbench.analysis.stress.stages import EFFECTS, LEVEL_CHECKS
from workbench.analysis.stress.words import law_verdict, shape_verdict
from workbench.formatting import number, uncapitalised, without_flags
from workbench.plotting.stress.life import life_stress_picture
from workbench.plotting.stress.residuals import residual_picture
from workbench.project.data.stress_columns import stress_roles
from workbench.project.project import Project
from workbench.reports.document import Block, Formula, Text
from workbench.reports.model.equation import math_number
from workbench.reports.model.tables import bound_cells
from workbench.reports.stress.tables import ACCELERATION_WORDS, coefficient_table, level_table
from workbench.reports.subject import Subject
from workbench.reports.summary import bounds_line
from workbench.stats.estimation.stress.fit import StressFit
from workbench.stats.models.life_stress import KELVINS_PER_EV


def no_stress(project: Project) -> str:
    return "" if stress_roles(project.dataset.sheet) else "It needs a column with the role Stress."


def _coefficient_sentences(analysis: Analysis) -> Iterator[str]:
    fit, effects = analysis.need(STRESS_FIT), analysis.get(EFFECTS)
    for place, (stress, value) in enumerate(zip(fit.data.stresses, fit.model.coefficients, strict=True)):
        law, low, high = stress.law, *bound_cells(analysis, effects.coefficients[place].bounds if effects else None)
        amount = f"{number(value)} {law.coefficient_unit}".strip()
        if place not in fit.spec.free:
            amount = f"held at {amount}"
        elif isinstance(low, float) and isinstance(high, float):
            amount += f" (bounds {number(low)} to {number(high)})"
        yield f"{law.title} law in {stress.title}: the {uncapitalised(law.coefficient_title)} is {amount}."


def stress_summary(subject: Subject) -> Iterator[Block]:
    yield Text(" ".join(_coefficient_sentences(subject.analysis)))


def _law_formula(fit: StressFit) -> Iterator[Block]:
    """The user's names stay out of the formula, since it is mathtext."""
    family, model = fit.spec.family, fit.model
    scale = {"mu": "μ", "eta": r"\ln η"}.get(family.location_name, r"\ln(\mathrm{scale})")
    terms, meanings = [f"{scale} = {math_number(model.intercept, 6)}"], []
    for place, (stress, value) in enumerate(zip(model.stresses, model.coefficients, strict=True)):
        law, size = stress.law, math_number(abs(value), 6)
        letter = ("T" if law.of_temperature else "S") + (f"_{{{place + 1}}}" if len(model.stresses) > 1 else "")
        term = rf"\ln {letter}" if law.logarithmic else letter
        if law.of_temperature:
            term = rf"\dfrac{{{KELVINS_PER_EV}}}{{{letter}}}" + (rf" - \ln {letter}" if law.divides_by_kelvin else "")
        terms.append(rf"{'-' if value < 0 else '+'}\ {size} · {term}")
        plain = letter.replace("_{1}", "₁").replace("_{2}", "₂")
        meaning = f"the temperature “{stress.name}”, converted to kelvins" if law.of_temperature else stress.title
        meanings.append(f"{plain} is {meaning}")
    yield Text(f"The model has one shape for all levels. Where {', and '.join(meanings)}, the scale of life follows")
    yield Formula(tuple(terms))


def stress_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    fit, residuals = analysis.need(STRESS_FIT), residual_picture(analysis)
    yield Text(reach_sentences(analysis), "lead")
    if analysis.get(LEVEL_CHECKS):
        yield from (Text(without_flags(verdict(analysis)), "bullet") for verdict in (law_verdict, shape_verdict))
    for place in range(len(fit.data.stresses)):
        name = "Life against stress" + (f" {place + 1}" if len(fit.data.stresses) > 1 else "")
        yield subject.plot(name, life_stress_picture(analysis, place), 3.6)
    yield from _law_formula(fit)
    yield coefficient_table(analysis).without_empty_columns()
    yield subject.keyed(level_table(analysis).without_empty_columns(), residuals)
    yield Text(f"{ACCELERATION_WORDS} {bounds_line(analysis)}".strip(), "small")
    yield subject.plot("Residuals", residuals, 3.2)


def stress_methods(analysis: Analysis) -> Iterator[str]:
    yield (
        "All levels are fitted in one likelihood, with one shape and a log scale that follows the law. The law and the "
        "common shape are each checked by a likelihood-ratio test at the 5% level, where the levels allow it."
    )
    yield (
        "A unit's equivalent age is its age times the acceleration factor of its level: the age at which it would have "
        f"had as much wear at {use_label(analysis)}. The KS test and the observed values of plots against age use "
        "equivalent ages, which depend on the fitted law. The table of data gives the ages as recorded."
    )
