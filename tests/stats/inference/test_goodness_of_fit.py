import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.samples import analysis_of, censored_weibull, every_kind_of_row, example, fitted
from workbench.stats.data.life_data import INTERVAL, SUSPENDED, LifeData
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.bootstrap import bootstrap
from workbench.stats.inference.goodness_of_fit import anderson_darling, ks_distance
from workbench.stats.inference.kolmogorov import LEVELS, critical_value
from workbench.stats.inference.simulation import PartwiseSimulator, Simulator
from workbench.stats.models.families import weibull
from workbench.stats.nonparametric.sample import Sample


@pytest.mark.parametrize("units", [1, 2, 3, 5, 10, 38, 92, 1000, 2001, 50_000])
def test_the_critical_value_is_the_exact_quantile(units):
    assert [critical_value(units, alpha) for alpha in LEVELS] == approx(stats.kstwo.isf(LEVELS, units), rel=2e-5)


@pytest.mark.parametrize("size", [30, 20_000])
def test_d_agrees_with_scipy(size):
    times = 100 * np.random.default_rng(3).weibull(2, size)
    theirs = stats.kstest(times, stats.weibull_min(2.02, scale=100).cdf)
    assert ks_distance(Sample(LifeData.of(times)).steps, weibull(2.02, 100)) == approx(
        (theirs.statistic, theirs.statistic_location)
    )


def test_anderson_darling_of_complete_data_is_the_textbook_sum():
    times = np.sort(censored_weibull(30).time)
    u, odd = stats.weibull_min(1.5, scale=400).cdf(times), np.arange(1, 60, 2)
    expected = -30 - odd @ (np.log(u) + np.log1p(-u[::-1])) / 30
    assert anderson_darling(Sample(LifeData.of(times)), weibull(1.5, 400)) == approx(expected)


def test_the_table_gives_no_verdict_with_suspensions():
    assert analysis_of(censored_weibull(30)).ks_critical is None


def resample(data, model="weibull", count=199, held=None):
    spec = FitSpec(model, MLE, held or {})
    fit = fitted(data, model, held=spec.held)
    return bootstrap(Sample(data), fit, spec, count), ks_distance(Sample(data).steps, fit.model)[0]


def test_the_bootstrap_of_a_fixed_model_gives_kolmogorovs_p_value():
    found, d = resample(LifeData.of(censored_weibull(40).time), count=1999, held={"beta": 1.6, "eta": 400})
    assert found.p_value(d) == approx(stats.kstwo.sf(d, 40), abs=0.03)


def test_the_bootstrap_of_a_fitted_exponential_gives_lilliefors_critical_value():
    found, _ = resample(LifeData.of(censored_weibull(30).time), "exponential", 1499)
    assert np.quantile(found.distances, 0.95) == approx(0.192, abs=0.008)


def test_the_bootstrap_is_seeded():
    first, second = (resample(every_kind_of_row(), count=20)[0].distances for _ in range(2))
    assert first.tolist() == second.tolist()


def test_resamples_repeat_the_censoring_and_the_grouping():
    data = LifeData.of([10, 20, 30, 30], list("IIIS"), [20, 30, 25, 1e9], [0, 10, 20, 0])
    model, random = fitted(data).model, np.random.default_rng(0)
    draws = [Simulator(Sample(data), model).draw(random) for _ in range(200)]
    assert {draw.units for draw in draws} == {data.units}
    assert {t for draw in draws for t in draw.time[draw.state == INTERVAL]} == {10, 20, 30}
    assert {t for draw in draws for t in draw.time[draw.state == SUSPENDED]} == {30}
    assert np.mean([draw.failures for draw in draws]) == approx(75, abs=2)


def test_resamples_of_a_mixture_follow_it():
    analysis = example("magnetron")
    simulator, random = Simulator(analysis.sample, analysis.model), np.random.default_rng(0)
    times = np.concatenate([simulator.draw(random).time for _ in range(300)])
    assert stats.kstest(times, analysis.model.fraction_failed).pvalue > 0.01


def test_resamples_of_drawn_lines_keep_each_subpopulations_size():
    random = np.random.default_rng(1)
    analysis = analysis_of(
        LifeData.of(np.append(random.weibull(3, 12), 1000 * random.weibull(6, 28))), model="summation", cuts=(10,)
    )
    simulator = PartwiseSimulator(analysis.sample, analysis.model)
    assert {np.count_nonzero(simulator.draw(random).time < 10) for _ in range(20)} == {12}


def test_labelled_modes_are_numbered_from_the_earliest_in_every_resample():
    data = LifeData.of([1, 2, 3, 4, 5, 6, 7, 9, 12, 15], modes=list("zazazazaza"))
    spec = FitSpec("competing", MLE, by_mode=True)
    found = bootstrap(Sample(data), fitted(data, "competing", by_mode=True), spec, 20)
    assert {model.labels for model in found.models} == {("z", "a")}


def test_lots_that_end_between_the_intervals_with_failures_are_simulated_up_to_their_ends():
    ends, model = np.arange(1.0, 13), weibull(1.5, 200)
    data = LifeData.of([1, 12, *ends], "II" + "S" * 12, [1, 1] + [1000] * 12, [0, 11] + [np.nan] * 12)
    simulator, random = Simulator(Sample(data), model), np.random.default_rng(1)
    failures = np.mean([simulator.draw(random).failures for _ in range(200)])
    assert failures == approx(1000 * stats.weibull_min.cdf(ends, 1.5, scale=200).sum(), rel=0.03)
