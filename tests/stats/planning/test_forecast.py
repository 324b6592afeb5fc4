import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.benchmarks.truths import MODELS
from workbench.errors import WorkbenchError
from workbench.stats.models.families import FAMILIES, weibull
from workbench.stats.planning.forecast import Fleet, Horizon, expected_failures, failure_chances
from workbench.stats.planning.prediction import PredictedCounts


def fleet_of(ages, counts):
    return Fleet(np.array(ages, float), np.array(counts, float))


def test_the_forecast_is_the_mean_of_units_followed_one_by_one():
    random, life, trials = np.random.default_rng(1), stats.weibull_min(1.7, scale=30), 40_000
    fleet, horizon = fleet_of([2, 11, 19, 25], [5, 3, 4, 6]), Horizon(3, 8, warranty=20, shipments=(4, 0, 2))
    starts = np.append(-np.repeat(fleet.ages, fleet.counts.astype(int)), np.repeat(np.arange(8) * 3, [4, 0] + [2] * 6))
    lives = life.isf(random.uniform(size=(trials, starts.size)) * life.sf(np.maximum(-starts, 0)))
    counts = (((starts + lives)[..., None] <= horizon.ends) & (lives <= 20)[..., None]).sum(axis=1)
    assert expected_failures(weibull(1.7, 30), fleet, horizon) == approx(counts.mean(axis=0), rel=0.015)
    predicted = PredictedCounts.of([weibull(1.7, 30)], fleet, horizon)
    for count in range(12):
        assert predicted.chance_of_at_most(np.full(8, count)) == approx((counts <= count).mean(axis=0), abs=0.01)


@pytest.mark.parametrize("units", [1, 7, 300, 20_000, 5e9])
@pytest.mark.parametrize("eta", [0.3, 1.5, 40, 1e7])
def test_one_cohort_under_a_known_model_has_binomial_bounds(units, eta):
    predicted = PredictedCounts.of([weibull(1, eta)], fleet_of([5], [units]), Horizon(1))
    for chance in (0.025, 0.05, 0.9, 0.95, 0.995):
        assert predicted.quantile(chance)[0] == approx(stats.binom.ppf(chance, units, -np.expm1(-1 / eta)), abs=0.01)


@pytest.mark.parametrize("seed", range(40))
def test_unlike_units_are_close_to_their_exact_convolution(seed):
    random = np.random.default_rng(seed)
    model, groups = weibull(random.choice([0.5, 2, 8]), 100), random.integers(2, 12)
    fleet = fleet_of(np.sort(random.uniform(0, 150, groups)), random.integers(1, random.choice([3, 30, 400]), groups))
    horizon, exact = Horizon(random.choice([1, 10, 60])), np.ones(1)
    for units, chance in zip(fleet.counts, failure_chances(model, fleet.ages, horizon.ends)[:, 0], strict=True):
        exact = np.convolve(exact, stats.binom.pmf(np.arange(units + 1), units, chance))
    predicted = PredictedCounts.of([model], fleet, horizon)
    for chance in (0.01, 0.05, 0.95, 0.99):
        count = np.searchsorted(np.cumsum(exact), chance)
        assert predicted.chance_of_at_most(np.array([count]))[0] == approx(np.cumsum(exact)[count], abs=0.01)


def test_the_distribution_is_the_average_over_the_models():
    etas = np.geomspace(20, 2000, 39)
    predicted = PredictedCounts.of([weibull(1, eta) for eta in etas], fleet_of([1], [900]), Horizon(1))
    exact = stats.binom.cdf(np.arange(901)[:, None], 900, -np.expm1(-1 / etas)).mean(axis=1)
    assert [predicted.quantile(chance)[0] for chance in (0.3, 0.95)] == np.searchsorted(exact, [0.3, 0.95]).tolist()
    with pytest.raises(WorkbenchError, match="takes at least 99"):
        predicted.quantile(0.99)


@pytest.mark.parametrize("model", [weibull(0.5, 300), weibull(9, 800), MODELS["Three apart"]])
def test_pooling_many_ages_changes_the_forecast_by_under_a_thousandth(model):
    fleet = fleet_of(np.sort(np.random.default_rng(2).uniform(0, 1000, 20_000)), np.ones(20_000))
    horizon = Horizon(2, 400, warranty=900)
    exact = failure_chances(model, fleet.ages, horizon.ends[[0, 30, -1]], 900).sum(axis=0)
    assert expected_failures(model, fleet, horizon)[[0, 30, -1]] == approx(exact, rel=1e-3)


def test_units_past_the_warranty_never_count_and_those_past_a_limit_fail_at_once():
    model, fleet = FAMILIES["ntic"].model({"shape": 2, "limit": 10}), fleet_of([12, 30], [3, 4])
    assert expected_failures(model, fleet, Horizon(1, 2, warranty=20)).tolist() == [3, 3]
    assert PredictedCounts.of([model], fleet, Horizon(1, 2, warranty=20)).quantile(0.05).tolist() == [3, 3]
    assert PredictedCounts.of([model], fleet, Horizon(1, 2, warranty=5)).quantile(0.95).tolist() == [0, 0]
