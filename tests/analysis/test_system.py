"""A series system's B-life and mean life, against identities and SciPy's integration."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from tests.analysis.test_findings import Curves, analysed
from tests.samples import analysis_of
from workbench.analysis.system import system_of
from workbench.examples import open_example
from workbench.project.project import Part, Project, System
from workbench.reports.studies.system import system_cautions, system_figures, system_verdict
from workbench.stats.data.life_data import LifeData
from workbench.stats.models.families import FAMILIES, LocationScale
from workbench.stats.models.series import Series


def result_of(*parts, source=None, **system):
    return system_of(Project(system=System(parts, **system)), {1: source} if source else {})


def test_exponential_rates_add():
    result, rate = result_of(Part(eta=1000, quantity=3), Part(eta=250), percent=5), 3 / 1000 + 1 / 250
    assert (result.b_life, result.mean) == approx((-math.log(0.95) / rate, 1 / rate), rel=1e-9)


@pytest.mark.parametrize("beta", [0.1, 0.6, 3, 40])
@pytest.mark.parametrize("quantity", [1, 10**6])
def test_like_weibulls_make_a_weibull(beta, quantity):
    result, life = (
        result_of(Part(beta=beta, quantity=quantity)),
        stats.weibull_min(beta, 0, 1000 / quantity ** (1 / beta)),
    )
    assert (result.b_life, result.mean) == approx((life.ppf(0.1), life.mean()), rel=1e-6, abs=0)


def test_the_six_part_system():
    project = open_example("series_system")
    lives = [stats.weibull_min(part.beta, part.gamma, part.eta) for part in project.system.parts]

    def surviving(time):
        return math.prod(life.sf(time) for life in lives)

    result = system_of(project, {})
    assert result.b_life == approx(optimize.brentq(lambda time: surviving(time) - 0.9, 1, 1e5))
    assert result.mean == approx(integrate.quad(surviving, 0, 1e5, points=[100, 200])[0], rel=1e-6)


@pytest.mark.parametrize("model", ["lognormal", "normal", "lev", "summation", "competing", "defective"])
def test_a_fitted_part_beside_a_typed_one(model):
    source = analysed(model, "mle", 0, "two")
    curves, typed = Curves(source.model), stats.weibull_min(2, scale=80)

    def surviving(time):
        return curves.reliability(time) ** 2 * typed.sf(time)

    result = result_of(Part(source=1, quantity=2), Part(beta=2, eta=80), source=source, percent=60)
    with np.errstate(over="ignore"):
        early = integrate.quad(lambda time: 1 - surviving(time), -1000, 0, points=[-50])[0]
    assert surviving(result.b_life) == approx(0.4)
    assert result.mean == approx(integrate.quad(surviving, 0, 1000, points=[1, 50])[0] - early, rel=1e-5)


@pytest.mark.parametrize("sigma", [0.5, 0.97, 1, 1.5])
def test_a_heavy_tail_has_a_mean_only_if_it_falls_faster_than_one_over_t(sigma):
    part = LocationScale(FAMILIES["loglogistic"], math.log(100), sigma)
    expected = stats.fisk(1 / sigma, scale=100).mean() if sigma < 1 else math.inf
    assert Series((part,), (1,)).mean() == approx(expected, rel=1e-6)
    assert Series((part,), (2,)).mean() == approx(100 * math.gamma(1 + sigma) * math.gamma(2 - sigma), rel=1e-6)


def test_lives_that_do_not_exist_are_explained():
    result = result_of(Part(source=1), source=analysed("defective", "mle", 0, "two"), percent=50)
    assert [value for _, value in system_figures(result)[1:]] == ["none", "none"]
    assert "no B50 life: only" in system_verdict(result) and "some systems never fail" in system_verdict(result)
    wide = analysis_of(LifeData.of([1, 2, 3, 50, 300]), model="normal")
    assert "before time 0" in system_verdict(result_of(Part(source=1), source=wide))


def test_a_bound_and_an_extrapolation_are_named():
    bound = analysis_of(LifeData.of([60], ["S"], [30]), method="weibayes", held={"beta": 2.0})
    said = " ".join(system_cautions(result_of(Part("Pump", source=1), source=bound)))
    assert "Weibayes lower bound stands for Pump" in said and "far beyond the data of Pump" in said
