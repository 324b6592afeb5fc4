"""The Plot menu: the keyboard's way to all that can be changed on the visible plot."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from workbench.ui.canvas.editable_canvas import ZOOM_STEP, EditableCanvas
from workbench.ui.plot_editing.commands import EDITS, add_note, can_edit, edit
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.session import Session


class PlotMenu(QMenu):
    """`canvas` gives the visible page's canvas, if there is one."""

    def __init__(self, parent: QWidget, session: Session, canvas: Callable[[], EditableCanvas | None]) -> None:
        super().__init__("&Plot", parent)
        self._session, self._canvas = session, canvas
        self._own: list[QAction] = []
        self._edits = {self._on_plot(text, tip, partial(edit, target=target)): target for text, tip, target in EDITS}
        self._on_plot("Add &note…", "Adds text with an arrow, tied to the data.", add_note, "Ctrl+Shift+T")
        self._monochrome = self._on_plot(
            "&Monochrome",
            "Tells series apart by marker and dashes, for printing in black.",
            lambda plot: plot.change_look("Switch “Monochrome”", monochrome=not plot.look.monochrome),
        )
        self._monochrome.setCheckable(True)
        self.addSeparator()
        self._add("Zoom &in", "Magnifies the plot.", lambda shown: shown.magnify(ZOOM_STEP), "Ctrl++", "Ctrl+=")
        self._add("Zoom &out", "Shows more of the plot.", lambda shown: shown.magnify(1 / ZOOM_STEP), "Ctrl+-")
        self._add("Reset &zoom", "Undoes all zooming and panning.", lambda shown: shown.reset_zoom(), "Ctrl+0")
        self.aboutToShow.connect(self._follow_plot)
        self.aboutToHide.connect(self._enable_shortcuts)

    def _add(self, text: str, tip: str, act: Callable[[EditableCanvas], object], *keys: str) -> QAction:
        def run() -> None:
            if (canvas := self._canvas()) and not self._session.dragging:
                act(canvas)

        action = self.addAction(text)
        action.setStatusTip(tip)
        action.setToolTip(tip)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(run)
        self._own.append(action)
        return action

    def _on_plot(self, text: str, tip: str, act: Callable[[EditedPlot], object], *keys: str) -> QAction:
        def run(canvas: EditableCanvas) -> None:
            self._session.committing.emit()
            if plot := canvas.edited_plot():
                act(plot)

        return self._add(text, tip, run, *keys)

    def _follow_plot(self) -> None:
        plot = canvas.edited_plot() if (canvas := self._canvas()) else None
        for action in self._own:
            target = self._edits.get(action)
            action.setEnabled(bool(plot and (not target or can_edit(plot, target))))
        self._monochrome.setChecked(bool(plot and plot.look.monochrome))

    def _enable_shortcuts(self) -> None:
        """Another plot may be on show by the time that a shortcut is pressed."""
        for action in self._own:
            action.setEnabled(True)
