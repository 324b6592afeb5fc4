import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.samples import censored_weibull, every_kind_of_row, example
from workbench.stats.data.life_data import FAILED, SUSPENDED, LifeData
from workbench.stats.nonparametric.descriptive import describe, histogram
from workbench.stats.nonparametric.ranks import position, thinned
from workbench.stats.nonparametric.sample import Sample

TIED = LifeData.of([10, 10, 20, 30, 30], list("SFFFS"), [1, 3, 1, 2, 2])


def test_adjusted_ranks_follow_johnsons_recursion_with_failures_before_suspensions():
    rank, expected = 0, []
    for passed, state in enumerate("FFFSFFFSS"):
        if state == "F":
            rank += (10 - rank) / (1 + 9 - passed)
            expected.append(rank)
    assert Sample(TIED).points.rank == approx(expected)
    assert Sample(TIED, ties="highest").points.rank == approx([expected[2], expected[3], expected[5]])


def test_kaplan_meier_agrees_with_scipy():
    data = censored_weibull(60)
    theirs = stats.ecdf(
        stats.CensoredData(data.time[data.state == FAILED], right=data.time[data.state == SUSPENDED])
    ).cdf
    sample = Sample(data, "km")
    after = theirs.evaluate(sample.steps.time)
    assert sample.steps.failed == approx(after)
    assert sample.points.fraction == approx((after + np.append(0, after[:-1])) / 2)


@pytest.mark.parametrize("units", [9, 40_000])
def test_exact_ranks_are_beta_medians(units):
    rank = np.linspace(1, units, 9)
    assert position(rank, units, "exact") == approx(stats.beta.median(rank, units - rank + 1), abs=1e-8)


def test_turnbull_of_single_inspections_is_the_isotonic_fraction_failed():
    ages, failed, working = [1, 2, 3, 4, 5], np.array([1, 4, 2, 6, 8]), np.array([9, 6, 8, 4, 2])
    steps = Sample(LifeData.of(ages * 2, list("IIIIISSSSS"), [*failed, *working], [0] * 10)).steps
    assert steps.overlapping
    assert steps.failed == approx(np.unique(optimize.isotonic_regression(failed / 10).x), abs=1e-6)


def test_turnbull_is_self_consistent():
    data = every_kind_of_row()
    steps = Sample(data).steps
    mass = np.diff(steps.failed, prepend=0)
    low = np.select([data.state == FAILED, data.state == SUSPENDED], [data.time - 1e-9, data.time], data.start)
    high = np.where(data.state == SUSPENDED, np.inf, data.time)
    within = (steps.time > low[:, None]) & (steps.time <= high[:, None])
    assert (data.count / (within @ mass)) @ within / data.units == approx(1, abs=1e-5)


def test_grouped_times_become_intervals_whatever_the_row_order():
    data = LifeData.of([30, 10, 20], counts=[5, 2, 0]).grouped()
    assert data.start.tolist() == [20, 0, 10]
    assert Sample(data).points.rank.tolist() == [2, 7]


def test_only_a_grouped_table_looks_grouped():
    assert example("klystron", grouped=False).sample.looks_grouped
    assert LifeData.of([105, 115, 125, 135, 155], counts=[2, 9, 7, 4, 1]).looks_grouped()
    assert not LifeData.of([105, 112, 125, 139, 155], counts=[2, 9, 7, 4, 1]).looks_grouped()
    assert not any(example(name).sample.looks_grouped for name in ("klystron", "magnetron", "diesel_engines"))


def test_thinning_keeps_both_tails():
    x = np.sort(np.random.default_rng(0).normal(size=100_000))
    kept = thinned(x, x, 1500)
    assert kept.size <= 1501
    assert {0, 1, 2, 99_997, 99_998, 99_999} <= set(kept)


def test_censoring_hides_the_moments_but_not_the_quartiles():
    found = describe(Sample(LifeData.of([1, 2, 3, 4], list("FFFS"), [1, 1, 1, 2])))
    assert (found.mean, found.deviation, found.quartiles) == (None, None, (2, 3, None))


def test_the_histogram_and_the_moments_of_complete_data_agree_with_numpy_and_scipy():
    times = censored_weibull(200).time
    classes = histogram(Sample(LifeData.of(times)), 9)
    assert classes.density == approx(np.histogram(times, classes.edges, density=True)[0])
    assert describe(Sample(LifeData.of(times))).skewness == approx(stats.skew(times, bias=False))
