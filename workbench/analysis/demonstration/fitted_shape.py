"""A project's test plan, which may take its β from a data set. Only this part of a plan needs the fitting code."""

from collections.abc import Mapping
from dataclasses import replace

from workbench.analysis.analysis import FITTING, Analysis
from workbench.analysis.captions import model_title
from workbench.analysis.demonstration.result import Claim, DemonstrationResult, Shape, demonstration_with
from workbench.analysis.notes import is_doubted
from workbench.analysis.stress.stages import LEVEL_CHECKS
from workbench.analysis.uncertainty import (
    BOUNDS,
    PARAMETER_BOUNDS,
    SHAPE_EVIDENCE,
    resampling_for_bounds,
)
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.project.demonstration import Demonstration
from workbench.project.validation import require
from workbench.stats.models.families import WEIBULL


def demonstration_of(
    inputs: Demonstration, analyses: Mapping[int, Analysis], progress: Progress = no_progress
) -> DemonstrationResult:
    if inputs.source is None:
        return demonstration_with(inputs)
    sources = tuple(_with_shape_bounds(each, progress) for key, each in analyses.items() if key == inputs.source)
    try:
        shape = _shape(sources)
    except WorkbenchError as error:
        return DemonstrationResult(Claim(inputs, None), problem=str(error), analyses=sources)
    return replace(demonstration_with(inputs, shape), analyses=sources)


def _with_shape_bounds(analysis: Analysis, progress: Progress) -> Analysis:
    analysis = analysis.run(FITTING, progress)
    if analysis.kind.family is not WEIBULL:
        return analysis
    analysis = analysis.run(resampling_for_bounds(analysis), progress)
    return analysis.run([LEVEL_CHECKS, BOUNDS, PARAMETER_BOUNDS, SHAPE_EVIDENCE], progress)


def _shape(sources: tuple[Analysis, ...]) -> Shape:
    require(bool(sources), "The data set that gave β was removed. Choose another, or type β.")
    analysis, name = sources[0], sources[0].dataset.name
    if not analysis.model:
        raise WorkbenchError(f"“{name}” has no model to give β. {analysis.problem}")
    require(
        analysis.kind.family is WEIBULL,
        f"The model of “{name}” is {model_title(analysis.model)}, and a test plan needs one two-parameter Weibull. "
        "Fit that to the failure mode that the test is about, or type its β.",
    )
    shape = Shape(analysis.model.parameters["beta"], name, doubted=is_doubted(analysis))
    evidence = analysis.get(SHAPE_EVIDENCE)
    if not (evidence and (found := evidence.bounds.get("beta"))) or found.is_open("two") or found.low[0] <= 0:
        return shape
    return replace(shape, bounds=(float(found.low[0]), float(found.high[0])), confidence=evidence.confidence)
