"""What a report is about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from workbench.analysis.analysis import Analysis
from workbench.notes import Note
from workbench.plotting.pictures import Picture, styled
from workbench.plotting.toolkit.theme import LIGHT
from workbench.project.project import Project
from workbench.reports.document import Plot
from workbench.reports.table import Table


@dataclass(frozen=True, eq=False)
class Subject:
    """A project with the fitted analysis of every data set that its report draws on."""

    project: Project
    analyses: Mapping[int, Analysis]
    reading_notes: Sequence[Note] = ()

    @property
    def analysis(self) -> Analysis:
        return self.analyses[self.project.current]

    def includes(self, section_key: str) -> bool:
        return section_key not in self.project.report.left_out

    def plot(self, name: str, picture: Picture, height: float = Plot.height) -> Plot:
        """As the user styled it, but for its title block: the report has its own."""
        return Plot(name, styled(picture, self.project, title_block=False), height)

    def keyed(self, table: Table, picture: Picture) -> Table:
        """The table with the markers and colours that its rows have in the picture."""
        return replace(table, theme=picture.theme(self.project, LIGHT))
