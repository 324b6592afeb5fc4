"""Weibayes: a lower bound on life from few or no failures, given the Weibull shape."""

import math

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number, percent
from workbench.notes import Note
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.methods import WEIBAYES
from workbench.stats.models.families import WEIBULL, LocationScale


def weibayes(observations: Observations, beta: float, confidence: float) -> Estimate:
    """The Weibull of a known shape whose η is a one-sided lower bound, from χ² with 2r + 2 degrees of freedom."""
    from scipy.special import gammaincinv

    reached = observations.low > 0
    time = np.concatenate((observations.exact, observations.suspended, observations.low[reached]))
    count = np.concatenate(
        (observations.exact_count, observations.suspended_count, observations.interval_count[reached])
    )
    if not time.size:
        raise WorkbenchError("No unit is known to have run for any time, so Weibayes has nothing to go on. Add ages.")
    exposure = float(count @ (time / time.max()) ** beta)
    exposure -= float(observations.entry_count @ (observations.entry / time.max()) ** beta)
    if not exposure > 1e-13 * observations.entry_count.sum():
        raise WorkbenchError("No unit is known to have run beyond its entry, so Weibayes has nothing to go on.")
    location = math.log(time.max()) + math.log(exposure / gammaincinv(observations.failures + 1, confidence)) / beta
    note = Note(
        "weibayes",
        f"Weibayes: if β is {number(beta)}, then η, every B-life and every reliability are at least what is shown, "
        f"with {percent(confidence)} confidence. The line is a lower bound on life, not an estimate.",
    )
    return Estimate(LocationScale(WEIBULL, location, 1 / beta), WEIBAYES, 1, frozenset({"beta"}), (note,))
