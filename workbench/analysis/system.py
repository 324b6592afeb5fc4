"""The series system, from typed parts and the models of data sets."""

from collections.abc import Mapping
from dataclasses import dataclass

from workbench.analysis.analysis import Analysis
from workbench.analysis.left_out import left_out_words
from workbench.analysis.units import unit_conflict
from workbench.errors import WorkbenchError
from workbench.project.project import Part, Project, System
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import weibull
from workbench.stats.models.series import Series


@dataclass(frozen=True, eq=False)
class SystemResult:
    system: System
    names: tuple[str, ...]
    series: Series | None
    problem: str = ""
    left_out: tuple[str, ...] = ()


def system_of(project: Project, analyses: Mapping[int, Analysis]) -> SystemResult:
    """`analyses` holds the fitted analysis of every data set that a part draws on."""
    system, names = project.system, tuple(part.name for part in project.system.parts)
    try:
        if not system.parts:
            raise WorkbenchError("Add the parts of the system. It fails when any one of them does.")
        lives = tuple(_life_of(part, analyses) for part in system.parts)
        sources = [analyses[part.source].dataset for part in system.parts if part.source is not None]
        units = {(dataset.name, dataset.unit): None for dataset in sources}
        if conflict := unit_conflict([*units, ("the system", system.unit)]):
            raise WorkbenchError(f"{conflict} Give them one unit.")
    except WorkbenchError as error:
        return SystemResult(system, names, None, str(error))
    left_out = {f"{dataset.name}: {words}": None for dataset in sources for words in left_out_words(dataset.sheet)}
    series = Series(lives, tuple(part.quantity for part in system.parts))
    return SystemResult(system, names, series, left_out=tuple(left_out))


def _life_of(part: Part, analyses: Mapping[int, Analysis]) -> Distribution:
    if part.source is None:
        return weibull(part.beta, part.eta, part.gamma)
    if part.source not in analyses:
        raise WorkbenchError(f"The data set of part “{part.name}” was removed. Choose another, or type its parameters.")
    analysis = analyses[part.source]
    if not analysis.model:
        raise WorkbenchError(f"Part “{part.name}” has no model. In {analysis.dataset.name}: {analysis.problem}")
    return analysis.model
