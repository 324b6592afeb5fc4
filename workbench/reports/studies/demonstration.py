"""A test plan in words and tables, for the window, the report and the command."""

import math
from collections.abc import Iterator
from dataclasses import replace

from workbench.analysis.demonstration.captions import as_typed, at_least, goal_words, life_name, size_words
from workbench.analysis.demonstration.result import GOOD_CHANCE, Claim, DemonstrationResult, LifeTest, time_to_run
from workbench.formatting import counted, in_unit, number, percent, rounded_down, rounded_up, with_unit
from workbench.reports.table import Cell, Column, Table, exact


def plan_headline(result: DemonstrationResult) -> str:
    inputs, plan = result.claim.inputs, result.plan
    if not plan:
        return ""
    size = size_words(inputs, plan.units, time_to_run(inputs, plan))
    each = " each" if plan.time and plan.units > 1 else ""
    outcome = f"at most {plan.failures:,} fail{'s' * (plan.failures == 1)}" if plan.failures else "none fails"
    return (
        f"Test {size}{each}{' on the accelerated test' if inputs.acceleration != 1 else ''}: if {outcome}, "
        f"you have shown {goal_words(result.claim)} with {as_typed(inputs.confidence)} confidence."
    )


def plan_basis(result: DemonstrationResult) -> str:
    claim, shape, inputs = result.claim, result.shape, result.claim.inputs
    if not (result.plan or result.finished):
        return ""
    if shape:
        source = f", from “{shape.source}”" if shape.source else ""
        said = [f"This assumes a Weibull with β = {number(shape.beta)}{source}."]
    else:
        said = ["This is the binomial plan, which assumes no life distribution."]
    if inputs.acceleration != 1:
        said.append(f"The test is taken to age units {exact(inputs.acceleration)} times as fast as service does.")
    if result.plan and (chance := claim.chance_of_passing(result.plan)) is not None:
        eta = with_unit(inputs.true_eta or 0, inputs.unit, 10)
        said.append(f"If the true η is {eta}, the chance of passing is {_chance(chance)}.")
    return " ".join(said)


def _chance(probability: float) -> str:
    return "under 0.1%" if probability < 1e-3 else "over 99.9%" if probability > 0.999 else percent(probability)


def wrong_shape_words(result: DemonstrationResult) -> str:
    claim, shape, wrong, plan = result.claim, result.shape, result.wrong_shape, result.plan
    if not (shape and wrong and plan):
        return ""
    inputs, length = claim.inputs, claim.length(plan.time)
    if inputs.goal != "mean" and math.isclose(length, 1):
        return "The test covers exactly the goal's age, so a wrong β does not change the claim."
    said = []
    if inputs.goal != "mean":
        covers, side = ("less", "higher") if length < 1 else ("more", "lower")
        said.append(f"The test covers {covers} than the goal's age, so a {side} β weakens the claim.")
    low, high = (number(end, 3) for end in wrong.span)
    if shape.bounds:
        said.append(f"The data's {as_typed(shape.confidence)} bounds on β are {low} to {high}.")
    if wrong.confidence >= inputs.confidence:
        return " ".join([*said, f"It holds for any β from {low} to {high}."])
    said.append(
        f"If β is really {number(wrong.beta, 3)}, passing the plan gives only {at_least(wrong.confidence)} confidence"
    )
    if wrong.plan:
        said[-1] += f"; that β needs {size_words(inputs, wrong.plan.units, time_to_run(inputs, wrong.plan))}"
    return " ".join(said) + "."


def plan_caution(result: DemonstrationResult) -> str:
    shape = result.shape
    if not (shape and shape.doubted):
        return ""
    return f"The fit that gives β carries a warning. See “{shape.source}” before you rely on this plan."


def _shown_words(claim: Claim, test: LifeTest) -> str:
    inputs, shown = claim.inputs, claim.shown(test)
    if claim.by_life:
        return f"a {life_name(claim)} of {with_unit(rounded_down(shown), inputs.unit)}"
    age = inputs.life if claim.beta else test.time and test.time * inputs.acceleration
    return f"{at_least(shown)} reliability" + (f" at {with_unit(age, inputs.unit, 10)}" if age else "")


def finished_verdict(result: DemonstrationResult) -> str:
    claim, test, inputs = result.claim, result.finished, result.claim.inputs
    if not test:
        return result.finished_problem
    passed = claim.is_shown_by(test)
    said = [
        f"The finished test {'passed' if passed else 'did not show the goal'}: "
        f"{size_words(inputs, test.units, test.time)}, with {counted(test.failures, 'failure')}."
    ]
    if test.failures == test.units:
        return f"{said[0]} Every unit failed, so the count sets no lower bound. Fit the failure times instead."
    said.append(f"It shows {_shown_words(claim, test)} with {as_typed(inputs.confidence)} confidence.")
    if claim.beta is None and not claim.hazard(test.time):
        said.append("Without β, it says nothing of the goal's greater age.")
    else:
        said.append(f"The confidence in the goal is {at_least(claim.confidence(test))}.")
    return " ".join(said)


def options_table(result: DemonstrationResult) -> Table:
    claim, inputs = result.claim, result.claim.inputs
    columns = [
        Column("Failures", exact),
        Column("Units", lambda units: f"{units:,.0f}"),
        Column(in_unit("Time each", inputs.unit), exact),
        Column("Confidence", at_least),
    ]
    likely = f"to pass {round(10 * GOOD_CHANCE)} in 10"
    if claim.beta:
        columns.append(
            Column(f"True {life_name(claim)} {likely}", lambda life: with_unit(rounded_up(life), inputs.unit))
        )
    else:
        columns.append(Column(f"True reliability {likely}", lambda share: percent(share, 5)))
    columns.append(Column("Chance of passing", _chance))
    passing = claim.life_passing if claim.beta else claim.reliability_passing
    rows: list[list[Cell]] = [
        [
            test.failures,
            test.units,
            time_to_run(inputs, test),
            claim.confidence(test),
            passing(test, GOOD_CHANCE),
            claim.chance_of_passing(test),
        ]
        for test in result.options
    ]
    marked = result.options.index(result.plan) if result.plan else None
    return Table("Plans by the failures allowed", columns, rows, marked).without_empty_columns()


def wrong_shape_table(result: DemonstrationResult) -> Table | None:
    claim, wrong, plan = result.claim, result.wrong_shape, result.plan
    if not (wrong and plan and claim.beta):
        return None
    if claim.by_life:
        name = in_unit(f"{life_name(claim).capitalize()} shown", claim.inputs.unit)
        shown = Column(name, lambda life: number(rounded_down(life)))
    else:
        shown = Column("Reliability shown", at_least)
    betas = sorted({*wrong.span, claim.beta})
    others = [replace(claim, beta=beta) for beta in betas]
    rows = [[other.beta, other.confidence(plan), other.shown(plan)] for other in others]
    columns = [Column("True β"), Column("Confidence in the goal", at_least), shown]
    return Table("What a pass shows if β is wrong", columns, rows, betas.index(claim.beta))


def statements(result: DemonstrationResult) -> Iterator[str]:
    """All that is said besides the headline, in reading order."""
    said = (finished_verdict(result), plan_basis(result), wrong_shape_words(result), plan_caution(result))
    return filter(None, said)
