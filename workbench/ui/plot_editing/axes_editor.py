"""The editor of a plot's axes: their titles, their limits, and the plots that share those."""

import math
from dataclasses import replace

from PySide6.QtWidgets import QFormLayout, QGroupBox

from workbench.errors import WorkbenchError
from workbench.plotting.toolkit.plot_axes import PlotAxes
from workbench.plotting.toolkit.scales import is_drawable
from workbench.project.data.cell_text import full_precision
from workbench.project.plot_edits import AxisLimits
from workbench.project.project import Project
from workbench.project.shared_limits import shared_in_dataset, shared_in_project
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.plot_editing.editor import Editor, number_in
from workbench.ui.widgets.basic import described, row
from workbench.ui.widgets.fields import Choice, show_rounded

_SCOPES = {"plot": "This plot only", "dataset": "All plots of this data set", "project": "All plots in the project"}


def _rounded(axes: PlotAxes, side: int, span: tuple[float, float]) -> list[str]:
    """The ends of a span, with the fewest digits that leave them about where they are."""
    scale = axes.sides[side].scale

    def text(end: float) -> str:
        for digits in range(2, 16):
            value = float(f"{scale.value(end):.{digits}g}")
            if abs(scale.position(value) - end) < 0.01 * (span[1] - span[0]):
                break
        return show_rounded(value, digits)

    return [text(end) for end in span]


class AxisInputs(QGroupBox):
    def __init__(self, editor: Editor, side: int) -> None:
        name = ("Horizontal axis", "Vertical axis")[side]
        super().__init__(name)
        self._plot, self._side = editor.plot, side
        self.words = editor.line(f"{name} title", "Leave it blank for the usual words.")
        self.low, self.high = (
            editor.line(f"{name}, {end}", "In the numbers that the axis shows. Leave it blank to follow the data.")
            for end in ("from", "to")
        )
        self.scope = described(Choice(), "Limits for", "Gives these limits to every axis that shows the same quantity.")
        self.scope.activated.connect(self._fill_blanks)
        self.scope.activated.connect(lambda: editor.apply())
        form = QFormLayout(self)
        form.addRow("Title", self.words)
        form.addRow("From", row(self.low, "to", self.high))
        form.addRow("Limits for", self.scope)

    def load(self, axes: PlotAxes) -> None:
        plot, project = self._plot, self._plot.session.project
        self._axis = axis = axes.sides[self._side]
        found = {
            "plot": axis.own(plot.edits.limits),
            "dataset": axis.shared(project.dataset.settings.style.shared_limits),
            "project": axis.shared(project.shared_limits),
        }
        scopes = {key: words for key, words in _SCOPES.items() if not (key == "dataset" and plot.picture.of_project)}
        scope = next((key for key in scopes if found[key]), "plot")
        self._has_shared = bool(axis.shared(axes.theme.shared_limits))
        limits = found[scope] or AxisLimits(axis.quantity)
        self._in_view = _rounded(axes, self._side, axes.span(self._side))
        automatic = _rounded(axes, self._side, axis.natural)
        for field, end, usual in zip((self.low, self.high), (limits.low, limits.high), automatic, strict=True):
            field.setText("" if end is None else full_precision(end))
            field.setPlaceholderText(f"auto ({usual})")
        self.words.setText(axes.title_of(axis))
        self.words.setPlaceholderText(axis.usual_title)
        self.words.setEnabled(not axes.place.small)
        self.scope.offer(scopes, scope)
        self._loaded = self._entered()

    def _entered(self) -> tuple[str, str, str]:
        return self.low.text().strip(), self.high.text().strip(), self.scope.value

    def _fill_blanks(self) -> None:
        """Automatic ends would differ from plot to plot."""
        if self.scope.value != "plot":
            for field, text in zip((self.low, self.high), self._in_view, strict=True):
                field.setText(field.text().strip() or text)

    def _limits(self) -> AxisLimits:
        axis, ends = self._axis, (number_in(self.low), number_in(self.high))
        positions = [axis.scale.position(end) for end in ends if end is not None]
        if not all(map(math.isfinite, positions)):
            raise WorkbenchError(f"{self.title()}: a limit must be {axis.scale.allowed}.")
        try:
            limits = AxisLimits(axis.quantity, *ends, axis.panel)
        except WorkbenchError as error:
            raise WorkbenchError(f"{self.title()}: {error}") from error
        if len(positions) == 2 and not is_drawable(*positions):
            raise WorkbenchError(f"{self.title()}: the limits are too close together to draw. Move them apart.")
        return limits

    def edited(self, project: Project) -> Project:
        plot, axis, words = self._plot, self._axis, self.words.text().strip()
        edits = plot.picture.edits(project)
        titles = {name: title for name, title in edits.axis_titles.items() if name != axis.name}
        titles |= {} if words in ("", axis.usual_title) else {axis.name: words}
        project = plot.with_edits(project, axis_titles=titles)
        if self._entered() == self._loaded:
            return project
        limits, scope = self._limits(), self.scope.value
        if scope == "project":
            return shared_in_project(project, limits)
        if scope == "dataset":
            return project.with_dataset(shared_in_dataset(project.dataset, limits))
        own, zoom = (tuple(each for each in kept if not axis.own([each])) for kept in (edits.limits, edits.zoom))
        # Blank limits are kept only to set this plot apart from shared ones.
        is_needed = self._has_shared or limits != replace(limits, low=None, high=None)
        return plot.with_edits(project, limits=(*own, limits) if is_needed else own, zoom=zoom)


class AxesEditor(Editor):
    def __init__(self, plot: EditedPlot, panel: int = 0, side: int = 0) -> None:
        super().__init__(plot, "Axes", "Change axes")
        self._panel = panel
        self.panels = described(Choice(), "Panel", "The panel whose axes are edited.")
        self.panels.offer({axes.panel: axes.panel_name for axes in plot.panels}, panel)
        self.panels.activated.connect(self._turn_to)
        if len(plot.panels) > 1:
            self.add("Panel", self.panels)
        self.across, self.up = self._sides = AxisInputs(self, 0), AxisInputs(self, 1)
        for inputs in self._sides:
            self.form.addRow(inputs)
            inputs.load(plot.panels[panel])
        self._sides[side].low.setFocus()
        self._sides[side].low.selectAll()

    def _turn_to(self, panel: int) -> None:
        if self.rebase() and panel < len(self.plot.panels):
            self._panel = panel
            for inputs in self._sides:
                inputs.load(self.plot.panels[panel])
        self.panels.setCurrentIndex(self._panel)

    def edited(self, project: Project) -> Project:
        return self.up.edited(self.across.edited(project))
