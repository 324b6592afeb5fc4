"""An accelerated test in the window, from the column's role to the test plan."""

import numpy as np
import pytest
from matplotlib.text import Text
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.stress_samples import accelerated, accelerated_text, true_eta
from tests.ui.user import LEFT
from workbench.analysis.analysis import STRESS_FIT
from workbench.project.data.stress_columns import stress_roles
from workbench.project.project import Project

CELSIUS = 6  # the grid's first text column
Role = Qt.ItemDataRole


def open_test(user, *arguments, **options):
    user.session.open(Project((accelerated(*arguments, **options),)))
    user.settle()


def role(user, order=0):
    return list(stress_roles(user.session.dataset.sheet).values())[order]


def header_menu(user, *path):
    header = user.grid.horizontalHeader()
    user.grid.scrollTo(user.grid.cells.index(0, CELSIUS))
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(CELSIUS) + 12, 8))
    menu = user.window.data.columns.popup
    for words in path:
        action = next(a for a in menu.actions() if a.text().replace("&", "") == words and a.isVisible())
        menu.setActiveAction(action)
        QTest.keyClick(menu, Qt.Key.Key_Right if action.menu() else Qt.Key.Key_Return)
        menu = action.menu()
    user.activate()


def legend(user):
    return [words for _, words in user.page.canvas.figure.axes[0].clear_legend.entries]


def test_a_header_gives_the_role_a_law_and_a_unit_and_takes_them_away(user):
    user.paste(accelerated_text())
    assert "stress" not in user.page_keys()
    header_menu(user, "Stress", "Eyring law")
    assert (role(user).law, role(user).unit) == ("eyring", "°C") and "stress" in user.page_keys()
    header_menu(user, "Stress", "Temperatures are in °F")
    assert user.grid.cells.headerData(CELSIUS, Qt.Orientation.Horizontal).startswith("Stress °F\n")
    assert not any(user.window.menus.actions[name].isEnabled() for name in ("Draw lines", "Suggest 3 lines", "Refine"))
    assert "summation" not in user.panel.model.values and not user.page.slider.isVisible()
    header_menu(user, "Plain text")
    assert not user.analysis.has_stress and user.window.menus.actions["Draw lines"].isEnabled()
    user.press("Ctrl+Z")
    assert role(user).unit == "°F"


def test_the_pooled_warning_leads_to_a_life_at_the_use_level(user):
    user.paste(accelerated_text())
    user.click(user.panel.notes.remedies["pooled"])
    assert "pooled" not in user.panel.notes.cards
    assert "Arrhenius law for celsius (°C)" in user.banner
    user.click(user.panel.notes.remedies["no-use-level"])
    user.type("-300\n")
    assert "absolute zero" in user.banner and role(user).use is None
    user.fill(user.panel.use_levels.fields[0], "50")
    assert user.panel.answer.title.text() == "B10 life at 50 °C"
    assert user.panel.answer.reach.text() == "30 °C below the lowest tested level (80 °C)"
    assert user.analysis.model.parameters["eta"] == pytest.approx(true_eta(50), rel=0.05)


def test_typing_the_level_that_stood_in_for_the_use_level_renews_the_papers_caption(user):
    open_test(user, use=(None,))
    assert "no use level is given" in texts_on(user)
    user.fill(user.panel.use_levels.fields[0], "80")
    user.settle()
    assert "no use level is given" not in texts_on(user)


def texts_on(user):
    return " ".join(text.get_text() for text in user.page.canvas.figure.findobj(Text))


def other_way(user, words):
    menu = user.panel.notes.cards["pooled"].menu
    menu.popup(user.window.pos())
    menu.setActiveAction(next(action for action in menu.actions() if action.text() == words))
    QTest.keyClick(menu, Qt.Key.Key_Return)
    user.activate()


def test_the_pooled_warning_stays_until_it_is_dealt_with(user):
    user.paste(accelerated_text())
    user.open(user.save_as("pooled.ppw"))
    assert user.panel.notes.cards["pooled"].headline.text() == "Units that differ in “celsius” are pooled."
    other_way(user, "Keep them pooled")
    assert "pooled" not in user.panel.notes.cards
    user.press("Ctrl+Z")
    other_way(user, "Split by celsius")
    user.look_at("celsius 100")
    assert user.analysis.result and "pooled" not in user.panel.notes.cards


def test_a_bad_stress_is_marked_where_it_stands(user):
    open_test(user)
    user.click_cell(user.grid, 9, CELSIUS)
    user.type("hot\n")
    user.draw()
    marked = [row for row in range(25) if user.grid.cells.index(row, CELSIUS).data(Role.BackgroundRole)]
    assert marked == [9] and not user.analysis.result and "Row 10: “hot”" in user.window.data.problem.text()
    user.click_cell(user.grid, 0, 0)
    user.click(user.window.data.mend)
    assert (user.grid.currentIndex().row(), user.grid.currentIndex().column()) == (9, CELSIUS)
    user.press("Ctrl+K")
    user.draw()
    assert user.analysis.result and not user.window.data.mend.isVisible()


