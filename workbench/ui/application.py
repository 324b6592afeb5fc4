"""Starts the program, and keeps it standing through an unexpected error."""

import gc
import sys
import traceback
import warnings
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QLocale, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

from workbench.bundled import NAME, bundled
from workbench.errors import WorkbenchError
from workbench.project.data.number_format import NumberFormat, use_format
from workbench.project.project import Project
from workbench.ui.appearance import choose_theme, chosen_theme
from workbench.ui.desktop.open_requests import Application
from workbench.ui.main_window import MainWindow
from workbench.ui.preferences import load_preferences
from workbench.ui.tasks import Task
from workbench.ui.widgets.basic import warn

_AFTER_LAUNCH_MS = 1000


class ErrorReporter:
    """Takes the place of sys.excepthook. An error that repeats while its dialog is open goes to the console only."""

    def __init__(self, window: QWidget) -> None:
        self._window, self._showing = window, False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if not isinstance(error, WorkbenchError):
            print(details, file=sys.stderr)
        if not self._showing:
            self._showing = True
            QTimer.singleShot(0, self._window, lambda: self._show(error, details))

    def _show(self, error: BaseException, details: str) -> None:
        if isinstance(error, WorkbenchError):
            warn(self._window, NAME, str(error))
        else:
            text = (
                f"An unexpected error occurred: {error!r}\n\nYour work is intact. Save it, "
                "and undo the last change if the error repeats."
            )
            warn(self._window, "Unexpected error", text, details)
        self._showing = False


def follow_locale(locale: QLocale) -> None:
    use_format(NumberFormat.of(locale.decimalPoint(), locale.groupSeparator()))


def configure(application: QApplication) -> None:
    application.setOrganizationName("probability-workbench")
    application.setApplicationName("workbench")
    application.setWindowIcon(QIcon(str(bundled("resources") / "icon.svg")))
    # A worker in Python code otherwise keeps the window waiting 5 ms at each call into Qt.
    # Windows waits in whole milliseconds, so there a shorter interval would spin.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    Task.make_way_at_imports()
    gc.freeze()  # a full collection would otherwise stop the window to look through every loaded module
    warnings.filterwarnings("ignore", "Glyph .* missing from font")
    if chosen_theme() != "System":
        choose_theme(chosen_theme())


def run(file: Path | None, example: Project | None) -> int:
    # macOS repeats each argument as a file-open event, and Qt drops the repeats of those that it has been given.
    application = Application(sys.argv)
    if file:
        application.requests.add(file)
    configure(application)
    follow_locale(QLocale())
    window = MainWindow()
    sys.excepthook = ErrorReporter(window)
    if example:
        window.session.open(load_preferences().adopting(example))
    window.show()

    def open_file(path: Path) -> None:
        if window.isMinimized():
            window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
        window.files.open(path)

    def start() -> None:
        try:
            window.autosave.offer_recovery()
        finally:
            application.requests.deliver_to(open_file)

    QTimer.singleShot(0, window, start)
    QTimer.singleShot(_AFTER_LAUNCH_MS, window, window.workspace.load_pages)
    return application.exec()
