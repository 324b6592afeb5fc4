"""Test plans against SciPy's binomial and Weibull, published figures and simulated tests."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from workbench.analysis.demonstration.result import demonstration_with
from workbench.project.demonstration import Demonstration
from workbench.stats.planning.demonstration import units_needed


def solved(**inputs):
    return demonstration_with(Demonstration(**inputs))


@pytest.mark.parametrize(
    ("reliability", "confidence", "failures", "units"),
    [(0.9, 0.9, 0, 22), (0.95, 0.95, 0, 59), (0.95, 0.95, 1, 93), (0.95, 0.95, 2, 124), (0.99, 0.95, 0, 299)],
)
def test_the_well_known_binomial_plans(reliability, confidence, failures, units):
    assert solved(reliability=reliability, confidence=confidence, failures=failures).plan.units == units


@pytest.mark.parametrize("failures", [0, 1, 7, 1000, 10**6])
@pytest.mark.parametrize("fraction", [0.999, 0.3, 1e-2, 1e-5])
@pytest.mark.parametrize("confidence", [0.05, 0.9, 0.999999])
def test_the_units_are_the_fewest_that_reach_the_confidence(failures, fraction, confidence):
    units = units_needed(failures, -math.log1p(-fraction), confidence)
    assert stats.binom.cdf(failures, units, fraction) <= 1 - confidence < stats.binom.cdf(failures, units - 1, fraction)


def test_a_confidence_that_is_reached_exactly_needs_no_extra_unit():
    assert [solved(reliability=0.5, confidence=1 - 0.5**n).plan.units for n in range(1, 12)] == list(range(1, 12))


def test_nine_nines():
    assert solved(reliability=0.999999999).plan.units == math.ceil(math.log(0.1) / math.log1p(-1e-9))


def just_meeting(goal, beta):
    standard = stats.weibull_min(beta)
    life = standard.mean() if goal["goal"] == "mean" else standard.ppf(0.05)
    return stats.weibull_min(beta, scale=goal["life"] / life)


GOALS = [
    {"goal": "reliability", "reliability": 0.95, "life": 400.0},
    {"goal": "b_life", "percent": 5.0, "life": 400.0},
    {"goal": "mean", "life": 400.0},
]


@pytest.mark.parametrize("goal", GOALS, ids=lambda goal: goal["goal"])
@pytest.mark.parametrize(("beta", "failures", "acceleration"), [(0.6, 0, 1), (2.5, 2, 8)])
def test_simulated_tests_of_a_design_that_just_meets_the_goal_pass_one_time_in_ten(goal, beta, failures, acceleration):
    plan = solved(**goal, beta=beta, failures=failures, acceleration=acceleration, solve_for="time", units=12).plan
    truth = just_meeting(goal, beta)
    assert stats.binom.cdf(failures, 12, truth.cdf(plan.time * acceleration)) == approx(0.1)
    lives = truth.rvs((40_000, 12), random_state=1) / acceleration
    assert np.mean((lives < plan.time).sum(axis=1) <= failures) == approx(0.1, abs=0.006)
    assert solved(**goal, beta=beta, failures=failures, acceleration=acceleration, time=plan.time).plan.units == 12


def test_the_chance_of_passing_and_the_life_that_passes_nine_tests_in_ten():
    result = solved(**GOALS[1], beta=2, failures=1, time=60, acceleration=5, true_eta=3000)
    claim, plan = result.claim, result.plan
    expected = stats.binom.cdf(1, plan.units, stats.weibull_min.cdf(300, 2, scale=3000))
    assert claim.chance_of_passing(plan) == approx(expected)
    good = just_meeting({"goal": "b_life", "life": claim.life_passing(plan, 0.9)}, 2)
    assert stats.binom.cdf(1, plan.units, good.cdf(300)) == approx(0.9)


@pytest.mark.parametrize(("time", "worst"), [(200, 2.5), (800, 1.5)])
def test_a_short_test_fears_a_higher_beta_and_a_long_one_a_lower(time, worst):
    result = solved(**GOALS[0], beta=2, time=time)
    wrong = result.wrong_shape
    assert wrong.beta == worst and wrong.plan.units > result.plan.units
    assert wrong.confidence == approx(stats.binom.sf(0, result.plan.units, just_meeting(GOALS[0], worst).cdf(time)))


def test_the_worst_beta_for_a_mean_life_can_lie_inside_the_span():
    wrong = solved(**GOALS[2], beta=1.5, time=480).wrong_shape
    betas = np.linspace(*wrong.span, 41)
    assert wrong.beta == approx(betas[np.argmin([just_meeting(GOALS[2], beta).cdf(480) for beta in betas])])
    assert wrong.span[0] < wrong.beta < wrong.span[1]


def test_a_finished_test_shows_the_clopper_pearson_bound_carried_to_the_goal():
    result = solved(**GOALS[0], beta=2, finished_units=30, finished_time=800, finished_failures=2)
    claim, test = result.claim, result.finished
    at_test = 1 - stats.binomtest(2, 30, alternative="less").proportion_ci(0.9).high
    assert claim.shown(test) == approx(at_test**0.25) and claim.is_shown_by(test)
    assert not claim.is_shown_by(replace(test, failures=3))
    as_life = replace(claim, inputs=replace(claim.inputs, goal="b_life", percent=100 * (1 - at_test**0.25)))
    assert as_life.shown(test) == approx(400)


def test_without_beta_a_finished_test_counts_only_if_it_covered_the_age():
    def confidence(time):
        result = solved(**GOALS[0], finished_units=60, finished_time=time, finished_failures=0)
        return result.claim.confidence(result.finished)

    assert [confidence(time) for time in (399, 400, 900)] == approx([0, 1 - 0.95**60, 1 - 0.95**60])
