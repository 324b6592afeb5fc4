"""Models that the data could as well have given, for averaging a prediction over the fit's uncertainty."""

import numpy as np

from workbench.stats.estimation.estimate import LikelihoodSurface
from workbench.stats.inference.bootstrap import SEED
from workbench.stats.inference.confidence.likelihood_region import axes_of
from workbench.stats.models.distribution import Distribution

_MOST_FALL = 5.0  # in the log-likelihood, one standard error out, where a parabola falls by a half


def is_nearly_normal(surface: LikelihoodSurface) -> bool:
    """False at the edge of the parameters, where the curvature says little of the likelihood further out."""
    axes, top = axes_of(surface).T, surface.log_likelihood_at(surface.mle)
    with np.errstate(all="ignore"):
        return all(top - surface.log_likelihood_at(surface.mle + step) < _MOST_FALL for step in (*axes, *-axes))


def normal_draws(surface: LikelihoodSurface, count: int) -> tuple[Distribution, ...]:
    """From the estimate's large-sample distribution, to which the bootstrap tends where it is too slow to run."""
    half = np.random.default_rng(SEED).standard_normal(((count + 1) // 2, surface.mle.size))
    steps = np.vstack((half, -half))[:count] @ axes_of(surface).T
    return tuple(surface.model_at(surface.mle + step) for step in steps)
