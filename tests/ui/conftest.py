import gc
import threading

import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from tests.ui.user import User
from workbench.ui.application import configure


@pytest.fixture
def user(qtbot, qapp, tmp_path, monkeypatch):
    """A person at a new window, whose settings and recovery folder are their own."""
    configure(qapp)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr("workbench.ui.autosave.recovery_root", lambda: tmp_path / "recovery")
    person = User(qtbot, tmp_path)
    yield person
    person.leave()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    assert not [thread for thread in threading.enumerate() if "_run" in thread.name], "a worker was left running"
    assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()], "a window was left open"
