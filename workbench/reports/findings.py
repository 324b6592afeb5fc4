"""What the model means for the people who use the part, hedged by how sure it is."""

import math
from collections.abc import Iterator

import numpy as np

from workbench.analysis.alternatives import LIKELIEST_WEIBULL, RIVALS, spec_key
from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title
from workbench.analysis.questions import curve_range, mission_length
from workbench.analysis.uncertainty import ANSWERS, PARAMETER_BOUNDS, p_value
from workbench.formatting import counted, number, percent
from workbench.reports.data_tables import best_rival
from workbench.reports.model_tables import age_words, digits_for, mission_words
from workbench.reports.planning import plan_sentences
from workbench.reports.table import Form
from workbench.reports.verdicts import rivals_verdict
from workbench.stats.inference.bounds import ConfidenceInterval
from workbench.stats.models.compound import Compound
from workbench.stats.planning.decisions import horizon, periods, service

_FEW = 5


def findings(analysis: Analysis) -> list[str]:
    model = analysis.compound
    if analysis.need(FIT).estimate.method.gives_bound:
        return [*(note.text for note in analysis.need(FIT).estimate.notes), *_b_life(analysis)]
    about = _parts(analysis, model) if model else _trend(analysis)
    return [*_doubts(analysis), *_b_life(analysis), *about, *(plan_sentences(analysis) or _burn_in(analysis))]


def _range(analysis: Analysis, found: ConfidenceInterval | None, form: Form = lambda value: number(value, 3)) -> str:
    if found is None:
        return ""
    ends = [form(float(end[0])) for end in (found.low, found.high) if not math.isnan(end[0])]
    if len(ends) < (2 if analysis.settings.fit.sides == "two" else 1):
        return " (the data cannot pin this down)"
    return f" ({bounds_title(analysis)} {' to '.join(ends)})"


def _doubts(analysis: Analysis) -> Iterator[str]:
    result, p, critical = analysis.need(FIT), p_value(analysis), analysis.ks_critical
    if (p <= analysis.settings.fit.alpha) if p is not None else (critical and result.ks and result.ks[0] > critical):
        yield "The KS test rejects this model, so take what follows as rough at best."
    single = analysis.get(LIKELIEST_WEIBULL)
    rivals = analysis.get(RIVALS) if analysis.compound else None
    if rivals and (order := best_rival(analysis)) and spec_key(rivals[order[0]].spec) != spec_key(analysis.spec):
        yield f"{rivals_verdict(analysis)} The parts below are therefore one reading of the data, not a proof."
    elif single and single.result and (single.result.bic or math.inf) < (result.bic or -math.inf):
        yield (
            "By BIC a single Weibull describes these data as well, so the parts below are a reading of the data, "
            "not a proof."
        )


def _b_life(analysis: Analysis) -> Iterator[str]:
    answers, digits = analysis.get(ANSWERS), digits_for(analysis) - 1
    for share in analysis.settings.questions.percents[:1]:
        life = float(analysis.need(FIT).model.quantile(share / 100))
        if math.isfinite(life):
            bounds = _range(analysis, answers.b_lives if answers else None, lambda value: number(value, digits))
            yield f"The B{share:g} life, by which {share:g}% have failed, is {age_words(analysis, life)}{bounds}."
        else:
            yield f"In this model, {share:g}% of the units never come to fail."


def _trend(analysis: Analysis) -> Iterator[str]:
    model = analysis.need(FIT).model
    if analysis.kind.family and analysis.kind.family.has_constant_hazard:
        yield (
            "This model assumes a constant failure rate, under which neither burn-in nor planned replacement can help."
        )
    elif "beta" in model.parameters:
        beta, found = model.parameters["beta"], (analysis.get(PARAMETER_BOUNDS) or {}).get("beta")
        held = "held at " if "beta" in analysis.settings.fit.held else ""
        stated = f"β is {held}{number(beta, 3)}{_range(analysis, found)}"
        if abs(beta - 1) < 0.02 or (found and not (found.low[0] > 1 or found.high[0] < 1)):
            yield (
                f"{stated}, so the data do not show that the failure rate changes with age. "
                "Burn-in or planned replacement may buy nothing."
            )
        elif beta < 1:
            yield (
                f"{stated}: the failure rate falls with age, the mark of early failures. "
                "Replacing working units would do harm."
            )
        else:
            yield f"{stated}: the failure rate rises with age, the mark of wearout. Planned replacement can pay."
    else:
        ages = model.quantile(np.linspace(0.01, 0.95, 95))
        peak = int(np.argmax(model.hazard(ages)))
        course = (
            "falls with age"
            if peak == 0
            else "rises with age"
            if peak == ages.size - 1
            else f"peaks at about {age_words(analysis, ages[peak])}, then falls"
        )
        yield (
            f"In this model the failure rate {course}. "
            "That course owes as much to the choice of distribution as to the data."
        )


