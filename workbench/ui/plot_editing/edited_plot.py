"""The plot on a canvas, as its editors and its commands see it."""

from dataclasses import dataclass, replace
from typing import Any

from matplotlib.figure import Figure

from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.plot_axes import PlotAxes, panels
from workbench.project.plot_edits import Look, PlotEdits, PlotNote
from workbench.project.project import Project
from workbench.ui.canvas.stepped_canvas import SteppedCanvas
from workbench.ui.session import Session


@dataclass(frozen=True)
class EditedPlot:
    session: Session
    widget: SteppedCanvas
    figure: Figure
    picture: Picture

    @property
    def panels(self) -> list[PlotAxes]:
        """Those of the figure as it now is: every edit builds them anew."""
        self.widget.finish_drawing()
        return panels(self.figure)

    @property
    def edits(self) -> PlotEdits:
        return self.picture.edits(self.session.project)

    @property
    def look(self) -> Look:
        return self.picture.look(self.session.project)

    def with_edits(self, project: Project, **changes: Any) -> Project:
        return self.picture.with_edits(project, replace(self.picture.edits(project), **changes))

    def with_look(self, project: Project, **changes: Any) -> Project:
        look = self.picture.look(project)
        changed = replace(look, **changes)
        return project if changed == look else self.picture.with_look(project, changed)

    def with_note(self, project: Project, index: int, note: PlotNote | None) -> Project:
        """Replaces a note, removes it, or with an index past the last adds one."""
        notes = self.picture.edits(project).notes
        return self.with_edits(project, notes=(*notes[:index], *([note] if note else []), *notes[index + 1 :]))

    def change(self, name: str, target: str | None = None, **changes: Any) -> None:
        self.session.edit(name, self.with_edits(self.session.project, **changes), target)

    def change_look(self, name: str, **changes: Any) -> None:
        self.session.edit(name, self.with_look(self.session.project, **changes))

    def delete_note(self, index: int) -> None:
        self.session.edit("Delete note", self.with_note(self.session.project, index, None))
