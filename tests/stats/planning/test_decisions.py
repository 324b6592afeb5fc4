import numpy as np
from pytest import approx
from scipy import integrate, optimize

from tests.samples import example
from workbench.analysis.system import system_of
from workbench.examples import open_example
from workbench.stats.models.families import weibull
from workbench.stats.models.series import superposed_confidence
from workbench.stats.planning.decisions import (
    best_replacement,
    cheapest_burn_in,
    interval_rates,
    meet_requirement,
    periods,
    service,
)


def test_the_mortality_life_table():
    model, ages = example("mortality", published=True).model, np.array([5.0, 10, 15])
    assert interval_rates(model, ages) == approx([0.013, 0.008, 0.005], abs=5e-4)
    assert model.shares(ages - 5, ages)[0] == approx([0.97, 0.77, 0.15], abs=0.015)


def test_the_klystron_mission():
    window = meet_requirement(example("klystron", published=True).model, 600, 0.8).windows[0]
    assert (window.burn_in, window.retirement) == approx((170, 8942), abs=0.6)
    assert (window.lost, window.retired) == approx((0.102, 0.072), abs=6e-4)


def test_the_magnetron_burn_in():
    model = example("magnetron", published=True).model
    after = service(model, 100, 40, None)
    assert (after.lost, model.mission_reliability(0, 100), after.first_mission) == approx(
        (0.257, 0.677, 0.866), abs=6e-4
    )


def test_age_replacement():
    best = best_replacement(weibull(2.5, 1000), 1, 5)
    assert (best.age, best.cost) == approx((493.0, 0.003462), rel=2e-4)


def test_the_six_part_system():
    series = system_of(open_example("series_system"), {}).series
    assert (series.cumulative_hazards(1000).sum(), series.reliability(1000)) == (
        approx(0.019017, abs=5e-7),
        approx(0.98116, abs=5e-6),
    )


def test_confidence_superposition():
    assert superposed_confidence([0.9, 0.9]) == approx(0.9878, abs=5e-5)


def test_the_cheapest_burn_in_agrees_with_scipy():
    model = example("magnetron").model

    def cost(age):
        on_test = 0.05 * integrate.quad(model.reliability, 0, age)[0] + 20 * model.fraction_failed(age)
        return on_test / model.reliability(age) + 300 * (1 - model.mission_reliability(age, 100))

    theirs, ours = optimize.minimize_scalar(cost, bounds=(1, 300)), cheapest_burn_in(model, 100, 0.05, 20, 300)
    assert (ours.age, ours.cost) == approx((theirs.x, theirs.fun), rel=1e-3)


def test_nothing_pays_at_a_constant_failure_rate():
    assert best_replacement(weibull(1, 100), 1, 50).age is None
    assert cheapest_burn_in(weibull(1, 100), 10, 0.01, 1, 500).age is None


def test_an_impossible_requirement_gives_the_best_on_offer():
    found = meet_requirement(weibull(2, 100), 50, 0.99)
    assert (found.windows, found.best_age, found.best_reliability) == ((), 0, approx(np.exp(-0.25)))


def test_a_period_ends_where_the_next_part_causes_as_many_failures():
    model = example("magnetron").model
    early, chance, wearout = periods(model, 2400)
    assert (early.part, chance.part, wearout.part) == (0, 1, 2)
    assert model.part_hazards(early.end)[0] == approx(model.part_hazards(early.end)[1])
