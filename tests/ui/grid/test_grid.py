import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

SHIFT = Qt.KeyboardModifier.ShiftModifier


def column(user, name="time"):
    sheet = user.session.dataset.sheet
    return sheet.texts(np.arange(len(sheet)), name)


def test_typing_moves_down_and_a_blank_row_waits(user):
    assert user.window.workspace.welcome.isVisible()
    user.type("12.3456789\n40\ts\n55\tF\t3\n")
    assert (column(user), column(user, "state"), column(user, "count")) == (
        ["12.3456789", "40", "55"],
        list("FSF"),
        list("113"),
    )
    assert (user.grid.currentIndex().row(), user.grid.model().rowCount()) == (3, 4)
    assert "5 units, 4 failed, 1 suspended" in user.window.summary.text()
    assert user.analysis.model and not user.window.workspace.welcome.isVisible()


def test_start_and_mode_stay_hidden_until_used(user):
    user.type("20\n30\n")
    assert user.grid.isColumnHidden(3) and user.grid.isColumnHidden(4)
    user.type("40\ti\t\t25\n")
    assert (user.grid.isColumnHidden(3), column(user, "start")[2], user.analysis.problem) == (False, "25", "")


@pytest.mark.parametrize(
    ("typed", "cell", "reason"),
    [
        ("abc\n", 0, "not a number"),
        ("1,234\n", 0, "reads two ways"),
        ("9\tq\n", 1, "not a state"),
        ("9\t\t1.5\n", 2, "whole number"),
        ("9\ti\t\t12\n", 3, "start before it ends"),
    ],
)
def test_a_bad_cell_is_marked_kept_and_its_row_set_aside(user, typed, cell, reason):
    user.type("20\n30\n" + typed)
    index = user.grid.model().index(2, cell)
    assert reason in index.data(Qt.ItemDataRole.ToolTipRole) and index.data() == typed.split("\t")[-1].strip()
    assert reason in user.window.data.problem.text() and "Row 3 is set aside" in user.window.data.problem.text()
    assert user.analysis.model and user.analysis.sample.data.time.tolist() == [20, 30]
    project = user.session.project
    user.open(user.save_as("mistake.ppw"))
    assert user.session.project == project


def test_a_time_that_the_model_cannot_take_never_leaves_a_stale_result(user):
    user.type("20\n30\n-3\n")
    assert "negative time" in user.grid.model().index(2, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert "negative time" in user.panel.problem.text() and not user.panel.predictions.isVisible()


def test_no_failures_leads_to_weibayes(user):
    user.type("500\ts\t12\n")
    assert "Weibayes" in user.panel.problem.text() and "--" not in user.panel.problem.text()
    user.click_cell(user.panel.parameters, 0, 1)
    user.type("2\n")
    user.settle()
    assert user.panel.predictions.table.headers[1] == "Bound"
    assert user.analysis.model.reliability(500) == pytest.approx(0.1 ** (1 / 12))


def test_blocks_go_to_and_from_a_spreadsheet(user):
    user.paste("Miles\tState\tQty\tMode\r\n10.5\tF\t2\t=A1\r\n20\tS\t1\t\r\n30\tF\t1\tseal\r\n")
    assert (user.session.dataset.unit.lower(), column(user, "mode")) == ("miles", ["=A1", "", "seal"])
    user.press("Ctrl+A", "Ctrl+C")
    copied = QApplication.clipboard().text()
    assert not any(cell.startswith("=") for cell in copied.split())
    user.click_cell(user.grid, 3, 0)
    user.press("Ctrl+V")
    assert (column(user), column(user, "mode")) == (["10.5", "20", "30"] * 2, ["=A1", "", "seal"] * 2)
    user.click_cell(user.grid, 1, 1)
    user.paste("F\t7\nS\t8\n")
    assert (column(user, "state")[:3], column(user, "count")[:3]) == (list("FFS"), list("278"))
    user.press("Ctrl+Z", "Ctrl+Z")
    assert len(column(user)) == 3


def test_one_copied_cell_fills_a_selection(user):
    user.paste("1\n2\n3\n4\n")
    user.click_cell(user.grid, 2, 1)
    user.click_cell(user.grid, 3, 1, SHIFT)
    user.paste("S\n")
    assert column(user, "state") == list("FFSS")


def test_insert_delete_clear_and_sort(user):
    user.paste("30\n10\nx\n20\n")
    user.click_cell(user.grid, 1, 0)
    user.menu("Edit", "Insert rows")
    assert column(user) == ["30", "", "10", "x", "20"]
    user.menu("Data", "Sort rising")
    assert column(user) == ["10", "20", "30", "", "x"]
    user.click_cell(user.grid, 0, 0)
    user.press("Ctrl+Del")
    user.click_cell(user.grid, 3, 0)
    user.press("Del")
    assert column(user) == ["20", "30"]


def test_one_click_reads_a_grouped_table_as_intervals(user):
    user.open_example("klystron", grouped=False)
    user.click(user.panel.notes.remedies["looks-grouped"])
    assert user.analysis.result.ks[0] == pytest.approx(0.0806, abs=1e-4)
    user.choose(user.window.data.grouped, "Exact times")
    assert not user.analysis.sample.data.has_intervals


def test_entered_intervals_can_become_exact_times(user):
    user.paste("10\tI\t2\t0\n20\tI\t3\t10\n25\tS\t1\t\n")
    assert user.window.data.grouped.currentText() == "Intervals as entered"
    user.choose(user.window.data.grouped, "Exact times")
    assert (column(user, "state"), user.grid.isColumnHidden(3)) == (list("FFS"), True)


def test_a_half_typed_cell_stays_with_its_data_set(user):
    user.type("10\n25")
    user.press("Ctrl+T")
    assert [dataset.sheet.time.tolist() for dataset in user.session.project.datasets] == [[10, 25], []]


def test_data_sets_have_their_own_names_units_and_notes(user):
    data = user.window.data
    user.paste("1\n2\n3\n")
    user.press("Ctrl+Shift+N")
    user.type("<b>Lot & 批次</b>\n")
    user.fill(data.unit, "cycles")
    user.click(data.show_details)
    data.notes.setFocus()
    user.type("two words")
    user.click(user.window.project.add)
    user.type("7\n9\n")
    user.look_at("<b>Lot & 批次</b>")
    assert (column(user), data.notes.toPlainText(), data.unit.text()) == (["1", "2", "3"], "two words", "cycles")
    user.menu("Data", "Remove data set")
    assert column(user) == ["7", "9"]
    user.press("Ctrl+Z")
    assert len(user.session.project.datasets) == 2


def test_a_time_is_not_cut_short_when_the_parts_take_a_column(user):
    user.paste("\n".join(f"{time:.2f}" for time in (1.25, 2.5, 3.75, 5.25, 6.5, 3833.11, 3900.25, 4010.75, 4100.5)))
    fit = {"model": "summation", "method": "mle", "cuts": (100.0,), "bounds": "none", "bootstrap": "off"}
    user.session.edit_settings("Set up", user.session.settings.with_fit(**fit))
    user.settle()
    assert not user.grid.isColumnHidden(user.grid.cells.part_column)
    assert user.grid.columnWidth(0) >= user.grid.sizeHintForColumn(0)
