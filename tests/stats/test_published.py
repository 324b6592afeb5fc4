"""Figures printed in the thesis, the bulletins and the lecture."""

import numpy as np
import pytest
from pytest import approx

from tests.samples import example
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.graphical.drawn_lines import PointSorter
from workbench.stats.models.papers import PAPERS
from workbench.stats.nonparametric.descriptive import describe, histogram
from workbench.stats.nonparametric.ranks import exact_rank, johnson_rank
from workbench.stats.nonparametric.sample import Sample


@pytest.mark.parametrize(
    ("name", "sizes", "d", "at", "age", "reliability"),
    [
        ("magnetron", [10, 25, 3], 0.070, 165, 28, 0.767),
        ("klystron", [37, 37, 18], 0.063, 2400, 4800, 0.282),
        ("mortality", [19, 76, 905], 0.007, 40, 30, 0.946),
    ],
)
def test_the_thesis_models(name, sizes, d, at, age, reliability):
    analysis = example(name, published=True)
    assert [segment.size for segment in analysis.segments] == sizes
    assert analysis.result.ks == (approx(d, abs=6e-4), at)
    assert analysis.model.reliability(age) == approx(reliability, abs=1.5e-3)


@pytest.mark.parametrize("name", ["magnetron", "klystron", "mortality"])
def test_lines_from_first_point_to_last_give_the_published_split(name):
    analysis = example(name)
    sorter = PointSorter(analysis.sample.points, PAPERS["weibull"])
    assert sorter.cuts(sorter.chords(analysis.cuts)) == sorter.cuts(analysis.lines) == analysis.cuts


def test_the_weibull_that_the_thesis_compares_with():
    analysis = example("magnetron", model="weibull", held={"beta": 0.63, "eta": 520})
    assert analysis.result.ks == (approx(0.106, abs=1e-3), 15.5)


@pytest.mark.parametrize(
    ("name", "settings", "printed", "rel"),
    [
        ("lecture_exponential", {}, {"mttf": 54.6}, 1e-3),
        ("lecture_weibull_5", {}, {"beta": 2.01553, "eta": 84.88845}, 2e-5),
        ("lecture_weibull_15", {}, {"beta": 1.8027, "eta": 161.41}, 1e-4),
        ("lecture_normal", {}, {"mu": 79.445, "sigma": 8.0715}, 1e-4),
        ("diesel_engines", {"mode": "A", "ranks": "mean"}, {"beta": 0.4811, "eta": 3732.7}, 1e-3),
        ("ten_machines", {"model": "ntic"}, {"shape": 1.22, "limit": 10500}, 5e-3),
        ("ten_machines", {}, {"shape": 1.09, "limit": 10500, "phi": 0}, 5e-3),
    ],
)
def test_lines_on_paper(name, settings, printed, rel):
    assert example(name, **settings).model.parameters == approx(printed, rel=rel)


def test_the_lecture_statistics():
    sample = example("lecture_histogram").sample
    found = describe(sample)
    assert (found.quartiles[1], found.mean, found.deviation) == approx((300, 485.2, 469.8), abs=0.05)
    assert histogram(sample).share.size == 6


def test_the_motors_adjusted_ranks():
    times = [141, 391, 399, 410, 463, 465, 497, 501, 559, 563, 579, 580, 586, 616, 683, 707, 713, 742, 755, 764, 800]
    states = ["S" if time in (410, 501, 580, 742, 755, 800) else "F" for time in times]
    ranks = Sample(LifeData.of(times, states, [1] * 20 + [10])).points.rank
    assert ranks == approx(
        [1, 2, 3, 4.04, 5.07, 6.11, 7.19, 8.27, 9.36, 10.5, 11.64, 12.77, 13.91, 15.05, 16.38], abs=0.011
    )


def test_johnsons_rank_formula_and_its_error():
    assert (johnson_rank(7, 20, 0.55), exact_rank(7, 20, 0.55)) == approx((0.3418, 0.3411), abs=1e-4)
    for units, worst in ((20, 0.024), (100, 0.046)):
        order = np.arange(1, units + 1)
        assert np.abs(johnson_rank(order, units, 0.05) - exact_rank(order, units, 0.05)).max() == approx(
            worst, abs=1e-3
        )
