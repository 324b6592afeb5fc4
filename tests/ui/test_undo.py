"""Undo and Redo in the window, and where a run of small edits ends."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPlainTextEdit

from tests.ui.user import LEFT


def write_notes(user, text):
    user.window.data.show_details.setChecked(True)
    user.window.data.notes.setFocus()
    user.press("Ctrl+End")
    user.type(text)


def notes(user):
    return [dataset.notes for dataset in user.session.project.datasets]


def test_redo_by_key_and_by_button_until_a_new_edit(user):
    user.type("12\n30\n45\n")
    typed, redo = user.session.project, user.window.menus.actions["Redo"]
    slope = user.analysis.model.slope
    assert not redo.isEnabled()
    user.press("Ctrl+Z", "Ctrl+Z")
    user.press(redo.shortcut())
    assert user.session.dataset.sheet.time.tolist() == [12, 30]
    user.tool("Redo")
    assert (user.session.project, user.analysis.model.slope) == (typed, slope)
    assert user.grid.cells.index(2, 0).data() == "45"
    user.press("Ctrl+Z")
    user.type("50\n")
    assert not redo.isEnabled()


def test_a_run_of_typing_in_the_notes_is_one_step(user):
    write_notes(user, "first lot")
    user.press("Ctrl+Z")
    assert notes(user) == [""]
    user.press(user.window.menus.actions["Redo"].shortcut())
    assert user.window.data.notes.toPlainText() == "first lot"


@pytest.mark.parametrize("saving", [True, False])
def test_notes_in_two_data_sets_are_two_steps(user, saving):
    user.press("Ctrl+T", "Ctrl+PgDown")
    write_notes(user, "one")
    if saving:
        user.save_as("notes.ppw")
    user.press("Ctrl+PgDown")
    write_notes(user, "two")
    user.press("Ctrl+Z")
    assert notes(user) == ["one", ""]


@pytest.mark.parametrize(
    "interrupt",
    [
        lambda user: user.save_as("notes.ppw"),
        lambda user: user.press("Ctrl+PgDown", "Ctrl+PgDown"),
        lambda user: (user.tool("Undo"), user.tool("Redo")),
        lambda user: user.menu("Data", "Start, mode"),
    ],
    ids=["save", "switch", "redo", "command"],
)
def test_a_run_of_typing_ends_at(user, interrupt):
    user.press("Ctrl+T")
    write_notes(user, "one")
    interrupt(user)
    write_notes(user, " two")
    user.press("Ctrl+Z")
    assert notes(user) == ["", "one"]


def test_the_notes_of_the_report_and_of_a_data_set_are_two_steps(user):
    def write_in(dialog):
        dialog.findChild(QPlainTextEdit).setFocus()
        user.type("for the board")
        user.press("Esc")

    write_notes(user, "one")
    with user.answering(write_in):
        user.tool("Report")
    user.press("Ctrl+Z")
    assert (user.session.project.report.notes, notes(user)) == ("", ["one"])


def test_nudges_of_two_ends_of_a_line_or_either_side_of_a_save_are_separate_steps(user):
    user.open_example("magnetron")
    canvas, stops = user.page.canvas, []
    canvas.setFocus()
    for end in ("start", "end"):
        QTest.mouseClick(canvas, LEFT, pos=user.grip("Chance line", end))
        user.press("Up", "Up")
        stops.append(user.session.settings)
    user.save_as("nudged.ppw")
    canvas.setFocus()
    user.press("Up", "Up")
    assert user.session.settings != stops[1]
    for stop in reversed(stops):
        user.press("Ctrl+Z")
        assert user.session.settings == stop
