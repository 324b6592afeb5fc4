"""Many compound models evaluated together."""

import numpy as np
import pytest
from scipy import stats

from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.inference.confidence.model_batch import ModelBatch
from workbench.stats.models.families import WEIBULL
from workbench.stats.models.structures import DEFECTIVE


def test_a_population_that_is_all_defective_has_its_weibulls_mean():
    space = ParameterSpace(DEFECTIVE, (WEIBULL,), 100.0, 50.0)
    points = space.points(np.zeros((1, 1)), np.log([[2.0]]), np.array([[1.0, 1e-30]]))
    assert ModelBatch(space, points).mean() == pytest.approx([stats.weibull_min(2, scale=100).mean()], rel=1e-4)
