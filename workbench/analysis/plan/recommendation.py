"""The rule that picks one option, and what stands against it. reports/planning.py puts them in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.notes import notes_on
from workbench.analysis.plan.options import Option, Plan
from workbench.analysis.uncertainty import SHAPE_EVIDENCE
from workbench.notes import Note
from workbench.stats.planning.decisions import WORTHWHILE

Reason = Literal["meets", "cheapest", "cheapest-that-meets", "unmet", "no-goal"]
Caution = Literal[
    "bound-fails",
    "no-bound",
    "weibayes",
    "trend-unclear",
    "beyond-data",
    "heavy-loss",
    "burn-in-unpriced",
    "retirement-unpriced",
]
HEAVY_LOSS = 0.5
_UNSEEN = 0.1  # the share of units that may outlive the data before running to failure is an extrapolation
_NO_DOUBT_ON_THE_PLAN = ("extrapolated", "no-bounds", "no-bootstrap", "resamples-lost")


@dataclass(frozen=True)
class Recommendation:
    """`option` is None if the requirement is "unmet", or there is "no-goal": neither a requirement nor costs."""

    option: Option | None
    reason: Reason
    cautions: tuple[Caution, ...] = ()
    doubts: tuple[Note, ...] = ()


def choose(plan: Plan) -> tuple[Option | None, Reason]:
    """The cheapest option that meets the requirement on the estimate, or without costs the first that does.

    Running to failure and the user's own plan give way only to a worthwhile saving.
    """
    goal = plan.goal
    if not (goal.required or goal.costs):
        return None, "no-goal"
    allowed = [option for option in plan.options if goal.is_met_by(option)]
    if not allowed:
        return None, "unmet"
    if not goal.costs:
        return allowed[0], "meets"
    cheapest = min(allowed, key=goal.cost_of)
    familiar = (option for option in allowed if option.kind in ("run-to-failure", "own"))
    chosen = next((o for o in familiar if goal.cost_of(o) * (1 - WORTHWHILE) <= goal.cost_of(cheapest)), cheapest)
    return chosen, "cheapest-that-meets" if goal.required else "cheapest"


def marked_option(plan: Plan) -> Option | None:
    """The ages that a plot marks: the user's own, or else those recommended."""
    return plan.option("own") or choose(plan)[0]


def recommend(analysis: Analysis, plan: Plan) -> Recommendation:
    option, reason = choose(plan)
    if reason == "no-goal":
        return Recommendation(None, reason)
    doubts = (note for note in notes_on(analysis) if note.level == "warning" and note.code not in _NO_DOUBT_ON_THE_PLAN)
    return Recommendation(option, reason, tuple(_cautions(analysis, plan, option)), tuple(doubts))


def _cautions(analysis: Analysis, plan: Plan, option: Option | None) -> Iterator[Caution]:
    goal = plan.goal
    if analysis.need(FIT).estimate.method.gives_bound:
        yield "weibayes"
    elif option and goal.required and option.lower is None:
        yield "no-bound"
    elif option and goal.required and (option.lower or 0) < goal.required:
        yield "bound-fails"
    if _is_beyond_data(analysis, plan, option):
        yield "beyond-data"
    if not option:
        return
    if option.acts and _is_trend_unclear(analysis):
        yield "trend-unclear"
    if option.service.burn_in and option.service.lost > HEAVY_LOSS:
        yield "heavy-loss"
    if goal.costs and option.service.burn_in and not goal.prices_burn_in:
        yield "burn-in-unpriced"
    if goal.costs and option.service.retirement and not goal.ranks_by_rate:
        yield "retirement-unpriced"


def _is_beyond_data(analysis: Analysis, plan: Plan, option: Option | None) -> bool:
    goal, last = plan.goal, analysis.need(FIT).sample.data.last_time
    if option is None:
        return (plan.requirement.best_age if plan.requirement else 0) + goal.mission > last
    burn_in, retirement = option.ages
    if (retirement or burn_in) + (goal.mission if goal.required or goal.prices_burn_in else 0) > last:
        return True
    return retirement is None and float(goal.model.reliability(last)) > _UNSEEN


def _is_trend_unclear(analysis: Analysis) -> bool:
    evidence = analysis.get(SHAPE_EVIDENCE)
    beta = evidence.bounds.get("beta") if evidence and not analysis.compound else None
    return bool(beta and not (beta.low[0] > 1 or beta.high[0] < 1))
