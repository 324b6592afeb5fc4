"""The planner's recommendation in words."""

import math

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.plan.options import Option, Plan, has_plan_inputs, plan_of
from workbench.analysis.plan.recommendation import Caution, Recommendation, choose, recommend
from workbench.analysis.questions import one_unit
from workbench.formatting import number, percent, uncapitalised, with_unit
from workbench.reports.model.tables import age_words, mission_words
from workbench.stats.planning.decisions import WORTHWHILE

HOW_TO_PLAN = (
    "Give the reliability that each mission must have, or the cost of a failure with that of a replacement or of "
    "burn-in. To try ages of your own, type them or drag them in from the sides of the plot."
)


def against(reliability: float, required: float | None) -> str:
    """With as many digits as it takes to fall on the right side of the requirement."""
    for digits in range(3, 12):
        shown = percent(reliability, digits)
        if required is None or (float(shown[:-1]) >= round(100 * required, 10)) == (reliability >= required):
            break
    return shown


def plan_recommendation(analysis: Analysis) -> str:
    """The recommendation in brief, to stand alone among the findings. Blank with no plan."""
    if not has_plan_inputs(analysis.settings.questions):
        return ""
    plan = plan_of(analysis)
    advice = recommend(analysis, plan)
    if advice.reason == "no-goal":
        return own_verdict(analysis, plan)
    option = advice.option
    said = [headline(analysis, plan)]
    if option and plan.goal.required:
        said.append(_meets(analysis, plan))
    elif option:
        said.append(_cost(analysis, plan, option))
    else:
        said.append(_best_on_offer(analysis, plan))
    for code in advice.cautions:
        if code == "bound-fails":  # its own words are too long for a finding
            said.append("The lower bound does not confirm that.")
        else:
            said.append(_caution(code, analysis, plan, advice))
    if advice.doubts:
        said.append("The model is in doubt.")
    if own_fails(plan):
        said.append("Your own plan fails the requirement.")
    return " ".join(said)


def _age(analysis: Analysis, age: float) -> str:
    return with_unit(age, analysis.dataset.unit, 10)


def _action(analysis: Analysis, option: Option) -> str:
    burn_in, retirement = option.ages
    if burn_in and retirement:
        return f"Burn in for {_age(analysis, burn_in)} and retire at {_age(analysis, retirement)}"
    if burn_in:
        return f"Burn in for {_age(analysis, burn_in)}, then run to failure"
    if retirement:
        return f"Retire at {_age(analysis, retirement)}, with no burn-in"
    return "Run to failure, with no burn-in"


def _required(plan: Plan) -> str:
    return percent(plan.goal.required or 0, 8)


def headline(analysis: Analysis, plan: Plan) -> str:
    option, why = choose(plan)
    if option is None:
        return "No plan meets the requirement." if why == "unmet" else "Set a requirement or costs."
    action = _action(analysis, option)
    return f"Keep your plan: {uncapitalised(action)}." if option.kind == "own" else f"{action}."


def _best_on_offer(analysis: Analysis, plan: Plan) -> str:
    found = plan.requirement
    assert found
    when = f"from age {age_words(analysis, found.best_age)}" if found.best_age else "when new"
    return (
        f"Up to age {age_words(analysis, found.last_age)}, the reliability of {mission_words(analysis)} is at best "
        f"{against(found.best_reliability, plan.goal.required)}, {when}, and {_required(plan)} is required."
    )


def _meets(analysis: Analysis, plan: Plan) -> str:
    basis = "Weibayes bound" if analysis.need(FIT).estimate.method.gives_bound else "estimate"
    return f"On the {basis}, {mission_words(analysis)} then always has a reliability of at least {_required(plan)}."


def reason(analysis: Analysis, plan: Plan) -> str:
    (option, why), goal = choose(plan), plan.goal
    if why == "unmet":
        return f"{_best_on_offer(analysis, plan)} Shorten the mission, lower the requirement or improve the part."
    if option is None:
        return HOW_TO_PLAN
    said = [_meets(analysis, plan)] if goal.required else []
    if goal.costs:
        said.append(_cost(analysis, plan, option))
    if option.service.burn_in:
        said.append(f"Burn-in loses {percent(option.service.lost)} of the units.")
    return " ".join(said)


