"""What the pages say must be true, and must show the user's own words as they were typed."""

import pytest
from matplotlib.text import Text
from PySide6.QtCore import Qt

from tests.ui.plot_editing.gestures import open_editor

TIMES = "12\n30\n41\n77\n95\n130\n"


@pytest.mark.parametrize("key", ["fit", "failure_rate", "plan"])
def test_a_refusal_in_place_of_a_plot_names_no_option_of_the_command(user, key):
    user.paste(TIMES)
    user.choose(user.panel.method, "Weibayes")
    assert "(--set" in user.analysis.problem
    said = " ".join(text.get_text() for text in user.go_to(key).canvas.figure.findobj(Text))
    assert "Weibayes" in said and "--" not in said


def test_the_hint_offers_to_drag_the_fitted_line_only_where_it_can_be_dragged(user):
    user.paste(TIMES)
    user.tool("Select")
    assert user.page.canvas.grips and "Drag the fitted line" in user.page.hint.text()
    user.choose(user.panel.model, "Lognormal")
    assert not user.page.canvas.grips and "Drag the fitted line" not in user.page.hint.text()


def test_the_note_editor_shows_a_unit_as_it_was_typed(user):
    user.paste(TIMES)
    user.fill(user.window.data.unit, "<b>R&D")
    user.press("Ctrl+Shift+T")
    with open_editor(user, "Esc") as editor:
        label = editor.form.labelForField(editor.across)
        assert label.text() == "Time (<b>R&D)"
        assert label.textFormat() == Qt.TextFormat.PlainText and not label.buddy()  # with one, & is a mnemonic
