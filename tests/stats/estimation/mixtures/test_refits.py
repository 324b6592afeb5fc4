"""Resamples that are refitted together get the models that they would get one by one."""

from contextlib import suppress

import numpy as np
import pytest

from tests.benchmarks.mixtures import observed
from tests.samples import example
from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.compound_fit import refits_together
from workbench.stats.estimation.fitting import fit_model, refit, refit_each
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.optimizer import no_callback
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.late_simulation import simulator_for
from workbench.stats.nonparametric.sample import Sample


def two_parts(kind):
    random = np.random.default_rng(3)
    life = np.append(20 * random.weibull(0.9, 50), 400 * random.weibull(4, 90))
    if kind != "late entry":
        return Sample(observed(random, life, kind))
    entry = random.uniform(0, 60, life.size) * (random.random(life.size) < 0.5)
    return Sample(LifeData.of(life[life > entry], entries=entry[life > entry]))


def compared(sample, spec, count):
    """The refits one by one, once those made together are shown to equal them."""
    estimate, random = fit_model(sample, spec), np.random.default_rng(1)
    simulator = simulator_for(sample, estimate.model)
    resamples, alone = [Sample(simulator.draw(random)) for _ in range(count)], {}
    for resample in resamples:
        with suppress(WorkbenchError):
            alone[resample] = refit(estimate, spec, sample, resample)
    assert refits_together(estimate, spec, sample)
    together = dict(refit_each(estimate, spec, sample, iter(resamples), no_callback))
    assert list(together) == list(alone) and len(alone) > count / 2
    for resample, model in together.items():
        assert model.parameters == pytest.approx(alone[resample].model.parameters, rel=1e-4)
    return list(alone.values())


@pytest.mark.parametrize("kind", ["complete", "random censoring", "inspections", "late entry"])
@pytest.mark.parametrize(
    "spec",
    [
        FitSpec("summation", MLE, parts=2),
        FitSpec("summation", MLE, {"beta1": 1, "weight1": 0.3}, parts=2),
        FitSpec("summation", MLE, parts=2, families=("exponential", "lognormal")),
        FitSpec("competing", MLE, parts=2),
    ],
)
def test_each_kind_of_row_and_form(kind, spec):
    compared(two_parts(kind), spec, 8)


def test_a_defective_subpopulation():
    compared(two_parts("field"), FitSpec("defective", MLE), 8)


def test_a_part_that_collapses_keeps_its_starting_shape():
    magnetrons = example("magnetron", method="mle")
    collapsed = [each.collapsed for each in compared(magnetrons.sample, magnetrons.spec, 40)]
    assert any(collapsed) and not all(collapsed)
