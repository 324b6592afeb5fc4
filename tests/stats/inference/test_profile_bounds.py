"""Likelihood-ratio bounds of compound and three-parameter models, against profiles found with SciPy."""

from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.benchmarks.truths import MODELS, simulated
from tests.samples import example, fitted
from workbench.analysis.analysis import analyse
from workbench.analysis.checks import LIKELIHOOD_CHECK
from workbench.analysis.pipeline import finish
from workbench.analysis.uncertainty import BOUNDS, PARAMETER_BOUNDS
from workbench.examples import open_example
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.mixtures.refinement import refine
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.confidence import quantities
from workbench.stats.inference.confidence.likelihood_bounds import likelihood_bounds
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import weibull
from workbench.stats.models.structures import COMBINED, COMPETING, SUMMATION
from workbench.stats.nonparametric.sample import Sample

DROP = stats.chi2.ppf(0.9, 1) / 2


def best_of(cost, start):
    options = {"xatol": 1e-6, "fatol": 1e-7, "maxfev": 6000}
    return -optimize.minimize(
        lambda x: np.nan_to_num(cost(x), nan=1e9), start, method="Nelder-Mead", options=options
    ).fun


def both(interval, element=0):
    return interval.low[element], interval.high[element]


def two_parts(x):
    weight = 1 / (1 + np.exp(-x[0]))
    return Compound(SUMMATION, (weight, 1 - weight), (weibull(*np.exp(x[1:3])), weibull(*np.exp(x[3:5]))))


def sample_of(model, units):
    return LifeData.of(model.quantile(np.random.default_rng(3).uniform(size=units)))


DEFECTIVES = LifeData.of([*20 * np.random.default_rng(1).weibull(1.5, 40), 200], ["F"] * 40 + ["S"], [1] * 40 + [160])


@pytest.mark.parametrize(
    ("data", "model", "parts"),
    [
        (simulated(MODELS["Three apart"], 200, "complete", 1), "summation", 3),
        (simulated(MODELS["Two overlapping"], 30_000, "suspended", 1), "summation", 2),
        (sample_of(Compound(COMPETING, (1.0,), (weibull(0.7, 900), weibull(5, 300))), 200), "competing", 2),
        (
            sample_of(Compound(COMBINED, (0.2, 0.8), (weibull(2, 3), weibull(1.2, 900), weibull(6, 700))), 900),
            "combined",
            3,
        ),
        (DEFECTIVES, "defective", 1),
    ],
    ids=["three parts", "large", "competing", "combined", "defective"],
)
def test_holding_a_parameter_at_its_bound_costs_half_chi_square(data, model, parts):
    estimate, observations = fitted(data, model, parts=parts), Sample(data).positive
    names, top = list(estimate.model.parameters), estimate.model.log_likelihood(observations)
    found = likelihood_bounds(estimate, 0.9, "two").of_each([quantities.parameter(name) for name in names])
    for name, interval in zip(names, found, strict=True):
        for end in both(interval):
            held = refine(observations, estimate.model, FitSpec(model, MLE, {name: end}, parts=parts)).model
            assert held.log_likelihood(observations) == approx(top - DROP, abs=0.02), name


def test_a_labelled_modes_bounds_are_those_of_its_own_fit():
    together = finish(example("diesel_engines", model="competing", by_mode=True, method="mle", bootstrap="off"))
    alone = finish(example("diesel_engines", mode="B", method="mle", bounds="likelihood", bootstrap="off"))
    number = together.compound.labels.index("B") + 1
    for name in ("beta", "eta"):
        expected = both(alone.get(PARAMETER_BOUNDS)[name])
        assert both(together.get(PARAMETER_BOUNDS)[f"{name}{number}"]) == approx(expected, rel=2e-3)


def test_a_curves_band_agrees_with_the_bounds_at_single_ages():
    estimate = fitted(simulated(MODELS["Three apart"], 200, "complete", 1), "summation", parts=3)
    bounds, ages = likelihood_bounds(estimate, 0.9, "two"), np.geomspace(0.5, 2500, 240)
    for quantity in (
        partial(quantities.reliability, estimate.model),
        partial(quantities.mission_reliability, length=50),
    ):
        band, single = bounds.along(quantity(ages)), bounds.of(quantity(ages[3::12]))
        errors = np.abs([band.low[3::12] - single.low, band.high[3::12] - single.high]) / (single.high - single.low)
        assert errors.max() < 0.03


def test_a_curve_that_is_nowhere_finite_has_no_band():
    estimate = fitted(simulated(MODELS["Three apart"], 200, "complete", 1), "summation", parts=3)
    band = likelihood_bounds(estimate, 0.9, "two").along(quantities.hazard([0.0]))
    assert not (band.low > 0).any() and not (band.high > 0).any()


def test_where_one_weibull_is_inside_the_region_two_parts_have_no_bounds():
    inside = 0
    for seed in range(10):
        times = 100 * np.random.default_rng(seed).weibull(2, 60)
        estimate, data = fitted(LifeData.of(times), "summation", parts=2), Sample(LifeData.of(times)).positive
        single = stats.weibull_min.logpdf(times, *stats.weibull_min.fit(times, floc=0)).sum()
        if single > estimate.model.log_likelihood(data) - DROP + 0.01:  # so a weightless part of any kind is inside too
            inside += 1
            asked = [quantities.parameter(name) for name in ("weight1", "weight2", "beta1", "eta1", "beta2", "eta2")]
            found = likelihood_bounds(estimate, 0.9, "two").of_each(asked)
            assert np.isnan([both(each) for each in found]).all(), seed
    assert inside >= 3