def test_a_levels_point_is_hovered_selected_and_excluded_at_its_recorded_age(user):
    open_test(user)
    canvas, points = user.page.canvas, user.analysis.plotted_levels[1].sample.points
    assert [user.grid.cells.style_of(row) for row in (0, 7, 8, 23)] == [0, 0, 1, 2]
    at = user.spot(points.time[2], points.fraction[2])
    about = canvas.about_point_at(canvas._pixel_at(at))
    assert about.startswith(f"Row 11: {user.session.dataset.sheet.time[10]:g} hours at 100 °C")
    QTest.mouseClick(canvas, LEFT, pos=at)
    assert user.session.selected_rows.tolist() == [10]
    assert canvas.position_of(canvas.plot.axes, canvas.highlighted()[0]).toPoint() == at
    user.press("Ctrl+K")
    user.settle()
    assert canvas.plot.excluded_rows.tolist() == [10] and canvas.plot.x.size == 20
    assert (
        canvas.plot.y[canvas.plot.owner == 1][1] < canvas.plot.excluded_y[0] < canvas.plot.y[canvas.plot.owner == 1][2]
    )
    user.click(user.page.own_lines)
    assert "A level's own line" in legend(user)


def test_the_use_level_is_dragged_nudged_typed_and_undone(user):
    open_test(user)
    page = user.go_to("stress")
    start = user.grip("Use level", "upright")
    user.drag(start, start + QPoint(90, 0), release=False)
    assert role(user).use == 50 and user.panel.use_levels.fields[0].text() != "50"
    assert user.panel.answer.title.text() != "B10 life at 50 °C"
    user.press("Esc")
    user.release(start)
    assert role(user).use == 50 and user.panel.use_levels.fields[0].text() == "50"
    user.drag(start, start + QPoint(90, 0))
    dragged = role(user).use
    assert 55 < dragged < 70 and float(page.rows[0].use.text()) == dragged
    user.press("Esc", "Space", "Left")
    assert dragged - 1 < role(user).use < dragged
    user.fill(page.rows[0].use, "40")
    assert user.analysis.use == (40,)
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert role(user).use == 50


def test_holding_the_coefficient_gives_a_fit_from_one_level(user):
    open_test(user, accelerated_text((100,)))
    page = user.go_to("stress")
    assert "Every unit ran at 100 °C" in user.analysis.problem
    user.click_cell(page.coefficients, 0, 1)
    user.type("0.7\n")
    user.draw()
    assert page.levels.table.value(0, 1) == pytest.approx(true_eta(50) / true_eta(100))
    assert page.coefficients.table.text(0, 2) == "held"
    user.click_cell(page.coefficients, 0, 1)
    user.press("Del")
    assert role(user).coefficient is None


@pytest.mark.parametrize("where", ["tab", "warning"])
def test_one_click_leaves_out_the_level_that_breaks_the_law(user, where):
    open_test(user, accelerated_text((80, 100, 120, 140, 160), spoilt=160))
    page = user.go_to("stress")
    assert "The likeliest cause is 160 °C" in page.law.words.text()
    user.click(page.leave_out if where == "tab" else user.panel.notes.remedies["law-rejected"])
    user.settle()
    assert np.flatnonzero(user.session.dataset.sheet.excluded).tolist() == list(range(32, 40))
    assert "consistent with the law" in page.law.words.text() and not page.leave_out.isVisible()
    assert user.analysis.need(STRESS_FIT).model.coefficients[0] == pytest.approx(0.7, abs=1e-3)
    assert user.go_to("paper").canvas.plot.excluded_rows.size == 8


def test_the_axis_the_law_and_the_unit_of_two_stresses_are_saved(user):
    open_test(user, accelerated_text(volts=(10, 20)))
    page = user.go_to("stress")
    user.choose(page.axis, "Against volts")
    user.fill(page.rows[1].unit, "V")
    user.choose(page.rows[0].law, "Eyring")
    user.draw()
    start = user.grip("Use level", "upright")
    user.drag(start, start + QPoint(60, 0))
    assert role(user).use == 50 and 5 < role(user, 1).use < 10
    roles, path = stress_roles(user.session.dataset.sheet), user.save_as("oven.ppw")
    user.session.open(Project())
    user.open(path)
    assert stress_roles(user.session.dataset.sheet) == roles and (role(user).law, role(user, 1).unit) == ("eyring", "V")
    assert [side.usual_title for side in user.page.canvas.figure.axes[0].sides] == [
        "volts (V)",
        "Equivalent life at 50 °C (hours)",
    ]


def test_a_test_plan_takes_the_factor_of_a_level(user):
    open_test(user)
    page = user.go_to("demonstration")
    user.settle()
    box = page.choices["level"]
    user.choose(box, box.itemText(2))
    user.settle()
    assert box.currentText().startswith("100 °C over 50 °C")
    assert user.session.project.demonstration.acceleration == pytest.approx(true_eta(50) / true_eta(100), rel=1e-3)
    user.fill(page.fields["acceleration"], "3")
    assert box.currentIndex() == 0
