from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.samples import analysis_of, censored_weibull, example, fitted
from workbench.analysis.notes import notes_on
from workbench.analysis.pipeline import STAGES, finish
from workbench.analysis.uncertainty import ANSWERS, BOUNDS, PARAMETER_BOUNDS, RESAMPLES
from workbench.project.questions import Questions
from workbench.stats.data.life_data import LifeData
from workbench.stats.inference.confidence import quantities
from workbench.stats.models.families import weibull
from workbench.stats.nonparametric.sample import Sample

TIMES = np.array([12.0, 31, 44, 58, 63, 90, 104, 131, 170, 255])
Z = stats.norm.ppf(0.95)


def bounded(data, **settings):
    return finish(analysis_of(data, **{"method": "mle", "bootstrap": "off", **settings}))


def ends(analysis, name):
    found = analysis.get(PARAMETER_BOUNDS)[name]
    return found.low[0], found.high[0]


def test_fisher_bounds_of_the_normal_have_a_closed_form():
    analysis, mu, sigma = bounded(LifeData.of(TIMES), model="normal"), TIMES.mean(), TIMES.std()
    assert ends(analysis, "mu") == approx(mu + np.array([-Z, Z]) * sigma / np.sqrt(10))
    assert ends(analysis, "sigma") == approx(sigma * np.exp(np.array([-Z, Z]) / np.sqrt(20)))


def test_fisher_bounds_on_life_and_reliability_follow_from_the_exponential_mean():
    analysis = bounded(LifeData.of(TIMES), model="exponential", questions=Questions(ages=(50,)))
    means, answers = TIMES.mean() * np.exp(np.array([-Z, Z]) / np.sqrt(10)), analysis.get(ANSWERS)
    assert (answers.b_lives.low[0], answers.b_lives.high[0]) == approx(-means * np.log(0.9))
    assert (answers.reliability.low[0], answers.reliability.high[0]) == approx(np.exp(-50 / means))


def test_likelihood_ratio_bounds_are_where_the_profile_falls_by_half_chi_square():
    data = censored_weibull(15)
    analysis, observations = bounded(data, bounds="likelihood"), Sample(data).positive
    level, found = analysis.result.log_likelihood - Z**2 / 2, analysis.get(ANSWERS).b_lives
    for beta in ends(analysis, "beta"):
        assert fitted(data, held={"beta": beta}).model.log_likelihood(observations) == approx(level, abs=1e-3)
    for b10 in (found.low[0], found.high[0]):
        best = optimize.minimize_scalar(
            lambda b, t=b10: -weibull(b, t / (-np.log(0.9)) ** (1 / b)).log_likelihood(observations), bounds=(0.3, 9)
        )
        assert -best.fun == approx(level, abs=1e-3)


def test_likelihood_ratio_bounds_of_three_parameters_meet_the_profile_too():
    data = LifeData.of(100 + 50 * np.random.default_rng(4).weibull(2.5, 80))
    analysis = bounded(data, model="weibull3", bounds="likelihood")
    for gamma in ends(analysis, "gamma"):
        level = fitted(data, "weibull3", held={"gamma": gamma}).model.log_likelihood(Sample(data).positive)
        assert level == approx(analysis.result.log_likelihood - Z**2 / 2, abs=0.02)


def test_the_pivotal_bootstrap_gives_the_exact_intervals_of_the_normal():
    analysis = bounded(LifeData.of(TIMES), model="normal", bounds="bootstrap", resamples=1999)
    assert ends(analysis, "mu") == approx(stats.t.interval(0.9, 9, TIMES.mean(), stats.sem(TIMES)), abs=3)
    assert ends(analysis, "sigma") == approx(np.sqrt(10 * TIMES.var() / stats.chi2.ppf([0.95, 0.05], 9)), rel=0.04)


@pytest.mark.parametrize("kind", ["fisher", "likelihood", "bootstrap"])
def test_a_one_sided_bound_is_one_end_of_a_wider_interval(kind):
    same = {"bounds": kind, "resamples": 99, "questions": Questions(ages=(50,))}
    one = bounded(LifeData.of(TIMES), sides="lower", **same).get(ANSWERS)
    two = bounded(LifeData.of(TIMES), confidence=0.8, **same).get(ANSWERS)
    assert (one.b_lives.low, one.hazard.high) == (approx(two.b_lives.low), approx(two.hazard.high))
    assert np.isnan([one.b_lives.high, one.hazard.low]).all()


@pytest.mark.parametrize("settings", [{"method": "rrx"}, {"model": "ntic"}])
def test_fisher_bounds_give_way_to_the_bootstrap_where_they_do_not_belong(settings):
    analysis = bounded(LifeData.of(TIMES), bounds="fisher", resamples=49, **settings)
    assert "bootstrap-used" in {note.code for note in notes_on(analysis)}
    assert analysis.get(ANSWERS).b_lives.low < analysis.model.quantile(0.1) < analysis.get(ANSWERS).b_lives.high


def test_the_weight_of_well_parted_subpopulations_has_binomial_bounds():
    random = np.random.default_rng(1)
    data = LifeData.of(np.append(random.weibull(3, 30), 1000 * random.weibull(6, 70)))
    odds = np.log(30 / 70) + np.array([-Z, Z]) * np.sqrt(1 / 30 + 1 / 70)
    assert ends(bounded(data, model="summation", cuts=(10,), bounds="fisher"), "weight1") == approx(
        1 / (1 + np.exp(-odds)), rel=1e-3
    )


