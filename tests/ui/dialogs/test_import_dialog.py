import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from workbench.errors import WorkbenchError
from workbench.tables import Source
from workbench.ui.dialogs.import_dialog import ImportDialog, import_tables

CODED = "Hours,Censor,Plant\n10,0,a\n20,1,b\n30,1,a\n"


@pytest.fixture
def opened(qtbot):
    def open_on(text):
        dialog = ImportDialog(None, Source("pumps", text.encode()))
        qtbot.addWidget(dialog)
        with qtbot.waitActive(dialog):
            dialog.show()
            dialog.activateWindow()
        return dialog

    return open_on


@pytest.fixture
def parent(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget


def click(qtbot, button):
    QApplication.processEvents()
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(8, button.height() // 2))


def choose(qtbot, box, name):
    qtbot.keyClick(box, Qt.Key.Key_Space)
    qtbot.keyClick(box.view(), Qt.Key.Key_Home)
    for _ in range(box.findText(name, Qt.MatchFlag.MatchStartsWith)):
        qtbot.keyClick(box.view(), Qt.Key.Key_Down)
    qtbot.keyClick(box.view(), Qt.Key.Key_Return)


def press_when_open(qtbot, key):
    QTimer.singleShot(0, lambda: qtbot.keyClick(QApplication.activeModalWidget(), key))


def test_a_clean_table_needs_no_dialog(parent):
    (table,) = import_tables(parent, Source.from_text("10\n20"))
    assert table.counts == (2, 0)
    assert not parent.findChildren(ImportDialog)


def test_unusable_input_is_refused(parent):
    with pytest.raises(WorkbenchError, match="no rows"):
        import_tables(parent, Source.from_text(" "))


def test_escape_cancels_and_return_imports(qtbot, parent):
    press_when_open(qtbot, Qt.Key.Key_Escape)
    assert import_tables(parent, Source.from_text(CODED)) is None
    press_when_open(qtbot, Qt.Key.Key_Return)
    assert import_tables(parent, Source.from_text("10\n20"), always_ask=True)[0].counts == (2, 0)


def test_zero_or_one_has_no_answer_until_one_is_clicked(qtbot, opened):
    dialog = opened(CODED)
    zero, one = dialog.panels[0].buttons
    assert "2 failures, 1 suspension" in zero.text()
    assert "1 failure, 2 suspensions" in one.text()
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.isVisible()
    assert not (zero.isChecked() or one.isChecked() or dialog.import_button.isEnabled())
    click(qtbot, zero)
    click(qtbot, one)
    assert dialog.summary.text() == "1 failure, 2 suspensions. Times in hours."
    click(qtbot, dialog.import_button)
    assert dialog.result() == ImportDialog.DialogCode.Accepted
    assert dialog.reading.tables[0].counts == (1, 2)


def test_the_keyboard_reaches_the_roles_and_the_answer(qtbot, opened):
    dialog = opened(CODED)
    for expected in (*dialog.table.boxes, dialog.panels[0].buttons[0]):
        qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        assert QApplication.focusWidget() is expected
        assert expected.accessibleName()
        assert expected.toolTip()
    assert not dialog.import_button.isEnabled()
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Space)
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    assert dialog.result() == ImportDialog.DialogCode.Accepted
    assert dialog.reading.tables[0].counts == (2, 1)


def test_enter_leads_to_the_open_question_without_answering_it(qtbot, opened):
    dialog = opened(CODED)
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    assert QApplication.focusWidget() is dialog.panels[0].buttons[0]
    assert not dialog.import_button.isEnabled()


def test_making_a_column_the_group_keeps_the_answer(qtbot, opened):
    dialog = opened(CODED)
    click(qtbot, dialog.panels[0].buttons[0])
    choose(qtbot, dialog.table.boxes[2], "Group")
    assert [(table.name, table.counts) for table in dialog.reading.tables] == [("Plant a", (1, 1)), ("Plant b", (1, 0))]


def test_a_choice_that_leaves_no_time_can_be_taken_back(qtbot, opened):
    dialog = opened("Hours,State\n10,F\n20,S\n")
    choose(qtbot, dialog.table.boxes[0], "Not")
    assert not dialog.import_button.isEnabled()
    assert "No column is the time" in dialog.notes.text()
    choose(qtbot, dialog.table.boxes[0], "Time")
    assert dialog.reading.tables[0].counts == (1, 1)


def test_bad_rows_are_kept_unless_left_out(qtbot, opened):
    dialog = opened("Hours\n10\nabout 20\n30\n")
    assert dialog.bad_rows.item(0).text().startswith("Line 3: “about 20”")
    assert dialog.reading.tables[0].sheet.unread == {(1, "time"): "about 20"}
    click(qtbot, dialog.skip_bad)
    assert dialog.reading.tables[0].sheet.time.tolist() == [10, 30]


def test_dates_ask_for_their_order_and_then_for_the_as_of_date(qtbot, opened):
    dialog = opened("Installed,Failed\n01/02/2024,01/03/2024\n01/02/2024,\n")
    click(qtbot, dialog.panels[0].buttons[0])
    click(qtbot, dialog.panels[1].other)
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
    qtbot.keyClicks(QApplication.focusWidget(), "2024-03-11")
    assert dialog.reading.tables[0].sheet.time.tolist() == [29, 39]
    click(qtbot, dialog.panels[0].buttons[1])
    assert not dialog.import_button.isEnabled()


def test_a_typed_code_settles_an_unknown_state(qtbot, opened):
    dialog = opened("Hours,State\n10,Failed\n20,Removed\n")
    qtbot.keyClicks(dialog.settings["suspended"], "removed")
    assert (dialog.reading.tables[0].counts, dialog.reading.bad_rows) == ((1, 1), ())


def test_a_large_table_is_read_in_the_background(qtbot, opened):
    dialog = opened("Hours,Censor\n" + "10,0\n20,1\n30,1\n" * 30_000)
    qtbot.waitUntil(lambda: bool(dialog.panels))
    click(qtbot, dialog.panels[0].buttons[1])
    assert dialog.summary.text() == "Reading…"
    qtbot.waitUntil(dialog.import_button.isEnabled)
    assert dialog.reading.tables[0].counts == (30_000, 60_000)


def test_user_text_is_shown_as_typed_and_cannot_stretch_the_dialog(opened):
    dialog = opened(f"Hours,<b>Status</b>,{'x' * 500}\n10,R&D,1.5\n20,<i>lab,2.5\n")
    (heading,) = (label for label in dialog.findChildren(QLabel) if "<b>Status</b>" in label.text())
    assert heading.textFormat() == Qt.TextFormat.PlainText
    assert "r&&d" in dialog.panels[0].buttons[1].text()
    assert dialog.minimumSizeHint().width() < 1366
    assert dialog.minimumSizeHint().height() < 700


def test_each_code_is_given_its_own_meaning(qtbot, opened):
    dialog = opened("Lower,Upper,Event\n5,5,2\n5,9,3\n9,9,0\n")
    meanings = dialog.panels[0].meanings
    for code, name in (("0", "Suspended"), ("2", "Failed by the time"), ("3", "Failed in the interval")):
        assert not dialog.import_button.isEnabled()
        choose(qtbot, meanings[code], name)
    assert dialog.reading.tables[0].sheet.start[:2].tolist() == [0, 5]
    assert dialog.summary.text() == "2 failures, 1 suspension."


def test_run_outs_are_asked_about_and_can_be_typed(qtbot, opened):
    dialog = opened("Life\n112\n260\n371\n1000\n1000\n")
    click(qtbot, dialog.panels[0].buttons[0])
    assert dialog.summary.text() == "3 failures, 2 suspensions."
    qtbot.keyClicks(dialog.settings["suspend_from"], "300")
    assert dialog.summary.text() == "2 failures, 3 suspensions."
    qtbot.keyClicks(dialog.settings["suspend_from"], "x")
    assert not dialog.import_button.isEnabled()
    assert "in digits" in dialog.notes.text()


def test_code_meanings_can_be_typed(qtbot, opened):
    dialog = opened("Life,Status\n5,1\n9,0\n")
    qtbot.keyClicks(dialog.settings["states"], "1=L,0=S")
    assert not dialog.panels
    assert dialog.reading.tables[0].sheet.start[0] == 0


def test_an_item_column_and_a_tick_give_the_lives_between_events(qtbot, opened):
    dialog = opened("Pumpe,Stunden\nA,100\nA,450\nB,200\nB,800\n")
    choose(qtbot, dialog.table.boxes[0], "Item")
    click(qtbot, dialog.settings["between_events"])
    assert dialog.reading.tables[0].sheet.time.tolist() == [100, 350, 200, 600]


def test_a_column_is_made_the_entry(qtbot, opened):
    dialog = opened("Life,Seit\n100,40\n450,70\n")
    choose(qtbot, dialog.table.boxes[1], "Entry")
    assert dialog.reading.tables[0].sheet.entry.tolist() == [40, 70]
