"""Starts the program, and keeps it standing through an unexpected error."""

import sys
import traceback
import warnings
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QLocale, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

from workbench.bundled import bundled
from workbench.errors import WorkbenchError
from workbench.project.data.number_format import NumberFormat, use_format
from workbench.project.project import Project
from workbench.ui.appearance import choose_theme, chosen_theme
from workbench.ui.main_window import MainWindow
from workbench.ui.preferences import load_preferences
from workbench.ui.widgets.basic import warn
from workbench.ui.window_commands import NAME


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
    sys.setswitchinterval(0.0002)
    warnings.filterwarnings("ignore", "Glyph .* missing from font")
    if chosen_theme() != "System":
        choose_theme(chosen_theme())


def run(file: Path | None, example: Project | None) -> int:
    application = QApplication(sys.argv[:1])
    configure(application)
    follow_locale(QLocale())
    window = MainWindow()
    sys.excepthook = ErrorReporter(window)
    if example:
        window.session.open(load_preferences().adopting(example))
    window.show()

    def start() -> None:
        window.autosave.offer_recovery()
        if file:
            window.files.open(file)

    QTimer.singleShot(0, window, start)
    return application.exec()
