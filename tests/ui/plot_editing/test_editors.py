import html
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QImage
from pytest import approx

from tests.ui.plot_editing.gestures import (
    axes_of,
    double_clicking,
    from_context_menu,
    on_axis,
    on_data,
    on_title,
    open_editor,
    shown_span,
)
from workbench.plotting.pictures import styled
from workbench.plotting.toolkit.images import image
from workbench.plotting.toolkit.theme import part_series
from workbench.project.project import DataSet
from workbench.ui.plot_editing.default_look import with_default_look


def exported(user):
    return html.unescape(image(styled(user.page.picture(), user.session.project), "svg").decode())


def lines_of(user, name, panel=0):
    return [line for line in axes_of(user, panel).lines if line.get_label() == name and line.get_visible()]


def test_a_title_is_typed_where_it_stands_exported_saved_and_undone_in_one_step(user):
    user.open_example("lecture_weibull_15")
    before = user.session.project
    with double_clicking(user, on_title(user)) as editor:
        assert editor.words.text().endswith("Weibull paper")
        user.type("Lot $5")
        user.qtbot.waitUntil(lambda: user.session.project != before)
        user.type(" & <b>_x$")
    assert "Lot $5 & <b>_x$" in exported(user)
    user.press("Ctrl+Z")
    assert user.session.project == before
    user.press("Ctrl+Y")
    user.open(user.save_as("titled.ppw"))
    assert "Lot $5 & <b>_x$" in [text.get_text() for text in user.page.canvas.figure.artists]


def test_cancel_takes_back_what_the_plot_has_already_shown(user):
    user.open_example("lecture_weibull_15")
    before = user.session.project
    with double_clicking(user, on_axis(user, 0), "Esc"):
        user.type("5")
        user.qtbot.waitUntil(lambda: shown_span(user, 0)[0] == approx(5))
    assert user.session.project == before and user.session.history.undo_name is None


def test_limits_are_typed_in_hours_and_percent_and_survive_a_change_of_paper(user):
    user.open_example("lecture_weibull_15")
    with double_clicking(user, on_axis(user, 0)) as editor:
        user.type("50\t1000")
        user.fill(editor.up.low, "1", "\t")
        user.type("99.9")
        user.fill(editor.up.words, "Unreliability", "")
    for paper in ("weibull", "normal"):
        user.session.edit_settings("Paper", user.session.settings.with_style(paper=paper))
        assert (shown_span(user, 0), shown_span(user, 1)) == (approx((50, 1000)), approx((1, 99.9)))
    assert "Unreliability" in exported(user) and "1 point outside the axes" in exported(user)


@pytest.mark.parametrize(
    ("side", "typed", "reason"),
    [(0, "0", "above 0"), (0, "9\t5", "below the upper"), (1, "\t100", "between 0 and 100"), (0, "soon", "soon")],
)
def test_a_limit_that_cannot_be_drawn_is_refused_with_the_reason(user, side, typed, reason):
    user.open_example("lecture_weibull_5")
    with double_clicking(user, on_axis(user, side), "Esc") as editor:
        user.type(typed + "\n")
        assert editor.isVisible() and reason in editor.problem.text()
    assert not user.session.settings.style.plots


def test_limits_are_shared_by_a_data_sets_plots_or_by_the_whole_project(user):
    user.open_example("lecture_weibull_15")
    first = user.session.dataset
    user.session.edit("Add", replace(user.session.project.adding(first), current=first.key))
    for scope, reaches_the_other in (("All plots of this data set", False), ("All plots in the project", True)):
        user.session.look_at(first.key)
        user.go_to("paper")
        with double_clicking(user, on_axis(user, 0)) as editor:
            user.type("10\t900")
            user.choose(editor.across.scope, scope)
            user.activate(editor)
        for page in ("fit", "failure_rate"):
            user.go_to(page)
            assert shown_span(user, 0) == approx((10, 900))
        user.session.look_at(user.session.project.datasets[1].key)
        assert (shown_span(user, 0) == approx((10, 900))) == reaches_the_other


def test_a_part_keeps_its_new_colour_and_marker_in_every_plot(user):
    user.open_example("magnetron")
    with double_clicking(user, user.point(2)) as editor:
        assert editor.series.currentText() == "Early"
        for box, words in ((editor.colour, "Green"), (editor.marker, "★  Star")):
            user.choose(box, words)
        user.activate(editor)
        user.fill(editor.line_width, "3", "")
    for page in ("paper", "subpopulations"):
        user.go_to(page)
        early = lines_of(user, part_series(0))
        assert {line.get_color() for line in early} == {"#2e7d32"}
        assert {(line.get_marker(), line.get_linewidth() == 3) for line in early} == {("*", False), ("None", True)}


