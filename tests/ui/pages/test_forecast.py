"""The Forecast tab, through the mouse and the keyboard."""

from dataclasses import replace

import pytest
from PySide6.QtTest import QTest

from tests.analysis.test_forecast import chart_of
from tests.ui.test_nothing_clipped import ROOM, faults
from tests.ui.user import LEFT
from workbench.analysis.forecast.expected import FORECAST
from workbench.plotting.toolkit.legend import ClearLegend
from workbench.project.project import DataSet, Project
from workbench.reports.composition import compose
from workbench.reports.sections import SECTIONS
from workbench.reports.writers.html import as_html
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.spec import FitSpec


@pytest.fixture(autouse=True)
def short_ranking(monkeypatch):
    forms = [FitSpec(name, MLE) for name in ("weibull", "lognormal")]
    monkeypatch.setattr("workbench.analysis.alternatives.all_forms", lambda *_: forms)


def show(user, place):
    QTest.mouseClick(user.page.views, LEFT, pos=user.page.views.tabRect(place).center())
    user.draw()


def legend(tab):
    return [text.get_text().partition(":")[0] for text in tab.canvas.figure.findobj(ClearLegend)[0].get_texts()]


def test_the_example_is_edited_undone_and_saved(user):
    user.open_example("pump_fleet")
    tab = user.page
    assert tab.key == "forecast" and "next 360 days, to 2026-06-25" in tab.headline.text()
    user.settle()
    assert legend(tab) == ["So far", "Forecast", "90% prediction bounds", "Lognormal"]
    before = tab.headline.text(), tab.answer.text()
    user.fill(tab.fields["periods"], "3\t1000\t20; 40")
    assert "under warranty in the next 90 days" in tab.headline.text() and "100 units" in tab.footnote.text()
    for view in (1, 2):
        show(user, view)
    user.settle()
    assert [row[:2] for row in tab.table.table.texts()][-1] == ["2025-09-28", "40"] and "Spares" in tab.answer.text()
    show(user, 3)
    assert tab.table.table.rows[0][0].startswith("P-")
    edited, path = user.session.project.dataset, user.save_as("pumps.ppw")
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    user.settle()
    assert (tab.headline.text(), tab.answer.text()) == before
    user.press("Ctrl+Y", "Ctrl+Y", "Ctrl+Y")
    user.open(path)
    assert user.session.dataset == edited and user.page is tab


def test_the_tab_comes_with_working_units_and_refuses_nonsense(user):
    user.paste("months\tstate\tcount\n3\tF\t2\n5\tF\t3\n9\tF\t4\n")
    assert "forecast" not in user.page_keys()
    user.session.edit_settings("Quick", user.session.settings.with_fit(resamples=39))
    user.click_cell(user.grid, 2, 1)
    user.type("S\n")
    tab = user.go_to("forecast")
    assert user.analysis.get(FORECAST) and not user.session.settings.forecast.is_asked
    for key, text, told in (("periods", "5000", "1 to 1,200"), ("as_of", "soon", "2025-06-30")):
        user.fill(tab.fields[key], text)
        assert told in user.banner
    user.fill(tab.fields["as_of"], "2025-01-31")
    assert "to May 2025" in tab.headline.text()
    user.click_cell(user.grid, 2, 1)
    user.type("F\n")
    user.draw()
    assert user.page is tab and "no working units" in tab.canvas.figure.artists[0].get_text()
    assert not tab.headline.isVisible()


def test_a_charts_back_test(user):
    dataset = DataSet.new(unit="months").with_chart(chart_of(surge=3))
    user.session.open(Project((replace(dataset, settings=dataset.settings.with_fit(resamples=39)),)))
    tab = user.go_to("forecast")
    user.fill(tab.fields["hidden"], "2")
    show(user, 4)
    user.settle()
    assert "597 came: outside" in tab.verdict.text() and "back-test missed" in tab.cautions.text()
    assert legend(tab) == ["Returned", "Forecast", "90% prediction bounds"]
    user.window.resize(ROOM)
    for view in range(5):
        tab.views.setCurrentIndex(view)
        assert not faults(user, view)
    user.open_example("pump_fleet")
    assert tab.picture().key == "forecast" and not tab.fields["hidden"].isVisible()


def test_the_report_has_the_section_once_it_is_ticked(user):
    user.paste("time\tstate\tcount\n3\tF\t2\n5\tF\t3\n9\tS\t40\n")
    user.session.edit_settings("Quick", user.session.settings.with_fit(resamples=39))
    project, others = user.session.project, tuple(each.key for each in SECTIONS if each.key != "forecast")
    user.session.open(replace(project, report=replace(project.report, left_out=others)))
    assert not compose(user.session.project, {}).sections

    def tick(dialog):
        assert not dialog.sections["forecast"].isChecked()
        user.click(dialog.sections["forecast"])
        dialog.reject()

    with user.answering(tick):
        user.press("Ctrl+P")
    page = as_html(compose(user.session.project, {})).decode()
    assert "in the next 4 hours" in page and "90% prediction bounds" in page and "still in service" in page