def test_a_part_whose_weight_has_no_lower_bound_has_none_on_its_scale():
    found = finish(example("klystron", model="summation", parts=3, bootstrap="off")).need(PARAMETER_BOUNDS)
    spare = [part for part in "123" if np.isnan(found[f"weight{part}"].low[0])]
    assert spare and np.isnan([both(found[f"eta{part}"]) for part in spare]).all()


def test_the_bounds_span_every_sound_optimum_within_the_limit():
    spanned = 0
    for seed in range(12):
        data = simulated(MODELS["Three overlapping"], 150, "complete", seed)
        estimate, observations = fitted(data, "summation", parts=3), Sample(data).positive
        floor = estimate.model.log_likelihood(observations) - DROP
        for rival in (rival for rival in estimate.rivals if rival.log_likelihood(observations) > floor + 0.01):
            names, spanned = list(rival.parameters), spanned + 1
            found = likelihood_bounds(estimate, 0.9, "two").of_each([quantities.parameter(name) for name in names])
            for name, interval in zip(names, found, strict=True):
                assert not (interval.low[0] > rival.parameters[name] or interval.high[0] < rival.parameters[name])
    assert spanned >= 3


@pytest.mark.parametrize("seed", range(8))
def test_three_parameter_bounds_lie_on_their_profiles_or_are_open(seed):
    times = 50 + 100 * np.random.default_rng(seed).weibull(2.6, 30)
    estimate, first = fitted(LifeData.of(times), "weibull3"), times.min()
    floor, bounds = (
        estimate.model.log_likelihood(Sample(LifeData.of(times)).positive) - DROP,
        likelihood_bounds(estimate, 0.9, "two"),
    )

    def at_gamma(gamma):
        return stats.weibull_min.logpdf(times, *stats.weibull_min.fit(times, floc=gamma)).sum()

    low = bounds.of(quantities.parameter("gamma")).low[0]
    if np.isnan(low):  # as γ falls away, the model becomes the smallest extreme value
        assert stats.gumbel_l.logpdf(times, *stats.gumbel_l.fit(times)).sum() > floor
    else:
        assert at_gamma(low) == approx(floor, abs=0.01)
    for b10 in both(bounds.of(quantities.b_lives(estimate.model, [0.1]))):

        def cost(x, b10=b10):
            beta, gamma = 1 + np.exp(x[0]), min(first, b10) - np.exp(x[1])
            return -stats.weibull_min.logpdf(times, beta, gamma, (b10 - gamma) / (-np.log(0.9)) ** (1 / beta)).sum()

        assert best_of(cost, [0.5, 3]) == approx(floor, abs=0.02)


@pytest.mark.parametrize(("kind", "fraction"), [("complete", 0.1), ("suspended", 0.1), ("grouped", 0.4)])
def test_a_mixtures_b_life_and_mean_bounds_lie_on_their_profiles(kind, fraction):
    data = simulated(MODELS["Two overlapping"], 400, kind, 2)
    estimate, observations = fitted(data, "summation", parts=2), Sample(data).positive
    top, bounds = estimate.model.log_likelihood(observations), likelihood_bounds(estimate, 0.9, "two")
    optima = [model.parameters.values() for model in (estimate.model, *estimate.rivals[:1])]
    starts = [np.log([w / (1 - w), b1, b2, e2 / e1]) for w, b1, e1, _, b2, e2 in optima]
    for quantity, value in (
        (quantities.b_lives(estimate.model, [fraction]), lambda model: float(model.quantile(fraction))),
        (quantities.mean_life(estimate.model), lambda model: model.mean()),
    ):
        for end in both(bounds.of(quantity)):

            def cost(x, end=end, value=value):
                # Both quantities scale with time, so one common scale meets the bound.
                scale = np.log(end / value(two_parts([x[0], x[1], 0, x[2], x[3]])))
                return -two_parts([x[0], x[1], scale, x[2], x[3] + scale]).log_likelihood(observations)

            assert max(best_of(cost, start) for start in starts) == approx(top - DROP, abs=0.05)


def test_a_fraction_that_has_run_off_to_one_still_has_a_lower_bound():
    estimate = fitted(simulated(MODELS["Weibull"], 20, "complete", 1), "defective")
    low, high = both(likelihood_bounds(estimate, 0.9, "two").of(quantities.parameter("fraction")))
    assert low == approx(np.exp(-DROP / 20), rel=1e-3) and np.isnan(high)


def test_a_b_life_that_the_estimate_never_reaches_has_a_lower_bound_if_the_data_allow_it():
    estimate = fitted(DEFECTIVES, "defective")
    bounds = likelihood_bounds(estimate, 0.9, "two")
    lives = bounds.of(quantities.b_lives(estimate.model, [0.21, 0.4]))
    assert bounds.of(quantities.reliability(estimate.model, lives.low[:1])).low[0] == approx(0.79, abs=1e-3)
    assert np.isnan([lives.high[0], lives.low[1]]).all()


@pytest.mark.parametrize("name", ["klystron", "magnetron"])
def test_in_a_region_with_lobes_a_bound_is_the_same_alone_among_others_and_on_the_band(name):
    analysis = analyse(open_example(name).dataset).run([LIKELIHOOD_CHECK, BOUNDS])
    bounds, last = analysis.need(BOUNDS), analysis.sample.data.last_time
    ages, asked = np.geomspace(last / 100, last, 100), [5, 35, 55, 70, 90]
    band = bounds.along(quantities.mission_reliability(ages, last / 20))
    together = bounds.of(quantities.mission_reliability(ages[asked], last / 20))
    alone = [bounds.of(quantities.mission_reliability([age], last / 20)).low[0] for age in ages[asked]]
    assert alone == approx(together.low, abs=1e-4)
    assert alone == approx(band.low[asked], abs=0.015)
