"""Every page and dialog, in the least room that is supported.

That is 900 pixels across, and the height of 1920 × 1080 at 200% less a title bar.
"""

import pytest
from PySide6.QtCore import QRect, QSize, QTimer
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QLabel, QMenu, QProgressDialog, QPushButton, QWidget

from tests.stress_samples import accelerated_text
from tests.ui.clipping import clipped
from workbench.reports.stress.tables import level_table
from workbench.ui.main_window import MainWindow

SCREEN, ROOM = QSize(900, 540), QSize(900, 500)


@pytest.fixture
def cramped(user, monkeypatch):
    monkeypatch.setattr(QScreen, "availableSize", lambda _: QSize(SCREEN))
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: QRect(0, 0, SCREEN.width(), SCREEN.height()))
    user.window.resize(ROOM)
    return user


def faults(user, place, window=None, room=ROOM):
    for _ in range(3):  # a layout reaches its parent's one round later
        QApplication.processEvents()
    return [f"{place}: {fault}" for fault in clipped(window or user.window, room)]


def on_every_page(user, room=ROOM):
    found = []
    for key in user.page_keys():
        user.go_to(key)
        user.settle()
        found += faults(user, key, room=room)
    return found


def test_the_check_sees_a_cut_label_and_a_button_off_the_edge(qtbot):
    window = QWidget()
    qtbot.addWidget(window)
    window.resize(100, 100)
    QLabel("A label too long for its place", window).resize(40, 20)
    QPushButton("Save", window).move(10, 95)
    window.show()
    assert [fault.split()[0] for fault in clipped(window, QSize(90, 100))] == ["the", "QLabel", "QPushButton"]


@pytest.mark.parametrize("room", [ROOM, QSize(1366, 700)], ids=["900", "1366"])
def test_every_page_of_a_model_with_parts(cramped, room):
    cramped.window.resize(room)
    found = faults(cramped, "empty", room=room)
    cramped.open_example("magnetron", bounds="fisher")
    cramped.session.edit_settings("Ask", cramped.session.settings.with_questions(ages=(100.0,), burn_in=40.0))
    cramped.menu("Data", "Duplicate data set")
    for fold in (cramped.panel.show_options, cramped.panel.notes.show_others, cramped.window.data.show_details):
        fold.setChecked(True)
    found += on_every_page(cramped, room)
    assert not found, "\n".join(found)


def test_every_page_of_field_data_with_a_bad_row(cramped):
    cramped.paste(
        "time\tstate\tmode\n" + "".join(f"{123_456 * n}\t{'FFS'[n % 3]}\t{'AB'[n % 2]}\n" for n in range(1, 19))
    )
    cramped.click_cell(cramped.grid, 18, 0)
    cramped.type("soon\n")
    for _ in range(5):
        cramped.window.project.duplicate_dataset()
    cramped.click(cramped.window.data.show_details)
    cramped.press("Ctrl+F")
    found = on_every_page(cramped)
    assert not found, "\n".join(found)


def test_an_accelerated_test_with_two_stresses_and_their_offer(cramped):
    cramped.paste(accelerated_text(volts=(10, 20)))
    found = faults(cramped, "offer")
    cramped.click(cramped.panel.notes.remedies["pooled"])
    for key in ("paper", "stress", "explore"):
        cramped.go_to(key)
        found += faults(cramped, key)
    assert not found, "\n".join(found)
    page = cramped.go_to("stress")
    assert [*page.levels.table.headers, *page.own_fits.table.headers[1:]] == [*level_table(cramped.analysis).headers]


def test_a_new_window_fits_the_screen(cramped):
    window = MainWindow()
    window.show()
    found = faults(cramped, "new", window)
    window.close()
    window.deleteLater()
    assert not found, "\n".join(found)


def test_a_system(cramped):
    cramped.menu("File", "Examples", "Six-part")
    cramped.settle()
    found = faults(cramped, "system")
    assert not found, "\n".join(found)


def test_every_dialog_that_a_menu_opens(cramped):
    cramped.open_example("lecture_weibull_15")
    cramped.settle()
    found, seen = [], []

    def inspect():
        timer.stop()
        for dialog in [each for each in QApplication.topLevelWidgets() if each.isVisible()]:
            if isinstance(dialog, QDialog) and not isinstance(dialog, QProgressDialog):
                if not isinstance(dialog, QFileDialog):  # the platform's own
                    seen.append(dialog.windowTitle())
                    found.extend(faults(cramped, dialog.windowTitle(), dialog))
                dialog.reject()
        timer.start()

    timer = QTimer(interval=20)
    timer.timeout.connect(inspect)
    timer.start()
    actions = {action for menu in cramped.window.findChildren(QMenu) for action in menu.actions()}
    for action in sorted(actions, key=lambda action: action.text()):
        if action.text().endswith("…") or action.text() in ("&Manual", "&About"):
            action.trigger()
            inspect()
    timer.stop()
    assert {"Preferences", "Rank table", "Export plot"} <= set(seen)
    assert not found, "\n".join(found)


def test_the_import_dialog_with_a_question(cramped):
    path = cramped.folder / "coded.csv"
    path.write_text("hours,status\n10,1\n20,2\n30,1\nsoon,2\n50,2\n")
    found = []

    def inspect(dialog):
        found.extend(faults(cramped, "import", dialog))
        dialog.reject()

    with cramped.answering(path, inspect):
        cramped.press("Ctrl+I")
    assert not found, "\n".join(found)


def test_a_warranty_chart_with_all_its_messages(cramped):
    cramped.open_example("warranty_returns")
    cramped.go_to("chart")
    cramped.click_cell(cramped.page.grid, 0, 3)
    cramped.type("2\n9\n")
    cramped.settle()
    found = faults(cramped, "chart")
    assert cramped.page.mend.isVisible() and not found, "\n".join(found)
