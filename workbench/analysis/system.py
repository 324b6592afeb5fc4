"""The series system, from typed parts and the models of data sets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from workbench.analysis.analysis import FIT, FITTING, Analysis
from workbench.analysis.left_out import left_out_words
from workbench.analysis.notes import is_doubted
from workbench.analysis.pipeline import finish
from workbench.analysis.questions import far_beyond_data
from workbench.analysis.stress.reach import reach_caption
from workbench.analysis.units import unit_conflict
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.project.project import Part, Project, System
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import weibull
from workbench.stats.models.series import Series


@dataclass(frozen=True, eq=False)
class SystemResult:
    """`b_life` and `mean` are infinite where they do not exist.

    `bounded` names the parts that are Weibayes bounds.
    `extrapolated` names those for which the target time or the B-life lies far beyond their data.
    """

    system: System
    names: tuple[str, ...]
    series: Series | None
    problem: str = ""
    remarks: tuple[str, ...] = ()
    b_life: float = math.nan
    mean: float = math.nan
    bounded: tuple[str, ...] = ()
    extrapolated: tuple[str, ...] = ()
    analyses: tuple[Analysis, ...] = ()

    @property
    def doubted(self) -> tuple[str, ...]:
        """The parts whose model carries a warning."""
        sources = {each.dataset.key for each in self.analyses if is_doubted(each)}
        return tuple(part.name for part in self.system.parts if part.source in sources)


def system_of(project: Project, analyses: Mapping[int, Analysis], progress: Progress = no_progress) -> SystemResult:
    used = [key for key in analyses if any(part.source == key for part in project.system.parts)]
    analyses = {key: analyses[key].run(FITTING, progress) for key in used}
    system, names = project.system, tuple(part.name for part in project.system.parts)
    try:
        if not system.parts:
            raise WorkbenchError(
                "The system has no parts yet. Press Add part, then type a Weibull or choose a data set. "
                "The system fails when any one of its parts does."
            )
        lives = tuple(_life_of(part, analyses) for part in system.parts)
        sources = [analyses[part.source].dataset for part in system.parts if part.source is not None]
        units = {(dataset.name, dataset.unit): None for dataset in sources}
        if conflict := unit_conflict([*units, ("the system", system.unit)]):
            raise WorkbenchError(f"{conflict} Give them one unit.")
    except WorkbenchError as error:
        return SystemResult(system, names, None, str(error))
    remarks = {f"{each.dataset.name}: {words}": None for each in analyses.values() for words in _remarks(each)}
    series = Series(lives, tuple(part.quantity for part in system.parts))
    b_life = float(series.quantile(system.percent / 100))
    asked = [time for time in (system.target, b_life) if math.isfinite(time)]
    fitted = [(part.name, analyses[part.source]) for part in system.parts if part.source is not None]
    return SystemResult(
        system,
        names,
        series,
        remarks=tuple(remarks),
        b_life=b_life,
        mean=series.mean(),
        bounded=tuple(name for name, each in fitted if each.need(FIT).estimate.method.gives_bound),
        extrapolated=tuple(name for name, each in fitted if any(far_beyond_data(each, time) for time in asked)),
        analyses=tuple(analyses.values()),
    )


def checked_system(result: SystemResult, progress: Progress = no_progress) -> SystemResult:
    """After the slow checks on each part's model, which change no figure but may add a warning."""
    return replace(result, analyses=tuple(finish(each, progress=progress) for each in result.analyses))


def _remarks(analysis: Analysis) -> list[str]:
    """The level of stress at which a part's model stands, and the rows that it leaves out."""
    return [*([reach_caption(analysis)] if analysis.has_stress else []), *left_out_words(analysis.dataset.sheet)]


def _life_of(part: Part, analyses: Mapping[int, Analysis]) -> Distribution:
    if part.source is None:
        return weibull(part.beta, part.eta, part.gamma)
    if part.source not in analyses:
        raise WorkbenchError(f"The data set of “{part.name}” was removed. Choose another, or type its parameters.")
    analysis = analyses[part.source]
    if not analysis.model:
        raise WorkbenchError(f"“{part.name}” has no model. In {analysis.dataset.name}: {analysis.problem}")
    return analysis.model
