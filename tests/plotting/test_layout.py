"""By default nothing on a plot collides. The extents are those that matplotlib reports as it draws."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from tests.samples import analysis_of, censored_weibull, example
from workbench.analysis.alternatives import MODES, RANKING
from workbench.analysis.comparison import compare
from workbench.analysis.pipeline import finish
from workbench.analysis.system import system_of
from workbench.analysis.uncertainty import BAND
from workbench.plotting.comparison import comparison_picture, contour_picture
from workbench.plotting.costs import burn_in_cost_picture, replacement_cost_picture
from workbench.plotting.curves import draw_curve
from workbench.plotting.observed import draw_explore, draw_ks
from workbench.plotting.paper import draw_paper
from workbench.plotting.pictures import Picture
from workbench.plotting.ranking import draw_ranking
from workbench.plotting.replots import draw_replots
from workbench.plotting.system import system_picture
from workbench.plotting.toolkit.frame import linear_x, linear_y, log_x, log_y
from workbench.plotting.toolkit.legend import NO_ROOM
from workbench.plotting.toolkit.plot_axes import panels
from workbench.plotting.toolkit.theme import LIGHT
from workbench.project.plot_edits import Look
from workbench.project.project import Part, Project, System
from workbench.project.questions import Questions
from workbench.stats.models.papers import PAPERS


class Drawn:
    """Records every text, legend, marker and curve that reaches the canvas."""

    def __init__(self, monkeypatch):
        self.texts, self.legends, self.lines, self._in_legend = [], [], [], False
        draw_text, draw_legend, draw_line = Text.draw, Legend.draw, Line2D.draw

        def text(artist, renderer):
            draw_text(artist, renderer)
            if artist.get_visible() and artist.get_text() and not self._in_legend:
                self.texts.append((artist.get_text(), artist.get_window_extent(renderer).padded(-0.5)))

        def legend(artist, renderer):
            self._in_legend = True
            draw_legend(artist, renderer)
            self._in_legend = False
            self.legends.append(("the legend", artist.get_window_extent(renderer)))

        def line(artist, renderer):
            draw_line(artist, renderer)
            if artist.get_visible() and artist.axes and not self._in_legend:
                self.lines.append(artist)

        for kind, recorder in ((Text, text), (Legend, legend), (Line2D, line)):
            monkeypatch.setattr(kind, "draw", recorder)

    def faults(self, figure):
        boxes = self.texts + self.legends
        found = [
            f"“{a}” meets “{b}”" for (a, one), (b, other) in itertools.combinations(boxes, 2) if one.overlaps(other)
        ]
        found += [f"“{words}” is cut off" for words, box in boxes if figure.bbox.count_contains(box.corners()) != 4]
        for line in self.lines:
            path, frame = line.get_transform().transform_path(line.get_path()), line.axes.bbox
            is_curve = line.get_linestyle() != "None" and line.get_transform() is line.axes.transData
            for words, box in boxes:
                if not (inside := Bbox.intersection(box, frame)):
                    continue
                radius = line.get_markersize() * figure.dpi / 72 / 2
                if line.get_marker() != "None" and line.get_markevery() is None:
                    points = path.vertices[[frame.contains(*vertex) for vertex in path.vertices]]
                    if inside.padded(radius).count_contains(points):
                        found.append(f"“{words}” covers a point of {line.get_label()}")
                if words == "the legend" and is_curve and path.intersects_bbox(inside, filled=False):
                    found.append(f"the legend covers {line.get_label()}")
        return found


def rendered(draw, analysis, size, dpi=96, theme=LIGHT):
    canvas = FigureCanvasAgg(Figure(figsize=size, dpi=dpi))
    draw(canvas.figure, analysis, theme)
    canvas.draw()
    return canvas.figure


def draw_rate(figure, analysis, theme):
    draw_curve(figure, analysis, theme, "hazard")


def draw_mission(figure, analysis, theme):
    """With a burn-in and a retirement age close together."""
    burn_in, retirement = analysis.model.quantile([0.3, 0.33]).tolist()
    settings = analysis.settings.with_questions(burn_in=burn_in, retirement=retirement, required=0.8)
    draw_curve(figure, analysis.revised(replace(analysis.dataset, settings=settings)), theme, "mission")


def random_analysis(random):
    """With B-lives and ages close together, as their labels then compete for room."""
    paper, name = (
        str(random.choice(["weibull"] * 12 + list(PAPERS))),
        random.choice(["", "", "magnetron", "diesel_engines"]),
    )
    if name:
        plain, make = example(name), lambda **changes: example(name, **changes)
    else:
        size, beta, eta = random.choice([8, 40, 400]), random.uniform(0.5, 6), 10 ** random.uniform(-7, 9)
        data = censored_weibull(size, random.integers(99), beta, eta)
        plain, make = analysis_of(data), lambda **changes: analysis_of(data, **changes)
    ages = plain.model.quantile(np.array([0.1, 0.11, random.uniform(0.2, 0.9)])).tolist()
    questions = Questions(tuple(ages[: random.integers(4)]), (10.0, 1.0, 50.0)[: random.integers(1, 4)])
    analysis = make(questions=questions, paper=paper, show_rank_bands=bool(random.random() < 0.3))
    return analysis if analysis.compound else finish(analysis, [MODES, BAND])


@pytest.mark.parametrize("seed", range(12))
def test_no_words_collide_or_cover_a_point_and_the_legend_covers_nothing(seed, monkeypatch):
    random = np.random.default_rng(seed)
    analysis = random_analysis(random)
    others = [draw_ks, draw_explore, draw_rate, draw_mission, *[draw_replots] * bool(analysis.segments)]
    for draw in (draw_paper, draw_paper, random.choice(others)):
        size, dpi = (random.uniform(4.5, 11), random.uniform(3.6, 7)), random.choice([96, 192])
        theme = LIGHT.with_look(Look(font_size=random.choice([9, 9, 11])))
        with monkeypatch.context() as patch:
            drawn = Drawn(patch)
            figure = rendered(draw, analysis, size, dpi, theme)
        assert len(drawn.texts) > 8 and not drawn.faults(figure), (draw.__name__, size)
        if draw is draw_paper:
            assert drawn.legends


@pytest.fixture(scope="module")
def other_pictures():
    costs = {"cost_failure": 5000, "cost_planned": 400, "cost_per_test_time": 0.5, "cost_per_test_loss": 100}
    bathtub = example("magnetron", questions=Questions(mission=100, burn_in=40, retirement=3000, **costs))
    plain = [analysis_of(censored_weibull(40, eta=eta), method="mle", bootstrap="off") for eta in (500, 700, 2000)]
    sets = [replace(each.dataset, key=key, name=f"Supplier {key}") for key, each in enumerate(plain, 1)]
    analyses = {dataset.key: each.revised(dataset) for dataset, each in zip(sets, plain, strict=True)}
    parts = (Part("Seal", source=1), Part("Motor", source=3), Part("Bearing", beta=0.7, eta=30_000))
    project = Project(tuple(sets), system=System(parts, target=150))
    comparison, ranked = compare(project, analyses), plain[0].run([RANKING])
    return {
        "compare": comparison_picture(comparison),
        "contours": contour_picture(comparison),
        "system": system_picture(system_of(project, analyses)),
        "burn-in": burn_in_cost_picture(bathtub),
        "replacement": replacement_cost_picture(bathtub),
        "tiles": Picture("ranking", lambda figure, theme: draw_ranking(figure, ranked, theme)),
    }


@pytest.mark.parametrize("name", ["compare", "contours", "system", "burn-in", "replacement", "tiles"])
def test_nothing_collides_on_the_studies_the_costs_or_the_tiles(other_pictures, name, monkeypatch):
    for size, dpi in (((4.8, 2.8), 192), ((8, 3.2), 96), ((8, 6), 96)):
        with monkeypatch.context() as patch:
            drawn = Drawn(patch)
            figure = rendered(lambda figure, _, theme: other_pictures[name].draw(figure, theme), None, size, dpi)
        assert len(drawn.texts) > 8 and not drawn.faults(figure), size


def test_a_legend_with_no_room_says_so(monkeypatch):
    drawn = Drawn(monkeypatch)
    figure = rendered(draw_paper, example("magnetron"), (3, 2.2))
    assert not drawn.legends and NO_ROOM in dict(drawn.texts)
    assert not [fault for fault in drawn.faults(figure) if NO_ROOM in fault]


def test_the_slope_scale_has_a_slope_of_one(monkeypatch):
    drawn = Drawn(monkeypatch)
    (axes,) = panels(rendered(draw_paper, analysis_of(censored_weibull(40, beta=3)), (8, 6)))
    assert "1" in [words for words, box in drawn.texts if axes.bbox.contains(*box.min)]


def test_the_number_at_the_end_of_an_axis_is_kept(monkeypatch):
    drawn = Drawn(monkeypatch)

    def draw(figure, analysis, theme):
        draw_paper(figure, analysis, theme)
        panels(figure)[0].show_span(0, (np.log(100), np.log(10_000)))

    figure = rendered(draw, analysis_of(censored_weibull(40, eta=2000)), (8, 6))
    assert "10,000" in dict(drawn.texts) and not drawn.faults(figure)


def test_b_lives_and_ages_at_one_place_all_show_their_values(monkeypatch):
    analysis = example("lecture_weibull_15", questions=Questions((46.0, 47.0), (10.0,)))
    drawn = Drawn(monkeypatch)
    figure = rendered(draw_paper, analysis, (8, 6))
    beta, eta = (analysis.model.parameters[name] for name in ("beta", "eta"))
    wanted = {f"B10 = {eta * (-np.log(0.9)) ** (1 / beta):.4g} hours", "slope β"}
    wanted |= {f"{100 * (1 - np.exp(-((age / eta) ** beta))):.3g}% by {age} hours" for age in (46, 47)}
    assert wanted <= {words for words, _ in drawn.texts} and not drawn.faults(figure)


def test_the_slope_scale_keeps_off_the_characteristic_line(monkeypatch):
    drawn = Drawn(monkeypatch)
    (axes,) = panels(rendered(draw_paper, example("diesel_engines"), (8, 6)))
    fan = Bbox.union(
        [
            box
            for _, box in drawn.texts
            if axes.bbox.contains(*box.min) and box.x1 < axes.bbox.x0 + 110 and box.height < 11
        ]
    )
    assert fan.height > 50 and not fan.containsy(axes.transData.transform((0, 0))[1])


def test_the_legend_goes_outside_only_when_there_is_no_clear_room():
    analysis = example("magnetron")
    for size, inside in (((8, 6), True), ((4.5, 3.2), False)):
        (axes,) = panels(rendered(draw_paper, analysis, size, 192))
        assert axes.clear_legend.is_shown and axes.bbox.overlaps(axes.clear_legend.get_window_extent()) == inside


def test_the_check_sees_a_legend_that_was_dragged_onto_the_points(monkeypatch):
    drawn, edits = Drawn(monkeypatch), replace(LIGHT.edits, legend="dragged", legend_at=(0.6, 0.6))
    figure = rendered(draw_paper, example("magnetron"), (8, 6), theme=replace(LIGHT, edits=edits))
    assert "the legend covers Model" in drawn.faults(figure)


@pytest.mark.parametrize("scale", [linear_x, linear_y, log_x, log_y])
def test_an_axis_has_one_number_format(scale):
    random = np.random.default_rng(1)
    for _ in range(200):
        low = 10 ** random.uniform(-12, 12)
        ends = [scale.position(end) for end in (low, low * (1 + 10 ** random.uniform(-2, 7)))]
        rulings = scale.rulings(*ends, 400)
        assert len({"e" in label for label in rulings.labels if label != "0"}) == 1, rulings.labels
        if scale in (linear_x, linear_y):
            decimals_and_exponents = {
                (len(label.partition("e")[0].partition(".")[2]), label.partition("e")[2])
                for label in rulings.labels
                if label != "0"
            }
            assert len(decimals_and_exponents) == 1, rulings.labels
        values = [float(label.replace(",", "")) for label in rulings.labels]
        assert values == pytest.approx(list(map(scale.value, rulings.coarse)), rel=1e-9)


def test_the_labels_of_two_close_uprights_go_on_their_outer_sides(monkeypatch):
    analysis, drawn = example("magnetron"), Drawn(monkeypatch)
    (axes,) = panels(rendered(draw_mission, analysis, (8, 5)))
    boxes = [box for words, box in drawn.texts if words.startswith("Your")]
    uprights = axes.transData.transform([(age, 0) for age in analysis.model.quantile([0.3, 0.33])])[:, 0]
    assert len(boxes) == 2 and not any(box.containsx(x) for box in boxes for x in uprights)
