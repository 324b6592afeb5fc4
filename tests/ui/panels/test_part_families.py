"""Choosing each part's family in the parameter table."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from tests.benchmarks.truths import MODELS, simulated
from tests.ui.panels.test_result_panel import enter

TIMES = simulated(MODELS["Classic bathtub"], 80, "complete", 1).time.round(3).tolist()
QUICK = {"bounds": "none", "model": "summation"}


def choose(user, row, column, title):
    user.click_cell(user.panel.parameters, row, column)
    menu = user.panel.parameters.family_menu
    assert menu.isVisible()
    action = next(action for action in menu.actions() if action.text() == title)
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())
    user.activate()
    user.settle()


def test_the_classic_bathtub_is_chosen_by_mouse_held_undone_and_saved(user):
    enter(user, TIMES, cuts=(100.0, 2500.0), held={"beta1": 0.7, "beta3": 5.0}, **QUICK)
    before, table = user.session.project, user.panel.parameters
    choose(user, 3, 0, "Exponential")
    choose(user, 5, 0, "Normal")
    values = user.analysis.model.parameters
    assert [name for name in values if "weight" not in name] == ["beta1", "eta1", "mttf2", "mu3", "sigma3"]
    assert user.session.settings.fit.held == {"beta1": 0.7}
    assert table.table.headers[2:] == ["β, σ", "In hours"]
    assert table.table.texts()[4][3] == f"μ {values['mu3']:,.0f}"
    user.click_cell(table, 4, 2)
    user.press("F2")
    assert float(user.focus().text()) == approx(values["sigma3"], rel=1e-3)
    user.type("500\n")
    assert user.analysis.model.parameters["sigma3"] == 500
    path, chosen = user.save_as("bathtub.ppw"), user.session.settings.fit
    table.setFocus()
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.session.project == before
    user.session.mark_saved(user.session.project, path)
    user.open(path)
    assert user.session.settings.fit == chosen and chosen.families == ("weibull", "exponential", "normal")


@pytest.mark.parametrize(("fit", "cell"), [({"cuts": (2500.0,)}, (1, 0)), ({"model": "defective"}, (0, 1))])
def test_a_family_is_chosen_and_taken_back_by_keyboard(user, fit, cell):
    enter(user, TIMES, **QUICK | fit)
    table = user.panel.parameters
    table.setFocus()
    table.setCurrentIndex(table.results.index(*cell))
    user.press("Space")
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(table.family_menu, key)
    user.activate()
    user.settle()
    assert user.analysis.compound.families[0].name == "exponential" and "Exponential" in table.table.text(*cell)
    user.press("Del")
    user.settle()
    assert user.analysis.compound.all_weibull and not user.session.settings.fit.families


def test_each_segment_is_replotted_typed_and_dragged_on_its_own_paper(user):
    enter(user, TIMES, cuts=(100.0, 2500.0), families=("lognormal", "exponential", "normal"), **QUICK)
    page = user.go_to("subpopulations")
    shown = [[sign.text().strip() for sign in row.signs.values() if sign.isVisible()] for row in page.rows[:3]]
    assert shown == [["σ", "μ", "γ"], ["MTTF"], ["σ", "μ"]]
    user.fill(page.rows[1].fields["eta"], "800")
    assert user.analysis.model.parameters["mttf2"] == approx(800)
    user.draw()
    start, before = user.grip("Wearout line", "line"), user.analysis.model.parameters
    user.drag(start, start + type(start)(12, 0))
    held = user.session.settings.fit.held
    assert held["mu3"] > before["mu3"] and held["sigma3"] == approx(before["sigma3"])


def test_negative_times_are_fitted_once_every_part_has_a_linear_axis(user):
    enter(user, [time - 1000 for time in TIMES], cuts=(1500.0,), **QUICK)
    assert "give every part a family with a linear axis" in user.analysis.problem
    choose(user, 1, 0, "Normal")
    choose(user, 3, 0, "Normal")
    assert user.analysis.model.parameters["mu1"] < 0 and user.session.settings.style.paper == "normal"
    for key in user.page_keys():
        user.go_to(key)


def test_the_remedy_for_a_needless_part_keeps_the_others_families(user):
    enter(
        user, TIMES, **QUICK | {"model": "competing", "method": "mle", "families": ("weibull", "exponential", "normal")}
    )
    user.click(user.panel.notes.remedies["empty-part"])
    user.settle()
    assert [family.name for family in user.analysis.compound.families] == ["weibull", "normal"]
