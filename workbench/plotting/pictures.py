"""A plot together with the key under which the user's changes to it are saved."""

import datetime
from dataclasses import dataclass, replace

from matplotlib.figure import Figure

from workbench.plotting.toolkit.images import Draw
from workbench.plotting.toolkit.settings import own_settings
from workbench.plotting.toolkit.theme import Theme, TitleBlock
from workbench.project.plot_edits import Look, PlotEdits
from workbench.project.project import DataSet, Project


@dataclass(frozen=True)
class Picture:
    """Changes to the plot are saved under `key`, with the data set or, if `of_project`, the project."""

    key: str
    draw: Draw
    of_project: bool = False

    def edits(self, project: Project) -> PlotEdits:
        plots = project.plots if self.of_project else project.dataset.settings.style.plots
        return plots.get(self.key, PlotEdits())

    def with_edits(self, project: Project, edits: PlotEdits) -> Project:
        plots = (project.plots if self.of_project else project.dataset.settings.style.plots) | {self.key: edits}
        plots = {key: each for key, each in plots.items() if each != PlotEdits()}
        return replace(project, plots=plots) if self.of_project else with_style(project, plots=plots)

    def look(self, project: Project) -> Look:
        """Until it is given a look of its own, a study's plot follows the first data set."""
        if not self.of_project:
            return project.dataset.settings.style.look
        return project.looks.get(self.key) or replace(project.datasets[0].settings.style.look, series={})

    def with_look(self, project: Project, look: Look) -> Project:
        if self.of_project:
            return replace(project, looks=project.looks | {self.key: look})
        return with_style(project, look=look)

    def theme(self, project: Project, plain: Theme) -> Theme:
        """The light or the dark theme, with all the user's changes to this plot."""
        look, dataset = self.look(project), None if self.of_project else project.dataset
        return replace(
            plain.with_look(look),
            edits=self.edits(project),
            shared_limits=(dataset.settings.style.shared_limits if dataset else ()) + project.shared_limits,
            title_block=_title_block(project, dataset) if look.title_block else None,
        )


def with_style(project: Project, **changes: object) -> Project:
    """Changes the current data set's plot style."""
    return project.with_dataset(replace(project.dataset, settings=project.dataset.settings.with_style(**changes)))


def _title_block(project: Project, dataset: DataSet | None) -> TitleBlock:
    report = project.report
    part = [("Part number", dataset.part_number)] if dataset else []
    date = report.date or datetime.date.today().isoformat()
    return TitleBlock((("Company", report.company), *part, ("Analyst", report.analyst), ("Date", date)), report.logo)


def styled(picture: Picture, project: Project, dataset: DataSet | None = None, title_block: bool = True) -> Draw:
    """Draws the picture with the user's changes. `dataset` is the one that it shows, if not the current one.

    A page that has a title block of its own can leave out the plot's.
    """
    if dataset:
        project = replace(project.with_dataset(dataset), current=dataset.key)

    def draw(figure: Figure, theme: Theme) -> object:
        theme = picture.theme(project, theme)
        with own_settings():
            return picture.draw(figure, theme if title_block else replace(theme, title_block=None))

    return draw
