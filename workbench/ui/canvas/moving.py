"""Moving the legend, a note or the tip of a note's arrow."""

from dataclasses import replace

import numpy as np
from matplotlib.transforms import Bbox

from workbench.plotting.toolkit.labels import NoteMark
from workbench.project.project import Project
from workbench.stats.arrays import Floats
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.plot_editing.note_editor import pointed_at
from workbench.ui.plot_editing.targets import Target, note_marks


class Movable:
    """`box` holds the legend or the note's text, and `tip` is where its arrow ends. Both are in pixels."""

    def __init__(self, plot: EditedPlot, target: Target) -> None:
        self.target, self._plot, self._axes = target, plot, plot.panels[target.panel]
        self.name = "legend" if target.kind == "legend" else "note"
        self._mark: NoteMark | None = None
        self.tip: Floats | None = None
        if target.kind == "legend":
            assert self._axes.clear_legend
            self.box: Bbox = self._axes.clear_legend.get_window_extent().frozen()
        else:
            self._mark = next(mark for mark in note_marks(self._axes) if mark.index == target.index)
            self.box, self.tip = self._mark.box, self._mark.tip if self._mark.note.arrow else None

    def after(self, shift: Floats) -> tuple[Bbox, Floats | None]:
        """The box and the tip. The box stays in the figure, and the tip in the axes."""
        if self.target.kind == "arrow" and self.tip is not None:
            return self.box, pointed_at(self._axes, self.tip + shift)
        room = self._plot.figure.bbox.get_points() - self.box.get_points()
        return self.box.translated(*np.maximum(np.minimum(shift, room[1]), room[0])), self.tip

    def moved(self, shift: Floats) -> Project:
        plot, axes, (box, tip) = self._plot, self._axes, self.after(shift)
        middle, project = box.get_points().mean(axis=0), plot.session.project
        if not self._mark:
            # The axes take back any room that they had given the legend.
            frame = axes.frame().transformed(plot.figure.transFigure)
            across, up = ((middle - frame.min) / frame.size).tolist()
            return plot.with_edits(project, legend="dragged", legend_at=(across, up))
        note = self._mark.note
        if tip is None:
            tip = np.clip(middle, *axes.bbox.padded(-1).get_points())
        if self.tip is None or (tip != self.tip).any():
            x, y = axes.data_at(tip)
            note = replace(note, x=x, y=y)
        across, up = ((middle - tip) * 72 / plot.figure.dpi).tolist()
        return plot.with_note(project, self.target.index, replace(note, offset=(across, up)))

    def remove(self) -> None:
        if self._mark:
            self._plot.delete_note(self.target.index)
        else:
            self._plot.change("Hide legend", legend="hidden")
