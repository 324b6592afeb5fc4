"""The comparison of several data sets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from workbench.analysis.analysis import SAMPLE, Analysis
from workbench.analysis.units import other_units
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.project.project import Project
from workbench.stats.estimation.fitting import observations_for
from workbench.stats.estimation.spec import Recipe
from workbench.stats.inference import quantities
from workbench.stats.inference.bounds import LikelihoodBounds, Range
from workbench.stats.inference.comparison import RatioTest, same_distribution
from workbench.stats.inference.goodness_of_fit import Attempt, attempt
from workbench.stats.inference.likelihood_region import contour
from workbench.stats.models.distribution import Life
from workbench.stats.models.families import FAMILIES, Family


@dataclass(frozen=True, eq=False)
class Contender:
    """One data set fitted by maximum likelihood, with the rim of its joint confidence region."""

    analysis: Analysis
    attempt: Attempt
    rim: tuple[Life | None, ...] = ()
    b10: Range | None = None


@dataclass(frozen=True, eq=False)
class Comparison:
    family: Family
    confidence: float
    alpha: float
    contenders: tuple[Contender, ...]
    test: RatioTest | None
    problem: str = ""


def compare(project: Project, analyses: Mapping[int, Analysis], progress: Progress = no_progress) -> Comparison:
    """On the current data set's paper, at its confidence and KS level."""
    settings = project.dataset.settings
    family = FAMILIES[settings.paper]
    contenders: list[Contender] = []
    for dataset in project.datasets:
        progress(len(contenders) / len(project.datasets))
        if dataset.key not in project.not_compared and len(dataset.sheet):
            contenders.append(_contender(analyses[dataset.key].run([SAMPLE]), family, settings.confidence))
    fitted = [c.attempt.scored for c in contenders if c.attempt.scored]
    units = {c.analysis.dataset.name: c.analysis.dataset.unit for c in contenders}
    test, problem = None, ""
    if len(fitted) < 2:
        problem = (
            "A comparison needs two data sets that can be fitted. Add one from the Data menu, or open another file."
        )
    elif odd := other_units(units, unit := contenders[0].analysis.dataset.unit):
        problem = f"The units differ: {'; '.join(odd)}, not {unit}. Put the data sets in one unit, or leave one out."
    else:
        try:
            test = same_distribution([observations_for(scored.sample, family.name) for scored in fitted], family)
        except WorkbenchError as error:
            problem = str(error)
    return Comparison(family, settings.confidence, settings.alpha, tuple(contenders), test, problem)


def _contender(analysis: Analysis, family: Family, confidence: float) -> Contender:
    recipe = Recipe(family.name, "mle")
    tried = attempt(analysis.sample, recipe) if analysis.sample else Attempt(recipe, None, analysis.problem)
    if not (tried.scored and tried.scored.fit.surface):
        return Contender(analysis, tried)
    model, surface = tried.scored.model, tried.scored.fit.surface()
    b10 = LikelihoodBounds(model, confidence, "two", surface).of(quantities.b_lives(model, [0.1]))
    # A joint region for two parameters has two degrees of freedom.
    rim = contour(surface, -math.log(1 - confidence)) if surface.peak.size == 2 else []
    return Contender(analysis, tried, tuple(rim), b10)
