"""The batched likelihood against SciPy's Weibull and against finite differences."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import weibull_min

from workbench.stats.data.life_data import LifeData
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.mixtures.condensed_data import Columns
from workbench.stats.estimation.mixtures.likelihood import evaluate, levels
from workbench.stats.estimation.mixtures.parameterization import Layout
from workbench.stats.estimation.spec import Recipe

RECIPES = [
    (Recipe("summation"), 3),
    (Recipe("summation", held={"weight2": 0.3, "beta1": 0.8}), 4),
    (Recipe("summation", freed=("gamma2",)), 2),
    (Recipe("competing"), 3),
    (Recipe("competing", freed=("gamma1",)), 2),
    (Recipe("combined"), 3),
    (Recipe("combined", held={"weight1": 0.2}, freed=("gamma3",)), 3),
    (Recipe("defective"), 1),
]


def every_kind_of_row(rows, seed=0):
    random = np.random.default_rng(seed)
    time, state = 100 * random.weibull(1.3, rows), random.choice(list("FSI"), rows)
    start = np.where(state == "I", time * random.choice((0, 0.5, 0.9), rows), np.nan)
    return Observations.of(LifeData.of(time, state.tolist(), random.integers(1, 5, rows), start))


def somewhere(recipe, parts, columns):
    layout = Layout.of(recipe, parts, columns.unit)
    layout = replace(layout, held={name: value for name, value in layout.held.items() if name not in recipe.freed})
    point = np.random.default_rng(1).uniform(0.1, 1, len(layout.names))
    point[layout.scales] += np.log(80 / columns.unit)
    return layout, layout.confine(point)


def scipy_level(model, seen):
    parts = [weibull_min(part.slope, part.gamma, part.scale) for part in model.parts]

    def surviving(time, group):
        return np.prod([parts[part].sf(time) for part in group], axis=0)

    def reliability(time):
        return sum(weight * surviving(time, group) for weight, group in zip(model.weights, model.groups, strict=True))

    density = sum(
        weight * parts[part].pdf(seen.exact) * surviving(seen.exact, set(group) - {part})
        for weight, group in zip(model.weights, model.groups, strict=True)
        for part in group
    )
    return (
        seen.exact_count @ np.log(density)
        + seen.suspended_count @ np.log(reliability(seen.suspended))
        + seen.interval_count @ np.log(reliability(seen.low) - reliability(seen.high))
    )


@pytest.mark.parametrize(("recipe", "parts"), RECIPES)
@pytest.mark.parametrize("rows", [60, 5000])
def test_level_is_scipys(recipe, parts, rows):
    seen = every_kind_of_row(rows)
    columns = Columns.of(seen)
    layout, point = somewhere(recipe, parts, columns)
    expected = scipy_level(layout.model(point), seen)
    value = evaluate(layout, columns, point[None])
    assert value.level[0] == pytest.approx(expected, rel=1e-9)
    assert levels(layout, columns, point[None])[0] == pytest.approx(expected, rel=1e-9)
    assert value.failures.sum() == pytest.approx(seen.failures)


@pytest.mark.parametrize(("recipe", "parts"), RECIPES)
def test_derivatives_match_finite_differences(recipe, parts):
    columns = Columns.of(every_kind_of_row(60))
    layout, point = somewhere(recipe, parts, columns)
    free, step = layout.free, 1e-6
    moves = step * np.eye(point.size)[free]
    here, up, down = (evaluate(layout, columns, points) for points in (point[None], point + moves, point - moves))
    assert here.gradient[0, free] == pytest.approx((up.level - down.level) / (2 * step), rel=1e-5, abs=1e-5)
    bend = (up.gradient - down.gradient)[:, free] / (2 * step)
    assert here.hessian[0][np.ix_(free, free)] == pytest.approx(bend, rel=1e-5, abs=1e-5)


def test_condensed_data_keep_the_units_and_the_likelihood():
    columns = Columns.of(every_kind_of_row(30_000))
    layout, point = somewhere(Recipe("summation"), 3, columns)
    condensed = columns.condensed(96)
    assert condensed.count.size < 1000
    assert (condensed.seen.units, condensed.seen.failures) == pytest.approx((columns.seen.units, columns.seen.failures))
    assert levels(layout, condensed, point[None]) == pytest.approx(levels(layout, columns, point[None]), rel=1e-3)


def test_condensed_exact_times_keep_three_moments():
    time = np.random.default_rng(2).lognormal(3, 1, 5000)
    seen = Columns.of(Observations.of(LifeData.of(time))).condensed(20).seen
    assert seen.exact.size <= 40
    for power in range(4):
        assert seen.exact_count @ np.log(seen.exact) ** power == pytest.approx((np.log(time) ** power).sum())
