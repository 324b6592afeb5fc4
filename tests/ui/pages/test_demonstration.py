"""The Test plan page, through the mouse and the keyboard."""

from dataclasses import replace

import numpy as np
from pytest import approx
from scipy import stats

from tests.ui.pages.test_plan import show_plot, words_on
from tests.ui.test_nothing_clipped import ROOM, faults
from workbench.analysis.uncertainty import PARAMETER_BOUNDS
from workbench.project.edits import with_model
from workbench.reports.composition import compose
from workbench.storage.project_file import load_project


def message(page):
    return words_on(page).replace("\n", " ")


def test_a_plan_is_typed_undone_saved_and_reported_with_no_data(user):
    page = user.go_to("demonstration")
    user.settle()
    assert "Type the goal" in message(page)
    user.fill(page.fields["reliability"], "90", "\t")
    user.type("100\t\t95\t\t1.5\t\t\t48\n")
    user.settle()
    assert page.headline.text().startswith("Test 86 units for 48 hours each: if none fails")
    user.choose(page.choices["solve_for"], "Test time")
    assert page.fields["units"].text() == "86" and not page.fields["time"].isVisible()
    user.fill(page.fields["units"], "20")
    user.click_cell(page.table, 2, 0)
    user.press("Return")
    user.settle()
    assert "at most 2 fail" in page.headline.text() and page.table.table.marked == 2
    user.press("Ctrl+Z")
    user.fill(page.fields["finished_failures"], "0")
    user.settle()
    assert "passed: 20 units for 126.5 hours" in page.passed.text() and not page.not_passed.isVisible()
    user.fill(page.fields["finished_time"], "126")
    user.settle()
    assert "did not show the goal" in page.not_passed.text() and "94.9%" in page.not_passed.text()
    user.fill(page.fields["reliability"], "100")
    assert "No test can show" in user.banner
    user.press("Esc")
    saved = load_project(user.save_as("plan.ppw"))
    assert saved.demonstration == user.session.project.demonstration and saved.demonstration.units == 20
    assert [title for title, _ in compose(saved, {}).sections] == ["Test plan"]


def test_the_curves_are_the_binomial_ones(user):
    user.menu("File", "Examples", "Bearing test plan")
    user.settle()
    page = user.page
    beta, plan = page.result.shape.beta, page.result.plan

    def curve(place, name):
        show_plot(user, page, place)
        lines = page.canvas.figure.axes[0].get_children()
        return map(np.asarray, next(line for line in lines if line.get_label() == name).get_data())

    def passing(units, time, b10, beta):
        return stats.binom.cdf(1, units, 1 - 0.9 ** ((time / b10) ** beta))

    times, units = curve(0, "1 failure allowed")
    assert passing(np.exp(units).round(), np.exp(times), 1000, beta) == approx(0.1)
    lives, chances = curve(1, "1 failure allowed")
    assert chances == approx(100 * passing(plan.units, 1500, np.exp(lives), beta))
    betas, confidences = curve(2, "Confidence")
    assert confidences == approx(100 - 100 * passing(plan.units, 1500, 1000, betas))
    user.window.resize(ROOM)
    assert not faults(user, "test plan")


def test_beta_follows_its_data_set(user):
    user.open_example("bearing_test_plan")
    user.look_at(user.session.dataset.name)
    user.click_cell(user.grid, 0, 0)
    user.type("15\n")
    user.settle()
    page, bounds = user.go_to("demonstration"), user.analysis.get(PARAMETER_BOUNDS)["beta"]
    user.settle()
    assert page.result.shape.beta == user.analysis.model.parameters["beta"]
    assert page.result.wrong_shape.span == approx((bounds.low[0], bounds.high[0]))
    assert "The data's 90% bounds on β" in page.wrong_shape.text()
    user.session.edit_settings("Model", with_model(user.session.settings, "lognormal"))
    user.settle()
    assert "needs one two-parameter Weibull" in message(page) and not page.headline.isVisible()
    without = user.session.project.without_current()
    user.session.edit("Remove", without.adding(replace(without.dataset, name="Another")))
    user.go_to("demonstration")
    user.settle()
    assert "was removed" in message(page) and page.choices["source"].currentText().startswith("β from a removed")
    user.choose(page.choices["source"], "β typed, or unknown")
    user.fill(page.fields["beta"], "2")
    user.settle()
    assert page.headline.text().startswith("Test 17 units")