def test_the_model_line_is_styled_from_its_context_menu(user):
    user.open_example("lecture_weibull_15")
    from_context_menu(user, "Edit “Model”", on_data(user, float(user.analysis.model.quantile(0.05)), 5))
    with open_editor(user) as editor:
        user.choose(editor.colour, "Red")
        user.choose(editor.dashes, "Dotted")
        user.activate(editor)
    user.go_to("fit")
    assert [(line.get_color(), line.get_linestyle()) for line in lines_of(user, "Model")] == [("#c0392b", ":")]


def test_a_style_is_set_from_the_keyboard_and_becomes_the_default(user):
    user.open_example("magnetron")
    from_context_menu(user, "Style")
    with open_editor(user) as editor:
        user.type("12\t")
        user.press("End", "Tab", "Space")
        user.click(editor.as_default)
    look = user.session.settings.style.look
    assert (look.font_size, look.grid, look.monochrome) == (12, "none", True)
    assert with_default_look(DataSet.new()).settings.style.look == look
    assert QImage.fromData(image(styled(user.page.picture(), user.session.project), "png")).allGray()


def test_the_title_block_is_filled_in_from_the_plot(user):
    user.open_example("lecture_weibull_5")
    logo = QImage(60, 30, QImage.Format.Format_RGB32)
    logo.fill(QColor("#00aa55"))
    logo.save(str(user.folder / "logo.png"))
    from_context_menu(user, "Title block", on_title(user))

    def fill_in(editor):
        user.type("R&D $1$\tPN-7\tAda\t2031-02-03")
        user.click(editor.logo.choose)
        user.activate(editor)
        editor.company.setFocus()
        user.press("Return")

    with user.answering(fill_in, user.folder / "logo.png"):
        pass
    user.draw()
    report, canvas = user.session.project.report, user.page.canvas
    assert (report.company, report.analyst, user.session.dataset.part_number) == ("R&D $1$", "Ada", "PN-7")
    assert all(words in exported(user) for words in ("R&D $1$", "PN-7", "Ada", "2031-02-03"))
    on_logo = QPoint(25, canvas.height() - 26)
    assert canvas.grab().toImage().pixelColor(on_logo).name() == "#00aa55"
    from_context_menu(user, "Hide title block", on_logo)
    assert "PN-7" not in exported(user)


def test_the_plot_menu_acts_on_the_visible_plot(user):
    user.open_example("lecture_weibull_5")
    user.go_to("explore")
    user.menu("Plot", "Monochrome")
    assert user.session.settings.style.look.monochrome
    whole = shown_span(user, 0, 2)
    user.press("Ctrl++")
    assert shown_span(user, 0, 2)[1] < whole[1]
    user.press("Ctrl+0", "Ctrl+Shift+T")
    with open_editor(user):
        user.type("Early returns")
    assert "Early returns" in exported(user) and shown_span(user, 0, 2) == whole
    assert list(user.session.settings.style.plots) == ["explore"]


def test_a_studys_plot_is_edited_and_saved_with_the_project(user):
    user.menu("File", "Examples", "Six-part")
    user.settle()
    with double_clicking(user, on_axis(user, 1)):
        user.type("90\t100")
    with double_clicking(user, on_title(user)):
        user.type("Radar")
    user.open(user.save_as("radar.ppw"))
    user.settle()
    assert shown_span(user, 1) == (90, 100) and "Radar" in exported(user)
    assert list(user.session.project.plots) == ["system"] and not user.session.settings.style.plots


def test_a_cancelled_edit_cannot_be_redone_and_an_undone_one_still_can(user):
    user.open_example("lecture_weibull_15")
    with double_clicking(user, on_title(user)):
        user.type("Kept")
    user.press("Ctrl+Z")
    before = user.session.project
    with double_clicking(user, on_title(user), "Esc"):
        user.type("Dropped")
        user.qtbot.waitUntil(lambda: user.session.project != before)
    user.press("Ctrl+Y")
    assert user.page.picture().edits(user.session.project).title == "Kept"


def test_a_message_stays_through_a_click_on_the_plot_but_not_into_a_study(user):
    user.paste("Hours\tSerial\n" + "".join(f"{100 * n}\tP-{n}\n" for n in range(1, 9)))
    said = user.banner
    with double_clicking(user, user.point(4), "Esc"):
        assert "Serial" in said and user.banner == said
    user.go_to("compare")
    assert not user.banner
