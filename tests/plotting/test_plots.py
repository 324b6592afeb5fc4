import html
import io
import os
from dataclasses import replace

import numpy as np
import pypdf
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from pytest import approx

from tests.samples import analysis_of, censored_weibull, example
from workbench.analysis.alternatives import MODES
from workbench.analysis.analysis import analyse
from workbench.analysis.captions import caption
from workbench.analysis.pipeline import finish
from workbench.plotting.curves import draw_curve
from workbench.plotting.paper import PaperPlot
from workbench.plotting.toolkit.fonts import fallback_fonts
from workbench.plotting.toolkit.images import Size, image
from workbench.plotting.toolkit.legend import ClearLegend
from workbench.plotting.toolkit.theme import LIGHT
from workbench.plotting.toolkit.ticks import CHARACTER_WIDTH, percent_rulings, time_rulings
from workbench.project.data.sheet import Sheet
from workbench.project.project import DataSet
from workbench.project.questions import Questions
from workbench.scripting.pictures import PICTURES
from workbench.stats.data.life_data import LifeData
from workbench.stats.models.papers import PAPERS


def paper_image(analysis, kind, size=None):
    return image(lambda figure, theme: PaperPlot(figure, analysis, theme), kind, size)


def pdf_text(content):
    return " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)


@pytest.mark.parametrize("logarithmic", [True, False])
@pytest.mark.parametrize(
    ("low", "high"),
    [
        (1e-9, 1e12),
        (0.5, 4000),
        (1.3e-9, 1.6e-9),
        (2.0004e9, 2.003e9),
        (7, 45),
        (1e12, 1.0000012e12),
        (1.1, 9),
        (1.8, 9.9),
        (2080, 2360),
    ],
)
def test_time_labels_are_true_apart_and_several(logarithmic, low, high):
    place = np.log if logarithmic else np.asarray
    rulings = time_rulings(logarithmic, float(place(low)), float(place(high)), 500)
    assert len(rulings.labels) >= 3
    assert place([float(label.replace(",", "")) for label in rulings.labels]) == approx(
        rulings.coarse, rel=1e-11, abs=1e-11
    )
    widths = CHARACTER_WIDTH * np.array([len(label) for label in rulings.labels])
    assert (np.diff(rulings.coarse) * 500 / (place(high) - place(low)) > (widths[1:] + widths[:-1]) / 2).all()


@pytest.mark.parametrize("name", PAPERS)
@pytest.mark.parametrize("view", [(0.001, 0.999), (0.41, 0.43), (1e-9, 1e-5), (0.9991, 0.9993)])
def test_percent_labels_are_true_apart_and_several(name, view):
    paper = PAPERS[name]
    low, high = paper.y(view).tolist()
    rulings = percent_rulings(paper, low, high, 380)
    assert len(set(rulings.labels)) == len(rulings.labels) >= 3
    assert [float(label) / 100 for label in rulings.labels] == approx(paper.fraction(rulings.coarse), rel=2e-4)
    assert np.diff(np.sort(rulings.coarse)).min() * 380 / (high - low) >= 11


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("name", ["magnetron", "mortality"])
def test_every_point_is_in_view_and_none_is_under_the_legend(name, paper):
    canvas = FigureCanvasAgg(Figure(figsize=(8, 6)))
    plot = PaperPlot(canvas.figure, example(name, paper=paper), LIGHT)
    canvas.draw()
    points = plot.axes.transData.transform(np.column_stack((plot.x, plot.y)))
    assert plot.axes.bbox.padded(0.01).count_contains(points) == len(points) >= 20
    assert not plot.axes.findobj(ClearLegend)[0].get_window_extent().count_contains(points)


def test_the_legend_avoids_each_modes_points_too():
    canvas, analysis = FigureCanvasAgg(Figure(figsize=(5.6, 4.3))), example("diesel_engines").run([MODES])
    plot = PaperPlot(canvas.figure, analysis, LIGHT)
    canvas.draw()
    own = analysis.get(MODES)["B"][0].points
    points = plot.axes.transData.transform(np.column_stack((plot.paper.x(own.time), plot.paper.y(own.fraction))))
    assert not plot.axes.findobj(ClearLegend)[0].get_window_extent().count_contains(points)


