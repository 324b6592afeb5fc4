import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication
from pytest import approx

from tests.ui.plot_editing.gestures import (
    axes_of,
    double_clicking,
    from_context_menu,
    legend_box,
    middle_of,
    on_axis,
    on_data,
    open_editor,
    shown_span,
    turn_wheel,
)
from workbench.plotting.toolkit.plot_axes import panels
from workbench.ui.dialogs.export_dialog import ExportDialog
from workbench.ui.plot_editing.targets import note_marks


def near(first, second):
    return (first - second).manhattanLength() <= 3


def notes(user):
    return user.page.picture().edits(user.session.project).notes


def test_dragging_the_legend_moves_it_and_draws_no_line(user):
    user.open_example("lecture_weibull_15")
    user.tool("Draw lines")
    assert user.page.canvas.can_draw
    start = middle_of(user, legend_box(user))
    end = start + QPoint(-220, -260)
    user.drag(start, end, release=False)
    user.press("Esc")
    user.release(end)
    assert near(middle_of(user, legend_box(user)), start)
    user.drag(start, end)
    user.drag(end, end + QPoint(60, -60))  # as a rising line would be drawn
    assert near(middle_of(user, legend_box(user)), end + QPoint(60, -60)) and not user.analysis.lines
    user.press("Ctrl+Z")
    user.open(user.save_as("legend.ppw"))
    assert near(middle_of(user, legend_box(user)), end)


def test_the_keyboard_moves_hides_and_places_the_legend(user):
    user.open_example("lecture_weibull_15")
    user.go_to("fit").canvas.setFocus()
    start = middle_of(user, legend_box(user))
    user.press("Space", "Shift+Up", "Shift+Up")
    user.draw()
    assert near(middle_of(user, legend_box(user)), start + QPoint(0, -24))
    user.press("Del")
    user.draw()
    assert not axes_of(user).clear_legend.is_shown
    from_context_menu(user, "Legend")
    with open_editor(user):
        user.press("Home", "Down")
    assert legend_box(user).x0 > axes_of(user).bbox.x1


def test_a_note_snaps_to_a_point_is_dragged_and_stays_tied_to_it_on_any_paper(user):
    user.open_example("lecture_weibull_15")
    points, canvas = user.analysis.sample.points, user.page.canvas
    from_context_menu(user, "Add note here", user.point(8) + QPoint(3, 2))
    with open_editor(user):
        user.type("Seal $2$ leaked")
    (mark,) = note_marks(axes_of(user))
    assert (mark.note.x, mark.note.y) == approx((points.time[7], 100 * points.fraction[7]))
    assert not mark.box.count_contains(
        axes_of(user).transData.transform(np.column_stack((canvas.plot.x, canvas.plot.y)))
    )
    start = middle_of(user, mark.box)
    user.drag(start, start + QPoint(-40, -30))
    user.drag(user.point(8), user.point(5) + QPoint(2, 2))
    assert near(middle_of(user, note_marks(axes_of(user))[0].box), start + QPoint(-40, -30))
    assert notes(user)[0].x == approx(points.time[4]) and not user.analysis.lines
    user.session.edit_settings("Paper", user.session.settings.with_style(paper="normal"))
    user.open(user.save_as("noted.ppw"))
    (mark,) = note_marks(axes_of(user))
    assert near(canvas.point_of(mark.tip).toPoint(), user.point(5))
    with double_clicking(user, middle_of(user, mark.box)):
        user.press("Ctrl+A", "Del")
    assert not notes(user)


def test_the_keyboard_adds_places_and_removes_a_note(user):
    user.open_example("lecture_weibull_15")
    user.go_to("fit").canvas.setFocus()
    from_context_menu(user, "Add note")
    with open_editor(user) as editor:
        user.type("Limit\t1e9\t50\n")
        assert "outside the axes" in editor.problem.text()
        user.fill(editor.across, "200", "")
    assert near(user.page.canvas.point_of(note_marks(axes_of(user))[0].tip).toPoint(), on_data(user, 200, 50))
    user.page.canvas.setFocus()
    across, up = notes(user)[0].offset
    user.press("Space", "Shift+Right")
    assert notes(user)[0].offset == approx((across + 9, up))
    user.press("Del")
    assert not notes(user)


def test_every_plot_of_a_data_set_zooms_pans_and_resets(user):
    user.open_example("magnetron")
    for key in ("subpopulations", "fit", "failure_rate", "explore"):
        canvas = user.go_to(key).canvas
        panel = len(panels(canvas.figure)) - 1
        whole, axes = (shown_span(user, 0, panel), shown_span(user, 1, panel)), axes_of(user, panel)
        turn_wheel(user, on_axis(user, 0, panel), 3)
        assert axes_of(user, panel).viewLim.size == approx(axes.viewLim.size)  # as rebuilt from the saved zoom
        assert shown_span(user, 0, panel)[0] > whole[0][0] and shown_span(user, 1, panel) == whole[1]
        zoomed = shown_span(user, 0, panel)
        canvas.setFocus()
        user.press("Right")
        user.qtbot.waitUntil(lambda: not user.page.canvas.is_held)
        user.press("Ctrl+Z")  # an unbroken run of zooming and panning is one step
        assert shown_span(user, 0, panel) == whole[0]
        user.press("Ctrl+Y")
        assert shown_span(user, 0, panel)[0] > zoomed[0]
        user.click(canvas.zoom_button)
        assert (shown_span(user, 0, panel), shown_span(user, 1, panel)) == whole and not canvas.zoom_button.isVisible()


def test_the_export_dialog_and_the_pages_fit_a_small_screen(user):
    user.open_example("magnetron")
    for key in ("paper", "subpopulations", "fit", "models", "explore"):
        assert user.go_to(key).minimumSizeHint().width() <= 434, key
    user.go_to("paper")
    dialog = ExportDialog(user.window, user.session, user.page.picture)
    dialog.resize(900, 480)
    dialog.show()
    QApplication.processEvents()
    assert dialog.height() <= 480 and dialog.rect().contains(dialog.save.geometry())
    dialog.close()


def test_new_data_are_not_hidden_by_the_old_datas_zoom(user):
    user.open_example("lecture_weibull_5")
    turn_wheel(user, user.point(3), 8)
    user.grid.setFocus()
    user.press("Ctrl+A")
    user.paste("1e6\n2e6\n3e6")
    low, high = shown_span(user, 0)
    assert low < 1e6 < 3e6 < high
