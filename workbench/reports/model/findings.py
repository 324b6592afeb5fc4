"""The findings in words."""

import math
from functools import partial, singledispatch

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title
from workbench.analysis.findings import (
    BLife,
    BurnIn,
    ConstantHazard,
    Doubt,
    FamilyTrend,
    Finding,
    FirstPart,
    HazardCourse,
    LeadingCauses,
    ShapeTrend,
    ThinPart,
    findings_of,
)
from workbench.formatting import counted, named, number, percent, the_part, without_flags
from workbench.reports.model.tables import age_words, digits_for, mission_words
from workbench.reports.planning import plan_recommendation
from workbench.reports.table import Form
from workbench.stats.inference.confidence.bounds import ConfidenceInterval
from workbench.stats.models.part_families import family_word
from workbench.stats.planning.hazard_course import LEAST_CHANGE

_VERBS = {"rising": "rises with age", "falling": "falls with age", "constant": "does not change with age"}


def findings(analysis: Analysis) -> list[str]:
    """The user's own plan, where there is one, takes the place of the suggested burn-in."""
    planned = "" if analysis.need(FIT).estimate.method.gives_bound else plan_recommendation(analysis)
    found = [finding for finding in findings_of(analysis) if not (planned and isinstance(finding, BurnIn))]
    said = [without_flags(in_words(finding, analysis)) for finding in found]
    return [*said, planned] if planned else said


@singledispatch
def in_words(finding: Finding, analysis: Analysis) -> str:
    raise NotImplementedError(finding.code)


def _range(analysis: Analysis, found: ConfidenceInterval | None, form: Form) -> str:
    if found is None:
        return ""
    low, high = float(found.low[0]), float(found.high[0])
    if math.isnan(low) and math.isnan(high):
        return " (the data give it no bound)"
    if analysis.settings.fit.sides != "two":
        return f" ({bounds_title(analysis)} {form(high if math.isnan(low) else low)})"
    return f" ({bounds_title(analysis)} {_ends(low, high, form)})"


def _ends(low: float, high: float, form: Form) -> str:
    if math.isnan(low):
        return "with no end on either side" if math.isnan(high) else f"up to {form(high)}, with no lower end"
    return f"from {form(low)}, with no upper end" if math.isnan(high) else f"{form(low)} to {form(high)}"


def _part(analysis: Analysis, name: str) -> str:
    return named("mode", name) if analysis.compound and analysis.compound.labels else the_part(name)


@in_words.register
def _doubt(finding: Doubt, analysis: Analysis) -> str:
    return finding.note.text


@in_words.register
def _b_life(finding: BLife, analysis: Analysis) -> str:
    share = f"{finding.percent:g}"
    bounds = _range(analysis, finding.bounds, partial(number, digits=digits_for(analysis) - 1))
    if not math.isfinite(finding.life):
        said = f"In this model fewer than {share}% of the units ever fail."
        if finding.bounds and math.isfinite(finding.bounds.low[0]):
            said += f" The data do allow a B{share} life{bounds}."
        return said
    if finding.life < 0 and not analysis.need(FIT).sample.data.negative.any():
        return f"This model has over {share}% of the units failed before time 0, so it gives no B{share} life."
    verb = "is at least" if analysis.need(FIT).estimate.method.gives_bound else "is"
    return f"The B{share} life, by which {share}% have failed, {verb} {age_words(analysis, finding.life)}{bounds}."


