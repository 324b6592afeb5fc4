"""Every entry in the table of distributions, against SciPy or an identity."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from workbench.stats.models.compound import Compound
from workbench.stats.models.families import FAMILIES, weibull
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.series import Series
from workbench.stats.models.structures import COMBINED, COMPETING, DEFECTIVE, SUMMATION
from workbench.stats.models.universal import Universal

TWINS = {
    "weibull": ({"beta": 1.7, "eta": 40}, stats.weibull_min(1.7, scale=40)),
    "weibull3": ({"beta": 1.7, "eta": 40, "gamma": 5}, stats.weibull_min(1.7, 5, 40)),
    "exponential": ({"mttf": 40}, stats.expon(scale=40)),
    "normal": ({"mu": 40, "sigma": 7}, stats.norm(40, 7)),
    "lognormal": ({"mu": 3, "sigma": 0.6}, stats.lognorm(0.6, scale=np.exp(3))),
    "lognormal3": ({"mu": 3, "sigma": 0.6, "gamma": -2}, stats.lognorm(0.6, -2, np.exp(3))),
    "sev": ({"mu": 40, "sigma": 7}, stats.gumbel_l(40, 7)),
    "lev": ({"mu": 40, "sigma": 7}, stats.gumbel_r(40, 7)),
    "logistic": ({"mu": 40, "sigma": 7}, stats.logistic(40, 7)),
    "loglogistic": ({"mu": 3, "sigma": 0.25}, stats.fisk(4, scale=np.exp(3))),
    "frechet": ({"mu": 3, "sigma": 0.25}, stats.invweibull(4, scale=np.exp(3))),
    "ntic": ({"shape": 1.4, "limit": 90}, stats.powerlaw(1.4, scale=90)),
    "ntic3": ({"shape": 1.4, "limit": 90, "gamma": 10}, stats.powerlaw(1.4, 10, 80)),
    "ultimate": ({"shape": 0.8, "limit": 90}, None),
    "ultimate3": ({"shape": 0.8, "limit": 90, "gamma": 10}, None),
}
PARTS = (weibull(0.7, 5), weibull(1.2, 80, 3), weibull(6, 300))
MODELS = [
    *(FAMILIES[name].model(values) for name, (values, _) in TWINS.items()),
    Universal(1.6, 100, 20),
    Compound(SUMMATION, (0.2, 0.5, 0.3), PARTS),
    Compound(COMPETING, (1.0,), PARTS),
    Compound(COMBINED, (0.2, 0.8), PARTS),
    Series(PARTS[1:], (2, 1)),
]
FRACTIONS = np.array([1e-6, 0.01, 0.3, 0.632, 0.95, 0.9999])


def test_every_family_has_a_case_here():
    assert TWINS.keys() == FAMILIES.keys()


@pytest.mark.parametrize("name", [name for name, (_, twin) in TWINS.items() if twin])
def test_agrees_with_scipy(name):
    values, twin = TWINS[name]
    model, times = FAMILIES[name].model(values), twin.ppf(FRACTIONS)
    assert model.parameters == approx(values)
    assert model.quantile(FRACTIONS) == approx(times)
    assert model.density(times) == approx(twin.pdf(times))
    assert model.mean() == approx(twin.mean())


def test_the_ultimate_value_formula():
    times = np.array([12.0, 50, 90, 120])
    expected = np.minimum(np.exp(1 - (80 / (times - 10)) ** 0.8), 1)
    assert FAMILIES["ultimate3"].model(TWINS["ultimate3"][0]).fraction_failed(times) == approx(expected)


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_the_functions_of_a_model_belong_together(model):
    times = model.quantile(FRACTIONS)
    assert model.fraction_failed(times) == approx(FRACTIONS, rel=1e-6)
    assert integrate.quad(model.density, times[1], times[4], limit=200)[0] == approx(0.94, rel=1e-5)
    assert model.mean() == approx(integrate.quad(model.quantile, 0, 1, limit=200)[0], rel=1e-4)


@pytest.mark.parametrize("name", PAPERS)
def test_each_paper_straightens_its_distribution(name):
    paper, model = PAPERS[name], FAMILIES[name].model(TWINS[name][0])
    slopes = np.diff(paper.y(FRACTIONS)) / np.diff(paper.x(model.quantile(FRACTIONS)))
    assert slopes == approx(slopes[0])
    assert paper.fraction(paper.y(FRACTIONS)) == approx(FRACTIONS)


def test_the_universal_curve_starts_at_slope_one_and_follows_its_formula():
    model, k = Universal(1.6, 100, 20), np.exp(-((100 / 80) ** 1.6))
    assert model.weibull_slope(1e-3) == approx(1, abs=1e-4)
    assert model.fraction_failed(35) == approx((np.exp(-((65 / 80) ** 1.6)) - k) / (1 - k))


def test_an_interval_on_a_plateau_keeps_its_digits():
    model = Compound(DEFECTIVE, (0.3, 0.7), (weibull(2, 1),))
    assert model.log_interval(np.array([7.0]), np.array([8.0])) == approx(np.log(0.3 * (np.exp(-49) - np.exp(-64))))


def test_compound_models_follow_their_formulas():
    early, chance, wearout = (part.reliability(60) for part in PARTS)
    assert MODELS[-4].reliability(60) == approx(0.2 * early + 0.5 * chance + 0.3 * wearout)
    assert MODELS[-3].reliability(60) == approx(early * chance * wearout)
    assert MODELS[-2].reliability(60) == approx(0.2 * early + 0.8 * chance * wearout)
    defective = Compound(DEFECTIVE, (0.1, 0.9), PARTS[:1])
    assert defective.reliability(60) == approx(0.9 + 0.1 * early)
    assert defective.quantile(0.2) == defective.mean() == np.inf


@pytest.mark.parametrize("model", MODELS[-4:-1], ids=lambda model: model.name)
def test_shares_of_an_interval_are_the_integrals_of_the_parts_densities(model):
    caused = [integrate.quad(lambda t, i=i: np.exp(model.log_part_densities(t)[i]), 10, 250)[0] for i in range(3)]
    assert model.shares(np.array([10.0]), np.array([250.0]))[:, 0] == approx(np.divide(caused, sum(caused)), abs=2e-3)
