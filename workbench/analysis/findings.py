"""What a model means for the people who use the part: values made by rules. reports/findings.py puts them in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.notes import notes_on
from workbench.analysis.questions import curve_times, mission_length
from workbench.analysis.uncertainty import ANSWERS, CURVE_BOUNDS, PARAMETER_BOUNDS, SHAPE_EVIDENCE
from workbench.notes import Level, Note
from workbench.stats.estimation.graphical.segments import failures_by_part
from workbench.stats.inference.bounds import ConfidenceInterval
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import LocationScale
from workbench.stats.planning.decisions import Period, Service, helpful_burn_in, periods
from workbench.stats.planning.hazard_course import Stretch, hazard_course

Trend = Literal["rising", "falling", "constant", "unclear"]
_FEW = 4.5  # failures
_DOUBTS = ("weibayes", "ks-rejected", "not-supported", "lines-biased", "few-failures", "collapsed")


@dataclass(frozen=True)
class Finding:
    code: ClassVar[str]
    level: ClassVar[Level] = "info"


@dataclass(frozen=True)
class Doubt(Finding):
    """A warning that bears on every finding."""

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

    With `bounds`, which are two-sided, `trend` is what the data show. Without them it is the model's alone.
    """

    code = "shape-trend"
    part: str
    beta: float
    trend: Trend
    held: bool
    bounds: tuple[float, float] | None
    confidence: float
    gamma: float


@dataclass(frozen=True)
class HazardCourse(Finding):
    """The model's failure rate over the ages of the data."""

    code = "hazard-course"
    start: float
    end: float
    stretches: tuple[Stretch, ...]


@dataclass(frozen=True)
class ConstantHazard(Finding):
    code = "constant-hazard"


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
    """`service` is None if no burn-in that costs up to half the units prevents a twentieth of the failures."""

    code = "burn-in"
    reliability_when_new: float
    service: Service | None


def findings_of(analysis: Analysis) -> list[Finding]:
    """From the stages that are done. The bounds on the shapes are the stage SHAPE_EVIDENCE."""
    result, model = analysis.need(FIT), analysis.compound
    doubts = [Doubt(note) for note in notes_on(analysis) if note.code in _DOUBTS]
    found: list[Finding] = [*doubts, *_b_life(analysis)]
    if result.estimate.method.gives_bound:
        return found
    if model:
        found += _on_parts(analysis, model)
    elif result.kind.family and result.kind.family.has_constant_hazard:
        return [*found, ConstantHazard()]
    elif isinstance(result.model, LocationScale) and "beta" in result.model.parameters:
        found.append(_shape_trend(analysis, "", "beta", result.model))
    if model or "beta" not in result.model.parameters:
        found += _hazard_course(analysis)
    return [*found, *_burn_in(analysis)]


def _b_life(analysis: Analysis) -> Iterator[Finding]:
    answers = analysis.get(ANSWERS)
    for share in analysis.settings.questions.percents[:1]:
        bounds = ConfidenceInterval(answers.b_lives.low[:1], answers.b_lives.high[:1]) if answers else None
        yield BLife(share, float(analysis.need(FIT).model.quantile(share / 100)), bounds)


def _shape_trend(analysis: Analysis, name: str, parameter: str, part: LocationScale) -> ShapeTrend:
    evidence, held = analysis.get(SHAPE_EVIDENCE), parameter in analysis.need(FIT).estimate.fixed
    bounds, trend = None, _trend(part.slope, part.slope)
    if evidence and parameter in evidence.bounds:
        bounds = float(evidence.bounds[parameter].low[0]), float(evidence.bounds[parameter].high[0])
        trend = _trend(*bounds)
    return ShapeTrend(name, part.slope, trend, held, bounds, evidence.confidence if evidence else 0, part.gamma)


def _trend(low: float, high: float) -> Trend:
    """An open bound, which is NaN, is evidence of nothing."""
    if abs(low - 1) < 1e-9 and abs(high - 1) < 1e-9:
        return "constant"
    if low > 1:
        return "rising"
    return "falling" if high < 1 else "unclear"


def _on_parts(analysis: Analysis, model: Compound) -> Iterator[Finding]:
    names, sample = model.part_names, analysis.need(FIT).sample
    if model.structure.has_weights:
        bounds = (analysis.get(PARAMETER_BOUNDS) or {}).get(model.structure.first_weight_name)
        yield FirstPart(names[0], model.weights[0], bounds, float(model.parts[0].quantile(0.95)))
    caused = failures_by_part(sample, model).sum(axis=1).tolist()
    for index, (name, part) in enumerate(zip(names, model.parts, strict=True)):
        yield _shape_trend(analysis, name, "beta" + model.structure.part_suffix(index), part)
        if caused[index] < _FEW and not model.labels:
            yield ThinPart(name, caused[index])
    if len(model.parts) > 1:
        yield LeadingCauses(names, periods(model, sample.data.last_time))


def _hazard_course(analysis: Analysis) -> Iterator[Finding]:
    result = analysis.need(FIT)
    start = max(result.kind.observations(result.sample).first_failure, float(result.model.quantile(1e-9)))
    end = min(result.sample.data.last_time, float(result.model.quantile(0.999)))
    if start < end:
        yield HazardCourse(start, end, hazard_course(result.model, start, end))


def _burn_in(analysis: Analysis) -> Iterator[Finding]:
    model, mission = analysis.need(FIT).model, mission_length(analysis)
    if model.fraction_failed(0) <= 1e-3:
        yield BurnIn(float(model.mission_reliability(0, mission)), helpful_burn_in(model, mission))


@dataclass(frozen=True)
class Assurance(Finding):
    """The stretches of age, from `start` to `end`, in which the lower bound meets the required mission reliability."""

    code = "assurance"
    start: float
    end: float
    windows: tuple[tuple[float, float], ...]
    highest: float


def assurance(analysis: Analysis) -> Assurance | None:
    found, required = (analysis.get(CURVE_BOUNDS) or {}).get("mission"), analysis.settings.questions.required
    if not (found and required) or analysis.settings.fit.sides == "upper":
        return None
    ages = curve_times(analysis)
    ages, low = ages[ages >= 0], np.nan_to_num(found.low)[ages >= 0]
    if not ages.size:
        return None
    edges = np.flatnonzero(np.diff(low >= required, prepend=False, append=False)).tolist()
    windows = tuple(
        (float(ages[first]), float(ages[after - 1])) for first, after in zip(edges[::2], edges[1::2], strict=True)
    )
    return Assurance(float(ages[0]), float(ages[-1]), windows, float(low.max()))
