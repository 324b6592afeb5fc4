"""The planner's answers in words."""

from dataclasses import asdict

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title
from workbench.analysis.checks import likelier_fit
from workbench.analysis.findings import assurance
from workbench.analysis.questions import (
    burn_in_optimum,
    chosen_service,
    mission_length,
    replacement_optimum,
    requirement,
)
from workbench.analysis.uncertainty import bounds_kind
from workbench.formatting import in_unit, number, percent
from workbench.reports.model_tables import age_words, digits_for, mission_words
from workbench.reports.table import Cell, Column, Table, exact
from workbench.stats.planning.decisions import WORTHWHILE, Service

PLAN_INPUTS = {
    "mission": "Mission length",
    "required": "Required reliability (%)",
    "burn_in": "Burn-in age",
    "retirement": "Retirement age",
    "cost_failure": "Cost of a failure in service",
    "cost_planned": "Cost of a planned replacement",
    "cost_per_test_time": "Cost of burn-in, for one unit and one unit of time",
    "cost_per_test_loss": "Cost of a unit lost in burn-in",
}


def plan_table(analysis: Analysis) -> Table:
    questions = analysis.settings.questions
    given = asdict(questions) | {
        "mission": mission_length(analysis),
        "required": questions.required and 100 * questions.required,
    }
    rows: list[list[Cell]] = [[name, given[key]] for key, name in PLAN_INPUTS.items() if given[key] is not None]
    return Table(
        "Inputs",
        [
            Column(in_unit("Input", analysis.dataset.unit and f"times in {analysis.dataset.unit}"), None),
            Column("Value", exact),
        ],
        rows,
    )


def plan_sentences(analysis: Analysis) -> list[str]:
    """One for each question that the plan has the inputs for."""
    return [said for say in (_requirement, chosen_ages, _burn_in_cost, _replacement_cost) if (said := say(analysis))]


def _losses(analysis: Analysis, service: Service) -> str:
    lost = (
        f"Burn-in to {age_words(analysis, service.burn_in)} costs {percent(service.lost)} of the units"
        if service.burn_in
        else "There is no burn-in"
    )
    retired = (
        f"{percent(service.retired)} are still working at retirement"
        if service.retirement
        else "none is retired unfailed"
    )
    return f"{lost}, and {retired}."


def _requirement(analysis: Analysis) -> str:
    found, required = requirement(analysis), analysis.settings.questions.required
    if not (found and required):
        return ""
    if not found.windows:
        return (
            f"At no age up to {age_words(analysis, found.last_age)} does {mission_words(analysis)} reach a reliability "
            f"of {percent(required, 6)}. The best is {percent(found.best_reliability)}, from age "
            f"{age_words(analysis, found.best_age)}. Shorten the mission or lower the requirement."
        )

    def stretch(window: Service) -> str:
        start = number(window.burn_in, digits_for(analysis) - 1)
        if window.retirement:
            return f"from age {start} to {age_words(analysis, window.retirement)}"
        return f"from age {start} to at least {age_words(analysis, found.last_age)}"

    best, *others = found.windows
    said = (
        f"The reliability of {mission_words(analysis)} is at least {percent(required, 6)} {stretch(best)}. "
        f"{_losses(analysis, best)}"
    )
    if others:
        said += f" It is also met {' and '.join(map(stretch, others))}, where the units serve less."
    return said + _assurance(analysis)


def _assurance(analysis: Analysis) -> str:
    """How much of that survives the uncertainty of the model."""
    if not (found := assurance(analysis)):
        return ""
    digits = digits_for(analysis) - 1
    bound = f"the lower bound ({bounds_title(analysis)})"
    if likelier_fit(analysis) and bounds_kind(analysis) != "bootstrap":
        bound = f"the lower bound ({bounds_title(analysis)}, of the maximum-likelihood fit and not of the lines)"
    if not found.windows:
        return (
            f" That is the estimate: between ages {number(found.start, 2)} and {number(found.end, digits)}, {bound} "
            f"stays below the requirement, at {percent(found.highest)} or less."
        )
    windows = " and ".join(
        f"from about {number(start, digits)} to {number(end, digits)}" for start, end in found.windows
    )
    return f" That is the estimate: among the ages plotted, {bound} meets the requirement {windows}."


def chosen_ages(analysis: Analysis) -> str:
    if not (service := chosen_service(analysis)):
        return ""
    new = float(analysis.need(FIT).model.mission_reliability(0, mission_length(analysis)))
    first = (
        f"goes from {percent(new)} when new to {percent(service.first_mission)}"
        if service.burn_in
        else f"is {percent(new)} when new"
    )
    worst = (
        f", and is {percent(service.worst_mission)} at worst until retirement at "
        f"{age_words(analysis, service.retirement)}"
        if service.retirement
        else ""
    )
    return f"With your ages: {_losses(analysis, service)} The reliability of {mission_words(analysis)} {first}{worst}."


def _burn_in_cost(analysis: Analysis) -> str:
    if not (found := burn_in_optimum(analysis)):
        return ""
    if found.age is None:
        return (
            f"No burn-in saves as much as {percent(WORTHWHILE)} at these costs. Without one, "
            f"failures in the first mission cost {number(found.cost)} for each unit shipped."
        )
    return (
        f"The cheapest burn-in lasts {age_words(analysis, found.age)}: {number(found.cost)} for each unit shipped, "
        f"against {number(found.cost_without)} with none."
    )


def _replacement_cost(analysis: Analysis) -> str:
    if not (found := replacement_optimum(analysis)):
        return ""
    per = f"per unit of time ({analysis.dataset.unit})" if analysis.dataset.unit else "per unit of time"
    if found.age is None:
        return (
            f"No planned replacement saves as much as {percent(WORTHWHILE)} at these costs. "
            f"In the long run, running to failure costs {number(found.cost)} {per}."
        )
    return (
        f"The best replacement age is {age_words(analysis, found.age)}: a cost of {number(found.cost)} {per}, "
        f"{percent(1 - found.cost / found.cost_without, 2)} less than running to failure."
    )
