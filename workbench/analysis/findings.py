"""What a model means for the people who use the part: values made by rules, which the reports put in words."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Literal

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.checks import LIKELIHOOD_CHECK
from workbench.analysis.notes import SCOPE, notes_on
from workbench.analysis.questions import mission_length
from workbench.analysis.uncertainty import ANSWERS, PARAMETER_BOUNDS, SHAPE_EVIDENCE
from workbench.notes import Level, Note
from workbench.stats.estimation.graphical.segments import failures_by_part
from workbench.stats.inference.confidence.bounds import ConfidenceInterval
from workbench.stats.models.compound import FAILURES_A_PARAMETER, THIN_PART, Compound
from workbench.stats.models.families import WEIBULL, Family, LocationScale
from workbench.stats.models.part_families import family_of
from workbench.stats.models.shapes import LOGISTIC
from workbench.stats.planning.decisions import Period, Service, helpful_burn_in, periods
from workbench.stats.planning.hazard_course import Stretch, hazard_course

Trend = Literal["rising", "falling", "constant", "unclear", "disputed"]
Course = Literal["rising", "falling", "constant", "humped"]
_SAID_IN_PLACE = ("undetermined", "extrapolated", "thin-part", "no-bounds", "no-bootstrap", "resamples-lost")
"""Warnings that bear on single findings, which say so themselves."""


@dataclass(frozen=True)
class Finding:
    code: ClassVar[str]
    level: ClassVar[Level] = "info"


@dataclass(frozen=True)
class Doubt(Finding):
    """A note that bears on every finding."""

    code = "doubt"
    level = "warning"
    note: Note


@dataclass(frozen=True)
class BLife(Finding):
    code = "b-life"
    percent: float
    life: float
    bounds: ConfidenceInterval | None


@dataclass(frozen=True)
class ShapeTrend(Finding):
    """What β says of the failure rate, of the whole model or of the named `part`.

    With `bounds`, which are two-sided, `trend` is what the data show. Without them it is the model's alone. A trend
    is "disputed" if the bounds show one, but the part is thin, or the model itself or a fit about as likely does not.
    """

    code = "shape-trend"
    part: str
    beta: float
    trend: Trend
    origin: Literal["estimated", "held", "kept"]
    bounds: tuple[float, float] | None
    confidence: float
    gamma: float
    is_early_subpopulation: bool = False


@dataclass(frozen=True)
class FamilyTrend(Finding):
    """The course of a part's failure rate where its family, and not a β, decides it."""

    code = "family-trend"
    part: str
    family: Family
    course: Course


@dataclass(frozen=True)
class HazardCourse(Finding):
    """The model's failure rate over the ages of the data."""

    code = "hazard-course"
    start: float
    end: float
    stretches: tuple[Stretch, ...]


@dataclass(frozen=True)
class ConstantHazard(Finding):
    """The rate is 0 before `gamma`."""

    code = "constant-hazard"
    gamma: float = 0.0


@dataclass(frozen=True)
class FirstPart(Finding):
    """`spent` is the age by which 95% of the part has failed."""

    code = "first-part"
    part: str
    weight: float
    bounds: ConfidenceInterval | None
    spent: float


@dataclass(frozen=True)
class LeadingCauses(Finding):
    code = "leading-causes"
    parts: tuple[str, ...]
    periods: tuple[Period, ...]


@dataclass(frozen=True)
class ThinPart(Finding):
    code = "thin-part"
    level = "warning"
    part: str
    failures: float


@dataclass(frozen=True)
class BurnIn(Finding):
    """`service` is None if no burn-in within the data's ages and half the units prevents a twentieth of failures."""

    code = "burn-in"
    reliability_when_new: float
    service: Service | None


def findings_of(analysis: Analysis) -> list[Finding]:
    """From the stages that are done. The bounds on the shapes are the stage SHAPE_EVIDENCE."""
    result, model = analysis.need(FIT), analysis.compound
    doubts = [Doubt(note) for note in notes_on(analysis) if _bears_on_all(note)]
    found: list[Finding] = [*doubts, *_b_life(analysis)]
    if result.estimate.method.gives_bound:
        return found
    if model:
        found += _on_parts(analysis, model)
    elif result.kind.family and result.kind.family.has_constant_hazard:
        return [*found, ConstantHazard()]
    elif result.kind.starts_at_first_failure:
        return [*found, ConstantHazard(max(result.model.earliest, 0))]
    elif isinstance(result.model, LocationScale) and "beta" in result.model.parameters:
        found.append(_shape_trend(analysis, "", "beta", result.model))
    if model or "beta" not in result.model.parameters:
        found += _hazard_course(analysis)
    return [*found, *_burn_in(analysis)]