def test_a_mark_absurdly_far_outside_the_view_leaves_the_plot_as_it_is():
    def picture(*ages):
        return paper_image(
            example("lecture_normal", questions=Questions(ages=ages), model="loglogistic", held={"sigma": 90}), "png"
        )

    assert picture(1e30) == picture()


def test_an_export_is_vector_text_that_states_method_ranks_and_counts():
    content = paper_image(example("magnetron"), "pdf")
    assert all(words in pdf_text(content) for words in ("Graphical method", "Benard ranks", "38 units, 38 failed"))
    assert not pypdf.PdfReader(io.BytesIO(content)).pages[0].images


@pytest.mark.parametrize("words", ["$5 or $6", r"$\frac{$", "<b>R&D</b>", "_first", "Größe é", "批次"])
def test_the_users_words_appear_as_typed(words):
    if words == "批次" and not fallback_fonts(words) and not os.environ.get("CI"):
        pytest.skip("no font on this machine has CJK letters")
    dataset = example("diesel_engines").dataset
    analysis = analyse(replace(dataset, name=words, unit=words))
    canvas = FigureCanvasAgg(Figure())
    PaperPlot(canvas.figure, analysis, LIGHT)
    canvas.draw()  # a missing letter would warn, and warnings are errors
    assert f"Time ({words})" in html.unescape(paper_image(analysis, "svg").decode())
    assert f"{words}: Weibull paper" in pdf_text(paper_image(analysis, "pdf"))


def test_a_large_plot_keeps_its_tails_and_its_pdf_stays_small():
    analysis = analysis_of(censored_weibull(300_000))
    plot = PaperPlot(Figure(), analysis, LIGHT)
    assert plot.time[:5].tolist() == analysis.sample.points.time[:5].tolist()
    assert plot.time[-1] == analysis.sample.points.time[-1]
    assert len(paper_image(analysis, "pdf", Size())) < 150_000


def test_labelled_failures_are_drawn_as_their_recorded_modes():
    data = LifeData.of([10, 20, 20, 35, 50, 60, 70, 90], modes=list("ABABBABA"))
    plot = PaperPlot(Figure(), analysis_of(data, model="competing", by_mode=True, method="mle"), LIGHT)
    drawn = {words[0]: np.exp(dots.get_xdata()).round().tolist() for dots, words in plot._layer.entries}
    assert drawn == {"A": [10, 20, 60, 90], "B": [20, 35, 50, 70]}


def test_an_excluded_point_stays_in_view_between_its_neighbours_and_is_counted():
    sheet = Sheet.of(LifeData.of([10, 20, 30, 40, 5000, 35], list("FFFFFS")))
    analysis = analyse(DataSet(sheet=replace(sheet, excluded=np.array([0, 1, 0, 0, 1, 1], bool))))
    plot = PaperPlot(Figure(), analysis, LIGHT)
    assert plot.excluded_rows.tolist() == [1, 4, 5] and np.exp(plot.excluded_x) == approx([20, 5000, 35])
    assert plot.y[0] < plot.excluded_y[0] < plot.y[1] and plot.y[-1] < plot.excluded_y[1]
    assert all(map(plot.axes.viewLim.contains, plot.excluded_x, plot.excluded_y))
    assert "3 excluded rows left out" in caption(analysis)


@pytest.mark.parametrize("kind", ["hazard", "density"])
def test_a_steeply_falling_rate_does_not_lie_flat_on_the_axis(kind):
    analysis = analysis_of(censored_weibull(300, beta=0.35), method="mle")
    axes = draw_curve(Figure(), analysis, LIGHT, kind).axes
    x, y = next(line for line in axes.lines if line.get_label() == "Model").get_data()
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    assert np.interp(left + 0.02 * (right - left), x, y) > bottom + 0.05 * (top - bottom)


@pytest.mark.parametrize("kind", ["hazard", "reliability", "density", "mission"])
def test_a_scripted_curve_has_its_band(kind):
    figure = Figure()
    PICTURES[kind](finish(example("ten_machines", model="weibull", method="mle", bootstrap="off"))).draw(figure, LIGHT)
    assert [line.get_label() for line in figure.axes[0].lines].count("Bounds") == 2
