"""The parametric bootstrap of a fit of life against stress. Each level is simulated as it was tested."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats, Generator
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED, LifeData
from workbench.stats.estimation.stress.data import StressData, joined
from workbench.stats.estimation.stress.fit import StressFit, fit_stress
from workbench.stats.estimation.stress.likelihood import Ratio
from workbench.stats.inference.bootstrap import SEED, Resamples, require_enough, tail_rank
from workbench.stats.inference.goodness_of_fit import ks_distance
from workbench.stats.inference.late_simulation import simulator_for
from workbench.stats.inference.simulation import MAX_SIMULATED_FAILURES, too_many_failures
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.life_stress import StressModel


@dataclass(frozen=True, eq=False)
class StressResamples:
    """The refitted models of `fit`, and the D of each one's residuals. Neither depends on the use level."""

    fit: StressFit
    asked: int
    models: tuple[StressModel, ...]
    distances: Floats

    def at(self, use: ArrayLike) -> Resamples:
        return Resamples(self.asked, tuple(model.at(use) for model in self.models), self.distances)

    @cached_property
    def _mirrored(self) -> Floats:
        """Each refit's error is mirrored about the estimate, in units of its own σ, as for a single line."""
        fit = self.fit

        def estimated(model: StressModel) -> Floats:
            return np.append(model.intercept, np.array(model.coefficients)[fit.spec.free])

        own, sigma, points = estimated(fit.model), fit.model.sigma, []
        for model in self.models:
            ratio = sigma / model.sigma
            points.append(fit.likelihood.point_of(own - (estimated(model) - own) * ratio, sigma * ratio))
        return np.array(points)

    def range(self, ratio: Ratio, tail: float) -> tuple[float, float]:
        """NaN if the resamples are too few for so small a tail."""
        points = self._mirrored
        ordered = np.sort((points @ ratio.weights + ratio.constant) / points[:, -1])
        rank = tail_rank(ordered.size, tail)
        return (float(ordered[rank - 1]), float(ordered[-rank])) if rank else (np.nan, np.nan)


@dataclass(frozen=True, eq=False)
class _Survivors:
    """Simulates a level that had no failures. Each unit is watched as long as it was."""

    data: LifeData
    model: Distribution
    timed: bool

    def draw(self, random: Generator) -> LifeData:
        data = self.data
        entry = np.where(data.late, data.entry, 0)
        entered = self.model.log_reliability(entry)
        chance = np.nan_to_num(-np.expm1(self.model.log_reliability(data.time) - entered))
        failed = random.binomial(data.count.astype(np.int64), np.clip(chance, 0, 1))
        if not self.timed:
            state = np.full(failed.size, INTERVAL, np.int8)
            lost = replace(data, state=state, count=failed.astype(float), start=entry)
        elif failed.sum() > MAX_SIMULATED_FAILURES:
            raise too_many_failures()
        else:
            rows = np.repeat(np.arange(failed.size), failed)
            survival = entered[rows] + np.log1p(-chance[rows] * random.uniform(1e-16, 1, rows.size))
            time, state = self.model.quantile(-np.expm1(survival)), np.full(rows.size, FAILED, np.int8)
            lost = LifeData.unchecked(time, state, np.ones(rows.size), np.full(rows.size, np.nan))
            lost = replace(lost, entry=data.entry[rows])
        return joined([lost, replace(data, state=np.full(failed.size, SUSPENDED, np.int8), count=data.count - failed)])


def bootstrap_stress(fit: StressFit, count: int, progress: Progress = no_progress, seed: int = SEED) -> StressResamples:
    """For data that have levels."""
    data, random = fit.data, np.random.default_rng(seed)
    timed = bool(data.pooled.as_given.exact.size)
    simulators = [
        simulator_for(level.sample, fit.model.at(level.values))
        if level.sample.data.failures
        else _Survivors(level.sample.data, fit.model.at(level.values), timed)
        for level in data.levels
    ]
    levels = np.array([level.values for level in data.levels])
    models, distances = [], []
    for done in range(count):
        progress(done / count)
        try:
            drawn = [simulator.draw(random) for simulator in simulators]
            values = np.repeat(levels, [each.time.size for each in drawn], axis=0)
            refit = fit_stress(StressData(replace(data.pooled, data=joined(drawn)), data.stresses, values), fit.spec)
        except WorkbenchError:
            continue
        models.append(refit.model)
        distances.append(ks_distance(refit.residuals.steps, refit.residual_model)[0])
    require_enough(len(models), count)
    return StressResamples(fit, count, tuple(models), np.array(distances))
