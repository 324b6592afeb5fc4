"""The Compare and System pages, through the mouse and the keyboard."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.patches import Polygon
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from pytest import approx

from tests.samples import analysis_of, example
from tests.ui.pages.test_plan import legend, show_plot, words_on
from tests.ui.user import LEFT
from workbench.analysis.ks_test import ks_test
from workbench.project.project import Part, Project, System
from workbench.stats.data.life_data import LifeData


def figures(tab):
    return {name.text(): value.text() for name, value in tab.figures}


def test_the_series_system_its_lives_and_its_superposition(user):
    user.menu("File", "Examples", "Six-part")
    user.settle()
    tab = user.page
    assert figures(tab)["Reliability at 1,000 hours"] == "98.116%" and "0.019017" in tab.table.table.texts()[-1]
    user.fill(tab.percent, "1.8837")  # the published share failed at 1,000 hours
    user.settle()
    assert figures(tab)["B1.8837 life"] == "1,000 hours"
    user.fill(tab.percent, "100")
    assert "between 0 and 100" in user.banner
    user.press("Esc", "Ctrl+Z")
    user.settle()
    assert "B10 life" in figures(tab)
    for _ in range(4):
        user.click(tab.remove)
    for row in range(2):
        user.click_cell(tab.table, row, 5)
        user.type("90\n")
    user.settle()
    assert "98.78%" in tab.verdict.text() and "rule of thumb" in tab.verdict.text()


def test_a_part_follows_its_data_set(user):
    user.paste("500\n900\n1400\n")
    tab = user.go_to("system")
    user.settle()
    assert "Press Add part" in words_on(tab).replace("\n", " ")
    tab.add.menu().popup(QPoint(300, 300))
    QTest.mouseClick(tab.add.menu(), LEFT, pos=tab.add.menu().actionGeometry(tab.add.menu().actions()[1]).center())
    user.activate()
    user.look_at(user.session.dataset.name)
    user.click_cell(user.grid, 3, 0)
    user.type("2000\n")
    user.go_to("system")
    user.settle()
    model = user.analysis.model
    assert (tab.result.b_life, tab.result.mean) == approx((model.quantile(0.1), model.mean()))


def test_two_suppliers_are_compared(user):
    tab = user.go_to("compare")
    user.settle()
    assert "Add a data set" in words_on(tab).replace("\n", " ") and not tab.table.isVisible()
    user.look_at(user.session.dataset.name)
    random = np.random.default_rng(1)
    lives = (f"{name}\t{eta * random.weibull(2):.1f}\n" for name, eta in (("A", 500), ("B", 2500)) * 50)
    user.paste("Supplier\tHours\n" + "".join(lives))
    user.settle()
    on_panel = user.panel.predictions.table.rows[0][1:]
    user.go_to("compare")
    user.settle()
    assert tab.headline.text() == "The data sets differ." and "B has the longer" in tab.verdict.text()
    assert tab.table.table.rows[0][3:6] == on_panel and legend(tab) == ["Supplier A: Weibull", "Supplier B: Weibull"]
    assert len(tab.canvas.figure.axes[0].findobj(Polygon)) == 2 and tab.canvas.width() > 700
    show_plot(user, tab, 1)
    assert "90% likelihood contours" in words_on(tab)
    tab.chooser.setFocus()
    user.press("Home", "Space")
    user.settle()
    assert "Tick the data sets" in words_on(tab).replace("\n", " ")


@pytest.mark.parametrize("key", ["compare", "system"])
def test_a_slow_check_warns_of_a_data_set_that_was_never_visited(user, key):
    """With a suspension, only the bootstrap can reject the model of these two clusters."""
    times = [*np.linspace(10, 12, 15), *np.linspace(900, 1100, 15), 1200]
    clustered = analysis_of(LifeData.of(times, ["F"] * 30 + ["S"]), model="weibull3", bootstrap="on", resamples=39)
    clustered = replace(clustered.dataset, key=2, name="Clustered")
    first = analysis_of(LifeData.of(np.linspace(100, 900, 12))).dataset
    user.session.open(Project((first, clustered), system=System((Part("Clustered", source=2),), target=100)))
    tab = user.go_to(key)
    user.qtbot.waitUntil(lambda: tab.result is not None and not tab.runner.task, timeout=60_000)
    (checked,) = (each for each in tab.analyses_in(tab.result) if each.dataset.key == 2)
    assert ks_test(checked).rejected and "See the warnings on" in tab.cautions.text()
    assert "being checked" not in tab.basis.text()


def test_compare_lists_each_part_of_a_model(user):
    parts = example("magnetron", bounds="none", bootstrap="off")
    plain = replace(analysis_of(LifeData.of(np.linspace(100, 900, 12))).dataset, key=2, unit=parts.dataset.unit)
    user.session.open(Project((parts.dataset, plain)))
    tab = user.go_to("compare")
    user.settle()
    table = tab.table.table
    assert [row[-1].partition(":")[0] for row in table.rows[:3]] == ["Early", "Chance", "Wearout"]
    assert f"β = {parts.model.parameters['beta3']:.4g}" in table.rows[2][-1] and table.styles == {0: 0, 3: 1}
    assert all(tab.table.columnWidth(c) >= tab.table.sizeHintForColumn(c) for c in range(len(table.columns)))


def test_the_plots_chosen_on_plan_and_compare_are_saved(user):
    user.paste("500\n900\n1400\n")
    show_plot(user, user.go_to("plan"), 2)
    show_plot(user, user.go_to("compare"), 1)
    path = user.save_as("chosen.ppw")
    user.press("Ctrl+N")
    assert user.go_to("compare").plots.currentIndex() == 0
    user.open(path)
    assert user.page.plots.currentIndex() == 1 and user.go_to("plan").plots.currentIndex() == 2
