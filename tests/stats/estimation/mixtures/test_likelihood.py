"""The batched likelihood against SciPy's Weibull and against finite differences."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import weibull_min

from workbench.stats.data.life_data import LifeData
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.mixtures.likelihood import evaluate, log_likelihoods_at
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.spec import FitSpec

SPECS = [
    (FitSpec("summation"), 3),
    (FitSpec("summation", held={"weight2": 0.3, "beta1": 0.8}), 4),
    (FitSpec("summation", freed=("gamma2",)), 2),
    (FitSpec("competing"), 3),
    (FitSpec("competing", freed=("gamma1",)), 2),
    (FitSpec("combined"), 3),
    (FitSpec("combined", held={"weight1": 0.2}, freed=("gamma3",)), 3),
    (FitSpec("defective"), 1),
]


def every_kind_of_row(rows, seed=0):
    random = np.random.default_rng(seed)
    time, state = 100 * random.weibull(1.3, rows), random.choice(list("FSI"), rows)
    start = np.where(state == "I", time * random.choice((0, 0.5, 0.9), rows), np.nan)
    return Observations.of(LifeData.of(time, state.tolist(), random.integers(1, 5, rows), start))


def somewhere(spec, parts, stacked):
    space = ParameterSpace.of(spec, spec.families_of(parts), stacked)
    space = replace(space, held={name: value for name, value in space.held.items() if name not in spec.freed})
    point = np.random.default_rng(1).uniform(0.1, 1, len(space.names))
    point[space.scales] += np.log(80 / stacked.unit)
    return space, space.confine(point)


def scipy_loglik(model, observations):
    parts = [weibull_min(part.slope, part.gamma, part.scale) for part in model.parts]

    def surviving(time, group):
        return np.prod([parts[part].sf(time) for part in group], axis=0)

    def reliability(time):
        return sum(weight * surviving(time, group) for weight, group in zip(model.weights, model.groups, strict=True))

    density = sum(
        weight * parts[part].pdf(observations.exact) * surviving(observations.exact, set(group) - {part})
        for weight, group in zip(model.weights, model.groups, strict=True)
        for part in group
    )
    return (
        observations.exact_count @ np.log(density)
        + observations.suspended_count @ np.log(reliability(observations.suspended))
        + observations.interval_count @ np.log(reliability(observations.low) - reliability(observations.high))
    )


@pytest.mark.parametrize(("spec", "parts"), SPECS)
@pytest.mark.parametrize("rows", [60, 5000])
def test_loglik_is_scipys(spec, parts, rows):
    observations = every_kind_of_row(rows)
    stacked = StackedData.of(observations)
    space, point = somewhere(spec, parts, stacked)
    expected = scipy_loglik(space.model(point), observations)
    value = evaluate(space, stacked, point[None])
    assert value.loglik[0] == pytest.approx(expected, rel=1e-9)
    assert log_likelihoods_at(space, stacked, point[None])[0] == pytest.approx(expected, rel=1e-9)
    assert value.failures.sum() == pytest.approx(observations.failures)


@pytest.mark.parametrize(("spec", "parts"), SPECS)
def test_derivatives_match_finite_differences(spec, parts):
    stacked = StackedData.of(every_kind_of_row(60))
    space, point = somewhere(spec, parts, stacked)
    free, step = space.free, 1e-6
    moves = step * np.eye(point.size)[free]
    here, up, down = (evaluate(space, stacked, points) for points in (point[None], point + moves, point - moves))
    assert here.gradient[0, free] == pytest.approx((up.loglik - down.loglik) / (2 * step), rel=1e-5, abs=1e-5)
    bend = (up.gradient - down.gradient)[:, free] / (2 * step)
    assert here.hessian[0][np.ix_(free, free)] == pytest.approx(bend, rel=1e-5, abs=1e-5)


def test_condensed_data_keep_the_units_and_the_likelihood():
    stacked = StackedData.of(every_kind_of_row(30_000))
    space, point = somewhere(FitSpec("summation"), 3, stacked)
    condensed = stacked.condensed(96)
    assert condensed.count.size < 1000
    assert (condensed.observations.units, condensed.observations.failures) == pytest.approx(
        (stacked.observations.units, stacked.observations.failures)
    )
    assert log_likelihoods_at(space, condensed, point[None]) == pytest.approx(
        log_likelihoods_at(space, stacked, point[None]), rel=1e-3
    )


def test_condensed_exact_times_keep_three_moments():
    time = np.random.default_rng(2).lognormal(3, 1, 5000)
    observations = StackedData.of(Observations.of(LifeData.of(time))).condensed(20).observations
    assert observations.exact.size <= 40
    for power in range(4):
        assert observations.exact_count @ np.log(observations.exact) ** power == pytest.approx(
            (np.log(time) ** power).sum()
        )
