"""The window: the project and its data on the left, the plot in the middle, the result on the right."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSettings, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QProgressBar, QSizePolicy, QToolButton

from workbench.analysis.captions import caption
from workbench.bundled import NAME
from workbench.tables import Source
from workbench.ui.appearance import style_sheet
from workbench.ui.autosave import Autosave
from workbench.ui.dialogs.file_dialogs import reporting
from workbench.ui.file_commands import FileCommands
from workbench.ui.line_commands import LineCommands
from workbench.ui.menus import Menus
from workbench.ui.pages.page import Page
from workbench.ui.pages.registry import PAGES
from workbench.ui.pages.welcome import Welcome
from workbench.ui.panels.data_panel import DataPanel
from workbench.ui.panels.model_panel import ModelPanel
from workbench.ui.panels.project_list import ProjectList
from workbench.ui.session import Session
from workbench.ui.tasks import IdleCollector
from workbench.ui.widgets.basic import button, column, described, fit_to_screen, holding, row, scrolling, text_label
from workbench.ui.widgets.icons import recolour_icons
from workbench.ui.widgets.panes import Panes
from workbench.ui.widgets.pinning import SizePins
from workbench.ui.widgets.shortcuts import ShortcutGuard
from workbench.ui.widgets.table_base import RIGHT
from workbench.ui.window_commands import WindowCommands
from workbench.ui.workspace import Workspace, studies

_NARROW = 1100


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._restore_size()  # first, since a new style sheet restyles every widget that there is
        self.session = session = Session(self)
        self.files = FileCommands(self, session, lambda: self.workspace.view())
        self.data, self.panel = DataPanel(session), ModelPanel(session)
        self.workspace: Workspace = Workspace(session, Welcome(self.files, self.data.grid.paste))
        self.project = ProjectList(session, {key: (PAGES[key].title, PAGES[key].tip) for key in studies()})
        self.project.study_wanted.connect(self.workspace.show_page)
        self.project.dataset_wanted.connect(self.workspace.leave_study)
        self.lines = LineCommands(session, self.workspace)
        self.autosave = Autosave(self, session, self.files)
        self.commands = WindowCommands(self, session, self.workspace, self.project, self.data.grid)
        self.menus = Menus(
            self, session, self.files, self.project, self.data, self.workspace, self.lines, self.commands
        )
        self.panel.faulty_row_wanted.connect(self.data.go_to_problem)
        self.panel.page_wanted.connect(self.commands.go_to_page)
        for slot in (self.commands.show_sides, self.data.start_typing):
            self.project.added.connect(slot)
        self.commands.panes = (self.data, self.workspace, self.panel, self.menus.paper, self.project)
        ShortcutGuard(self, [*self.menus.actions.values(), *self.menus.plot.actions()])
        left = column(self.project, self.data, None)
        left.setContentsMargins(7, 4, 2, 2)
        left.setSpacing(8)
        left.setStretch(1, 1)
        self.project.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.panes = Panes(scrolling(left), self.workspace, self.panel)
        self.setCentralWidget(self.panes)
        self._build_status_bar()
        self.workspace.page_built.connect(self._adopt_page)
        self._adopt_page(self.workspace.paper)
        self.setAcceptDrops(True)
        session.changed.connect(self._refresh)
        session.changed.connect(IdleCollector(self, lambda: session.busy or session.dragging).start)
        self._restore_layout()
        session.changed.emit()
        self.data.grid.setFocus()

    def _build_status_bar(self) -> None:
        self.summary, self.readout, self._task = text_label(wrap=False), text_label(wrap=False), text_label(wrap=False)
        self._bar = described(QProgressBar(textVisible=False, maximum=100), "Progress", "The work in the background.")
        self._bar.setFixedSize(110, 12)
        self.cancel = button("Cancel", "Stops the work in the background.", self.session.cancel)
        self.cancel.setFixedHeight(self.fontMetrics().height() + 4)
        self.progress = holding(row(self._task, self._bar, self.cancel))
        self.progress.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        self.progress.hide()
        for label in (self.summary, self.readout):
            label.setMinimumSize(1, self.cancel.height())
        self.readout.setAlignment(RIGHT)
        self._readout_size = SizePins(self.readout)
        self.statusBar().setContentsMargins(5, 0, 0, 0)
        self.statusBar().addWidget(self.summary, 1)
        self.statusBar().addPermanentWidget(self.readout)
        self.statusBar().addPermanentWidget(self.progress)
        self.session.runner.progressed.connect(self._show_progress)

    def _adopt_page(self, page: Page) -> None:
        page.canvas.pointed.connect(self._show_pointed)
        page.canvas.addActions([self.menus.actions[name] for name in ("Copy plot", "Export plot")])

    def _show_pointed(self, text: str) -> None:
        if self.session.dragging and self.readout.fontMetrics().horizontalAdvance(text) <= self.readout.width():
            self._readout_size.pin()
        else:
            self._readout_size.release()
        self.readout.setText(text)

    def _refresh(self) -> None:
        session, analysis = self.session, self.session.analysis
        name = session.path.name if session.path else "Untitled"
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – {NAME}")
        self.setWindowModified(session.modified)
        study, sides = self.workspace.study, not self.commands.plot_alone
        self.project.show_project(study)
        self.data.setVisible(not study)
        self.panes.show_sides(sides, sides and not study)
        has_data = analysis.sample and analysis.sample.data.units and not study
        # The result panel names the use level, for which a narrow status bar has no room.
        self.summary.setText(caption(analysis, with_use_level=False) if has_data else "")
        self._show_progress()

    def _show_progress(self) -> None:
        stage, task = self.session.running, self.session.runner.task
        self.progress.setVisible(self.session.busy and (bool(stage) or self.progress.isVisible()))
        if stage and task:
            self._task.setText(f"{stage.title}…")
            self._bar.setValue(round(100 * task.fraction))

    def _restore_size(self) -> None:
        fit_to_screen(self, 1500, 900)
        if isinstance(geometry := QSettings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self._restyle()

    def _restore_layout(self) -> None:
        stored = QSettings()
        if isinstance(sides := stored.value("sides"), QSize):
            self.panes.dragged = sides.width(), sides.height()
        for name, fold in self._folds().items():
            fold.setChecked(stored.value(name, fold.isChecked()) in (True, "true"))

    def _folds(self) -> dict[str, QToolButton]:
        return {
            "options": self.panel.show_options,
            "calculator": self.panel.show_calculator,
            "details": self.data.show_details,
        }

    def _restyle(self) -> None:
        if (style := style_sheet(self.width() < _NARROW)) != self.styleSheet():
            self.setStyleSheet(style)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.project.fit_height()
        self._restyle()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            return event.ignore()
        stored = QSettings()
        stored.setValue("geometry", self.saveGeometry())
        if self.panes.dragged:
            stored.setValue("sides", QSize(*self.panes.dragged))
        for name, fold in self._folds().items():
            stored.setValue(name, fold.isChecked())
        self.autosave.close()
        self.session.close()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._restyle()
            recolour_icons(self)
            self.session.changed.emit()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        text = event.mimeData().text()
        event.acceptProposedAction()
        # After the drop has ended, so that a question does not hold up the other program.
        QTimer.singleShot(0, self, lambda: self._take_dropped(paths, text))

    def _take_dropped(self, paths: list[Path], text: str) -> None:
        for path in paths:
            self.files.open(path)
        if not paths:
            with reporting(self, "The text was not read"):
                self.files.add_source(Source.from_text(text))
