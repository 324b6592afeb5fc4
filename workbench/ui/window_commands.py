"""The commands that act on the window as a whole: moving the focus, copying, and opening dialogs.

A dialog's code is loaded when it is opened, to keep the launch short.
"""

from collections.abc import Sequence
from importlib import import_module

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QWidget

from workbench.bundled import NAME
from workbench.plotting.pictures import styled
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.dialogs.file_dialogs import reporting
from workbench.ui.grid.chart_grid import ChartGrid
from workbench.ui.grid.data_grid import DataGrid
from workbench.ui.panels.project_list import ProjectList
from workbench.ui.session import Session
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.result_table import ResultTable
from workbench.ui.workspace import Workspace


class WindowCommands:
    """`panes` are the widgets that Next pane visits."""

    def __init__(
        self, window: QMainWindow, session: Session, workspace: Workspace, project: ProjectList, grid: DataGrid
    ) -> None:
        self._window, self._session, self._workspace, self._grid = window, session, workspace, grid
        self._project = project
        self.plot_alone = False
        self.panes: Sequence[QWidget] = ()
        self.help: QWidget | None = None

    def go_to_page(self, key: str) -> None:
        self._workspace.show_page(key)
        self._workspace.setFocus()

    def toggle_sides(self) -> None:
        self.plot_alone = not self.plot_alone
        self._session.changed.emit()

    def show_sides(self) -> None:
        if self.plot_alone:
            self.toggle_sides()

    def rename(self) -> None:
        self.show_sides()
        self._project.datasets.start_renaming()

    def next_pane(self) -> None:
        panes = [pane for pane in self.panes if pane.isVisible() and pane.isEnabled()]
        focus = QApplication.focusWidget()
        has_focus = [bool(focus and (pane is focus or pane.isAncestorOf(focus))) for pane in panes]
        place = has_focus.index(True) if any(has_focus) else -1
        panes[(place + 1) % len(panes)].setFocus()

    def copy(self) -> None:
        focus = QApplication.focusWidget()
        if isinstance(focus, Canvas):
            self.copy_plot()
        elif isinstance(focus, ResultTable | ChartGrid):
            focus.copy()
        elif self._grid.isVisible():
            self._grid.copy()

    def copy_plot(self) -> None:
        from workbench.ui.dialogs.export_dialog import copy_plot

        with reporting(self._window, "The plot was not copied"):
            copy_plot(styled(self._workspace.page.picture(), self._session.project))
            self._window.statusBar().showMessage("The plot is on the clipboard.", 3000)

    def _run(self, dialog: QDialog) -> None:
        self._session.committing.emit()
        dialog.exec()
        self._session.committing.emit()
        dialog.deleteLater()

    def export_plot(self) -> None:
        from workbench.ui.dialogs.export_dialog import ExportDialog

        self._run(ExportDialog(self._window, self._session, self._workspace.page.picture))

    def print_blank_paper(self) -> None:
        from workbench.ui.dialogs.export_dialog import BlankPaperDialog

        self._run(BlankPaperDialog(self._window, self._session.settings.style.paper))

    def write_report(self) -> None:
        # The launch does without the report's libraries, which take most of a second to load.
        wait_for(self._window, "Loading", lambda _: import_module("workbench.reports.drafts"), can_cancel=False)
        from workbench.ui.dialogs.report_dialog import ReportDialog

        self._run(ReportDialog(self._window, self._session))

    def show_preferences(self) -> None:
        from workbench.ui.dialogs.preferences_dialog import PreferencesDialog

        self._run(PreferencesDialog(self._window, self._session))

    def show_ranks(self) -> None:
        from workbench.ui.dialogs.rank_dialog import RankDialog

        sample = self._session.analysis.sample
        dialog = RankDialog(self._window, round(sample.data.units) if sample else 0)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.show()

    def show_help(self) -> None:
        from workbench.ui.dialogs.help_window import HelpWindow

        self.help = self.help or HelpWindow(self._window)
        self.help.show()
        self.help.activateWindow()

    def show_about(self) -> None:
        from workbench.ui.dialogs.about_dialog import AboutDialog

        self._run(AboutDialog(self._window, NAME))

    def associate_projects(self) -> None:
        from workbench.ui.desktop.association_dialog import offer_association

        self._window.statusBar().showMessage(offer_association(self._window), 8000)
