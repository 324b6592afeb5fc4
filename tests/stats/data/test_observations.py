"""The likelihood's definition against SciPy, and both fast paths against the definition."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.benchmarks.truths import MODELS, entered_late
from tests.samples import every_kind_of_row
from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import LifeData
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.location_scale_likelihood import LocationScaleLikelihood
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.mixtures.likelihood import evaluate
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.refinement import refine
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.optimizer import Derivatives, Optimum, maximize_pair
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import FAMILIES, LocationScale, weibull
from workbench.stats.models.structures import COMBINED, COMPETING, DEFECTIVE, SUMMATION
from workbench.stats.nonparametric.late_entry import at_risk_at

LOGNORMAL, LOGLOGISTIC = FAMILIES["lognormal"], FAMILIES["loglogistic"]
PARTS = (LocationScale(LOGNORMAL, 3.0, 0.7), weibull(2.5, 55), LocationScale(LOGLOGISTIC, 4.0, 0.4))
TWINS = (stats.lognorm(0.7, scale=np.exp(3)), stats.weibull_min(2.5, scale=55), stats.fisk(2.5, scale=np.exp(4)))
MIXED = [
    Compound(SUMMATION, (0.2, 0.5, 0.3), PARTS),
    Compound(COMPETING, (1.0,), PARTS),
    Compound(COMBINED, (0.3, 0.7), PARTS),
    Compound(DEFECTIVE, (0.6, 0.4), PARTS[:1]),
]
LATE = replace(every_kind_of_row(), entry=np.array([np.nan, 0, 10, 30, 10, 45, 25, 20, 5, 35, 12]))
WITH_AND_WITHOUT_ENTRY = pytest.mark.parametrize("data", [every_kind_of_row(), LATE], ids=["from new", "late"])


def scipy_reliability(model, time):
    groups = zip(model.weights, model.groups, strict=True)
    return sum(weight * np.prod([TWINS[part].sf(time) for part in group], axis=0) for weight, group in groups)


@pytest.mark.parametrize("model", MIXED, ids=lambda model: model.name)
def test_parts_of_other_families_get_their_own_density(model):
    time = np.array([2.0, 15, 40, 90])
    slope = (scipy_reliability(model, time - 1e-4) - scipy_reliability(model, time + 1e-4)) / 2e-4
    assert model.density(time) == approx(slope, rel=1e-6)


def test_a_part_on_a_linear_axis_gets_its_own_density_quantiles_and_mean():
    normal = stats.norm(5, 4)
    model = Compound(SUMMATION, (0.4, 0.6), (LocationScale(FAMILIES["normal"], 5, 4), PARTS[1]))
    time = np.array([-3.0, 4, 50])
    assert model.density(time) == approx(0.4 * normal.pdf(time) + 0.6 * TWINS[1].pdf(time))
    assert model.quantile(0.4 * normal.cdf(time) + 0.6 * TWINS[1].cdf(time)) == approx(time)
    assert model.mean() == approx(0.4 * 5 + 0.6 * TWINS[1].mean())
    rivals = Compound(COMPETING, (1.0,), model.parts)
    grid = np.linspace(-40, 60, 200_001)
    assert rivals.mean() == approx(-40 + np.trapezoid(normal.sf(grid) * TWINS[1].sf(grid), grid), rel=1e-6)


def test_late_entry_divides_each_term_by_the_reliability_at_entry():
    life = TWINS[1]
    exact = life.logpdf([14, 22, 31, 38, 47, 60]) - life.logsf([0, 0, 10, 30, 10, 45])
    suspended = life.logsf(52) - life.logsf(20)  # the one at 25 left as it entered
    intervals = np.log((life.sf([5, 35, 40]) - life.sf([20, 45, 70])) / life.sf([5, 35, 12]))
    expected = exact @ [1, 2, 1, 1, 3, 1] + 4 * suspended + intervals @ [2, 3, 1]
    assert Observations.of(LATE).log_likelihood(PARTS[1]) == approx(expected)


def test_condensed_data_keep_the_likelihood_and_never_have_a_negative_risk_set():
    truth = MODELS["Two overlapping"]
    whole = StackedData.of(Observations.of(entered_late(truth, 5000, "old fleet", 1)))
    rough = whole.condensed(96).observations
    assert rough.exact.size + rough.suspended.size + rough.entry.size < 500
    assert rough.log_likelihood(truth) == approx(whole.observations.log_likelihood(truth), abs=0.5)
    assert at_risk_at(rough, np.geomspace(1, 2000, 5000)).min() > -1e-6
    space = ParameterSpace.of(FitSpec("summation"), truth.families, whole)
    in_blocks = evaluate(space, whole, space.point_of(truth)[None]).loglik[0]
    assert in_blocks == approx(whole.observations.log_likelihood(truth))


@WITH_AND_WITHOUT_ENTRY
@pytest.mark.parametrize("model", MIXED, ids=lambda model: model.name)
def test_the_compound_fast_path_follows_the_definition_for_any_family(model, data):
    stacked = StackedData.of(Observations.of(data))
    space = ParameterSpace.of(FitSpec(model.name), model.families, stacked)
    point, moves = space.point_of(model), 1e-6 * np.eye(len(space.names))
    here, up, down = (evaluate(space, stacked, points) for points in (point[None], point + moves, point - moves))
    assert here.loglik[0] == approx(stacked.observations.log_likelihood(model))
    assert here.gradient[0] == approx((up.loglik - down.loglik) / 2e-6, rel=1e-5, abs=1e-6)
    assert here.hessian[0] == approx((up.gradient - down.gradient) / 2e-6, rel=1e-5, abs=1e-6)


def test_refining_keeps_each_parts_family():
    random = np.random.default_rng(4)
    times = np.append(random.lognormal(1, 0.6, 1500), 55 * random.weibull(2.5, 3500))
    observations = Observations.of(LifeData.of(times))
    start = Compound(SUMMATION, (0.5, 0.5), (LocationScale(LOGNORMAL, 1.5, 1), weibull(2, 40)))
    found = refine(observations, start, FitSpec("summation", MLE)).model.parameters
    truth = {"weight1": 0.3, "mu1": 1, "sigma1": 0.6, "weight2": 0.7, "beta2": 2.5, "eta2": 55}
    assert found == approx(truth, rel=0.06)
    with pytest.raises(WorkbenchError, match="cannot be of the family “ntic”"):
        bounded = LocationScale(FAMILIES["ntic"], 3, 2)
        refine(observations, replace(start, parts=(bounded, start.parts[1])), FitSpec("summation", MLE))


@pytest.mark.parametrize("name", ["weibull", "lognormal", "loglogistic", "normal", "lev"])
@WITH_AND_WITHOUT_ENTRY
def test_the_single_fast_path_follows_the_definition(name, data):
    observations = Observations.of(data)
    likelihood = LocationScaleLikelihood(observations, FAMILIES[name])
    assert likelihood.value(0.3, 0.9).loglik == approx(observations.log_likelihood(likelihood.model(0.3, 0.9)))


def test_the_optimiser_finds_a_maximum_from_where_the_objective_is_not_concave():
    def bell(a, b):
        x, y = a - 1, b - 2
        f = 10 * math.exp(-(x * x + y * y) / 2)
        return Derivatives(f, -x * f, -y * f, (x * x - 1) * f, x * y * f, (y * y - 1) * f)

    assert not bell(3, 4).is_concave
    assert maximize_pair(bell, Optimum(3, 4, bell(3, 4)), (True, True), 10)[:2] == approx((1, 2), abs=1e-5)
    assert maximize_pair(bell, Optimum(3, 4, bell(3, 4)), (True, False), 10)[:2] == approx((1, 4), abs=1e-5)