def _bears_on_all(note: Note) -> bool:
    return note.code in SCOPE or (note.level == "warning" and note.code not in _SAID_IN_PLACE)


def _b_life(analysis: Analysis) -> Iterator[Finding]:
    answers = analysis.get(ANSWERS)
    for share in analysis.settings.questions.percents[:1]:
        bounds = ConfidenceInterval(answers.b_lives.low[:1], answers.b_lives.high[:1]) if answers else None
        yield BLife(share, float(analysis.need(FIT).model.quantile(share / 100)), bounds)


def _shape_trend(analysis: Analysis, name: str, parameter: str, part: LocationScale) -> ShapeTrend:
    evidence, own = analysis.get(SHAPE_EVIDENCE), _trend(part.slope, part.slope)
    if parameter in analysis.need(FIT).estimate.fixed:
        origin: Literal["held", "kept"] = "held" if parameter in analysis.settings.fit.held else "kept"
        return ShapeTrend(name, part.slope, own, origin, None, 0, part.gamma)
    if not (evidence and parameter in evidence.bounds):
        return ShapeTrend(name, part.slope, own, "estimated", None, 0, part.gamma)
    bounds = float(evidence.bounds[parameter].low[0]), float(evidence.bounds[parameter].high[0])
    check, trend = analysis.get(LIKELIHOOD_CHECK), _trend(*bounds)
    readings = [part.slope, *(rival.parameters[parameter] for rival in (check.best.estimate.rivals if check else ()))]
    if trend != "unclear" and any(_trend(beta, beta) != trend for beta in readings):
        trend = "disputed"
    return ShapeTrend(name, part.slope, trend, "estimated", bounds, evidence.confidence, part.gamma)


def _trend(low: float, high: float) -> Trend:
    """An open bound, which is NaN, is evidence of nothing."""
    if abs(low - 1) < 1e-9 and abs(high - 1) < 1e-9:
        return "constant"
    if low > 1:
        return "rising"
    return "falling" if high < 1 else "unclear"


def _on_parts(analysis: Analysis, model: Compound) -> Iterator[Finding]:
    names, sample = model.part_names, analysis.need(FIT).sample
    if model.structure.has_weights and model.weights[0] < 0.999:
        bounds = (analysis.get(PARAMETER_BOUNDS) or {}).get(model.structure.first_weight_name)
        yield FirstPart(names[0], model.weights[0], bounds, float(model.parts[0].quantile(0.95)))
    caused = [sample.data.failures_of(label) for label in model.labels]
    caused = caused or failures_by_part(sample, model).sum(axis=1).tolist()
    for index, (name, part) in enumerate(zip(names, model.parts, strict=True)):
        is_thin = caused[index] < (2 * FAILURES_A_PARAMETER if model.labels else THIN_PART)
        if family_of(part) is WEIBULL:
            trend = _shape_trend(analysis, name, "beta" + model.structure.part_suffix(index), part)
            if is_thin and trend.bounds and trend.trend != "unclear":
                trend = replace(trend, trend="disputed")
            yield replace(trend, is_early_subpopulation=index == 0 and model.structure.has_weights)
        else:
            yield FamilyTrend(name, family_of(part), _course(part))
        if is_thin:
            yield ThinPart(name, caused[index])
    if len(model.parts) > 1 and not sample.data.negative.any():
        yield LeadingCauses(names, periods(model, sample.data.last_time))


def _course(part: LocationScale) -> Course:
    """Of a part that is not Weibull. On a linear axis every density is log-concave, so its failure rate rises."""
    if part.family.has_constant_hazard:
        return "constant"
    if not part.family.logarithmic:
        return "rising"
    return "falling" if part.family.shape is LOGISTIC and part.sigma >= 1 else "humped"


def _hazard_course(analysis: Analysis) -> Iterator[Finding]:
    result = analysis.need(FIT)
    start = max(result.kind.observations(result.sample).first_failure, float(result.model.quantile(1e-9)))
    end = min(result.sample.data.last_time, float(result.model.quantile(0.999)))
    if start < end:
        yield HazardCourse(start, end, hazard_course(result.model, start, end))


def _burn_in(analysis: Analysis) -> Iterator[Finding]:
    model, mission = analysis.need(FIT).model, mission_length(analysis)
    longest = analysis.need(FIT).sample.data.last_time
    if model.fraction_failed(0) <= 1e-3 and longest > 0:
        yield BurnIn(float(model.mission_reliability(0, mission)), helpful_burn_in(model, mission, longest))
