"""Parts of other families than Weibull, against SciPy's distributions and its optimiser."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from tests.benchmarks.truths import MODELS, entered_late, simulated
from tests.samples import fitted
from tests.stats.estimation.mixtures.test_likelihood import every_kind_of_row
from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import LifeData
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.graphical.suggestion import suggest
from workbench.stats.estimation.mixtures.likelihood import evaluate
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.confidence import quantities
from workbench.stats.inference.confidence.likelihood_bounds import likelihood_bounds
from workbench.stats.inference.confidence.model_batch import ModelBatch
from workbench.stats.inference.simulation import PartwiseSimulator, Simulator
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import FAMILIES, weibull
from workbench.stats.models.part_families import PART_FAMILIES
from workbench.stats.models.structures import COMPETING, STRUCTURES, SUMMATION
from workbench.stats.nonparametric.sample import Sample

TWINS = {
    "weibull": lambda beta, eta, gamma=0: (stats.weibull_min, beta, gamma, eta),
    "exponential": lambda mttf: (stats.expon, 0, mttf),
    "normal": lambda mu, sigma: (stats.norm, mu, sigma),
    "lognormal": lambda mu, sigma, gamma=0: (stats.lognorm, sigma, gamma, np.exp(mu)),
    "sev": lambda mu, sigma: (stats.gumbel_l, mu, sigma),
    "lev": lambda mu, sigma: (stats.gumbel_r, mu, sigma),
    "logistic": lambda mu, sigma: (stats.logistic, mu, sigma),
    "loglogistic": lambda mu, sigma: (stats.fisk, 1 / sigma, 0, np.exp(mu)),
    "frechet": lambda mu, sigma: (stats.invweibull, 1 / sigma, 0, np.exp(mu)),
}
FORMS = [
    ("summation", ("weibull", "exponential", "normal")),
    ("summation", ("frechet", "lev", "logistic", "sev")),
    ("summation", ("normal", "normal")),
    ("competing", ("lognormal", "exponential", "lev")),
    ("combined", ("loglogistic", "exponential", "normal")),
    ("defective", ("lognormal",)),
    ("defective", ("logistic",)),
]
BATHTUB, BATHTUB_FAMILIES = MODELS["Classic bathtub"], ("weibull", "exponential", "normal")


def normal(mu, sigma):
    return FAMILIES["normal"].model({"mu": mu, "sigma": sigma})


def twin(part, method, time):
    distribution, *arguments = TWINS[part.family.paper](**part.parameters)
    return getattr(distribution, method)(time, *arguments)


def scipy_reliability(model, time):
    parts, groups = model.parts, zip(model.weights, model.groups, strict=True)
    return sum(weight * np.prod([twin(parts[part], "sf", time) for part in group], axis=0) for weight, group in groups)


def scipy_loglik(model, seen):
    parts = model.parts
    density = sum(
        weight
        * twin(parts[part], "pdf", seen.exact)
        * np.prod([twin(parts[i], "sf", seen.exact) for i in group if i != part], axis=0)
        for weight, group in zip(model.weights, model.groups, strict=True)
        for part in group
    )
    with np.errstate(over="ignore"):
        low, high, suspended, entry = (
            scipy_reliability(model, time) * np.ones(time.size)
            for time in (seen.low, seen.high, seen.suspended, seen.entry)
        )
    terms = (seen.exact_count, density), (seen.suspended_count, suspended), (seen.interval_count, low - high)
    return sum(count @ np.log(term) for count, term in terms) - seen.entry_count @ np.log(entry)


def somewhere(name, families, observations):
    spec = FitSpec(name, families=families)
    stacked = StackedData.of(observations, spec.families_of(len(families)))
    space = ParameterSpace.of(spec, spec.families_of(len(families)), stacked)
    log_scales = np.log(np.linspace(70, 200, space.parts) / stacked.unit)
    return space, stacked, space.points(log_scales, np.log(np.linspace(1.2, 2, space.parts)), np.ones(1))


def test_every_family_of_a_part_has_a_twin():
    assert TWINS.keys() == PART_FAMILIES.keys() == {name for _, families in FORMS for name in families}


@pytest.mark.parametrize(("name", "families"), FORMS)
@pytest.mark.parametrize("late", [False, True])
def test_the_likelihood_is_scipys_and_its_derivatives_are_exact(name, families, late):
    seen = Observations.of(entered_late(weibull(1.5, 120), 80, "fleet", 1)) if late else every_kind_of_row(60)
    space, stacked, point = somewhere(name, families, seen)
    moves = 1e-6 * np.eye(point.size)[space.free]
    here, up, down = (evaluate(space, stacked, points) for points in (point[None], point + moves, point - moves))
    assert here.loglik[0] == approx(scipy_loglik(space.model(point), seen), rel=1e-9)
    assert here.gradient[0, space.free] == approx((up.loglik - down.loglik) / 2e-6, rel=1e-5, abs=1e-5)
    bend = (up.gradient - down.gradient)[:, space.free] / 2e-6
    assert here.hessian[0][np.ix_(space.free, space.free)] == approx(bend, rel=1e-5, abs=1e-4)


@pytest.mark.parametrize(("name", "families"), FORMS)
def test_a_model_and_its_batch_answer_as_scipy_does(name, families):
    space, _, point = somewhere(name, families, every_kind_of_row(60))
    model, batch = space.model(point), ModelBatch(space, point[None])
    assert space.point_of(model)[: space.shapes.stop] == approx(point[: space.shapes.stop])
    assert {key: batch.parameters[key][0] for key in model.parameters} == approx(model.parameters)
    assert batch.reliability(90.0)[0] == approx(scipy_reliability(model, 90.0))
    with np.errstate(divide="ignore"):
        assert batch.hazard(90.0)[0] == approx(model.hazard(90.0))
    assert 1 - scipy_reliability(model, model.quantile([1e-4, 0.01, 0.3])) == approx([1e-4, 0.01, 0.3], rel=1e-6)
    if name != "defective":
        ages = np.exp(np.linspace(-12, 40, 4000))
        with np.errstate(over="ignore", divide="ignore"):
            net = scipy_reliability(model, ages) - (1 - scipy_reliability(model, -ages)) * (ages < 1e5)
        mean = integrate.trapezoid(net * ages, np.log(ages))
        assert model.mean() == approx(mean, rel=5e-4)  # SciPy loses a heavy tail
        assert batch.mean()[0] == approx(mean, rel=5e-3)


def bathtub_at(values, structure=SUMMATION):
    """From unbounded coordinates: ln β, ln η, ln MTTF, μ and σ in thousands, and two logits."""
    beta, eta, mttf = np.exp(values[:3])
    parts = weibull(beta, eta), FAMILIES["exponential"].model({"mttf": mttf}), normal(*1000 * np.abs(values[3:5]))
    odds = np.exp(np.append(values[5:], 0))
    return Compound(structure, tuple(odds / odds.sum()), parts)


def scipy_maximum(loglik, start):
    return optimize.minimize(lambda values: -loglik(values), start, method="SLSQP", options={"ftol": 1e-9})


@pytest.mark.parametrize(
    ("name", "truth"),
    [
        ("summation", [-0.36, 3, 6.8, 4, 0.6, -1.3, -0.6]),
        ("competing", [-0.9, 12, 9, 4, 0.6]),
        ("combined", [-0.36, 3, 9, 4, 0.6, -1.7]),
    ],
)
def test_the_search_finds_scipys_optimum_of_the_classic_bathtub(name, truth):
    data = simulated(bathtub_at(np.array(truth, float), STRUCTURES[name]), 400, "suspended", 1)
    seen, estimate = Observations.of(data), fitted(data, name, families=BATHTUB_FAMILIES)
    best = scipy_maximum(lambda values: scipy_loglik(bathtub_at(values, STRUCTURES[name]), seen), truth)
    assert scipy_loglik(estimate.model, seen) == approx(-best.fun, abs=1e-3)
    assert estimate.model.parameters == approx(bathtub_at(best.x, STRUCTURES[name]).parameters, rel=0.02)
    assert estimate.free_count == len(truth)
    assert not {note.code for note in estimate.notes} & {"out-of-order", "other-order"}


def two_normals(size=200):
    random = np.random.default_rng(3)
    return np.append(random.normal(55, 6, size), random.normal(80, 6, 2 * size))


def test_bounds_on_a_normal_part_end_where_scipys_profile_has_fallen_by_the_limit():
    times = two_normals(60)
    estimate = fitted(LifeData.of(times), "summation", parts=2, families=("normal", "normal"))
    top, values = estimate.model.log_likelihood(Observations.of(LifeData.of(times))), estimate.model.parameters
    names, bounds = ["weight1", "mu1", "sigma1", "mu2", "sigma2"], likelihood_bounds(estimate, 0.9, "two")

    def loglik(weight, *parts):
        return np.log(
            weight * stats.norm.pdf(times, *parts[:2]) + (1 - weight) * stats.norm.pdf(times, *parts[2:])
        ).sum()

    for place in (1, 2):
        found = bounds.of(quantities.parameter(names[place]))
        for end in (found.low[0], found.high[0]):
            start = np.delete([values[name] for name in names], place)
            best = optimize.minimize(
                lambda rest, place=place, end=end: -loglik(*np.insert(rest, place, end)), start, method="Nelder-Mead"
            )
            assert 2 * (top + best.fun) == approx(stats.chi2.ppf(0.9, 1), abs=0.02)


@pytest.mark.parametrize(("shift", "scale"), [(-70, 1), (1e6, 1), (0, 1e-6), (-1e9, 1e5)])
@pytest.mark.parametrize("method", ["mle", "rry"])
def test_parts_on_linear_axes_follow_any_shift_and_scale_of_time(shift, scale, method):
    times, form = two_normals(40), {"parts": 2, "families": ("normal", "logistic")}
    plain, moved = (
        fitted(LifeData.of(each), "summation", method, **form).model for each in (times, shift + scale * times)
    )
    assert moved.weights == approx(plain.weights, abs=1e-4)
    assert (moved.quantile([0.01, 0.9]) - shift) / scale == approx(plain.quantile([0.01, 0.9]), rel=1e-4)


def test_a_part_on_a_log_axis_refuses_negative_times():
    with pytest.raises(WorkbenchError, match="give every part a family with a linear axis"):
        fitted(LifeData.of(two_normals(20) - 70), "summation", parts=2, families=("weibull", "normal"))


def test_a_narrow_normal_part_is_sound_with_many_failures_and_collapsed_on_one_time():
    random, form = np.random.default_rng(1), {"parts": 2, "families": ("weibull", "normal")}
    early = 100 * random.weibull(1.5, 60)
    narrow = random.normal(1000, 2, 40)
    estimate = fitted(LifeData.of(np.append(early, narrow)), "summation", **form)
    assert not estimate.notes and estimate.model.parameters["sigma2"] == approx(narrow.std(), rel=1e-4)
    tied = fitted(LifeData.of(np.append(early, [1000] * 40)), "summation", **form)
    assert tied.collapsed and "sigma2" in tied.fixed
    assert "its σ of" in next(note.text for note in tied.notes if note.code == "collapsed")


def test_held_values_stand_and_are_not_counted():
    data, held = simulated(BATHTUB, 300, "complete", 2), {"sigma3": 500.0, "mttf2": 1000.0}
    estimate = fitted(data, "summation", families=BATHTUB_FAMILIES, held=held)
    assert {name: estimate.model.parameters[name] for name in held} == approx(held, rel=1e-12)
    assert estimate.free_count == 5 and estimate.model.parameters["mu3"] == approx(4000, rel=0.03)
    with pytest.raises(WorkbenchError, match="no parameter “beta2”"):
        fitted(data, "summation", families=BATHTUB_FAMILIES, held={"beta2": 1.0})


def test_the_families_keep_their_order_and_a_better_one_is_named():
    data = simulated(MODELS["Lognormal and normal"], 1500, "complete", 1)
    estimate = fitted(data, "summation", parts=2, families=("normal", "lognormal"))
    first, second = (part.quantile(0.5) for part in estimate.model.parts)
    assert first < second
    assert "it is: lognormal, normal." in next(note.text for note in estimate.notes if note.code == "other-order")


@pytest.mark.parametrize("name", ["summation", "competing"])
def test_a_needless_part_never_makes_the_fit_worse(name):
    data = LifeData.of(np.random.default_rng(5).lognormal(3, 0.5, 60))
    single = fitted(data, "lognormal").model
    estimate, seen = fitted(data, name, parts=2, families=("lognormal", "normal")), Observations.of(data)
    assert not estimate.collapsed and estimate.model.log_likelihood(seen) > single.log_likelihood(seen) - 1e-6


def test_suggested_lines_are_each_familys_own_and_refine_to_the_searchs_optimum():
    data = simulated(BATHTUB, 200, "complete", 1)
    cuts = suggest(Sample(data), 3, families=BATHTUB_FAMILIES)[0]
    lines = fitted(data, "summation", "rry", cuts=cuts, families=BATHTUB_FAMILIES).model
    late = np.sort(data.time[data.time > cuts[1]])
    line = stats.linregress(late, stats.norm.ppf((np.arange(late.size) + 0.7) / (late.size + 0.4)))
    assert lines.parts[2].parameters == approx({"mu": -line.intercept / line.slope, "sigma": 1 / line.slope})
    refined, searched = (fitted(data, "summation", cuts=each, families=BATHTUB_FAMILIES) for each in (cuts, ()))
    assert refined.model.parameters == approx(searched.model.parameters, rel=1e-3)


def test_labelled_modes_have_the_bounds_of_each_mode_alone():
    random = np.random.default_rng(2)
    lives = np.array([random.exponential(900, 80), random.normal(500, 80, 80)])
    data = LifeData.of(lives.min(axis=0), modes=np.array(["shock", "wear"])[lives.argmin(axis=0)].tolist())
    joint = fitted(data, "competing", by_mode=True, families=("exponential", "normal"))
    for label, family, key, place in (("shock", "exponential", "mttf", 1), ("wear", "normal", "sigma", 2)):
        alone = likelihood_bounds(fitted(data.only_mode(label), family), 0.9, "two").of(quantities.parameter(key))
        found = likelihood_bounds(joint, 0.9, "two").of(quantities.parameter(f"{key}{place}"))
        assert (found.low[0], found.high[0]) == approx((alone.low[0], alone.high[0]), rel=2e-3)


@pytest.mark.parametrize("simulator", [Simulator, PartwiseSimulator])
def test_lives_drawn_before_time_zero_fail_at_zero_unless_the_data_go_there(simulator):
    model = Compound(SUMMATION, (0.5, 0.5), (normal(10, 10), normal(100, 10)))
    times, random = np.linspace(1, 100, 4000), np.random.default_rng(1)
    drawn = simulator(Sample(LifeData.of(times)), model).draw(random).time
    assert drawn.min() == 0 and np.mean(drawn == 0) == approx(stats.norm.cdf(-1) / 2, abs=0.012)
    drawn = simulator(Sample(LifeData.of(times - 2)), model).draw(random).time
    assert stats.kstest(drawn, lambda time: 1 - scipy_reliability(model, time)).pvalue > 0.01


def test_an_early_b_life_keeps_its_digits_beside_a_distant_normal_part():
    model = replace(BATHTUB, structure=COMPETING, weights=(1.0,), parts=(weibull(0.4, 10), normal(1e6, 1e5)))
    assert model.quantile(0.001) == approx(weibull(0.4, 10).quantile(0.001), rel=1e-7)
