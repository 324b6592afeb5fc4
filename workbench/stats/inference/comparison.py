"""Whether several data sets come from one distribution."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields

import numpy as np

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.maximum_likelihood import maximum_likelihood
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.inference.bootstrap import SEED
from workbench.stats.inference.late_simulation import simulator_for
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import Family
from workbench.stats.nonparametric.sample import Sample

_FEW_FAILURES = 50  # from here up, χ² is as good as a simulation
_MOST_SIMULATED_FAILURES = 200  # a larger set adds nothing to the statistic's distribution but cost


@dataclass(frozen=True)
class ComparisonTest:
    """`p` comes from so many `resamples`, or from χ² if there are none."""

    statistic: float
    df: int
    p: float
    resamples: int = 0


def same_distribution(
    samples: Sequence[Sample], family: Family, resamples: int = 999, progress: Progress = no_progress, seed: int = SEED
) -> ComparisonTest:
    """The likelihood-ratio test of one fit to all the sets against a fit to each."""
    from scipy.special import chdtrc

    statistic, pooled = _statistic(samples, family)
    df = (len(samples) - 1) * len(family.parameter_names)
    if min(sample.data.failures for sample in samples) < _FEW_FAILURES:
        # With few failures χ² finds a difference two or three times too often.
        simulated = _simulated_statistics(samples, family, pooled, resamples, progress, seed)
        if len(simulated) >= resamples / 2:
            p = (1 + sum(value >= statistic - 1e-9 for value in simulated)) / (1 + len(simulated))
            return ComparisonTest(statistic, df, p, len(simulated))
    return ComparisonTest(statistic, df, float(chdtrc(df, statistic)))


def _statistic(samples: Sequence[Sample], family: Family) -> tuple[float, Distribution]:
    """With the model fitted to all the sets together."""
    sets = [MODEL_KINDS[family.name].observations(sample) for sample in samples]
    together = Observations(*(np.concatenate([getattr(each, f.name) for each in sets]) for f in fields(Observations)))
    pooled = maximum_likelihood(together, family, {}).model
    apart = sum(maximum_likelihood(each, family, {}).model.log_likelihood(each) for each in sets)
    return max(2 * (apart - pooled.log_likelihood(together)), 0.0), pooled


def _simulated_statistics(
    samples: Sequence[Sample], family: Family, pooled: Distribution, count: int, progress: Progress, seed: int
) -> list[float]:
    """From sets that all follow the pooled model, each entered, censored and grouped like the real one."""
    random, simulators, statistics = np.random.default_rng(seed), [], []
    for sample in samples:
        share = min(_MOST_SIMULATED_FAILURES / sample.data.failures, 1)
        simulators.append(simulator_for(sample, pooled, round(share * sample.data.units)))
    for done in range(3 * count):
        progress(min(done / count, 1))
        with suppress(WorkbenchError):
            drawn = [simulator.draw(random) for simulator in simulators]
            for data in drawn:
                data.require_failures()
            statistics.append(_statistic([Sample(data) for data in drawn], family)[0])
        if len(statistics) == count:
            break
    return statistics
