"""The Warranty tab, by mouse and keyboard."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.plot_editing.gestures import context_menu
from tests.ui.user import LEFT
from workbench.errors import WorkbenchError
from workbench.project.project import FOLLOWS_CHART
from workbench.reports.studies.warranty import warranty_blocks
from workbench.reports.subject import Subject
from workbench.reports.table import Table
from workbench.storage.project_file import load_project, save_project
from workbench.ui.grid.chart_model import FIRST_PERIOD, SHIPPED_IN, UNITS
from workbench.ui.widgets.table_base import Role

CHART = "lot\tshipped\t2024-02\t2024-03\t2024-04\n2024-01\t200\t4\t3\t1\n2024-02\t300\t\t3\t4\n2024-03\t400\t\t\t5\n"


@pytest.fixture
def page(user):
    user.paste(CHART)
    assert user.page.key == "chart"
    return user.page


def counts(user):
    data = user.session.dataset.life_data()
    return data.failures, data.units


def test_next_month_is_typed_in_saved_and_undone(user, page, tmp_path):
    before = user.session.dataset
    user.click(page.add_period)
    assert user.session.dataset.sheet == before.sheet  # an empty column is not a month without returns
    user.type("2\n3\n4\n")
    user.click(page.add_lot)
    user.type("500\t")
    assert counts(user) == (29, 1400)
    assert user.session.dataset.chart.ages.tolist() == [4, 3, 2, 1]
    save_project(user.session.project, tmp_path / "chart.ppw")
    assert load_project(tmp_path / "chart.ppw").dataset == user.session.dataset
    user.press(*["Ctrl+Z"] * 6)
    assert user.session.dataset == before


def test_the_switch_turns_intervals_into_exact_ages(user, page):
    assert user.session.dataset.sheet.has_intervals
    user.choose(page.ageing, "at its period's end")
    assert not user.session.dataset.sheet.has_intervals and counts(user) == (20, 900)


def test_too_many_returns_are_marked_and_the_lot_is_set_aside(user, page):
    user.click_cell(page.grid, 1, FIRST_PERIOD + 2)
    user.type("999\n")
    user.click(page.mend)
    assert "999 units have come back of 300" in page.grid.currentIndex().data(Role.AccessibleDescriptionRole)
    assert counts(user) == (13, 600)
    assert "Feb 2024" in user.window.panel.notes.cards["bad-lots"].details.text()


def test_a_return_in_the_month_of_shipment_raises_a_question(user, page):
    assert not page.same_period.isVisible()
    user.click_cell(page.grid, 0, FIRST_PERIOD)
    user.type("2\n")
    assert "same-period" in user.window.panel.notes.cards and counts(user) == (22, 900)
    user.choose(page.same_period, "The period of shipment is age 1")
    assert user.session.dataset.chart.ages.tolist() == [4, 3, 2]
    assert "same-period" not in user.window.panel.notes.cards


def test_the_edit_menu_acts_on_lots(user, page):
    user.click_cell(page.grid, 0, UNITS)
    user.press("Ctrl+K")
    assert counts(user) == (12, 700)
    user.press("Ctrl+Shift+K")
    assert counts(user) == (20, 900)
    user.press("Ctrl+Del")
    assert user.session.dataset.chart.calendar.label(0) == "Feb 2024" and counts(user) == (12, 700)


def test_a_lot_can_be_given_an_earlier_date(user, page):
    user.click_cell(page.grid, 0, SHIPPED_IN)
    user.type("Nov 2023\n")
    assert user.session.dataset.chart.ages.tolist() == [5, 2, 1]
    user.type("soon\n")
    assert "not one of the chart's periods" in user.banner


def test_the_life_data_cannot_drift_from_the_chart(user, page):
    before = user.session.dataset
    user.click_cell(user.window.data.grid, 0, 0)
    user.press("9", "Return", "Del", "Ctrl+K", "Ctrl+Del")
    assert user.session.dataset == before and user.banner == FOLLOWS_CHART
    with pytest.raises(WorkbenchError):
        replace(before, sheet=before.sheet.as_exact())


def test_no_menu_offers_to_change_the_columns_or_the_points_of_a_chart(user, page):
    QTest.mouseClick(user.grid.horizontalHeader().viewport(), LEFT, pos=QPoint(12, 8))
    assert not QApplication.activePopupWidget() and user.banner == FOLLOWS_CHART
    assert not user.window.data.columns.menu.menuAction().isEnabled()
    user.go_to("paper")
    menu = context_menu(user, user.point(1))
    offered = [action.text() for action in menu.actions()]
    menu.close()
    assert "&Axes…" in offered and not [text for text in offered if text.startswith("Exclude")]


def test_an_empty_chart_takes_pasted_cells_and_whole_charts(user):
    user.menu("Data", "Add warranty chart")
    user.fill(user.page.first_period, "Q1 2020")
    user.click_cell(user.page.grid, 0, UNITS)
    QApplication.clipboard().setText("1,000\t\t5\t7\n900\t\t\t3\n")
    user.press("Ctrl+V")
    assert counts(user) == (15, 1900) and user.session.dataset.unit == "quarters"
    QApplication.clipboard().setText(CHART)
    user.press("Ctrl+V")
    whole = user.session.dataset.chart
    assert counts(user) == (20, 900) and len(user.session.project.datasets) == 1
    user.press("Ctrl+A", "Ctrl+C", "Del", "Ctrl+V")
    assert user.session.dataset.chart == whole


def test_a_doubtful_paste_asks_in_the_import_dialog(user):
    def answer(dialog):
        user.click(dialog.panels[0].buttons[0])
        user.click(dialog.import_button)

    with user.answering(answer):
        user.paste(CHART.replace("2024-02\t2024-03\t2024-04", "2024-01\t2024-02\t2024-03"))
    assert user.session.dataset.chart.same_period == "first" and counts(user) == (20, 900)


def test_the_report_names_the_lots_left_out(user, page):
    user.click_cell(page.grid, 0, UNITS)
    user.press("Ctrl+K")
    project = user.session.project
    blocks = warranty_blocks(Subject(project, {project.current: user.analysis}))
    lots = next(block for block in blocks if isinstance(block, Table)).texts()
    assert lots[0][:5] == ["Jan 2024", "200", "3", "8", "4.00%"] and lots[0][-1] == "Left out"


def test_the_example_points_out_its_bad_lot(user):
    user.open_example("warranty_returns")
    user.go_to("chart")
    assert user.page.verdict.text().startswith("Lot Sep 2024 is worse")
    user.click(user.page.leave_out)
    assert user.page.verdict.text().startswith("None of the 23 lots")
