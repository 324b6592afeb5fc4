"""The comparison of several data sets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from workbench.analysis.analysis import SAMPLE, Analysis
from workbench.analysis.units import unit_conflict
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.project.project import Project
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference import quantities
from workbench.stats.inference.bounds import ConfidenceInterval
from workbench.stats.inference.comparison import RatioTest, same_distribution
from workbench.stats.inference.goodness_of_fit import FitOutcome, try_fit
from workbench.stats.inference.likelihood_bounds import likelihood_bounds
from workbench.stats.inference.likelihood_region import contour
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import FAMILIES, Family


@dataclass(frozen=True, eq=False)
class ComparedSet:
    """One data set fitted by maximum likelihood, with the contour of its joint confidence region."""

    analysis: Analysis
    outcome: FitOutcome
    contour: tuple[Distribution | None, ...] = ()
    b10: ConfidenceInterval | None = None


@dataclass(frozen=True, eq=False)
class Comparison:
    family: Family
    confidence: float
    alpha: float
    compared_sets: tuple[ComparedSet, ...]
    test: RatioTest | None
    problem: str = ""


def compare(project: Project, analyses: Mapping[int, Analysis], progress: Progress = no_progress) -> Comparison:
    """On the current data set's paper, at its confidence and KS level."""
    settings = project.dataset.settings
    family = FAMILIES[settings.style.paper]
    compared_sets: list[ComparedSet] = []
    for dataset in project.datasets:
        progress(len(compared_sets) / len(project.datasets))
        if dataset.key not in project.not_compared and len(dataset.sheet):
            compared_sets.append(_compared_set(analyses[dataset.key].run([SAMPLE]), family, settings.fit.confidence))
    fitted = [c.outcome.result for c in compared_sets if c.outcome.result]
    units = [(c.analysis.dataset.name, c.analysis.dataset.unit) for c in compared_sets if c.outcome.result]
    test, problem = None, ""
    if len(fitted) < 2:
        problem = (
            "A comparison needs two data sets that can be fitted. Add one from the Data menu, or open another file."
        )
    elif conflict := unit_conflict(units):
        problem = f"{conflict} Put the data sets in one unit, or leave one out."
    else:
        try:
            resamples = max(999, round(5 / settings.fit.alpha) - 1)
            test = same_distribution([result.sample for result in fitted], family, resamples, progress)
        except WorkbenchError as error:
            problem = str(error)
    return Comparison(family, settings.fit.confidence, settings.fit.alpha, tuple(compared_sets), test, problem)


def _compared_set(analysis: Analysis, family: Family, confidence: float) -> ComparedSet:
    spec = FitSpec(family.name, MLE)
    outcome = try_fit(analysis.sample, spec) if analysis.sample else FitOutcome(spec, None, analysis.problem)
    if not (outcome.result and outcome.result.estimate.surface):
        return ComparedSet(analysis, outcome)
    model, surface = outcome.result.model, outcome.result.estimate.surface()
    b10 = likelihood_bounds(outcome.result.estimate, confidence, "two").of(quantities.b_lives(model, [0.1]))
    # A joint region for two parameters has two degrees of freedom.
    outline = contour(surface, -math.log(1 - confidence)).models if surface.mle.size == 2 else []
    return ComparedSet(analysis, outcome, tuple(outline), b10)
