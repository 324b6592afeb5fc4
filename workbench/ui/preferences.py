"""What new data sets and projects start with in the window. The command and the API do not read these."""

from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from typing import Any, get_args

from PySide6.QtCore import QByteArray, QSettings

from workbench.errors import WorkbenchError
from workbench.project.fit_options import BoundsKind, FitOptions
from workbench.project.project import DataSet, Project
from workbench.project.settings import Settings
from workbench.project.validation import require
from workbench.stats.estimation.methods import AUTO
from workbench.stats.inference.confidence.bounds import Sides
from workbench.stats.nonparametric.ranks import RankRule, TieRule
from workbench.ui.plot_editing.default_look import with_default_look

FIT_OPTIONS = ("method", "ranks", "ties", "bounds", "sides", "confidence")


@dataclass(frozen=True)
class Preferences:
    method: str = AUTO.name
    ranks: RankRule = FitOptions.ranks
    ties: TieRule = FitOptions.ties
    bounds: BoundsKind = FitOptions.bounds
    sides: Sides = FitOptions.sides
    confidence: float = FitOptions.confidence
    unit: str = DataSet.unit
    analyst: str = ""
    company: str = ""
    logo: bytes = field(default=b"", repr=False)

    def __post_init__(self) -> None:
        require(self.sides in get_args(Sides), "The bounds must be two-sided, lower or upper.")
        self.fit_options()

    def fit_options(self) -> FitOptions:
        return FitOptions(**{name: getattr(self, name) for name in FIT_OPTIONS})

    def new_dataset(self, unit: str = "", **given: Any) -> DataSet:
        """A unit that came with the data stands."""
        return with_default_look(DataSet(unit=unit or self.unit, settings=Settings(self.fit_options()), **given))

    def new_project(self) -> Project:
        return self.signing(Project((self.new_dataset(),)))

    def adopting(self, example: Project) -> Project:
        """An example keeps its source's method and unit."""
        return self.signing(replace(example, datasets=tuple(map(with_default_look, example.datasets))))

    def renewing(self, project: Project, before: "Preferences") -> Project:
        """The project with what has changed since `before` passed on to the data sets that are still empty."""
        changes = {name: getattr(self, name) for name in FIT_OPTIONS if getattr(self, name) != getattr(before, name)}
        for dataset in project.datasets:
            if not len(dataset.sheet):
                unit = dataset.unit if self.unit == before.unit else self.unit
                project = project.with_dataset(
                    replace(dataset, unit=unit, settings=dataset.settings.with_fit(**changes))
                )
        return project

    def signing(self, project: Project) -> Project:
        """The project with this analyst, company and logo."""
        return replace(
            project, report=replace(project.report, analyst=self.analyst, company=self.company, logo=self.logo)
        )


def load_preferences() -> Preferences:
    """A stored value that makes no sense gives way to the usual one."""
    stored, preferences = QSettings(), Preferences()
    for name in (each.name for each in fields(Preferences)):
        value, kind = stored.value(f"preferences/{name}"), type(getattr(preferences, name))
        if isinstance(value, QByteArray if kind is bytes else str | float):
            with suppress(WorkbenchError, ValueError):
                preferences = replace(
                    preferences, **{name: kind(value.data() if isinstance(value, QByteArray) else value)}
                )
    return preferences


def save_preferences(preferences: Preferences) -> None:
    stored = QSettings()
    for name in (each.name for each in fields(Preferences)):
        value = getattr(preferences, name)
        stored.setValue(f"preferences/{name}", QByteArray(value) if isinstance(value, bytes) else value)
