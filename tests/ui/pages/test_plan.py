"""The Plan and Failure rate tabs, through the mouse and the keyboard."""

import json
import zipfile
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QScrollArea
from pytest import approx

from tests.ui.user import LEFT
from workbench.plotting.toolkit.legend import ClearLegend


def published(user, name, key="plan"):
    user.open_example(name, bounds="none", bootstrap="off")
    user.session.edit_settings("Hold", user.session.settings.with_fit(held=user.session.dataset.published.parameters))
    tab = user.go_to(key)
    user.settle()
    return tab


def legend(tab):
    return [text.get_text() for text in tab.canvas.figure.findobj(ClearLegend)[0].get_texts()]


def words_on(tab):
    return " ".join(text.get_text() for text in tab.canvas.figure.findobj(lambda each: hasattr(each, "get_text")))


def show_plot(user, tab, place):
    QTest.mouseClick(tab.plots, LEFT, pos=tab.plots.tabRect(place).center())
    user.draw()


def switch(user, tab, words):
    menu = tab.show_more.menu()
    menu.popup(QPoint(300, 300))
    action = next(action for action in menu.actions() if action.text().startswith(words))
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    user.activate()
    user.draw()


def test_the_klystron_plan_and_one_of_the_users_that_fails(user):
    tab = published(user, "klystron")
    assert "Burn in for 169.8" in tab.headline.text() and "10.2%" in tab.reason.text() and not tab.failure.isVisible()
    user.fill(tab.fields["retirement"], "10000")
    assert tab.failure.isVisible() and "Your plan fails" in tab.failure.text()
    assert [row[4][:2] for row in tab.table.table.texts()] == ["No", "No", "Ye"] and tab.table.table.marked == 2
    user.click(tab.adopt)
    assert tab.headline.text().startswith("Keep your plan") and not tab.failure.isVisible()
    assert float(tab.fields["retirement"].text()) == approx(8942, abs=1)
    user.press("Ctrl+Z")
    assert tab.failure.isVisible() and tab.fields["burn_in"].text() == ""
    user.fill(tab.fields["required"], "99.9")
    assert tab.headline.text() == "No plan meets the requirement." and tab.table.table.marked is None


def test_the_magnetron_burn_in_typed_dragged_and_nudged(user):
    tab = published(user, "magnetron")
    assert "Give the reliability" in tab.reason.text() and not tab.table.isVisible()
    user.fill(tab.fields["burn_in"], "40")
    assert "loses 25.7%" in tab.reason.text() and "from 67.7% to 86.6%" in tab.reason.text()
    user.draw()
    edge, place = user.grip("Retirement", "upright"), tab.canvas.geometry()
    user.drag(edge, edge - QPoint(150, 0), release=False)
    user.qtbot.wait(10)
    assert "at worst until retirement" in tab.reason.text() and tab.canvas.geometry() == place
    user.release(edge - QPoint(150, 0))
    dragged = float(tab.fields["retirement"].text())
    user.press("Left")
    assert 1700 < float(tab.fields["retirement"].text()) < dragged < 2200


def test_the_best_replacement_age_and_the_cost_curves(user):
    user.paste("500\n900\n1400\n")
    user.session.edit_settings("Hold", user.session.settings.with_fit(held={"beta": 2.5, "eta": 1000}))
    tab = user.go_to("plan")
    user.fill(tab.fields["cost_failure"], "5")
    assert "cost of a planned replacement or of burn-in too" in tab.reason.text()
    user.fill(tab.fields["cost_planned"], "1")
    assert "Retire at 493 hours" in tab.headline.text() and "0.003462 per hour" in tab.reason.text()
    show_plot(user, tab, 1)
    assert "To see this curve" in words_on(tab) and not tab.canvas.grips
    show_plot(user, tab, 2)
    curve = next(line for line in tab.canvas.figure.axes[0].lines if line.get_label() == "Cost")
    assert curve.get_ydata().min() == approx(0.003462, abs=1e-6) and "Recommended: 493" in words_on(tab)


def test_a_small_window_scrolls_the_plan_down_and_never_sideways(user):
    tab = published(user, "klystron")
    user.window.resize(900, 540)
    user.draw()
    assert user.window.width() == 900 and tab.findChild(QScrollArea).horizontalScrollBar().maximum() == 0


def test_the_rate_opens_bare_and_its_layers_are_undoable_and_saved(user):
    user.open_example("magnetron", bounds="fisher", bootstrap="off")
    tab = user.go_to("failure_rate")
    user.settle()
    assert len(legend(tab)) == 2 and "bounds" in legend(tab)[1] and "Wearout" not in words_on(tab)
    assert not (tab.findings.isVisible() or tab.table.isVisible() or tab.canvas.grips)
    for words in ("Each part", "Observed", "Single", "Zones"):
        switch(user, tab, words)
    assert {"From the Early part", "Observed", "Single Weibull"} < set(legend(tab))
    user.press("Ctrl+Z")
    path = user.save_as("layers.ppw")
    user.press("Ctrl+Z")
    assert "Single Weibull" not in legend(tab)
    user.press("Ctrl+Y")
    user.open(path)
    assert user.session.settings.style.curve_layers == ("observed", "parts", "single")


@pytest.mark.parametrize("ages", [(40, 45), (2, 30), (2400, 2450)])
def test_the_two_ages_labels_keep_apart(user, ages):
    tab = published(user, "magnetron", "failure_rate")
    user.session.edit_settings("Plan", user.session.settings.with_questions(burn_in=ages[0], retirement=ages[1]))
    switch(user, tab, "Burn-in")
    labels = tab.canvas.figure.findobj(lambda each: hasattr(each, "get_text") and each.get_text().startswith("Your"))
    first, second = (label.get_window_extent() for label in labels)
    assert not first.overlaps(second)


def test_the_mortality_life_table(user):
    tab = published(user, "mortality", "failure_rate")
    user.click(tab.show_table)
    table = tab.table.table
    assert table.rows[:3, table.headers.index("Interval rate")] == approx([0.013, 0.008, 0.005], abs=5e-4)
    assert table.rows[:3, table.headers.index("Early share")] == approx([0.97, 0.77, 0.15], abs=0.015)
    user.click(tab.show_findings)
    assert "B10" in tab.findings.text() and tab.findings.isVisible() and not tab.table.isVisible()


def test_a_first_version_project_keeps_its_mission_curve_and_its_plan(user):
    path = user.folder / "old.ppw"
    with (
        zipfile.ZipFile(Path(__file__).parents[2] / "saved" / "version-1.ppw") as old,
        zipfile.ZipFile(path, "w") as new,
    ):
        document = json.loads(old.read("project.json"))
        for name in set(old.namelist()) - {"project.json"}:
            new.writestr(name, old.read(name))
        settings, document["view"]["tab"] = document["datasets"][0]["settings"], "failure_rate"
        settings.update(curve="mission", bounds="none", bootstrap="off")
        settings["labels"]["mission"] = {"title": "Sorties", "x": "", "y": ""}
        settings["plan"].update(required=0.8, cost_failure=900.0, cost_per_test_loss=20.0)
        new.writestr("project.json", json.dumps(document))
    user.open(path)
    assert user.page.curve.currentText() == "Mission reliability"
    for tab in map(user.go_to, ("failure_rate", "plan")):
        assert all(words in words_on(tab) for words in ("Your burn-in: 40", "Required: 80%", "Sorties"))
    typed = {key: field.text() for key, field in tab.fields.items() if field.text()}
    assert typed == {
        "mission": "100",
        "required": "80",
        "burn_in": "40",
        "cost_failure": "900",
        "cost_per_test_loss": "20",
    }
