"""Results that draw on several data sets: the comparison and the series system."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from workbench.model.analysis import SAMPLE, Analysis
from workbench.model.project import Part, Project, System
from workbench.stats import quantities
from workbench.stats.bounds import LikelihoodBounds, Range
from workbench.stats.comparison import RatioTest, same_distribution
from workbench.stats.distributions import FAMILIES, Family, weibull
from workbench.stats.fit import Recipe
from workbench.stats.fitting import observations_for
from workbench.stats.goodness import Attempt, attempt
from workbench.stats.life import Life
from workbench.stats.messages import Progress, WorkbenchError, no_progress
from workbench.stats.region import contour
from workbench.stats.series import Series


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


@dataclass(frozen=True, eq=False)
class SystemResult:
    system: System
    names: tuple[str, ...]
    series: Series | None
    problem: str = ""


def _other_units(names: Mapping[str, str], unit: str) -> list[str]:
    return [f"{name} is in {own}" for name, own in names.items() if own and unit and own.casefold() != unit.casefold()]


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
    elif odd := _other_units(units, unit := contenders[0].analysis.dataset.unit):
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


def system_of(project: Project, analyses: Mapping[int, Analysis]) -> SystemResult:
    """`analyses` holds the fitted analysis of every data set that a part draws on."""
    system, names = project.system, tuple(part.name for part in project.system.parts)
    try:
        if not system.parts:
            raise WorkbenchError("Add the parts of the system. It fails when any one of them does.")
        lives = tuple(_life_of(part, analyses, system.unit) for part in system.parts)
    except WorkbenchError as error:
        return SystemResult(system, names, None, str(error))
    return SystemResult(system, names, Series(lives, tuple(part.quantity for part in system.parts)))


def _life_of(part: Part, analyses: Mapping[int, Analysis], unit: str) -> Life:
    if part.source is None:
        return weibull(part.beta, part.eta, part.gamma)
    if part.source not in analyses:
        raise WorkbenchError(f"The data set of part “{part.name}” was removed. Choose another, or type its parameters.")
    analysis = analyses[part.source]
    if not analysis.model:
        raise WorkbenchError(f"Part “{part.name}” has no model. In {analysis.dataset.name}: {analysis.problem}")
    if odd := _other_units({analysis.dataset.name: analysis.dataset.unit}, unit):
        raise WorkbenchError(f"{odd[0]}, but the system is in {unit}. Give them one unit.")
    return analysis.model
