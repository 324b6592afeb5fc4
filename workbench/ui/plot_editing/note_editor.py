"""The editor of a note on a plot."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QDialogButtonBox

from workbench.errors import WorkbenchError
from workbench.plotting.toolkit.clearance import marker_places
from workbench.plotting.toolkit.labels import clear_offset
from workbench.plotting.toolkit.plot_axes import PlotAxes
from workbench.project.plot_edits import MAX_NOTE_LENGTH, PlotNote
from workbench.project.project import Project
from workbench.stats.arrays import Floats
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.plot_editing.editor import Editor, number_in
from workbench.ui.widgets.basic import button
from workbench.ui.widgets.fields import show_rounded

_SNAP = 7.0  # points


def pointed_at(axes: PlotAxes, pixel: Floats | None) -> Floats:
    """Where an arrow aimed at the pixel ends: on a point, if one is near. With no pixel, on the middlemost point."""
    box = axes.bbox.get_points()
    aim = box.mean(axis=0) if pixel is None else np.clip(pixel, box[0] + 1, box[1] - 1)
    points = np.vstack([np.empty((0, 2)), *(marker_places(line) for line in axes.lines if line.get_visible())])
    points = points[((box[0] < points) & (points < box[1])).all(axis=1)]
    distances = np.linalg.norm(points - aim, axis=1)
    if distances.size and (pixel is None or distances.min() < _SNAP * axes.figure.dpi / 72):
        return np.asarray(points[np.argmin(distances)])
    return np.asarray(aim)


class NoteEditor(Editor):
    """With no `index`, it adds a note that points at `pixel`."""

    def __init__(self, plot: EditedPlot, panel: int, index: int | None = None, pixel: Floats | None = None) -> None:
        super().__init__(plot, "Note", "Add note" if index is None else "Change note")
        axes, notes = plot.panels[panel], plot.edits.notes
        self._index, self._axes, self._is_new = len(notes) if index is None else index, axes, index is None
        self._note = (
            PlotNote("", *axes.data_at(pointed_at(axes, pixel)), panel=panel) if index is None else notes[index]
        )
        self._clearance = axes.clearance(plot.figure.canvas.get_renderer())  # type: ignore[attr-defined]
        self.words = self.add("Text", self.line("Text", "Long text is wrapped.", self._note.text))
        self.words.setMaxLength(MAX_NOTE_LENGTH)
        self._shown = [show_rounded(value, 6) for value in (self._note.x, self._note.y)]
        self.across, self.up = (
            self.add(name, self.line(name, "The place in the data that the note is tied to.", text))
            for name, text in zip(
                (axis.usual_title.replace(" − γ", "") for axis in axes.sides), self._shown, strict=True
            )
        )
        self.arrow = self.add("", self.check("Arrow", "Draws an arrow from the text to that place.", self._note.arrow))
        if index is not None:
            delete = button("Delete", "Removes this note.", self._delete)
            self.buttons.addButton(delete, QDialogButtonBox.ButtonRole.ResetRole)
        self.words.setFocus()

    def show_near(self, at: QPoint | None) -> None:
        """Beside the plot, since the note may land on any side of the place that was clicked."""
        super().show_near(self.plot.widget.mapToGlobal(self.plot.widget.rect().topRight()))

    def _delete(self) -> None:
        self.words.clear()
        self.accept()

    def _place(self) -> tuple[float, float]:
        """The numbers shown are rounded, so one that was not retyped keeps its full precision."""
        note, axes = self._note, self._axes
        inputs = zip((self.across, self.up), self._shown, (note.x, note.y), strict=True)
        x, y = (value if field.text() == shown else number_in(field) for field, shown, value in inputs)
        if x is None or y is None:
            raise WorkbenchError("A note needs a place. Type both numbers.")
        position = axes.position_of(x, y)
        if not (all(map(math.isfinite, position)) and axes.viewLim.contains(*position)):
            raise WorkbenchError("That place is outside the axes, where the note would not show. Type one inside them.")
        return x, y

    def edited(self, project: Project) -> Project:
        if not (text := self.words.text().strip()):
            return self.plot.with_note(project, self._index, None)
        x, y = self._place()
        note = replace(self._note, text=text, x=x, y=y, arrow=self.arrow.isChecked())
        if note.arrow and (self._is_new or not self._note.arrow):
            note = replace(note, offset=clear_offset(self._axes, note, self._clearance))
        return self.plot.with_note(project, self._index, note)
