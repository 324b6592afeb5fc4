"""The plan's tables, and its section of the report."""

from collections.abc import Iterator
from dataclasses import asdict

from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import bounds_title
from workbench.analysis.checks import likelier_fit
from workbench.analysis.plan.mission_bounds import is_searched
from workbench.analysis.plan.options import Kind, Plan, has_plan_inputs, plan_of
from workbench.analysis.plan.recommendation import choose
from workbench.analysis.questions import mission_length, one_unit
from workbench.analysis.uncertainty import bounds_kind
from workbench.formatting import in_unit, percent
from workbench.plotting.costs import burn_in_cost_picture, replacement_cost_picture
from workbench.plotting.curves import curve_picture
from workbench.reports import planning
from workbench.reports.document import Beside, Block, Text
from workbench.reports.model.tables import mission_words
from workbench.reports.subject import Subject
from workbench.reports.table import Cell, Column, FilledColumn, Table, exact
from workbench.stats.planning.decisions import WORTHWHILE

OPTION_TITLES: dict[Kind, str] = {
    "run-to-failure": "Run to failure",
    "own": "Your plan",
    "requirement": "Longest that meets it",
    "assured": "Longest on the bound",
    "burn-in": "Cheapest burn-in",
    "replacement": "Cheapest replacement",
    "cheapest": "Cheapest that meets it",
}


def input_titles(unit: str) -> dict[str, str]:
    """By the name of each in `Questions`."""
    return {
        "mission": in_unit("Mission length", unit),
        "required": "Required reliability (%)",
        "burn_in": in_unit("Your burn-in", unit),
        "retirement": in_unit("Your retirement age", unit),
        "cost_failure": "Cost of a failure in service",
        "cost_planned": "Cost of a planned replacement",
        "cost_per_test_time": f"Cost of burn-in per {one_unit(unit)}",
        "cost_per_test_loss": "Cost of a unit lost in burn-in",
    }


def inputs_table(analysis: Analysis) -> Table:
    questions, titles = analysis.settings.questions, input_titles(analysis.dataset.unit)
    given = asdict(questions) | {
        "mission": mission_length(analysis),
        "required": questions.required and 100 * questions.required,
    }
    rows: list[list[Cell]] = [[title, given[key]] for key, title in titles.items() if given[key] is not None]
    return Table("Inputs", [Column("Input", None), Column("Value", exact)], rows)


def options_table(analysis: Analysis, plan: Plan) -> Table:
    """The recommended option is marked. A column is there only if the inputs give it a meaning."""
    goal, options, (chosen, _) = plan.goal, plan.options, choose(plan)
    required, services = goal.required, [option.service for option in plan.options]

    def reliability(value: float) -> str:
        shown = "< 0.1%" if value < 0.001 <= (required or 1) else planning.against(value, required)
        return f"{'Yes' if value >= required else 'No'}, {shown}" if required else shown

    titles = OPTION_TITLES if required else OPTION_TITLES | {"cheapest": "Cheapest of both"}
    columns: list[FilledColumn] = [
        (Column("Option", None), [titles[option.kind] for option in options]),
        (Column("Burn-in", exact), [service.burn_in or "none" for service in services]),
        (Column("Retire at", exact), [service.retirement or "never" for service in services]),
    ]
    if any(service.burn_in for service in services):
        columns.append((Column("Lost", percent), [service.lost if service.burn_in else 0.0 for service in services]))
    worst = f"Meets {percent(required, 8)}?" if required else "Worst mission"
    columns.append((Column(worst, reliability), [service.worst_mission for service in services]))
    if plan.bounds and required:
        columns.append((Column("On the bound?", reliability), [option.lower for option in options]))
    if goal.prices_burn_in:
        columns.append((Column("Cost/unit"), [option.cost_per_unit for option in options]))
    if goal.prices_replacement:
        title = f"Cost/{one_unit(analysis.dataset.unit) if analysis.dataset.unit else 'time'}"
        columns.append((Column(title), [option.cost_rate for option in options]))
    marked = options.index(chosen) if chosen else None
    return Table.of_columns(in_unit("Options", analysis.dataset.unit), columns, marked)


def options_key(analysis: Analysis, plan: Plan) -> str:
    """What the table's columns mean."""
    said = [
        f"Each reliability is the lowest for {mission_words(analysis)} that starts between burn-in and retirement; "
        "with no retirement, until 99.9% of the units have failed, or all that ever will."
    ]
    if any(option.service.burn_in for option in plan.options):
        said.append("Lost is the share of units that fail in burn-in.")
    if plan.bounds and plan.goal.required:
        title = bounds_title(analysis)
        bound = f"the lower of the {title}" if analysis.settings.fit.sides == "two" else f"the {title}"
        of_other = likelier_fit(analysis) and bounds_kind(analysis) != "bootstrap"
        said.append(
            f"The bound is {bound}{', of the maximum-likelihood fit and not of the lines' if of_other else ''}."
        )
        if is_searched(analysis):
            said.append("For a model with parts it is found by a search, and may in truth be lower.")
    if plan.goal.prices_burn_in:
        said.append("The cost per unit shipped covers burn-in and a failure in the first mission.")
    if plan.goal.prices_replacement:
        said.append(
            f"The cost per {one_unit(analysis.dataset.unit)} in service covers burn-in, failures and replacements "
            "in the long run."
        )
    return " ".join(said)


def omissions(analysis: Analysis, plan: Plan) -> str:
    """Why costs that were given have no option in the table."""
    given, goal = analysis.settings.questions, plan.goal
    others = given.cost_planned, given.cost_per_test_time, given.cost_per_test_loss
    if not goal.costs and given.cost_failure:
        return "To compare costs, give the cost of a planned replacement or of burn-in too."
    if not goal.costs:
        return "To compare costs, give the cost of a failure too." if any(c is not None for c in others) else ""
    said, (chosen, _) = [], choose(plan)
    burn_in, retirement = chosen.ages if chosen else (0, None)
    if goal.prices_burn_in and not (burn_in or plan.option("burn-in")):
        said.append(f"No burn-in cuts the cost per unit shipped by {percent(WORTHWHILE)}.")
    if goal.prices_replacement and not (retirement or plan.option("replacement")):
        said.append(f"Planned replacement alone cannot cut the running cost by {percent(WORTHWHILE)}.")
    return " ".join(said)


def plan_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    mission = subject.plot("Mission reliability", curve_picture(analysis, "mission"))
    if not has_plan_inputs(analysis.settings.questions):
        yield Text(
            "No requirement, costs or ages were set, so there is no plan. The curve gives the chance that a unit of "
            f"each age survives {mission_words(analysis)}."
        )
        yield mission
        return
    plan = plan_of(analysis)
    if choose(plan)[1] == "no-goal":
        yield Text("There is no recommendation, since neither a requirement nor a pair of costs was set.")
    else:
        yield Text(planning.headline(analysis, plan), "lead")
        yield Text(planning.reason(analysis, plan))
    if own := planning.own_verdict(analysis, plan):
        yield Text(own, "warning" if planning.own_fails(plan) else "body")
    if cautions := planning.cautions(analysis, plan):
        yield Text(cautions, "warning")
    yield options_table(analysis, plan)
    yield Text(f"{omissions(analysis, plan)} {options_key(analysis, plan)}".strip(), "small")
    yield Beside((inputs_table(analysis),), (mission,), share=0.34)
    if plan.goal.prices_burn_in:
        yield subject.plot("Cost of burn-in", burn_in_cost_picture(analysis))
    if plan.goal.prices_replacement:
        yield subject.plot("Cost of replacement", replacement_cost_picture(analysis))
