"""The window's shortcuts, while a field or a cell editor has the focus."""

import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu


@pytest.fixture
def fitted(user):
    user.session.edit_settings("Quick", user.session.settings.with_fit(bounds="none", bootstrap="off"))
    user.paste("\n".join(str(time**2) for time in range(1, 21)))
    return user


def _in_notes(user):
    user.click(user.window.data.show_details)
    user.window.data.notes.setFocus()


def _in_cell(user, table):
    user.click_cell(table, 0, 1)
    user.press("F2")


PLACES = {
    "field": lambda user: user.panel.ages.setFocus(),
    "notes": _in_notes,
    "find": lambda user: user.press("Ctrl+F"),
    "cell": lambda user: _in_cell(user, user.grid),
    "parameter": lambda user: _in_cell(user, user.panel.parameters),
    "name": lambda user: user.press("Ctrl+Shift+N"),
}
_LEFT_TO_TEXT = {"Cut", "Copy", "Paste", "Delete rows"}


@pytest.mark.parametrize("place", PLACES)
def test_every_shortcut_reaches_its_command(fitted, place, monkeypatch):
    PLACES[place](fitted)
    assert fitted.focus().inherits("QLineEdit") or fitted.focus().inherits("QPlainTextEdit")
    menus, reached, lost = fitted.window.menus, [], []
    monkeypatch.setattr(menus, "_carry_out", reached.append)
    for name, action in menus.actions.items():
        keys = action.shortcut().toString()
        if keys and action.isEnabled() and name not in _LEFT_TO_TEXT and (place, keys) != ("cell", "Ctrl+D"):
            reached.clear()
            fitted.press(keys)
            lost += [] if reached else [name]
    assert lost == []


def test_undo_takes_back_the_typing_first_and_then_the_project(fitted):
    field, questions = fitted.panel.ages, lambda: fitted.session.settings.questions
    fitted.fill(field, "50")
    fitted.press("End")
    fitted.type("77")
    fitted.press("Ctrl+Z")
    assert (field.text(), questions().ages) == ("50", (50,))
    fitted.press("Ctrl+Y")
    assert field.text() == "5077"
    fitted.press("Ctrl+Z", "Ctrl+Z")
    assert (field.text(), questions().ages) == ("", ())
    fitted.press("Ctrl+Y")
    assert (field.text(), questions().ages) == ("50", (50,))


def test_undo_in_a_cell_editor(fitted):
    fitted.click_cell(fitted.grid, 0, 0)
    fitted.type("3\n8")
    fitted.press("Ctrl+Z")
    assert fitted.focus().text() == "4" and fitted.session.dataset.sheet.time[0] == 3
    fitted.press("Ctrl+Z")
    assert fitted.session.dataset.sheet.time[:2].tolist() == [1, 4] and fitted.focus() is fitted.grid


def test_a_command_takes_in_the_cell_being_typed(fitted):
    fitted.click_cell(fitted.grid, 2, 0)
    fitted.type("11")
    fitted.press("Ctrl+K")
    sheet = fitted.session.dataset.sheet
    assert sheet.time[2] == 11 and sheet.excluded[2]
    fitted.click_cell(fitted.grid, 5, 0)
    fitted.press("F2", "Ctrl+D")
    assert fitted.session.dataset.sheet.time[4:6].tolist() == [25, 25]


def test_cut_and_paste_stay_with_the_text(fitted):
    sheet = fitted.session.dataset.sheet
    fitted.fill(fitted.panel.ages, "50", end="")
    fitted.press("Ctrl+A", "Ctrl+X", "Ctrl+V", "Ctrl+V")
    assert isinstance(fitted.focus(), QLineEdit) and fitted.focus().text() == "5050"
    assert QApplication.clipboard().text() == "50" and fitted.session.dataset.sheet is sheet


def test_no_two_commands_share_a_shortcut(user):
    actions = {action for menu in user.window.findChildren(QMenu) for action in menu.actions()}
    keys = [each.toString(QKeySequence.SequenceFormat.PortableText) for a in actions for each in a.shortcuts()]
    assert sorted(keys) == sorted(set(keys))
