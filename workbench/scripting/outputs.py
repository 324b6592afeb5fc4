"""Plots, reports and projects as files. matplotlib is slow to load, so it is imported only where it draws."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.project.project import Project, View
from workbench.storage.project_file import SUFFIX, save_project

if TYPE_CHECKING:
    from workbench.analysis.analysis import Analysis
    from workbench.analysis.demonstration.result import DemonstrationResult
    from workbench.plotting.pictures import Picture


def write_project(path: Path, project: Project) -> None:
    if path.suffix.lower() != SUFFIX:
        raise WorkbenchError(f"A project cannot be saved as {path.name}. End its name in {SUFFIX}.")
    save_project(project, path)


def write_picture(path: Path, picture: "Picture", project: Project) -> None:
    from workbench.plotting.pictures import styled
    from workbench.reports.writers.files import write_plot

    write_plot(path, styled(picture, project))


def write_project_report(
    path: Path, project: Project, known: Mapping[int, "Analysis"], reading_notes: Sequence[Note] = ()
) -> None:
    from workbench.reports.composition import compose
    from workbench.reports.writers.files import write_report

    write_report(path, compose(project, known, reading_notes=reading_notes))


def plan_project(result: "DemonstrationResult") -> Project:
    return Project(demonstration=result.claim.inputs, view=View("demonstration"))


def plan_picture(result: "DemonstrationResult", kind: str) -> "Picture":
    from workbench.plotting.demonstration import PICTURES

    if kind == "beta" and result.claim.beta is None:
        raise WorkbenchError("The plot of a wrong β needs --beta.")
    return PICTURES[kind](result)