def test_bootstrap_bounds_of_the_graphical_method_belong_to_its_lines():
    analysis = finish(example("klystron", resamples=199, bounds="bootstrap"))
    assert all(
        ends(analysis, name)[0] < value < ends(analysis, name)[1] for name, value in analysis.model.parameters.items()
    )
    assert ends(analysis, "weight1") == approx(stats.beta(37.5, 55.5).interval(0.9), abs=0.03)


def test_what_the_data_cannot_pin_down_gets_words_and_no_number():
    data = LifeData.of([3, 9, 20, 31, 44, 50], list("FFFFFS"), [1, 1, 1, 1, 1, 5000])
    analysis = bounded(data, model="defective", held={"beta": 1})
    # Every unit may be defective, and that is all that bounds η.
    exponential = bounded(data, model="exponential", bounds="likelihood")
    assert np.isnan(ends(analysis, "fraction")[1])
    assert 0.5 < ends(analysis, "eta")[1] / ends(exponential, "mttf")[1] <= 1
    assert "undetermined" in {note.code for note in notes_on(analysis)}


def test_a_bootstrap_of_nested_searches_waits_to_be_asked_for():
    data = LifeData.of(10 + 90 / (1 - np.log(np.linspace(0.02, 0.98, 40))) ** 1.2)
    analysis = analysis_of(data, model="ultimate3", method="mle")
    assert analysis.result and not analysis.awaits(RESAMPLES)
    assert "no-bounds" in {note.code for note in notes_on(analysis)}
    assert analysis_of(data, model="ultimate3", method="mle", bounds="bootstrap").awaits(RESAMPLES)


def test_new_bounds_settings_keep_the_fit_and_new_data_drop_it():
    analysis = finish(example("lecture_weibull_15", method="mle"), skipped=[RESAMPLES])
    dataset = analysis.dataset
    wider = analysis.revised(replace(dataset, settings=dataset.settings.with_fit(confidence=0.99)))
    assert (wider.result, wider.get(ANSWERS)) == (analysis.result, None)
    edited = analysis.revised(replace(dataset, sheet=dataset.sheet.with_texts([(0, "time", "26")])))
    assert edited.borrowing(analysis).result is None


@pytest.mark.parametrize("kind", ["fisher", "likelihood"])
@pytest.mark.parametrize("settings", [{}, {"model": "weibull3"}, {"model": "summation", "parts": 2}])
def test_a_one_sided_bound_at_half_confidence_is_the_estimate(kind, settings):
    data = LifeData.of(100 + 50 * np.random.default_rng(4).weibull(2.5, 80))
    analysis = bounded(data, bounds=kind, confidence=0.5, sides="lower", **settings)
    assert analysis.get(ANSWERS).b_lives.low[0] == approx(analysis.model.quantile(0.1))


def test_units_inspected_once_get_open_bounds_where_the_slope_may_be_zero():
    times, states = np.array([10.0, 20, 30, 40, 50, 60, 70, 80]), np.array(list("SISSISII"))
    data = LifeData.of(times, states.tolist(), starts=np.where(states == "I", 0, np.nan))
    analysis = finish(
        analysis_of(data, method="mle", bounds="likelihood", bootstrap="off", questions=Questions(ages=(45,))), STAGES
    )
    # A slope of 0 gives every unit an even chance, which is within the limit.
    assert 8 * np.log(0.5) > analysis.result.log_likelihood - Z**2 / 2
    answers = analysis.get(ANSWERS)
    assert np.isnan([ends(analysis, "beta")[0], answers.b_lives.low[0]]).all()

    def profile(reliability):
        def cost(beta):
            return -weibull(beta, 45 / (-np.log(reliability)) ** (1 / beta)).log_likelihood(analysis.sample.positive)

        return -optimize.minimize_scalar(cost, bounds=(0.01, 20)).fun

    for end in (answers.reliability.low[0], answers.reliability.high[0]):
        assert profile(end) == approx(analysis.result.log_likelihood - Z**2 / 2, abs=0.01)


def test_a_bootstrap_gives_no_confidence_beyond_what_its_resamples_resolve():
    resolved = bounded(LifeData.of(TIMES), bounds="bootstrap", resamples=99, confidence=0.98)
    assert np.isfinite(ends(resolved, "beta")).all()
    beyond = bounded(LifeData.of(TIMES), bounds="bootstrap", resamples=99, confidence=0.99)
    (note,) = (note for note in notes_on(beyond) if note.code == "no-bounds")
    assert beyond.get(PARAMETER_BOUNDS) is None and note.level == "warning" and "at least 199" in note.text


def test_a_bootstrap_band_is_smooth_and_keeps_close_to_the_b_life_bounds():
    bounds = bounded(LifeData.of(TIMES), method="rry").get(BOUNDS)
    lives = quantities.b_lives(bounds.model, -np.expm1(-np.exp(np.linspace(-5, 2, 150))))
    band, points = (np.log([found.low, found.high]) for found in (bounds.along(lives), bounds.of(lives)))
    assert np.abs(np.diff(band, 2)).mean() < np.abs(np.diff(points, 2)).mean() / 4
    assert (np.abs(band - points) < 0.03 * (points[1] - points[0])).all()
