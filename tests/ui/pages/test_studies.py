"""The Compare and System pages, through the mouse and the keyboard."""

import numpy as np
from matplotlib.patches import Polygon
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from pytest import approx

from tests.ui.pages.test_plan import legend, show_plot, words_on
from tests.ui.user import LEFT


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