def _parts(analysis: Analysis, model: Compound) -> Iterator[str]:
    bounds, sample = analysis.get(PARAMETER_BOUNDS) or {}, analysis.need(FIT).sample
    first = model.parts[0]
    if model.structure.has_weights:
        found = bounds.get("fraction") or bounds.get("weight1")
        yield (
            f"The {model.part_names[0].lower()} subpopulation is about {percent(model.weights[0], 2)} of the units"
            f"{_range(analysis, found, lambda share: percent(share, 2))}. It is spent, with 95% of it failed, by "
            f"{age_words(analysis, float(first.quantile(0.95)))}."
        )
    if len(model.parts) == 1:
        return
    stretches, steps = periods(model, curve_range(analysis)[1]), sample.steps
    if not model.structure.has_weights and len(stretches) > 1:
        name = model.part_names[stretches[0].part]
        yield (
            f"{'Mode ' + name if model.labels else 'The ' + name.lower() + ' cause'} brings most failures up to "
            f"{age_words(analysis, stretches[0].end)}."
        )
    if (
        model.structure.is_mixture
        and len(model.parts) == 3
        and (found := bounds.get("beta2"))
        and (found.low[0] > 1 or found.high[0] < 1)
    ):
        yield (
            f"The chance part's β is {number(model.parts[1].slope, 3)}{_range(analysis, found)}, "
            "so its failures are not purely random."
        )
    steepest = (
        max(range(len(model.parts)), key=lambda part: model.parts[part].slope) if model.labels else len(model.parts) - 1
    )
    last, found = model.parts[steepest], bounds.get(f"beta{steepest + 1}")
    begins = next((period.start for period in reversed(stretches) if period.part == steepest), None)
    slope = f"β is {number(last.slope, 3)}{_range(analysis, found)}"
    if last.slope < 1.2 or begins is None:
        yield f"The data show no clear wearout. The {model.part_names[steepest].lower()} part's {slope}."
        return
    behind = float(np.nansum(model.shares(steps.start, steps.time)[steepest] * steps.count))
    said = f"Wearout becomes the main cause of failure at about {age_words(analysis, begins)}; its {slope}."
    if behind < _FEW:
        said += f" That rests on only about {counted(max(round(behind), 1), 'failure')}, so it is a hint and no more."
    elif found and not found.low[0] > 1:
        said += " The bounds do not rule out a constant rate."
    yield said


def _burn_in(analysis: Analysis) -> Iterator[str]:
    """Tries the end of the early period, or, where the model has none, the loss of a twentieth of the units."""
    model, mission, compound = analysis.need(FIT).model, mission_length(analysis), analysis.compound
    age, aim = horizon(model, 0.05), ""
    if compound and compound.structure.has_weights:
        age, aim = (
            float(compound.parts[0].quantile(0.9)),
            f", enough for 90% of the {compound.part_names[0].lower()} failures,",
        )
    if not 0 < age < math.inf or model.fraction_failed(0) > 1e-3:
        return
    before, after = float(model.mission_reliability(0, mission)), service(model, mission, age, None)
    if 1 - after.first_mission < 0.95 * (1 - before):
        yield (
            f"A burn-in of {age_words(analysis, age)}{aim} would cost {percent(after.lost)} of the units and lift the "
            "reliability "
            f"of {mission_words(analysis)} from {percent(before)} to {percent(after.first_mission)}."
        )
    else:
        yield (
            f"Burn-in would buy little or nothing for {mission_words(analysis)}: "
            "used units fail about as often, or more."
        )
