"""The fit of life against stress and its bounds, against likelihoods written with SciPy."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.samples import fitted
from tests.stressed import finished, oven_test, stressed
from workbench.analysis.analysis import STRESS_FIT, analyse
from workbench.analysis.stress.stages import EFFECTS, LEVEL_CHECKS, LIFE_LINES
from workbench.analysis.uncertainty import ANSWERS, PARAMETER_BOUNDS, RESAMPLES
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.estimate import numeric_information

SHAPES = {
    "weibull": stats.gumbel_l,
    "exponential": stats.gumbel_l,
    "lognormal": stats.norm,
    "loglogistic": stats.logistic,
    "frechet": stats.gumbel_r,
}
LAWS = {"celsius": "eyring", "volts": "power"}
DROP = stats.chi2.ppf(0.9, 1) / 2


def every_kind_of_row():
    data, celsius = oven_test(each=12, stop=3000)
    random = np.random.default_rng(2)
    kind = np.where(data.state == 1, 9, np.arange(36) % 6)
    states = np.where(data.state == 1, "S", np.where(kind < 2, "I", "F")).tolist()
    starts = np.where(kind == 0, data.time / 2, np.where(kind == 1, 0, np.nan))
    entries = np.where(np.arange(36) % 5 == 0, data.time / 3, np.nan)
    columns = {"celsius": celsius, "volts": random.choice([5.0, 8, 12], 36)}
    return LifeData.of(data.time, states, random.integers(1, 4, 36), starts, entries=entries), columns


def loglik(data, shape, location, sigma):
    def survival(time):
        with np.errstate(divide="ignore"):
            return shape.sf(np.log(time), location, sigma)

    entry = np.nan_to_num(data.entry)
    density = shape.pdf(np.log(data.time), location, sigma) / data.time
    between = survival(np.maximum(np.nan_to_num(data.start), entry)) - survival(data.time)
    return data.count @ np.log(np.choose(data.state, [density, survival(data.time), between]) / survival(entry))


def best(function, start):
    def cost(point):
        return np.nan_to_num(-function(point), nan=1e6, posinf=1e6, neginf=1e6)

    with np.errstate(all="ignore"):
        return optimize.minimize(cost, start, method="BFGS", options={"gtol": 1e-6})


def x_of(celsius):
    return 11604.518 / (np.asarray(celsius) + 273.15)


@pytest.mark.parametrize("model", SHAPES)
def test_it_reaches_scipys_maximum_with_every_kind_of_row(model):
    data, columns = every_kind_of_row()
    fit = analyse(stressed(data, columns, LAWS, model=model)).need(STRESS_FIT)
    x, log_volts, offset = x_of(columns["celsius"]), np.log(columns["volts"]), -np.log(columns["celsius"] + 273.15)

    def function(point):
        sigma = 1 if model == "exponential" else np.exp(point[3])
        return loglik(data, SHAPES[model], point[0] + point[1] * (x - 31) + point[2] * log_volts + offset, sigma)

    found = best(function, [13, 0.5, 0, 0])
    assert fit.log_likelihood == approx(-found.fun, abs=1e-6)
    assert fit.model.coefficients == approx(found.x[1:3], abs=1e-3)
    assert fit.model.intercept == approx(found.x[0] - 31 * found.x[1], abs=0.02)
    assert fit.log_likelihood == approx(loglik(data, SHAPES[model], fit.locations, fit.model.sigma))


@pytest.mark.parametrize("law", ["power", "linear"])
@pytest.mark.parametrize(("time_factor", "stress_factor"), [(1e-40, 1e30), (1e40, 1e-30)])
def test_the_units_of_time_and_stress_do_not_matter(law, time_factor, stress_factor):
    data, load = oven_test(stop=2500)
    plain = finished(data, {"load": load}, {"load": law}, {"load": 50})
    scaled = replace(data, time=data.time * time_factor)
    other = finished(scaled, {"load": load * stress_factor}, {"load": law}, {"load": 50 * stress_factor})
    assert other.model.sigma == approx(plain.model.sigma, rel=1e-8)
    assert other.need(ANSWERS).b_lives.low / time_factor == approx(plain.need(ANSWERS).b_lives.low, rel=1e-5)


@pytest.mark.parametrize("power", [1e-3, 12])
def test_a_power_of_time_scales_the_coefficient_and_sigma(power):
    data, celsius = oven_test(stop=2500)
    plain, other = (
        analyse(stressed(each, celsius)).need(STRESS_FIT).model for each in (data, replace(data, time=data.time**power))
    )
    assert (*other.coefficients, other.sigma) == approx((plain.coefficients[0] * power, plain.sigma * power))


def test_every_unit_of_temperature_gives_one_answer():
    data, celsius = oven_test()
    columns = {"temp": (celsius, 40), "Temp (K)": (celsius + 273.15, 313.15), "temp_f": (celsius * 1.8 + 32, 104)}
    lives = [
        analyse(stressed(data, {name: values}, {name: "arrhenius"}, {name: use})).model.scale
        for name, (values, use) in columns.items()
    ]
    assert lives == approx([lives[0]] * 3)


@pytest.mark.parametrize("held", [{}, {"beta": 300.0}, {"beta": 0.05}])
def test_a_held_coefficient_is_an_ordinary_fit_to_the_converted_times(held):
    data, celsius = oven_test(stop=2500)
    analysis = finished(data, celsius, coefficients={"celsius": 0.6}, held=held)
    converted = replace(data, time=data.time * np.exp(0.6 * (x_of(40) - x_of(celsius))))
    assert analysis.model.parameters == approx(fitted(converted, held=held).model.parameters)
    assert analysis.result.estimate.free_count == 2 - len(held)
    assert analysis.need(EFFECTS).coefficients[0].bounds is None


def in_terms_of_b10(data, celsius, use):
    """The log-likelihood in ln B10 at `use`, the activation energy and ln σ."""

    def function(point):
        location = point[0] - np.exp(point[2]) * stats.gumbel_l.ppf(0.1) + point[1] * (x_of(celsius) - x_of(use))
        return loglik(data, stats.gumbel_l, location, np.exp(point[2]))

    return function


def estimates(analysis):
    model = analysis.need(STRESS_FIT).model
    return np.array([np.log(analysis.model.quantile(0.1)), model.coefficients[0], np.log(model.sigma)])


def ends(analysis):
    life, beta = analysis.need(ANSWERS).b_lives, analysis.need(PARAMETER_BOUNDS)["beta"]
    energy = analysis.need(EFFECTS).coefficients[0].bounds
    return np.array([np.log([life.low, life.high]), [energy.low, energy.high], -np.log([beta.high, beta.low])])[..., 0]


def test_fisher_bounds_span_all_the_coefficients():
    data, celsius = oven_test(stop=2500)
    analysis = finished(data, celsius)
    top = estimates(analysis)
    information = numeric_information(in_terms_of_b10(data, celsius, 40), top, np.full(3, 1e-4))
    reach = stats.norm.ppf(0.95) * np.sqrt(np.diag(np.linalg.inv(information)))
    assert ends(analysis) == approx(np.column_stack((top - reach, top + reach)), abs=1e-3)


@pytest.mark.parametrize("rows", ["suspended", "every kind"])
def test_likelihood_bounds_lie_where_the_profile_has_fallen(rows):
    data, celsius = oven_test(each=6, stop=2500)
    if rows == "every kind":
        data, celsius = every_kind_of_row()[0], every_kind_of_row()[1]["celsius"]
    analysis = finished(data, celsius, bounds="likelihood")
    function, top = in_terms_of_b10(data, celsius, 40), estimates(analysis)
    for place, pair in enumerate(ends(analysis)):
        for end in pair:
            found = best(lambda rest, p=place, e=end: function(np.insert(rest, p, e)), np.delete(top, place))
            assert function(top) + found.fun == approx(DROP, abs=2e-3)


@pytest.mark.parametrize("bounds", ["fisher", "likelihood", "bootstrap"])
def test_the_lines_and_the_factors_agree_with_the_answers(bounds):
    analysis = finished(*oven_test(stop=2500), bounds=bounds, resamples=39, requested=[LIFE_LINES])
    (lines,), life, effects = analysis.need(LIFE_LINES), analysis.need(ANSWERS).b_lives, analysis.need(EFFECTS)
    for curve, end in ((lines.bounds[10].low, life.low), (lines.bounds[10].high, life.high)):
        assert np.exp(np.interp(40, lines.values, np.log(curve))) == approx(end[0], rel=5e-3)
    energy, factor, distance = effects.coefficients[0], effects.factors[-1].factor, x_of(40) - x_of(120)
    assert factor.value == approx(np.exp(energy.value * distance))
    assert factor.bounds.low == approx(np.exp(energy.bounds.low * distance), rel=1e-4)


def test_the_bootstrap_refits_the_law_and_can_reject():
    data, celsius = oven_test(levels=(20, 80, 100, 120), each=40, stop=6000)
    analysis = finished(data, celsius, bounds="bootstrap", resamples=99)
    assert not data.failed[celsius == 20].any()
    assert ends(analysis) == approx(ends(finished(data, celsius)), rel=0.15)
    assert analysis.need(RESAMPLES).p_value(analysis.result.ks[0]) > 0.05
    wrong = finished(data, celsius, model="exponential", bootstrap="on", resamples=39)
    assert wrong.need(RESAMPLES).p_value(wrong.result.ks[0]) < 0.05


def test_both_tests_against_scipy():
    data, celsius = oven_test(levels=(20, 80, 100, 120), each=15, stop=5000, beta=(2, 1, 2, 3), shift=(0, 0, 0.5, 0))
    checks = finished(data, celsius).need(LEVEL_CHECKS)
    failing = np.flatnonzero(celsius > 20)
    data, level, x = data.take(failing), np.repeat([0, 1, 2], 15), x_of(celsius[failing]) - 31

    def top(location, log_sigma, start):
        return -best(lambda p: loglik(data, stats.gumbel_l, location(p), np.exp(log_sigma(p))), start).fun

    own = top(lambda p: p[level], lambda p: p[3 + level], [8, 7, 6, 0, 0, 0])
    common = top(lambda p: p[level], lambda p: p[3], [8, 7, 6, 0])
    law = top(lambda p: p[0] + p[1] * x, lambda p: p[2], [7, 0.7, 0])
    assert (checks.common_shape.statistic, checks.common_shape.df) == (approx(2 * (own - common), abs=1e-5), 2)
    assert checks.law.p == approx(stats.chi2.sf(2 * (common - law), 1), rel=1e-4)
    assert checks.own[0].estimate is None


@pytest.mark.parametrize("broken", range(5))
def test_the_level_that_breaks_the_law_is_named(broken):
    levels = (60, 80, 100, 120, 140)
    outlier = finished(*oven_test(levels, 40, shift=-1.0 * np.eye(5)[broken])).need(LEVEL_CHECKS).outlier
    assert outlier.level.values == (levels[broken],) and outlier.factor == approx(np.exp(-1), rel=0.35)


@pytest.mark.parametrize("shift", [(0, 1, 0), (1, 0, -1, 0, 1), (0, 1, 0, -1, 0)])
def test_no_level_is_named_where_the_data_cannot_tell(shift):
    checks = finished(*oven_test((60, 80, 100, 120, 140)[: len(shift)], 40, shift=shift)).need(LEVEL_CHECKS)
    assert checks.law.rejected and checks.outlier is None
