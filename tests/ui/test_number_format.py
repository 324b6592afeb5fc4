"""The window on a German system."""

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from workbench.project.data.number_format import use_format
from workbench.tables.writing import write_sheet
from workbench.ui.application import follow_locale


@pytest.fixture
def german(user):
    follow_locale(QLocale("de_DE"))
    user.paste("85\n1.250\n2.400\n")
    user.settle()
    yield user
    use_format(None)


def times(user):
    return user.session.dataset.sheet.time.tolist()


def test_the_grid_takes_and_copies_the_systems_numbers_and_exports_plain_ones(german):
    assert times(german) == [85, 1250, 2400]
    german.click_cell(german.grid, 0, 0)
    german.type("1,234\n1.300\n")
    assert times(german) == [1.234, 1300, 2400]
    german.press("Ctrl+A", "Ctrl+C")
    copied = QApplication.clipboard().text()
    assert copied.startswith("1,234\tF")
    german.press("Del")
    german.click_cell(german.grid, 0, 0)
    german.paste(copied)
    assert times(german) == [1.234, 1300, 2400]
    write_sheet(german.folder / "out.csv", german.session.dataset.sheet, "")
    assert "\n1.234,F" in (german.folder / "out.csv").read_text()


def test_a_list_field_shows_what_it_takes(german):
    german.fill(german.panel.ages, "1.500; 2,125")
    assert sorted(german.session.settings.questions.ages) == [2.125, 1500]
    assert set(german.panel.ages.text().split("; ")) == {"1500", "2,125"}
    german.fill(german.panel.ages, "100,200,300")
    assert sorted(german.session.settings.questions.ages) == [2.125, 1500]
    assert "100; 200; 300" in german.banner


def test_a_parameter_is_copied_and_edited_with_a_decimal_comma(german):
    beta = german.analysis.result.model.parameters["beta"]
    german.click_cell(german.panel.parameters, 0, 1)
    german.press("Ctrl+C")
    assert QApplication.clipboard().text() == repr(float(beta)).replace(".", ",")
    german.type("2,345\n")
    german.settle()
    german.click_cell(german.panel.parameters, 0, 1)
    german.press("F2", "End", "Backspace")
    german.type("6\n")
    assert german.session.settings.fit.held == {"beta": 2.346}
    german.click_cell(german.panel.parameters, 0, 1)
    german.type("2.347\n")
    assert german.session.settings.fit.held == {"beta": 2.346}
    assert "2,347 or 2347" in german.banner
