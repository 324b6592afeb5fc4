"""Refinement and search, against SciPy's optimiser, known truth and the thesis's data."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import weibull_min

from workbench.bundled import bundled
from workbench.errors import WorkbenchError
from workbench.progress import Cancelled
from workbench.stats.data.life_data import LifeData
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import numeric_information
from workbench.stats.estimation.graphical.segments import split_segments, summation_of
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.mixtures.refinement import refine
from workbench.stats.estimation.mixtures.search import search
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import weibull
from workbench.stats.models.structures import COMBINED, COMPETING, DEFECTIVE, SUMMATION
from workbench.stats.nonparametric.sample import Sample

EXAMPLES = bundled("resources") / "examples"
TWO = Compound(SUMMATION, (0.3, 0.7), (weibull(0.9, 20), weibull(4, 500)))
BATHTUB = Compound(SUMMATION, (0.2, 0.3, 0.5), (weibull(0.8, 10), weibull(1.5, 300), weibull(6, 2000)))
COMPETING = Compound(COMPETING, (1.0,), (weibull(0.6, 5000), weibull(5, 1000)))
COMBINED = Compound(COMBINED, (0.15, 0.85), (weibull(1.1, 12), weibull(1.2, 2000), weibull(7, 1800)))
DEFECTIVE = Compound(DEFECTIVE, (0.3, 0.7), (weibull(1.5, 200),))
TRUTHS = [TWO, BATHTUB, COMPETING, COMBINED, DEFECTIVE]


def recipe_for(model, **changes):
    return FitSpec(model.name, MLE, parts=len(model.parts), **changes)


def lives(model, units, random):
    by_part = np.array([part.gamma + part.scale * random.weibull(part.slope, units) for part in model.parts])
    by_group = np.array([by_part[list(group)].min(axis=0, initial=np.inf) for group in model.groups])
    return by_group[random.choice(len(model.weights), units, p=model.weights), np.arange(units)]


def censored(model, units, seed=0):
    random = np.random.default_rng(seed)
    life, end = lives(model, units, random), random.uniform(0, 8000, units)
    return LifeData.of(np.minimum(life, end), np.where(life < end, "F", "S").tolist())


def observed(model, units, seed=0):
    return Observations.of(censored(model, units, seed))


def example(name):
    table = np.loadtxt(EXAMPLES / f"{name}.csv", delimiter=",", skiprows=1, ndmin=2)
    return Sample(
        LifeData.of(table[:, 0], counts=table[:, 1]).grouped() if table.shape[1] > 1 else LifeData.of(table[:, 0])
    )


def drawn(sample, *cuts):
    spec = FitSpec("summation", cuts=cuts)
    return summation_of(split_segments(sample, spec), spec).model


def notes(fit):
    return {note.code: note.text for note in fit.notes}


def scipy_optimum(observations, start):
    count = len(start.parts)

    def model_at(point):
        odds = np.exp(np.append(point[2 * count :], 0))
        parts = tuple(weibull(*np.exp(pair)) for pair in point[: 2 * count].reshape(count, 2))
        return replace(start, weights=tuple(odds / odds.sum()), parts=parts)

    values = [value for part in start.parts for value in (part.slope, part.scale)]
    first = np.log([*values, *np.divide(start.weights[:-1], start.weights[-1])])
    bounds = [(value - 2, value + 2) for value in first]
    found = minimize(lambda point: -model_at(point).log_likelihood(observations), first, bounds=bounds, tol=1e-13)
    return model_at(found.x)


@pytest.mark.parametrize("truth", TRUTHS)
def test_refine_and_search_reach_scipys_optimum(truth):
    observations = observed(truth, 600)
    expected = scipy_optimum(observations, truth).parameters
    refined = refine(observations, truth, recipe_for(truth))
    assert refined.start is truth
    for fit in (refined, search(observations, recipe_for(truth))):
        assert fit.model.parameters == pytest.approx(expected, rel=2e-3)
        assert fit.free_count == 2 * len(truth.parts) + len(truth.weights) - 1
        assert not fit.fixed
        assert not fit.notes


@pytest.mark.parametrize("truth", TRUTHS)
def test_surface_has_the_models_likelihood_and_curvature(truth):
    observations = observed(truth, 300)
    fit = refine(observations, truth, recipe_for(truth))
    surface = fit.surface()
    assert surface.model_at(surface.mle).parameters == pytest.approx(fit.model.parameters)
    nearby = surface.mle + 0.1
    assert surface.log_likelihood_at(nearby) == pytest.approx(surface.model_at(nearby).log_likelihood(observations))
    numeric = numeric_information(surface.log_likelihood_at, surface.mle, np.full(fit.free_count, 1e-4))
    assert surface.information == pytest.approx(numeric, rel=1e-3, abs=1e-2)


@pytest.mark.parametrize(("truth", "cuts"), [(COMPETING, (400,)), (COMBINED, (60, 1200))])
def test_lines_lead_to_the_rival_structures(truth, cuts):
    sample = Sample(censored(truth, 600))
    fit = refine(sample.positive, drawn(sample, *cuts), recipe_for(truth))
    assert fit.model.parameters == pytest.approx(scipy_optimum(sample.positive, truth).parameters, rel=2e-3)


@pytest.mark.parametrize("held", [{"weight2": 0.3}, {"beta1": 0.8, "eta3": 2000}, {"gamma3": 500}, {"beta3": 60}])
def test_held_values_stand_and_the_rest_is_at_its_best(held):
    observations, spec = observed(BATHTUB, 400), recipe_for(BATHTUB, held=held)
    refined, searched = refine(observations, BATHTUB, spec), search(observations, spec)
    for fit in (refined, searched):
        assert {name: fit.model.parameters[name] for name in held} == pytest.approx(held, rel=1e-12)
        assert fit.fixed == held.keys()
        assert sum(fit.model.weights) == pytest.approx(1)
        surface = fit.surface()
        assert surface.mle.size == fit.free_count == 8 - len(held.keys() - {"gamma3"})
        for move in 0.01 * np.concatenate((np.eye(fit.free_count), -np.eye(fit.free_count))):
            assert surface.model_at(surface.mle + move).log_likelihood(observations) < fit.model.log_likelihood(
                observations
            )


def test_a_model_held_whole_is_returned_as_it_is():
    fit = search(observed(TWO, 50), recipe_for(TWO, held=TWO.parameters))
    assert fit.model.parameters == pytest.approx(TWO.parameters)
    assert (fit.free_count, fit.surface) == (0, None)


def test_a_freed_gamma_takes_its_interior_maximum():
    truth = replace(TWO, parts=(weibull(1.2, 20), weibull(2.5, 300, 400)))
    observations, spec = observed(truth, 1500), recipe_for(TWO, freed=("gamma2",))
    fit = search(observations, spec)
    gamma = fit.model.parameters["gamma2"]
    assert gamma == pytest.approx(400, abs=30)
    assert fit.free_count == fit.surface().mle.size == 6
    for other in (gamma - 3, gamma + 3):
        beside = refine(observations, fit.model, recipe_for(TWO, held={"gamma2": other}))
        assert beside.model.log_likelihood(observations) < fit.model.log_likelihood(observations)


def test_a_gamma_with_no_interior_maximum_stays():
    truth = replace(TWO, parts=(weibull(0.5, 20), TWO.parts[1]))
    observations = observed(truth, 200)
    fit = refine(observations, truth, recipe_for(truth, freed=("gamma1",)))
    assert "Early" in notes(fit)["gamma-kept"]
    assert fit.model.parameters == pytest.approx(refine(observations, truth, recipe_for(truth)).model.parameters)


@pytest.mark.parametrize("held", [{"gamma1": 5.5, "gamma2": 9.5}, {"gamma2": 4.0}])
def test_an_impossible_gamma_is_refused(held):
    with pytest.raises(WorkbenchError, match="smaller γ"):
        search(Observations.of(LifeData.of(np.arange(1.0, 20))), recipe_for(TWO, held=held))


@pytest.mark.parametrize("limit", [50, 1e4])
def test_the_magnetrons_wearout_collapses_and_keeps_its_shape(limit):
    sample = example("magnetron")
    start = drawn(sample, 36.7, 1630)
    fit = refine(sample.positive, start, FitSpec("summation", MLE, max_shape=limit))
    assert "Wearout" in notes(fit)["collapsed"]
    assert fit.fixed == {"beta3"}
    assert fit.model.parameters["beta3"] == pytest.approx(start.parameters["beta3"])
    assert (fit.free_count, fit.surface().mle.size) == (8, 7)
    assert fit.model.log_likelihood(sample.positive) > start.log_likelihood(sample.positive)


@pytest.mark.parametrize("name", ["magnetron", "klystron"])
@pytest.mark.parametrize("parts", [2, 3])
def test_search_passes_over_the_spikes(name, parts):
    sample = example(name)
    fit = search(sample.positive, FitSpec("summation", MLE, parts=parts))
    assert "collapsed" not in notes(fit)
    best = fit.model.log_likelihood(sample.positive)
    for model in (fit.model, *fit.rivals):
        assert max(part.slope for part in model.parts) < 25
        assert min(model.weights) * sample.data.units > 2.4
        assert model.log_likelihood(sample.positive) > best - 2.01


def test_a_part_inside_two_intervals_gets_its_least_shape():
    observations = example("klystron").positive
    fit = search(observations, recipe_for(TWO))
    assert "Early" in notes(fit)["shape-unresolved"]
    steeper, flatter = (
        refine(observations, fit.model, recipe_for(TWO, held={"beta1": beta})).model for beta in (8, 1.5)
    )
    assert steeper.log_likelihood(observations) == pytest.approx(fit.model.log_likelihood(observations), abs=0.01)
    assert flatter.log_likelihood(observations) < fit.model.log_likelihood(observations) - 0.05


def test_a_small_steep_part_is_found():
    truth = Compound(SUMMATION, (0.96, 0.04), (weibull(1.2, 100), weibull(18, 300)))
    fit = search(observed(truth, 500), recipe_for(truth))
    assert fit.model.parameters == pytest.approx(truth.parameters, rel=0.4)
    assert not fit.notes


def test_a_part_beyond_the_limit_is_told_of_and_found_once_the_limit_is_raised():
    truth = Compound(SUMMATION, (0.5, 0.5), (weibull(1, 30), weibull(200, 300)))
    observations = observed(truth, 200)
    assert notes(search(observations, recipe_for(truth))).keys() & {"collapsed", "steeper-part"}
    fit = search(observations, recipe_for(truth, max_shape=1000))
    assert fit.model.parameters == pytest.approx(truth.parameters, rel=0.3)
    assert not fit.notes


def test_row_order_unit_and_counts_change_nothing():
    data = censored(BATHTUB, 300)
    states, order = np.array(list("FS"))[data.state], np.random.default_rng(0).permutation(600) % 300
    counted = search(Observations.of(LifeData.of(data.time, states.tolist(), np.full(300, 2))), recipe_for(BATHTUB))
    for unit in (1, 1e-60, 3600):
        rows = Observations.of(LifeData.of(data.time[order] * unit, states[order].tolist()))
        expected = {
            name: value * (unit if "eta" in name[:3] else 1) for name, value in counted.model.parameters.items()
        }
        assert search(rows, recipe_for(BATHTUB)).model.parameters == pytest.approx(expected, rel=1e-6, abs=0)


def test_many_rows_are_fitted_on_all_of_them():
    observations = observed(BATHTUB, 40_000)
    fit = search(observations, recipe_for(BATHTUB))
    assert fit.model.parameters == pytest.approx(BATHTUB.parameters, rel=0.06)
    surface = fit.surface()
    for move in np.diag(0.02 / np.sqrt(np.diag(surface.information))):
        up, down = (surface.model_at(surface.mle + sign * move).log_likelihood(observations) for sign in (1, -1))
        assert up == pytest.approx(down, abs=1e-4)


@pytest.mark.parametrize("truth", TRUTHS)
def test_huge_counts_in_the_models_own_proportions_return_it(truth):
    ends = np.geomspace(1, 2400, 40)
    counts = np.round(1e12 * np.diff(truth.fraction_failed(ends), prepend=0, append=1))
    data = LifeData.of([*ends, ends[-1]], "I" * 40 + "S", counts, [0, *ends[:-1], np.nan])
    fit = search(Observations.of(data), recipe_for(truth))
    assert fit.model.parameters == pytest.approx(truth.parameters, rel=1e-3)
    assert not fit.notes


def test_complete_data_have_no_immune_fraction():
    time = 50 * np.random.default_rng(0).weibull(2, 60)
    fit = search(Observations.of(LifeData.of(time)), recipe_for(DEFECTIVE))
    shape, _, scale = weibull_min.fit(time, floc=0)
    assert fit.model.parameters == pytest.approx({"fraction": 1, "beta": shape, "eta": scale}, rel=1e-3)
    assert "all-defective" in notes(fit)


@pytest.mark.parametrize(
    ("start", "code"),
    [
        (Compound(SUMMATION, (0.9, 0.1), (weibull(2, 50), weibull(2, 1e4))), "empty-part"),
        (Compound(SUMMATION, (0.5, 0.5), (weibull(2, 50), weibull(2, 50))), "coincident-parts"),
    ],
)
def test_a_needless_part_is_told_of(start, code):
    time = weibull_min.ppf((np.arange(60) + 0.5) / 60, 2, scale=50)
    held = {"beta1": 2.2, "beta2": 2.2} if code == "empty-part" else {"beta1": 1.5, "beta2": 1.5}
    assert code in notes(refine(Observations.of(LifeData.of(time)), start, recipe_for(start, held=held)))


def test_a_scale_far_beyond_the_data_is_told_of():
    truth = replace(COMPETING, parts=(weibull(0.4, 1e6), weibull(5, 1000)))
    assert "Early" in notes(search(observed(truth, 1000), recipe_for(truth)))["beyond-data"]


def test_too_few_times_are_refused():
    with pytest.raises(WorkbenchError, match=r"at least 6 distinct failure times.*have 5"):
        search(Observations.of(LifeData.of([1, 2, 3, 4, 5], counts=[9] * 5)), recipe_for(BATHTUB))


def test_progress_rises_and_can_cancel():
    observations, reported = observed(TWO, 100), []
    search(observations, recipe_for(TWO), reported.append)
    assert len(reported) > 10
    assert reported == sorted(reported)
    assert 0 <= reported[0] < reported[-1] <= 1

    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        search(observations, recipe_for(TWO), cancel)
    with pytest.raises(Cancelled):
        refine(observations, TWO, recipe_for(TWO), cancel)


def test_the_smaller_forms_are_searched_only_where_they_could_come_near():
    asked = []
    for truth, units in ((BATHTUB, 1000), (TWO, 100)):
        search(observed(truth, units), recipe_for(BATHTUB), contained=lambda units=units: asked.append(units) or ())
    assert asked == [100]
