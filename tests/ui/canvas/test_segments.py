"""The segment tool, through real mouse and key events."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip
from pytest import approx

from tests.ui.user import LEFT
from workbench.analysis.alternatives import MEMBERSHIPS
from workbench.bundled import bundled
from workbench.stats.models.papers import PAPERS


def sizes(user):
    table = user.panel.parameters.table
    return [table.value(row, 1) for row in range(0, len(table.rows), 2)]


def test_the_magnetron_job_from_paste_to_reopened_project(user):
    user.paste((bundled("resources") / "examples" / "magnetron.csv").read_text())
    for first, last in ((2, 10), (11, 35), (36, 38)):
        user.drag(user.point(first), user.point(last))
    assert sizes(user) == [10, 25, 3]
    assert "D = 0.071" in user.panel.verdict.text()

    def export(dialog):
        user.fill(dialog.labels["title"], "Lot $5 & <b>_x$", "\t")
        user.click(dialog.save)

    with user.answering(export, user.folder / "paper.png"):
        user.tool("Export plot")
    assert QImage(str(user.folder / "paper.png")).size().toTuple() == (1600, 1200)

    assert user.window.isWindowModified()
    drawn, path = user.session.project, user.save_as("magnetron.ppw")
    assert not user.window.isWindowModified()
    user.press("Ctrl+Z", "Ctrl+Z")
    assert len(user.analysis.lines) == 2
    user.open(path, "Discard")
    assert user.session.project == drawn
    assert sizes(user) == [10, 25, 3]
    user.tool("Remove lines")
    assert user.analysis.model.name == "weibull"
    user.tool("Undo")
    assert user.session.project == drawn
    assert not user.window.isWindowModified()


def test_results_follow_a_drag_without_a_redraw_and_esc_abandons_it(user):
    user.open_example("magnetron")
    before, draws = user.session.project, []
    user.drag(user.grip("Cut 1", "upright"), user.spot(100, 0.97), release=False)
    user.page.canvas.mpl_connect("draw_event", draws.append)
    QTest.mouseMove(user.page.canvas, user.spot(200, 0.97))
    QApplication.processEvents()
    assert (sizes(user), draws, user.session.project) == ([17, 18, 3], [], before)
    assert user.grid.cells.style_of(16) == user.grid.cells.style_of(0)
    user.press("Esc")
    user.release(user.spot(200, 0.97))
    assert (sizes(user), user.session.project, user.panel.cuts.text()) == ([10, 25, 3], before, "36.7; 1630")


def test_a_dragged_or_typed_cut_stands_and_lays_the_lines_anew(user):
    user.open_example("magnetron")
    user.drag(user.grip("Cut 1", "upright"), user.spot(200, 0.97))
    assert user.analysis.cuts == (approx(200, rel=0.02), 1630)
    assert (user.analysis.lines[0].time2, user.analysis.lines[1].time1) == approx((165, 226.4), rel=0.2)
    user.fill(user.panel.cuts, "1000; 20; 300")
    assert sizes(user) == [8, 10, 13, 7]
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.analysis.cuts == (36.7, 1630)


def test_an_end_a_whole_line_and_the_keys(user):
    user.open_example("magnetron")
    user.drag(user.grip("Chance line", "start"), user.point(19))
    user.drag(user.grip("Early line", "end"), user.point(18))
    assert sizes(user) == [18, 17, 3]
    line = user.analysis.lines[0]
    user.drag(user.grip("Early line", "line"), user.grip("Early line", "line") - QPoint(20, 0))
    moved = user.analysis.lines[0]
    assert moved.time1 / line.time1 == approx(moved.time2 / line.time2) and moved.time1 < line.time1
    user.press("Up", "Up", "Shift+Up")
    assert user.analysis.lines[0].fraction1 > moved.fraction1
    user.press("Ctrl+Z")
    assert user.analysis.lines[0] == moved
    user.press("Del")
    assert len(user.analysis.lines) == 2


def test_lines_by_keyboard_alone(user):
    user.open_example("lecture_histogram")
    user.press("Ctrl+Shift+D", "Shift+Space")
    assert (sizes(user), user.page.canvas.chosen) == ([18, 17], ("Cut 1", "upright"))
    user.press(*["Shift+Left"] * 12)
    assert sizes(user)[0] < 8


def test_a_segment_with_too_few_points_says_so_in_place(user):
    user.open_example("magnetron")
    user.fill(user.panel.cuts, "36.7; 2341")
    assert "Wearout: too few points" in [text.get_text() for text in user.page.canvas.plot.axes.texts]
    assert "Wearout segment" in user.panel.problem.text() and not user.panel.verdict.isVisible()
    user.fill(user.go_to("subpopulations").rows[2].fields["beta"], "10")
    assert user.analysis.model.parameters["beta3"] == approx(10)


def test_a_replot_is_held_by_dragging_or_typing_and_one_click_releases_it(user):
    user.open_example("magnetron")
    fitted, rows = user.analysis.model.parameters, user.go_to("subpopulations").rows
    user.drag(user.grip("Chance line", "end"), user.grip("Chance line", "end") + QPoint(-15, 0))
    assert user.analysis.model.parameters["beta2"] > fitted["beta2"]
    assert rows[1].state.text() == "β, η held"
    user.fill(rows[2].fields["gamma"], "1500")
    assert user.analysis.model.parameters["gamma3"] == 1500
    user.click(rows[1].release)
    user.click(rows[2].release)
    assert user.analysis.model.parameters == fitted


def test_the_switch_to_the_published_parameters_and_the_ks_table(user):
    user.open_example("klystron")
    user.click(user.panel.published)
    tab = user.go_to("fit")
    table = tab.table.table
    assert (table.value(table.marked, 0), table.value(table.marked, 3)) == (2400, approx(0.063, abs=5e-4))
    assert "flatters" in tab.verdict.text()
    user.choose(tab.findChild(type(user.panel.model)), "1%")
    assert "critical value at 1%, 0.1676" in tab.verdict.text()
    user.click(tab.copy)
    with user.answering(user.folder / "ks.csv"):
        user.click(tab.save)
    copied = QApplication.clipboard().text().splitlines()
    assert (user.folder / "ks.csv").read_text(encoding="utf-8-sig").splitlines() == [
        line.replace("\t", ",") for line in copied
    ]
    assert float(copied[1 + table.marked].split("\t")[3]) == user.analysis.result.ks[0]


@pytest.mark.parametrize("paper", ["normal", "ultimate", "exponential"])
def test_segments_survive_a_change_of_paper(user, paper):
    user.open_example("magnetron")
    user.drag(user.grip("Early line", "start"), user.point(3))
    model = user.analysis.model
    user.choose(user.window.menus.paper, PAPERS[paper].title)
    user.draw()
    assert (user.analysis.model, user.page.canvas.plot.paper.name) == (model, paper)


def test_points_and_rows_find_each_other(user):
    user.open_example("magnetron")
    canvas, place = user.page.canvas, user.point(21)
    QTest.mouseMove(canvas, place + QPoint(40, 40))
    QTest.mouseMove(canvas, place)
    assert "Row 21: 405.4 hours" in QToolTip.text()
    assert user.window.readout.text().startswith("t = 40")
    QTest.mouseClick(canvas, LEFT, pos=user.point(18))
    assert user.grid.selected_rows().tolist() == [17]
    user.click_cell(user.grid, 4, 0)
    assert canvas.plot.paper.time(canvas.highlighted()[:, 0]) == approx([8.3])
    QToolTip.hideText()


def test_zoom_pan_and_reset_and_the_zoom_is_saved(user):
    user.open_example("magnetron")
    canvas, place = user.page.canvas, user.point(20)
    whole, still = canvas.plot.axes.viewLim.frozen(), Qt.KeyboardModifier.NoModifier
    wheel = QWheelEvent(
        QPointF(place),
        QPointF(),
        QPoint(),
        QPoint(0, 480),
        Qt.MouseButton.NoButton,
        still,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(canvas, wheel)
    assert canvas.plot.axes.viewLim.width == approx(whole.width / 1.2**4)
    assert (user.point(20) - place).manhattanLength() <= 2
    user.drag(place + QPoint(60, 120), place + QPoint(20, 120))
    assert user.point(20).x() == approx(place.x() - 40, abs=2)
    zoom = canvas.zoom
    user.open(user.save_as("zoomed.ppw"))
    assert canvas.plot.axes.get_xlim() == zoom[:2]
    user.press("Ctrl+0")
    assert canvas.plot.axes.viewLim.bounds == whole.bounds


def test_suggest_offers_runners_up_and_refine_is_one_step(user):
    user.open_example("mortality", model="weibull", cuts=())
    user.click(user.window.menus.suggest)
    user.qtbot.waitUntil(lambda: len(user.analysis.lines) == 3)
    best, box = user.session.project, user.page.suggestions
    user.choose(box, box.itemText(1))
    assert user.analysis.cuts != best.dataset.settings.fit.cuts
    user.press("Ctrl+Z")
    drawn = user.analysis.result.log_likelihood
    user.tool("Refine")
    user.settle()
    assert user.analysis.result.log_likelihood > drawn
    assert user.analysis.get(MEMBERSHIPS).sum(axis=0) == approx(1)
    assert (
        user.grid.cells.index(19, user.grid.cells.part_column).data()
        == f"Wearout {user.analysis.get(MEMBERSHIPS)[2, 19]:.0%}"
    )
    assert user.go_to("fit").refinement.table.value(9, 1) == approx(drawn)
    user.press("Ctrl+Z")
    assert user.session.project == best


def test_background_work_can_be_cancelled_and_never_outlives_its_data(user):
    user.open_example("magnetron", resamples=100_000)
    user.qtbot.waitUntil(user.window.cancel.isVisible)
    user.click(user.window.cancel)
    assert not user.session.busy and "Cancelled" in user.panel.notes.text()
    user.press("F5")
    user.qtbot.waitUntil(lambda: user.session.runner.task is not None)
    outdated = user.session.runner.task
    user.click_cell(user.grid, 3, 0)
    user.type("2.5\n")
    assert outdated.finished(10) and "bootstrap p" not in user.panel.verdict.text()
