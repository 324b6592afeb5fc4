"""Fits and bounds of the gamma, the generalised gamma and the two-parameter exponential, against SciPy."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.benchmarks.families import multistart, plain_loglik
from tests.benchmarks.truths import MODELS, simulated
from tests.samples import analysis_of, every_kind_of_row, fitted
from workbench.analysis.notes import notes_on
from workbench.analysis.uncertainty import ANSWERS, BOUNDS, PARAMETER_BOUNDS, RESAMPLES, bounds_kind
from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.ranking import rank_models
from workbench.stats.nonparametric.sample import Sample

DROP = stats.chi2.ppf(0.9, 1) / 2
TWINS = {
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "exponential2": lambda scale, gamma: stats.expon(gamma, scale),
}
DATA = {
    "every row": every_kind_of_row(),
    "late": simulated(MODELS["Gamma"], 60, "fleet", 1),
    "late and inspected": simulated(MODELS["Gamma"], 90, "inspected fleet", 2),
    "grouped": simulated(MODELS["Two-parameter exponential"], 60, "grouped", 3),
}
UNIFORM = LifeData.of(np.arange(1.0, 13))


def twin_loglik(twin, rows):
    with np.errstate(all="ignore"):
        total = rows.exact_count @ twin.logpdf(rows.exact) + rows.suspended_count @ twin.logsf(rows.suspended)
        total += rows.interval_count @ np.log(twin.sf(rows.low) - twin.sf(rows.high))
        return max(np.nan_to_num(total - rows.entry_count @ twin.logsf(rows.entry), nan=-1e9), -1e9)


def bounded(data, model, **settings):
    analysis = analysis_of(data, model=model, **{"method": "mle", "bootstrap": "off", **settings})
    return analysis.run([RESAMPLES, BOUNDS, PARAMETER_BOUNDS, ANSWERS])


def ends(interval):
    return [interval.low[0], interval.high[0]]


def codes(analysis):
    return {note.code for note in notes_on(analysis)}


@pytest.mark.parametrize("kind", DATA)
@pytest.mark.parametrize("name", TWINS)
def test_scipy_finds_nothing_likelier(name, kind):
    rows, model = Sample(DATA[kind]).positive, fitted(DATA[kind], name).model
    values = list(model.parameters.values())
    assert model.log_likelihood(rows) == approx(twin_loglik(TWINS[name](*values), rows))
    start = np.multiply(values, [1.3, 0.7])
    found = optimize.minimize(lambda at: -twin_loglik(TWINS[name](*at), rows), start, method="Nelder-Mead", tol=1e-3)
    assert -1e-6 < model.log_likelihood(rows) + found.fun < 0.05


@pytest.mark.parametrize("kind", DATA)
def test_the_generalised_gamma_reaches_the_maximum_and_beats_what_it_contains(kind):
    rows = Sample(DATA[kind]).positive.merged
    loglik = fitted(DATA[kind], "gengamma").model.log_likelihood(rows)
    assert loglik == approx(multistart(rows, (-1, 2)), abs=1e-4)
    for name, lam in (("weibull", 1), ("lognormal", 0), ("frechet", -1)):
        nested = fitted(DATA[kind], name).model.log_likelihood(rows)
        assert fitted(DATA[kind], "gengamma", held={"lambda": lam}).model.log_likelihood(rows) == approx(nested)
        assert loglik >= nested
    assert loglik >= fitted(DATA[kind], "gamma").model.log_likelihood(rows)


@pytest.mark.parametrize("name", ["gamma", "gengamma", "exponential2"])
def test_holding_a_parameter_at_its_estimate_leaves_the_others(name):
    data = simulated(MODELS["Gamma"], 60, "suspended", 4)
    free = fitted(data, name).model.parameters
    for key in free:
        for held in ({key: free[key]}, {other: value for other, value in free.items() if other != key}):
            estimate = fitted(data, name, held=held)
            assert estimate.model.parameters == approx(free, rel=1e-3)
            assert estimate.free_count == len(free) - len(held)


def test_likelihood_bounds_on_the_gamma_lie_where_scipys_profile_has_dropped():
    data = simulated(MODELS["Gamma"], 15, "suspended", 5)
    analysis, rows = bounded(data, "gamma"), Sample(data).positive
    assert bounds_kind(analysis) == "likelihood"
    found = analysis.get(PARAMETER_BOUNDS)
    for interval, twin in (
        (found["shape"], lambda shape, u: stats.gamma(shape, scale=30 * np.exp(u))),
        (found["scale"], lambda scale, u: stats.gamma(np.exp(u), scale=scale)),
        (analysis.get(ANSWERS).b_lives, lambda b, u: stats.gamma(np.exp(u), scale=b / stats.gamma.ppf(0.1, np.exp(u)))),
    ):
        for end in ends(interval):
            best = optimize.minimize_scalar(lambda u, f=twin, end=end: -twin_loglik(f(end, u), rows), bounds=(-3, 4))
            assert analysis.result.log_likelihood + best.fun == approx(DROP, abs=0.01)


@pytest.mark.parametrize("kind", ["suspended", "fleet"])
def test_likelihood_bounds_on_the_generalised_gamma_lie_where_the_profile_has_dropped(kind):
    data = simulated(MODELS["Generalised gamma"], 150, kind, 6)
    analysis, rows = bounded(data, "gengamma"), Sample(data).positive
    model = analysis.model
    top = [model.mu, np.log(model.sigma), model.lam]
    for index, (name, interval) in enumerate(analysis.get(PARAMETER_BOUNDS).items()):
        for end in np.log(ends(interval)) if name == "sigma" else ends(interval):
            with np.errstate(all="ignore"):
                best = optimize.minimize(
                    lambda at, i=index, end=end: -plain_loglik(np.insert(at, i, end), rows),
                    np.delete(top, index),
                    method="Nelder-Mead",
                )
            assert analysis.result.log_likelihood + best.fun == approx(DROP, abs=0.01)


@pytest.mark.parametrize("name", ["gamma", "gengamma"])
def test_fisher_bounds_meet_the_likelihoods_on_a_large_sample(name):
    data = simulated(MODELS["Gamma"], 4000, "complete", 7)
    fisher, ratio = (bounded(data, name, bounds=kind).get(PARAMETER_BOUNDS) for kind in ("fisher", "likelihood"))
    for key in fisher:
        assert np.diff(ends(fisher[key])) == approx(np.diff(ends(ratio[key])), rel=0.01)


def test_a_lambda_that_runs_off_is_named_left_open_and_not_ranked():
    analysis = bounded(UNIFORM, "gengamma", bounds="fisher")
    assert analysis.model.lam == approx(12)
    assert {"lambda-runs-off", "likelihood-used", "few-failures"} <= codes(analysis)
    low, high = ends(analysis.get(PARAMETER_BOUNDS)["lambda"])
    assert 0 < low < 12
    assert np.isnan(high)
    assert rank_models(Sample(UNIFORM), [FitSpec("gengamma", MLE)])[0].standing == "boundary"


def test_a_region_that_is_open_in_lambda_still_bounds_a_life_within_the_data():
    analysis = bounded(LifeData.of([32, 33, 51, 59, 62, 66, 118, 148]), "gengamma")
    found = analysis.get(PARAMETER_BOUNDS)
    assert np.isnan([found["lambda"].low[0], found["sigma"].low[0]]).all()
    low, high = ends(analysis.get(ANSWERS).b_lives)
    assert 0 < low < analysis.model.quantile(0.1) < high < 66


def test_the_warning_names_a_lower_peak():
    data = LifeData.of([32, 33, 51, 59, 62, 66, 118, 148])
    (note,) = fitted(data, "gengamma").notes
    peak = float(re.search(r"Hold λ at (\S+),", note.text)[1].replace("−", "-"))
    rows = Sample(data).positive
    around = [
        fitted(data, "gengamma", held={"lambda": peak + step}).model.log_likelihood(rows) for step in (-0.05, 0, 0.05)
    ]
    assert np.argmax(around) == 1
    assert "lower peak" not in fitted(UNIFORM, "gengamma").notes[0].text


def test_regression_gives_way_to_likelihood_and_says_so():
    analysis = analysis_of(UNIFORM, model="gamma", method="rry")
    assert analysis.model.parameters["shape"] == approx(stats.gamma.fit(UNIFORM.time, floc=0)[0], rel=1e-5)
    assert analysis.result.estimate.method is MLE
    assert "likelihood-used" in codes(analysis)


def test_the_exponentials_bootstrap_bounds_are_the_exact_ones():
    times = 30 + np.random.default_rng(8).exponential(100, 12)
    analysis = bounded(LifeData.of(times + 100), "exponential2", bounds="fisher", resamples=1999)
    first, total, found = times.min() + 100, (times - times.min()).sum(), analysis.get(PARAMETER_BOUNDS)
    assert analysis.model.parameters == approx({"scale": total / 12, "gamma": first})
    assert "bootstrap-used" in codes(analysis)
    assert ends(found["scale"]) == approx(2 * total / stats.chi2.ppf([0.95, 0.05], 22), rel=0.04)
    assert first - np.array(ends(found["gamma"])) == approx(total / 132 * stats.f.ppf([0.95, 0.05], 2, 22), rel=0.2)


def test_the_exponentials_line_and_a_gamma_after_the_first_failure():
    times = np.array([5.0, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 90, 100])
    analysis = analysis_of(LifeData.of(times), model="exponential2", method="rry")
    line = stats.linregress(times, -np.log1p(-(np.arange(1, 15) - 0.3) / 14.4))
    assert analysis.model.parameters == approx({"scale": 1 / line.slope, "gamma": -line.intercept / line.slope})
    assert analysis.result.estimate.r == approx(line.rvalue)
    assert "limit-below-data" in codes(analysis)


def test_a_failure_at_time_0():
    data = LifeData.of([0, 4, 9, 15, 30, 44])
    assert fitted(data, "exponential2").model.parameters == approx(
        {"scale": fitted(data, "exponential").model.mean(), "gamma": 0}
    )
    censored = stats.CensoredData(uncensored=data.time[1:], left=[4])
    assert fitted(data, "gamma").model.parameters["shape"] == approx(stats.gamma.fit(censored, floc=0)[0], rel=1e-3)


def test_fisher_bounds_leave_a_mean_open_that_may_be_infinite():
    quantiles = np.arange(0.5, 12) / 12
    tight, loose, endless = (bounded(LifeData.of(stats.invweibull.ppf(quantiles, c)), "frechet") for c in (4, 1.2, 0.7))
    assert np.isfinite(ends(tight.get(ANSWERS).mean)).all()
    assert loose.model.sigma < 1 < loose.get(PARAMETER_BOUNDS)["sigma"].high[0]
    assert np.isfinite(ends(loose.get(ANSWERS).mean)).tolist() == [True, False]
    assert "infinite-mean" in codes(endless) - codes(loose)


@pytest.mark.parametrize(
    ("data", "name", "held", "message"),
    [
        (LifeData.of([7, 7, 7]), "gamma", {}, "same time.*hold shape"),
        (LifeData.of([7, 7, 7]), "exponential2", {}, "same time.*hold scale"),
        (UNIFORM, "exponential2", {"gamma": 1.5}, "first failure is at 1"),
        (UNIFORM, "gengamma", {"lambda": 13}, "from -12 to 12"),
        (LifeData.of([5, 9, 9], list("IIS"), [3, 6, 4], [0, 5, np.nan]), "gengamma", {}, "every λ"),
    ],
)
def test_refusals_name_the_cause(data, name, held, message):
    with pytest.raises(WorkbenchError, match=message):
        fitted(data, name, held=held)