@in_words.register
def _shape_trend(finding: ShapeTrend, analysis: Analysis) -> str:
    rate = f"the failure rate of {_part(analysis, finding.part)}" if finding.part else "the failure rate"
    if finding.gamma > 0:
        rate += f", after γ = {number(finding.gamma, 3)},"
    origin = {"estimated": "", "held": "held at ", "kept": "unresolved, and kept at "}[finding.origin]
    beta = f"β is {origin}{number(finding.beta, 3)}"
    if finding.bounds is None:
        return (
            f"In this model {rate} {_VERBS[finding.trend]}: {beta}, with no bounds to say whether the data show that."
        )
    ends = _ends(*finding.bounds, partial(number, digits=3))
    evidence = f"{beta} (two-sided {percent(finding.confidence, 5)} bounds {ends})"
    if finding.trend == "unclear":
        return f"The data do not show whether {rate} changes with age: {evidence}."
    if finding.trend == "disputed":
        return f"The evidence on whether {rate} changes with age is weak: {evidence}, but another reading is plausible."
    said = f"Under this model, the data show that {rate} {_VERBS[finding.trend]}: {evidence}."
    if finding.trend == "rising" and finding.is_early_subpopulation:
        return said
    if finding.trend == "rising":
        return f"{said} That is the mark of wearout." + ("" if finding.part else " Planned replacement can pay.")
    harm = "" if finding.part or finding.gamma > 0 else " Replacing working units would do harm."
    return f"{said} That is the mark of early failures.{harm}"


@in_words.register
def _family_trend(finding: FamilyTrend, analysis: Analysis) -> str:
    course = "rises to a peak and then falls" if finding.course == "humped" else _VERBS[finding.course]
    rate = f"the failure rate of {_part(analysis, finding.part)} {course}"
    if finding.family.name == "loglogistic":  # the one family here whose course depends on a parameter
        sigma = "1 or more" if finding.course == "falling" else "below 1"
        return f"In this model {rate}, since it is loglogistic and its σ is {sigma}."
    return f"By the choice of the {family_word(finding.family)} family, and whatever the data, {rate}."


@in_words.register
def _hazard_course(finding: HazardCourse, analysis: Analysis) -> str:
    span = f"From {number(finding.start, digits_for(analysis) - 1)} to {age_words(analysis, finding.end)}"
    if not finding.stretches:
        return f"{span}, this model's failure rate changes by less than {LEAST_CHANGE - 1:.0%}."
    legs = []
    for stretch in finding.stretches:
        until = f" until about {age_words(analysis, stretch.end)}" if stretch.end < finding.end else ""
        legs.append(("rises" if stretch.rising else "falls") + until)
    said = f"{span}, this model's failure rate {', then '.join(legs)}."
    if not analysis.compound:
        said += " That course depends on the choice of distribution, not only on the data."
    return said


@in_words.register
def _constant_hazard(finding: ConstantHazard, analysis: Analysis) -> str:
    if finding.gamma:
        return (
            f"This model assumes no failures before {age_words(analysis, finding.gamma)} and a constant failure rate "
            "after that. Burn-in cannot help under it, and the failure-free period is its assumption, not a guarantee."
        )
    return "This model assumes a constant failure rate, under which neither burn-in nor planned replacement can help."


@in_words.register
def _first_part(finding: FirstPart, analysis: Analysis) -> str:
    bounds = _range(analysis, finding.bounds, partial(percent, digits=2))
    return (
        f"{the_part(finding.part, 'The')} is about {percent(finding.weight, 2)} of the units{bounds}. In this model "
        f"95% of it has failed by {age_words(analysis, finding.spent)}."
    )


@in_words.register
def _leading_causes(finding: LeadingCauses, analysis: Analysis) -> str:
    spells = [
        f"{_part(analysis, finding.parts[period.part])} to {age_words(analysis, period.end)}"
        for period in finding.periods
    ]
    start = age_words(analysis, finding.periods[0].start)
    return f"In this model the leading cause of failure from {start} is {', then '.join(spells)}."


@in_words.register
def _thin_part(finding: ThinPart, analysis: Analysis) -> str:
    support = f"about {counted(round(finding.failures), 'failure')}" if finding.failures >= 0.5 else "no failures"
    return f"What is said of {_part(analysis, finding.part)} rests on {support}, so it is a hint and no more."


@in_words.register
def _burn_in(finding: BurnIn, analysis: Analysis) -> str:
    if not (service := finding.service):
        return (
            f"In this model, no burn-in prevents even 5% of the failures in {mission_words(analysis)}, short of losing "
            "over half the units or running past the data."
        )
    return (
        f"In this model, a burn-in of {age_words(analysis, service.burn_in)} would cost {percent(service.lost)} of the "
        f"units and lift the reliability of {mission_words(analysis)} from {percent(finding.reliability_when_new)} to "
        f"{percent(service.first_mission)}."
    )
