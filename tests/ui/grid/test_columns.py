"""The user's own columns, excluded rows, fill down and find."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.project.test_sheet import cells, sheet_of, texts
from tests.ui.user import LEFT
from workbench.project.project import DataSet, Project

SHIFT = Qt.KeyboardModifier.ShiftModifier
Role = Qt.ItemDataRole
SUPPLIER, SERIAL, MILES = 6, 7, 8


@pytest.fixture
def fleet(user):
    sheet = sheet_of(
        [10, 20, 35, 50, 80],
        headers={"time": "Hours"},
        Supplier=["Acme", "<b>Bolt", "Acme", "<b>Bolt", "Acme"],
        Serial=["M-1", "M&2", "M-3", "M-4", "M-5"],
        Miles=["500", "400", "300", "200", "100"],
    )
    user.session.open(Project((DataSet(sheet=sheet),)))
    user.draw()
    return user


def sheet(user):
    return user.session.dataset.sheet


def pick(user, words):
    menu = QApplication.activePopupWidget()
    action = next(action for action in menu.actions() if action.iconText().startswith(words))
    assert action.isEnabled()
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    user.activate()
    user.draw()


def click_header(user, place):
    header = user.grid.horizontalHeader()
    user.grid.scrollTo(user.grid.model().index(0, place))
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(place) + 15, 8))


def paper_menu(user, at, reason=QContextMenuEvent.Reason.Mouse):
    canvas = user.page.canvas
    QApplication.sendEvent(canvas, QContextMenuEvent(reason, at, canvas.mapToGlobal(at)))


def test_a_header_click_changes_the_role_and_undoes(fleet):
    before = sheet(fleet)
    assert fleet.grid.model().headerData(0, Qt.Orientation.Horizontal) == "Time\nHours"
    click_header(fleet, MILES)
    pick(fleet, "Time")
    assert fleet.analysis.sample.data.time.tolist() == [500, 400, 300, 200, 100]
    assert (texts(sheet(fleet))["Hours"], sheet(fleet).headers) == (cells(before, "time"), {"time": "Miles"})
    assert "still hours" in fleet.banner
    fleet.press("Ctrl+Z")
    assert sheet(fleet) == before
    fleet.press("Ctrl+Y")
    assert sheet(fleet).headers == {"time": "Miles"}


def test_a_column_that_cannot_take_a_role_is_refused(fleet):
    click_header(fleet, SERIAL)
    with fleet.answering("OK"):
        pick(fleet, "Count")
    assert "holds no numbers" in fleet.messages[0] and not fleet.session.modified


def test_state_codes_are_asked_about(fleet):
    def answer(dialog):
        for code, key in (("Acme", "F"), ("<b>Bolt", "S")):
            QTest.keyClick(dialog.boxes[code], key)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    click_header(fleet, SUPPLIER)
    with fleet.answering(answer):
        pick(fleet, "State")
    assert cells(sheet(fleet), "state") == list("FSFSF") and "Supplier" in texts(sheet(fleet))


def test_the_keyboard_adds_renames_fills_and_removes_a_column(fleet):
    fleet.click_cell(fleet.grid, 0, 0)
    result = fleet.analysis.result
    with fleet.answering(lambda dialog: fleet.type("Lot\n")):
        fleet.press("Alt+Down")
        QTest.keyClick(QApplication.activePopupWidget(), "a")
    fleet.type("-3 seal\n")
    fleet.press("Up", "Shift+Down", "Shift+Down", "Ctrl+D")
    with fleet.answering(lambda dialog: fleet.type("Batch\n")):
        fleet.press("Alt+Down")
        QTest.keyClick(QApplication.activePopupWidget(), "n")
    assert texts(sheet(fleet))["Batch"] == ["-3 seal"] * 3 + ["", ""] and fleet.analysis.result is result
    project = fleet.session.project
    fleet.menu("Data", "Column", "Remove column")
    assert list(texts(sheet(fleet))) == ["Supplier", "Serial", "Miles"]
    fleet.press("Ctrl+Z")
    fleet.open(fleet.save_as("columns.ppw"))
    assert fleet.session.project == project


def test_sorting_and_splitting_by_a_text_column(fleet):
    click_header(fleet, MILES)
    pick(fleet, "Sort rising")
    assert cells(sheet(fleet), "time") == ["80", "50", "35", "20", "10"]
    click_header(fleet, SUPPLIER)
    pick(fleet, "Split")
    parts = {part.name: part.sheet.time.tolist() for part in fleet.session.project.datasets[1:]}
    assert parts == {"Supplier Acme": [80, 35, 10], "Supplier <b>Bolt": [50, 20]}


def test_rows_are_excluded_in_the_grid_and_stay_out_of_an_export(fleet):
    fleet.click_cell(fleet.grid, 1, 0)
    fleet.click_cell(fleet.grid, 2, 0, SHIFT)
    fleet.press("Ctrl+K")
    assert fleet.analysis.sample.data.time.tolist() == [10, 50, 80]
    assert fleet.grid.model().index(1, SERIAL).data(Role.FontRole).strikeOut()
    with fleet.answering(fleet.folder / "out.csv"):
        fleet.menu("File", "Export data")
    with (fleet.folder / "out.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert [row["Serial"] for row in csv.DictReader(stream)] == ["M-1", "M-4", "M-5"]
    assert "leaves out 2 excluded rows" in fleet.banner
    fleet.click_cell(fleet.grid, 1, 0)
    fleet.press("Ctrl+Shift+K")
    assert sheet(fleet).excluded.tolist() == [False, False, True, False, False]


def test_a_point_names_its_serial_and_is_excluded_and_included_from_its_menu(fleet):
    canvas, at = fleet.page.canvas, fleet.point(2)
    x, y = canvas.plot.x[1:2], canvas.plot.y[1:2]
    pixel = canvas.plot.axes.transData.transform((x[0], y[0]))
    assert canvas.about_point_at(pixel).splitlines()[1:3] == ["Serial: M&2", "Supplier: <b>Bolt"]
    paper_menu(fleet, at)
    pick(fleet, "Exclude row 2 (M&2)")
    assert fleet.analysis.sample.data.time.tolist() == [10, 35, 50, 80]
    plot = canvas.plot
    paper_menu(fleet, canvas.position_of(plot.axes, np.array([plot.excluded_x[0], plot.excluded_y[0]])).toPoint())
    pick(fleet, "Include row 2")
    assert not sheet(fleet).excluded.any()


def test_the_menu_key_on_the_paper_offers_the_selected_rows(fleet):
    fleet.click_cell(fleet.grid, 4, 0)
    paper_menu(fleet, QPoint(5, 5), QContextMenuEvent.Reason.Keyboard)
    pick(fleet, "Exclude row 5")
    paper_menu(fleet, QPoint(5, 5))
    pick(fleet, "Include all rows")
    assert not sheet(fleet).excluded.any() and fleet.session.history.undo_name == "Include rows"


def test_copied_rows_paste_back_whole(fleet):
    fleet.click_cell(fleet.grid, 0, 0)
    fleet.press("Ctrl+K", "Ctrl+A", "Ctrl+C")
    assert QApplication.clipboard().text().startswith("10\tF\t1\tAcme\tM-1\t500\n")
    before = sheet(fleet)
    fleet.press("Ctrl+T", "Ctrl+V")
    assert len(fleet.session.project.datasets) == 2 and sheet(fleet) == before


@pytest.mark.parametrize("place", [4, SERIAL])
def test_text_that_looks_like_a_formula_pastes_back_as_it_was(fleet, place):
    fleet.menu("Data", "Start, mode and entry")
    fleet.draw()
    fleet.click_cell(fleet.grid, 0, place)
    fleet.type("-3 seal\n")
    fleet.press("Up", "Ctrl+C", "Down", "Ctrl+V", "Down", "Shift+Down", "Ctrl+V")
    assert QApplication.clipboard().text() == "'-3 seal\n"
    assert cells(sheet(fleet), sheet(fleet).column_keys[place])[:4] == ["-3 seal"] * 4


def test_a_block_skips_the_hidden_columns_before_the_text(fleet):
    fleet.click_cell(fleet.grid, 0, 2)
    fleet.paste("3\tCogs\n")
    assert (sheet(fleet).count[0], texts(sheet(fleet))["Supplier"][0]) == (3, "Cogs")


def test_ctrl_d_fills_in_the_grid_and_draws_lines_elsewhere(fleet):
    fleet.press("Ctrl+L")
    fleet.click_cell(fleet.grid, 5, 0)
    fleet.press("Ctrl+D")
    assert cells(sheet(fleet), "time")[4:] == ["80", "80"] and not fleet.window.lines.drawing
    fleet.page.canvas.setFocus()
    fleet.press("Ctrl+D")
    assert fleet.window.lines.drawing and len(sheet(fleet)) == 6


def test_find_moves_from_cell_to_cell(fleet):
    def place():
        return fleet.grid.currentIndex().row(), fleet.grid.currentIndex().column()

    finder = fleet.window.data.finder
    fleet.press("Ctrl+F")
    fleet.type("bolt\n")
    assert place() == (1, SUPPLIER)
    fleet.press("F3")
    assert place() == (3, SUPPLIER)
    fleet.type("s\n")
    assert finder.verdict.isVisible() and place() == (3, SUPPLIER)
    fleet.press("Esc")
    assert not finder.isVisible() and fleet.grid.hasFocus()


@pytest.mark.parametrize("clear_first", [False, True])
def test_replacing_all_the_data_drops_the_cuts(user, clear_first):
    user.open_example("magnetron")
    before = user.session.project
    assert user.analysis.cuts
    user.click_cell(user.grid, 0, 0)
    user.press("Ctrl+A", *(["Del"] if clear_first else []))
    user.paste("9000\n12000\n15000\n")
    assert cells(sheet(user), "time") == ["9000", "12000", "15000"]
    assert user.analysis.model and not user.analysis.cuts and not user.analysis.lines
    user.press(*["Ctrl+Z"] * (1 + clear_first))
    assert user.session.project == before


def test_the_entry_column_shows_with_its_faults(user):
    entered = replace(sheet_of([10, 20, 30]), entry=np.array([5, 25, np.nan]))
    user.session.open(Project((DataSet(sheet=entered),)))
    assert not user.grid.isColumnHidden(5)
    assert "before its entry" in user.grid.model().index(1, 5).data(Role.ToolTipRole)
    user.click(user.window.data.mend)
    assert user.grid.current_column() == "entry"


def test_find_brings_the_grid_back_beside_a_plot_shown_alone(user):
    user.open_example("magnetron")
    user.press("F9", "Ctrl+F")
    assert user.grid.isVisible() and user.focus() is user.window.data.finder.field
