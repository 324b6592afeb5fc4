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

    with user.answering(lambda dialog: user.click(dialog.save), user.folder / "paper.png"):
        user.tool("Export plot")
    assert QImage(str(user.folder / "paper.png")).size().toTuple() == (1600, 1200)

    assert user.window.isWindowModified()
    drawn, path = user.session.project, user.save_as("magnetron.ppw")
    assert not user.window.isWindowModified()
    user.press("Ctrl+Z")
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
    assert tab.headline.text() and "D = 0.0629" in tab.figures.text() and not tab.verdict.isVisible()
    user.click(tab.show_details)
    assert "flatters" in tab.verdict.text() and tab.verdict.isVisible()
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
    zoom = canvas.plot.axes.viewLim.bounds
    user.open(user.save_as("zoomed.ppw"))
    assert canvas.plot.axes.viewLim.bounds == approx(zoom) != whole.bounds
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
    part = user.grid.cells.index(19, user.grid.cells.part_column)
    assert f"Wearout {user.analysis.get(MEMBERSHIPS)[2, 19]:.0%}" in part.data(Qt.ItemDataRole.ToolTipRole)
    assert part.data().endswith(f"{user.analysis.get(MEMBERSHIPS)[2, 19]:.0%}")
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
    assert outdated.finished(10) and "p = " not in user.panel.verdict.text()


def draw_three_lines(user):
    user.paste((bundled("resources") / "examples" / "magnetron.csv").read_text())
    for first, last in ((2, 10), (11, 35), (36, 38)):
        user.drag(user.point(first), user.point(last))


def segment_sizes(user):
    return [segment.size for segment in user.analysis.segments]


def test_a_cut_dragged_past_another_stops_two_points_short_and_can_come_back(user):
    user.open_example("magnetron")
    user.drag(user.grip("Cut 1", "upright"), user.spot(3000, 0.97))
    assert segment_sizes(user) == [33, 2, 3] and user.analysis.model
    assert user.grip("Cut 2", "upright").x() - user.grip("Cut 1", "upright").x() >= 8
    user.drag(user.grip("Cut 1", "upright"), user.spot(50, 0.97))
    user.drag(user.grip("Cut 2", "upright"), user.spot(0.7, 0.97))
    assert segment_sizes(user) == [10, 2, 26]
    user.press(*["Shift+Left"] * 3)
    assert segment_sizes(user) == [10, 2, 26]


def test_a_dragged_cut_moves_only_its_two_lines_and_that_is_saved(user):
    draw_three_lines(user)
    early, chance, wearout = user.analysis.lines
    user.drag(user.grip("Cut 1", "upright"), user.spot(200, 0.97))
    lines = user.analysis.lines
    assert lines[2] == wearout and lines[0] != early and lines[1] != chance
    assert user.analysis.cuts == (approx(200, rel=0.02), 1630)
    user.open(user.save_as("cut.ppw"))
    assert (user.analysis.lines, segment_sizes(user)) == (lines, [17, 18, 3])
    user.drag(user.grip("Cut 2", "upright"), user.spot(1000, 0.97))
    assert user.analysis.lines[0] == lines[0]
    user.press("Del")
    assert user.analysis.lines[0] == lines[0] and segment_sizes(user) == [17, 21]


@pytest.mark.parametrize(
    ("start", "end", "reason"),
    [((300, 0.03), (900, 0.06), "two failure times of its own"), ((100, 0.6), (900, 0.2), "must rise")],
)
def test_a_sloppy_or_falling_line_is_refused_with_the_reason(user, start, end, reason):
    draw_three_lines(user)
    before = user.session.project
    user.tool("Draw lines")
    user.drag(user.spot(*start), user.spot(*end))
    assert user.session.project == before and reason in user.banner
    assert user.page.canvas.can_draw and not user.session.dragging


def test_a_line_that_rose_and_then_falls_is_not_drawn_and_an_end_stops_short_of_falling(user):
    user.paste((bundled("resources") / "examples" / "magnetron.csv").read_text())
    user.drag(user.point(5), user.point(10), release=False)
    QTest.mouseMove(user.page.canvas, user.spot(100, 0.02))
    user.release(user.spot(100, 0.02))
    assert not user.analysis.lines
    user.drag(user.point(10), user.point(2))  # from the top down, but rising
    assert len(user.analysis.lines) == 1 and not user.banner
    user.tool("Select")
    user.drag(user.grip("Line", "end"), user.spot(36, 0.015))
    assert user.analysis.lines[0].fraction2 >= user.analysis.lines[0].fraction1


def test_while_drawing_the_hint_names_and_rings_the_points_that_the_line_takes(user):
    user.paste((bundled("resources") / "examples" / "magnetron.csv").read_text())
    canvas = user.page.canvas
    for first, last in ((2, 10), (36, 38)):
        user.drag(user.point(first), user.point(last))

    def beside_points():
        picture = canvas.grab().toImage()
        return [picture.pixel(user.point(rank) + QPoint(5, 5)) for rank in (5, 17)]

    plain = beside_points()
    user.drag(user.point(11), user.point(35), release=False)
    assert canvas.drag_hint() == "Takes 25 points: 73.6 to 1,630 hours"
    ringed = beside_points()
    user.release(user.point(35))
    assert (canvas.drag_hint(), segment_sizes(user)) == ("", [10, 25, 3])
    assert ringed[1] not in (plain[1], beside_points()[1])


def test_the_figures_that_a_drag_pins_follow_it_and_are_free_to_grow_afterwards(user):
    user.open_example("magnetron", bootstrap="off", bounds="none")
    life, start = user.panel.answer.life, user.grip("Cut 1", "upright")
    before, limits = life.text(), (life.minimumSize(), life.maximumSize())
    user.drag(start, end := user.spot(130, 0.5), release=False)
    assert life.text() != before and life.minimumSize() == life.maximumSize()
    user.release(end)
    assert (life.minimumSize(), life.maximumSize()) == limits
