"""The plots of an accelerated test, and its report."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from matplotlib.figure import Figure

from tests.plotting.test_layout import Drawn, rendered
from tests.reports.printed import document_of
from tests.stress_samples import accelerated, accelerated_text, finished, true_eta
from workbench.plotting.observed import draw_explore, draw_ks
from workbench.plotting.paper import PaperPlot, draw_paper
from workbench.plotting.stress.axis import stress_scale
from workbench.plotting.stress.life import draw_life_stress
from workbench.plotting.stress.residuals import draw_residuals
from workbench.plotting.toolkit.plot_axes import panels
from workbench.plotting.toolkit.theme import LIGHT
from workbench.reports.composition import leaves
from workbench.reports.document import Formula, Plot, Text
from workbench.reports.table import Table
from workbench.stats.models.life_stress import LAWS, Stress

TEXTS = {
    "levels": accelerated_text(),
    "two stresses": accelerated_text((80, 100, 120, 140), volts=(10, 20)),
    "spoilt": accelerated_text((80, 100, 120, 140, 160), spoilt=160),
    "many levels": accelerated_text(range(80, 150, 2), units=3),
}
draw_life = partial(draw_life_stress, place=0)


@pytest.mark.parametrize("name", TEXTS)
def test_nothing_collides(name, monkeypatch):
    analysis = finished(accelerated(TEXTS[name], show_own_lines=True))
    for draw in (draw_paper, draw_life, draw_residuals):
        with monkeypatch.context() as patch:
            drawn = Drawn(patch)
            figure = rendered(draw, analysis, (7.5, 4.5))
        assert drawn.legends and not drawn.faults(figure)


def test_the_b_lines_follow_the_law_between_whole_degrees():
    analysis = finished(accelerated(held={"beta": 2.0}))
    axes = draw_life(Figure(), analysis, LIGHT).axes
    x, y = next(line for line in axes.lines if line.get_label() == "B50").get_data()
    celsius = np.array([axes.sides[0].scale.value(each) for each in x])
    ratio = np.exp(y) / (true_eta(celsius) * np.log(2) ** 0.5)
    assert ratio == pytest.approx(ratio[0], rel=1e-3) and ratio[0] == pytest.approx(1, abs=0.1)


def test_with_two_stresses_the_ages_are_moved_to_the_others_use_level():
    axes = draw_life(Figure(), finished(accelerated(TEXTS["two stresses"])), LIGHT).axes
    at_10, at_20 = (next(line for line in axes.lines if line.get_label() == f"part {n}") for n in (1, 2))
    first = accelerated(TEXTS["two stresses"]).sheet.time[0]
    assert at_10.get_ydata() == pytest.approx(at_20.get_ydata(), abs=1e-3)
    assert np.exp(at_10.get_ydata()[0]) == pytest.approx(first * (10 / 5) ** 2, rel=1e-3)


@pytest.mark.parametrize(("unit", "ends"), [("°C", (-200, 900)), ("K", (4, 20)), ("°F", (100, 101))])
def test_a_temperature_axis_has_its_numbers_where_they_belong(unit, ends):
    scale = stress_scale(Stress("oven", LAWS["arrhenius"], unit))
    rulings = scale.rulings(*map(scale.position, ends), 400)
    assert len(rulings.labels) > 2 and (np.diff(rulings.coarse) > 0).all()
    assert [scale.value(x) for x in rulings.coarse] == pytest.approx(list(map(float, rulings.labels)), abs=1e-6)


def test_equivalent_ages_are_never_called_times():
    many, few = finished(accelerated(TEXTS["many levels"])), finished(accelerated())
    for draw, analysis in ((draw_paper, many), (draw_ks, few), (draw_explore, few)):
        draw(figure := Figure(), analysis, LIGHT)
        assert {axes.sides[0].usual_title for axes in panels(figure)} == {"Equivalent age at 50 °C (hours)"}
    plot, sheet = PaperPlot(Figure(), few, LIGHT), few.dataset.sheet
    assert plot.axes.sides[0].usual_title == "Time (hours)" and set(plot.time) < set(sheet.time)


def test_an_excluded_row_among_many_levels_stands_at_its_equivalent_age():
    dataset = accelerated(TEXTS["many levels"])
    plot = PaperPlot(
        Figure(), finished(replace(dataset, sheet=dataset.sheet.with_excluded(np.array([0]), True))), LIGHT
    )
    assert np.exp(plot.excluded_x) == pytest.approx(dataset.sheet.time[0] * true_eta(50) / true_eta(80), rel=0.1)


def test_the_levels_are_drawn_while_the_model_is_refused():
    analysis = finished(accelerated(model="summation"))
    assert analysis.problem and np.bincount(PaperPlot(Figure(), analysis, LIGHT).owner).tolist() == [7, 7, 7]


def test_the_report_states_the_use_level_and_the_law():
    document = document_of(finished(accelerated(TEXTS["two stresses"])), only=("findings", "stress", "ks", "data"))
    first = " ".join(block.text for block in leaves(document.summary) if isinstance(block, Text))
    assert "Key results at 50 °C; volts = 5" in first and "the activation energy is 0.7 eV (bounds" in first
    section = dict(document.sections)["Life against stress"]
    assert sum(isinstance(block, Plot) for block in section) == 3
    assert r"· \ln S_{2}" in next(block for block in section if isinstance(block, Formula)).terms[2]
    ks, data = (next(block for block in blocks if isinstance(block, Table)) for _, blocks in document.appendices)
    assert ks.headers[0].startswith("Equivalent age at") and "celsius (°C)" in data.headers


@pytest.mark.parametrize(
    ("name", "unit", "title"),
    [
        ("Temp (C)", "°C", "Temp (C)"),
        ("Oven [F]", "°F", "Oven [F]"),
        ("Chamber", "°C", "Chamber (°C)"),
        ("Temp (F)", "°C", "Temp (F) (°C)"),
    ],
)
def test_a_title_does_not_repeat_the_unit_in_the_header(name, unit, title):
    assert Stress(name, LAWS["arrhenius"], unit).title == title
