"""Puts a project's report together from its sections."""

from collections.abc import Mapping, Sequence
from datetime import date

from workbench.analysis.analysis import FITTING, Analysis
from workbench.analysis.pipeline import finish, paper_stages
from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.progress import Progress, no_progress
from workbench.project.project import Project
from workbench.reports.document import Document
from workbench.reports.sections import SECTIONS
from workbench.reports.subject import Subject


def compose(
    project: Project,
    known: Mapping[int, Analysis],
    progress: Progress = no_progress,
    reading_notes: Sequence[Note] = (),
) -> Document:
    """Finishes whatever the `known` analyses lack. A project with a system and no data reports the system alone."""
    options, sources = project.report, {part.source for part in project.system.parts}
    analyses = {d.key: known[d.key].revised(d) if d.key in known else Analysis(d) for d in project.datasets}
    for key in analyses.keys() & {*sources, project.current}:
        analyses[key] = analyses[key].run(FITTING, progress)
    current = analyses[project.current]
    if current.result:
        sections = [section for section in SECTIONS if section.key not in options.left_out]
    elif project.system.parts and not len(current.dataset.sheet):
        sections = [section for section in SECTIONS if not section.needs_model]
    else:
        raise WorkbenchError(f"There is no model to report. {current.problem}")
    requested = [*paper_stages(current), *(stage for section in sections for stage in section.stages)]
    subject = Subject(
        project, analyses | {project.current: finish(current, requested, progress=progress)}, reading_notes
    )
    written = [(section.title, tuple(section.blocks(subject))) for section in sections]
    byline = " · ".join(filter(None, (options.analyst, options.date or date.today().isoformat())))
    title = options.title or f"{current.dataset.name}: reliability analysis"
    return Document(title, byline, options.notes, options.page, tuple(section for section in written if section[1]))
