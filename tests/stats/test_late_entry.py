"""Late entry against SciPy-built likelihoods, a direct product-limit and identities."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.benchmarks.truths import MODELS, entered_late
from tests.samples import censored_weibull, fitted
from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.graphical.suggestion import suggest
from workbench.stats.inference.comparison import same_distribution
from workbench.stats.inference.confidence import quantities
from workbench.stats.inference.confidence.likelihood_bounds import likelihood_bounds
from workbench.stats.inference.goodness_of_fit import ks_distance
from workbench.stats.inference.late_simulation import LateSimulator
from workbench.stats.models.families import WEIBULL, weibull
from workbench.stats.nonparametric.descriptive import describe, histogram
from workbench.stats.nonparametric.late_entry import turnbull_with_entries
from workbench.stats.nonparametric.sample import Sample

TRUTH = MODELS["Weibull"]
FLEET, OLD_FLEET = (entered_late(TRUTH, 200, kind, 1) for kind in ("fleet", "old fleet"))
TWINS = {
    "weibull": lambda beta, eta: stats.weibull_min(beta, scale=eta),
    "weibull3": lambda beta, eta, gamma: stats.weibull_min(beta, gamma, eta),
    "exponential": lambda mttf: stats.expon(scale=mttf),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "loglogistic": lambda mu, sigma: stats.fisk(1 / sigma, scale=np.exp(mu)),
    "normal": lambda mu, sigma: stats.norm(mu, sigma),
    "lev": lambda mu, sigma: stats.gumbel_r(mu, sigma),
    "ntic": lambda shape, limit: stats.powerlaw(shape, scale=limit),
}


def loglik(life, data):
    exits = life.logpdf(data.time[data.failed]).sum() + life.logsf(data.time[~data.failed]).sum()
    return exits - life.logsf(data.entry[data.entry > 0]).sum()


def product_limit(data):
    times = np.unique(data.time[data.failed])
    at_risk = np.array([((data.entry < time) & (time <= data.time)).sum() for time in times])
    failures = np.array([(data.failed & (data.time == time)).sum() for time in times])
    return times, 1 - np.cumprod(1 - failures / at_risk)


@pytest.mark.parametrize("name", TWINS)
def test_scipy_cannot_improve_on_a_single_fit(name):
    found = list(fitted(FLEET, name).model.parameters.values())

    def cost(values):
        with np.errstate(all="ignore"):
            return np.nan_to_num(-loglik(TWINS[name](*values), FLEET), nan=1e9, posinf=1e9, neginf=1e9)

    best = optimize.minimize(cost, np.multiply(found, 1.1), method="Nelder-Mead")
    assert cost(found) == approx(best.fun, abs=1e-3)


def test_a_likelihood_that_only_levels_off_is_refused():
    # The failure rate falls faster than 1 / t, which no Weibull's does.
    data = LifeData.of([101, 102, 103, 105, 900, 2000, 3000], list("FFFFSSS"), entries=[100] * 7)
    for name in ("weibull", "lognormal", "loglogistic"):
        with pytest.raises(WorkbenchError, match="with late entry"):
            fitted(data, name)


def test_weibayes_counts_only_the_exposure_after_entry():
    data = LifeData.of([50, 80, 120], list("SFS"), entries=[30, np.nan, 100])
    exposure = 50**2 - 30**2 + 80**2 + 120**2 - 100**2
    eta = fitted(data, method="weibayes", held={"beta": 2}).model.scale
    assert eta == approx(np.sqrt(2 * exposure / stats.chi2.ppf(0.9, 4)))


def test_search_suggest_and_the_segments_recover_a_mixture():
    truth = MODELS["Two apart"]
    data = entered_late(truth, 3000, "fleet", 2)
    assert fitted(data, "summation", parts=2).model.parameters == approx(truth.parameters, rel=0.15)
    lines = fitted(data, "summation", "rry", cuts=suggest(Sample(data), 2)[0])
    assert lines.model.parameters == approx(truth.parameters, rel=0.2)


def test_another_modes_interval_is_suspended_no_earlier_than_its_entry():
    data = LifeData.of([30, 50, 60], list("IFF"), starts=[10, np.nan, np.nan], modes=list("BAA"), entries=[20, 5, 0])
    without = LifeData.of([50, 60], entries=[5, 0])
    assert fitted(data.only_mode("A")).model.parameters == approx(fitted(without).model.parameters)


@pytest.mark.parametrize("data", [FLEET, OLD_FLEET], ids=["fleet", "old fleet"])
def test_steps_and_d_follow_the_product_limit(data):
    data = replace(data, time=np.ceil(data.time), entry=np.floor(data.entry))  # entries tie with failures
    sample, (times, failed) = Sample(data), product_limit(data)
    assert sample.steps.failed == approx(failed)
    assert turnbull_with_entries(sample.as_given.merged)[-1] == approx(failed, abs=1e-6)
    life = stats.weibull_min(2, scale=100)
    expected = 1 - life.sf(times) / life.sf(data.entry.min())
    d = max(np.abs(failed - expected).max(), np.abs(np.append(0, failed[:-1]) - expected).max())
    assert ks_distance(sample.steps, TRUTH)[0] == approx(d)
    assert describe(sample).quartiles[1] == times[failed > 0.5][0]
    assert histogram(sample).edges[0] >= data.entry.min()


def test_entries_before_every_exit_leave_the_points_alone():
    data = censored_weibull(40)
    late = replace(data, entry=np.linspace(0, 0.9, 40) * data.time.min())
    assert Sample(late).points.fraction == approx(Sample(data).points.fraction)


@pytest.mark.parametrize("rule", ["benard", "exact", "mean", "km"])
def test_points_stay_on_the_paper_when_every_risk_set_fails_whole(rule):
    time = np.arange(2.0, 22)
    fraction = Sample(LifeData.of(time, entries=time - 1), rule).points.fraction
    assert fraction[0] > 0 and fraction[-1] < 1 and (np.diff(fraction) > 0).all()


def test_turnbull_with_entries_is_the_maximum_over_all_distributions():
    low, high = np.array([0, 1, 2, 1, 3, 4, 2, 5, 3]), np.array([2, 3, 4, 5, 6, 6, 7, 7, 7])
    entry, count = np.array([0, 0, 1, 1, 2, 3, 2, 4, 0]), np.array([2, 3, 1, 2, 2, 1, 3, 2, 2])
    suspended = high == 7
    data = LifeData.of(
        np.where(suspended, low + 0.5, high),
        np.where(suspended, "S", "I").tolist(),
        count,
        np.where(suspended, np.nan, low),
        entries=entry,
    )
    ages = np.arange(0, 6.5, 0.5)

    def cost(left):
        within = left[2 * low + suspended] - np.append(left, [0, 0])[2 * high]
        return -count @ np.log(np.maximum(within, 1e-300) / left[2 * entry])

    best = optimize.minimize(
        lambda hazard: cost(np.exp(-np.append(0, np.cumsum(hazard)))), np.full(12, 0.1), bounds=[(0, 30)] * 12
    )
    steps = Sample(data).steps
    assert steps.overlapping and steps.count.sum() == approx(data.failures)
    assert cost(1 - np.append(0, steps.failed)[np.searchsorted(steps.time, ages, "right")]) == approx(
        best.fun, abs=1e-4
    )


def test_likelihood_ratio_bounds_lie_on_the_profile_or_are_open():
    def bounds_and_deviance(data):
        estimate = fitted(data)
        top = loglik(TWINS["weibull"](**estimate.model.parameters), data)

        def deviance(beta):
            rate = data.failures / (data.time**beta - data.entry**beta).sum()
            return 2 * (top - loglik(stats.weibull_min(beta, scale=rate ** (-1 / beta)), data))

        return likelihood_bounds(estimate, 0.9, "two").of(quantities.parameter("beta")), deviance

    limit = stats.chi2.ppf(0.9, 1)
    found, deviance = bounds_and_deviance(OLD_FLEET)
    assert [deviance(found.low[0]), deviance(found.high[0])] == approx([limit, limit], abs=0.01)
    found, deviance = bounds_and_deviance(entered_late(TRUTH, 25, "old fleet", 0))
    assert deviance(0.02) < limit and np.isnan(found.low[0])
    assert deviance(found.high[0]) == approx(limit, abs=0.01)


@pytest.mark.parametrize("kind", ["fleet", "inspected fleet"])
def test_simulation_keeps_the_entries_and_the_length_of_the_records(kind):
    data, random = entered_late(TRUTH, 200, kind, 1), np.random.default_rng(0)
    simulator, window = LateSimulator(Sample(data), TRUTH), float(TRUTH.quantile(0.5)) / 2
    draws = [simulator.draw(random) for _ in range(100)]
    entries = np.nan_to_num(draws[0].entry)
    assert np.sort(np.repeat(entries, draws[0].count.astype(int))) == approx(np.sort(data.entry))
    assert (draws[0].time - entries).max() == approx(window)
    assert draws[0].has_intervals == data.has_intervals
    life = stats.weibull_min(2, scale=100)
    expected = (1 - life.sf(data.entry + window) / life.sf(data.entry)).sum()
    assert np.mean([draw.failures for draw in draws]) == approx(expected, rel=0.03)


def test_the_test_between_sets_allows_for_entry():
    sets = [Sample(entered_late(TRUTH, 600, kind, 3)) for kind in ("fleet", "old fleet")]
    assert same_distribution(sets, WEIBULL).p > 0.05
    ignoring = [Sample(replace(each.data, entry=np.full(600, np.nan))) for each in sets]
    assert same_distribution(ignoring, WEIBULL).p < 0.001
    small = Sample(entered_late(weibull(2, 50), 40, "fleet", 1))
    test = same_distribution([sets[0], small], WEIBULL, 39)
    assert test.resamples == 39 and test.p < 0.05