def _cost(analysis: Analysis, plan: Plan, option: Option) -> str:
    goal, unit = plan.goal, analysis.dataset.unit
    cost, idle = goal.cost_of(option), goal.cost_of(plan.options[0])
    if goal.ranks_by_rate and not cost:
        return "This model has no finite mean life, so its cost in the long run tends to 0."
    per = f"per {one_unit(unit)} in service"
    said = f"It costs {number(cost)} {per if goal.ranks_by_rate else 'per unit shipped'}"
    if not option.acts:
        rivals = "option that meets the requirement" if goal.required else "other option"
        return f"{said}, and no {rivals} saves more than {percent(WORTHWHILE)}."
    if cost < idle:
        return f"{said}, {percent(1 - cost / idle, 2)} less than running to failure."
    if goal.is_met_by(plan.options[0]):
        return f"{said}."
    return f"{said}. Running to failure would cost {number(idle)}, but misses the requirement."


def own_fails(plan: Plan) -> bool:
    own = plan.option("own")
    return bool(own and not plan.goal.is_met_by(own))


def own_verdict(analysis: Analysis, plan: Plan) -> str:
    """Blank if the user has no plan, or it is the one recommended."""
    own, goal, (chosen, _) = plan.option("own"), plan.goal, choose(plan)
    if own is None or own is chosen:
        return ""
    service, mission = own.service, mission_words(analysis)
    if own_fails(plan):
        first, required = service.first_mission, goal.required or 0
        if first < required:
            when = f"is only {against(first, required)} {'after burn-in' if service.burn_in else 'when new'}"
        else:
            when = f"falls to {against(service.worst_mission, required)} "
            when += "before retirement" if service.retirement else "in units that are never retired"
        return f"Your plan fails the requirement of {_required(plan)}: the reliability of {mission} {when}."
    meets = "meets the requirement" + (", even on the lower bound" if (own.lower or 0) >= (goal.required or 1) else "")
    if chosen and goal.costs:
        mine, best = goal.cost_of(own), goal.cost_of(chosen)
        if math.isinf(mine):
            return "Your burn-in leaves no unit to put into service."
        more = f"{percent(mine / best - 1, 2)} more" if 0 < best * (1 + WORTHWHILE) < mine else number(mine)
        return f"Your plan {meets}, and costs {more}." if goal.required else f"Your plan costs {more}."
    if chosen:
        return f"Your plan also {meets}."
    new = float(goal.model.mission_reliability(0, goal.mission))
    said = f"With your plan, the reliability of {mission} is {percent(new)} when new"
    if service.burn_in:
        said = (
            f"Your burn-in loses {percent(service.lost)} of the units, and takes the reliability of {mission} "
            f"from {percent(new)} to {percent(service.first_mission)}"
        )
    if service.retirement:
        said += f"; it is {percent(service.worst_mission)} at worst until retirement"
    return f"{said}."


def cautions(analysis: Analysis, plan: Plan) -> str:
    advice = recommend(analysis, plan)
    said = [_caution(code, analysis, plan, advice) for code in advice.cautions]
    if advice.doubts:
        said.append(f"Heed the {'warning' if len(advice.doubts) == 1 else 'warnings'} on the model before you act.")
    return " ".join(said)


def _caution(code: Caution, analysis: Analysis, plan: Plan, advice: Recommendation) -> str:
    if code == "bound-fails":
        return _unconfirmed(analysis, plan, (advice.option and advice.option.lower) or 0)
    last = with_unit(analysis.need(FIT).sample.data.last_time, analysis.dataset.unit)
    at_use = ", as an equivalent age at the use level" if analysis.has_stress else ""
    return {
        "no-bound": "The recommendation has not been checked against a lower confidence bound.",
        "weibayes": "The model is a Weibayes bound: if its β is right, the part may well be better than shown.",
        "trend-unclear": "The data do not show that the failure rate changes with age, so acting may gain nothing.",
        "beyond-data": f"The data end at {last}{at_use}. Beyond that, the figures rest on the model's form alone.",
        "heavy-loss": "Most units would fail in burn-in, so a better part may be the cheaper remedy.",
        "burn-in-unpriced": "Burn-in is counted as free, since its costs are not given.",
        "retirement-unpriced": "The cost per unit shipped leaves out the cost of retiring units.",
    }[code]


def _unconfirmed(analysis: Analysis, plan: Plan, lower: float) -> str:
    falls = f"falls to {against(lower, plan.goal.required)}" if lower >= 0.001 else "falls below 0.1%"
    said = f"The data do not confirm the recommendation: its lower bound {falls}"
    if assured := plan.option("assured"):
        return f"{said}. To meet the requirement on the bound, {uncapitalised(_action(analysis, assured))}."
    if plan.bounds and plan.bounds.highest < (plan.goal.required or 0):
        return f"{said}, and at no age reaches {_required(plan)}."
    return f"{said}."
