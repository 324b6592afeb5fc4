"""What a report is about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from workbench.analysis.analysis import Analysis
from workbench.notes import Note
from workbench.project.project import Project


@dataclass(frozen=True, eq=False)
class Subject:
    """A project with the fitted analysis of every data set that its report draws on."""

    project: Project
    analyses: Mapping[int, Analysis]
    reading_notes: Sequence[Note] = ()

    @property
    def analysis(self) -> Analysis:
        return self.analyses[self.project.current]
