"""A drag refits many points through a few of them, says so, and is exact on release."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.stats import linregress

from tests.samples import analysis_of, censored_weibull
from workbench.analysis.preview import Preview, is_approximate
from workbench.plotting.toolkit.paper_axes import placed
from workbench.project.project import Project
from workbench.stats.data.life_data import LifeData
from workbench.stats.models.papers import PAPERS

TIMES = np.sort(500 * np.random.default_rng(1).weibull(1.5, 60_000))
SEGMENTED = {"model": "summation", "method": "rry", "cuts": (100,), "bounds": "none", "bootstrap": "off"}


def test_a_large_drag_is_called_approximate_and_its_release_is_exact(user):
    user.session.open(Project((analysis_of(LifeData.of(TIMES), **SEGMENTED).dataset,)))
    user.settle()
    answer, end = user.panel.answer, user.spot(300, 0.97)
    user.drag(user.grip("Cut 1", "upright"), end, release=False)
    assert answer.life.text().startswith("≈ ") and "Approximate" in answer.basis.text()
    assert "approximate" in user.panel.verdict.text()
    user.release(end)
    user.settle()
    assert "≈" not in answer.life.text() and "pproximate" not in answer.basis.text() + user.panel.verdict.text()
    (cut,) = user.analysis.cuts
    early = TIMES[cut >= TIMES]
    failed = (np.arange(early.size) + 0.7) / (early.size + 0.4)
    assert cut == approx(300, rel=0.03)
    assert user.analysis.model.parameters["beta1"] == approx(
        linregress(np.log(early), np.log(-np.log1p(-failed))).slope, rel=1e-9
    )


@pytest.mark.parametrize(
    "data",
    [LifeData.of(TIMES), LifeData.of(np.ceil(TIMES)), censored_weibull(90_000)],
    ids=["plain", "tied", "censored"],
)
@pytest.mark.parametrize("cut", [3, 250.5, 1100])
def test_the_preview_is_near_the_exact_fit(data, cut):
    exact = analysis_of(data, **SEGMENTED | {"cuts": (cut,)})
    start = analysis_of(data, **SEGMENTED)
    preview = Preview(start).of(replace(start.dataset, settings=exact.settings))
    assert is_approximate(preview) and not is_approximate(exact)
    assert preview.model.parameters == approx(exact.model.parameters, rel=0.02)
    assert preview.result.ks[0] == approx(exact.result.ks[0], abs=0.002)


def test_a_drag_that_needs_no_refit_stays_exact():
    start = analysis_of(LifeData.of(TIMES), **SEGMENTED)
    asked = replace(start.settings, questions=replace(start.settings.questions, ages=(50,)))
    assert Preview(start).of(replace(start.dataset, settings=asked)).result is start.result


@pytest.mark.parametrize("paper", PAPERS.values(), ids=list(PAPERS))
def test_each_of_many_points_has_a_marker_within_a_pixel_or_two(paper):
    points = analysis_of(LifeData.of(TIMES)).sample.points
    time, x, y = placed(paper, points)
    every_x, every_y, following = paper.x(points.time), paper.y(points.fraction), np.searchsorted(time, points.time)
    apart = [
        np.abs(x[near] - every_x) / np.ptp(x) + np.abs(y[near] - every_y) / np.ptp(y)
        for near in (following, np.maximum(following - 1, 0))
    ]
    assert time.size <= 801 and np.minimum(*apart).max() < 3 / 1000
