"""Whether several data sets come from one distribution."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from workbench.stats.data.observations import Observations
from workbench.stats.estimation.maximum_likelihood import maximum_likelihood
from workbench.stats.models.families import Family


@dataclass(frozen=True)
class RatioTest:
    statistic: float
    freedom: int

    @property
    def p(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.freedom, self.statistic))


def same_distribution(sets: Sequence[Observations], family: Family) -> RatioTest:
    """The likelihood-ratio test of one fit to all the sets against a fit to each."""

    def best(observations: Observations) -> float:
        return maximum_likelihood(observations, family, {}).model.log_likelihood(observations)

    pooled = Observations(
        *(np.concatenate([getattr(observations, f.name) for observations in sets]) for f in fields(Observations))
    )
    statistic = 2 * (sum(best(observations) for observations in sets) - best(pooled))
    return RatioTest(max(statistic, 0.0), (len(sets) - 1) * len(family.parameter_names))
