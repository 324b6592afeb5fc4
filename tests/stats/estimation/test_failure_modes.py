"""Competing risks from labelled modes."""

import numpy as np
import pytest
from scipy.stats import CensoredData, weibull_min

from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.estimate import numeric_information
from workbench.stats.estimation.failure_modes import fit_modes
from workbench.stats.estimation.methods import MLE, RRY
from workbench.stats.estimation.spec import FitSpec

LABELS = ("bearing", "gear", "seal", "shaft", "wiring")


@pytest.fixture(scope="module")
def data():
    lives = 100 * np.random.default_rng(0).weibull([0.8, 1.5, 2, 3, 5, 1], (300, 6))
    first = lives.argmin(axis=1)
    states = np.where(first < 5, "F", "S").tolist()
    return LifeData.of(lives.min(axis=1), states, modes=[(*LABELS, "")[index] for index in first])


def failed_by(data, label):
    return data.mode == data.modes.index(label)


def test_each_mode_is_scipys_fit_with_the_others_suspended(data):
    fit = fit_modes(data, FitSpec("competing", MLE))
    by_first_failure = tuple(sorted(LABELS, key=lambda label: data.time[failed_by(data, label)].min()))
    assert (fit.model.labels, fit.free_count) == (by_first_failure, 10)
    for label, part in zip(fit.model.labels, fit.model.parts, strict=True):
        shape, _, scale = weibull_min.fit(CensoredData.right_censored(data.time, ~failed_by(data, label)), floc=0)
        assert (part.slope, part.scale) == pytest.approx((shape, scale), rel=1e-3)


def test_the_surface_is_the_likelihood_of_times_and_labels(data):
    fit = fit_modes(data, FitSpec("competing", MLE, held={"beta1": 1, "beta2": 1.5, "eta2": 100}))
    surface = fit.surface()
    assert surface.mle.size == fit.free_count == 7
    nearby = surface.mle + 0.05
    model, expected = surface.model_at(nearby), 0
    assert [model.parameters[name] for name in ("beta1", "beta2", "eta2")] == pytest.approx([1, 1.5, 100])
    for label, part in zip(model.labels, model.parts, strict=True):
        life = weibull_min(part.slope, scale=part.scale)
        expected += np.where(failed_by(data, label), life.logpdf(data.time), life.logsf(data.time)).sum()
    assert surface.log_likelihood_at(nearby) == pytest.approx(expected)
    numeric = numeric_information(surface.log_likelihood_at, surface.mle, np.full(7, 1e-4))
    assert surface.information == pytest.approx(numeric, rel=1e-3, abs=1e-3)


def test_regression_uses_adjusted_ranks_and_the_given_rule():
    data = LifeData.of([10, 20, 30, 40], modes=["a", "b", "a", "b"])
    fit = fit_modes(data, FitSpec("competing", RRY), rule="mean")
    for part, times, ranks in zip(fit.model.parts, ([10, 30], [20, 40]), ([1, 7 / 3], [1.25, 3.125]), strict=True):
        assert part.fraction_failed(times) == pytest.approx(np.divide(ranks, 5))
    assert fit.surface is None


@pytest.mark.parametrize(
    ("modes", "reason"), [(["a", "a", "", "a"], "1 failure, the first in data row 3"), (["a", "a", "a", "b"], "“b”")]
)
def test_refusals_name_the_row_or_the_mode(modes, reason):
    with pytest.raises(WorkbenchError, match=reason):
        fit_modes(LifeData.of([10, 20, 30, 40], modes=modes), FitSpec("competing", MLE))


@pytest.mark.parametrize("held", [{"beta11": 2.0}, {"beta11": 2.0, "eta11": 100.0}])
def test_what_is_held_in_the_eleventh_mode_leaves_the_first_alone(held):
    many = LifeData.of(np.arange(1.0, 61), modes=[f"mode {row % 12}" for row in range(60)])
    free, fitted = (fit_modes(many, FitSpec("competing", MLE, held=given)) for given in ({}, held))
    assert fitted.free_count == 24 - len(held)
    assert fitted.model.parts[0] == free.model.parts[0]
    assert {name: fitted.model.parameters[name] for name in held} == pytest.approx(held)
