"""The seeded parametric bootstrap behind the KS p-value and the bootstrap bounds."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats, Generator
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.fitting import refit_each
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.goodness_of_fit import ks_distance
from workbench.stats.inference.late_simulation import simulator_for
from workbench.stats.inference.same_ranks import SameRanks
from workbench.stats.inference.simulation import PartwiseSimulator
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.nonparametric.sample import Sample

SEED = 1970
_BATCH = 100  # resamples


@dataclass(frozen=True, eq=False)
class Resamples:
    """The refitted model and its D for each resample that could be fitted."""

    asked: int
    models: tuple[Distribution, ...]
    distances: Floats

    def p_value(self, d: float) -> float:
        return float((1 + np.count_nonzero(self.distances >= d - 1e-12)) / (1 + self.distances.size))


def bootstrap(
    sample: Sample, estimate: Estimate, spec: FitSpec, count: int, progress: Progress = no_progress, seed: int = SEED
) -> Resamples:
    if same_ranks := SameRanks.of(sample, estimate, spec):
        return _all_at_once(sample, estimate, same_ranks, count, progress, seed)
    cut_by_rank = estimate.graphical and not sample.data.late_units
    drawn_lines = estimate.model if cut_by_rank and isinstance(estimate.model, Compound) else None
    simulator = PartwiseSimulator(sample, drawn_lines) if drawn_lines else simulator_for(sample, estimate.model)
    sized_by_cuts = drawn_lines and not any(name.startswith("weight") for name in estimate.fixed)
    random = np.random.default_rng(seed)
    drawn = 0

    def report() -> None:
        progress(drawn / count)

    def resamples() -> Iterator[Sample]:
        nonlocal drawn
        while drawn < count:
            report()
            drawn += 1
            with suppress(WorkbenchError):
                data = simulator.draw(random)
                data.require_failures()
                yield Sample(data, sample.rule, sample.ties)

    models: list[Distribution] = []
    distances = []
    for resample, model in refit_each(estimate, spec, sample, resamples(), report):
        report()  # a batch of refits comes all at once
        if not resample.steps.time.size:
            continue
        distances.append(ks_distance(resample.steps, model)[0])
        if sized_by_cuts and isinstance(model, Compound):
            models.append(replace(model, weights=_drawn_weights(model, sample, random)))
        else:
            models.append(model)
    require_enough(len(models), count)
    return Resamples(count, tuple(models), np.array(distances))


def _drawn_weights(model: Compound, sample: Sample, random: Generator) -> tuple[float, ...]:
    """A refit holds the sizes of the segments, but for bounds they are uncertain too."""
    return tuple(random.dirichlet(np.multiply(model.weights, sample.data.units) + 0.5))


def _all_at_once(
    sample: Sample, estimate: Estimate, same_ranks: SameRanks, count: int, progress: Progress, seed: int
) -> Resamples:
    """Draws what the general path draws, in the same order."""
    assert isinstance(estimate.model, Compound)
    simulator, random = PartwiseSimulator(sample, estimate.model), np.random.default_rng(seed)
    models: list[Distribution] = []
    distances = []
    for first in range(0, count, _BATCH):
        times, weights = [], []
        for drawn in range(first, min(first + _BATCH, count)):
            progress(drawn / count)
            times.append(simulator.draw(random).time)
            weights.append(_drawn_weights(same_ranks.model, sample, random))
        refitted, own = same_ranks.refit(np.array(times))
        models += (replace(model, weights=shares) for model, shares in zip(refitted, weights, strict=True))
        distances.append(own)
    return Resamples(count, tuple(models), np.concatenate(distances))


def tail_rank(resamples: int, tail: float) -> int:
    """A bound's place among the ordered resamples, counted from its own end; 0 if they are too few for the tail."""
    return math.floor((resamples + 1) * tail + 1e-9)


def resamples_needed(tail: float) -> int:
    return math.ceil(1 / tail - 1 - 1e-6)


def require_enough(fitted: int, count: int) -> None:
    if fitted < count / 2:
        raise WorkbenchError(
            f"Only {fitted} of {count} resamples could be fitted, too few for a bootstrap. "
            "The data are too thin for this model: hold a parameter, or choose a simpler model."
        )
