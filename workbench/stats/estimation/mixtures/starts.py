"""Starting points, spread over the ways that failures could divide among the parts."""

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData

_SEED = 1
_SEV_DEVIATION, _SEV_MEAN = 1.2825, -0.5772


def spread_starts(space: ParameterSpace, stacked: StackedData, count: int, seed: int = _SEED) -> Floats:
    """Each start cuts the failures into stretches and matches a part to each one's moments."""
    random = np.random.default_rng(seed)
    x, failures = stacked.failure_places
    parts, passed = space.parts, np.concatenate(([0], np.cumsum(failures))) / failures.sum()
    # Half the cuts fall evenly by rank; the others by time, which finds the gaps and the thin tails.
    by_time = np.interp(random.uniform(x[0], x[-1], (count, parts - 1)), x, (passed[1:] + passed[:-1]) / 2)
    cuts = np.where(random.random(by_time.shape) < 0.5, by_time, random.random(by_time.shape))
    edges = np.pad(np.sort(cuts, axis=1), ((0, 0), (1, 1)), constant_values=(0, 1))
    inside = np.diff(np.clip(passed, edges[:, :-1, None], edges[:, 1:, None]), axis=2)
    # In every other start, one part underlies all the rest.
    broad = (np.arange(count)[:, None] % 2 == 1) & (random.integers(parts, size=(count, 1)) == np.arange(parts))
    inside += np.where(broad, 0.2, 1e-9)[..., None] * np.diff(passed)
    share = inside.sum(axis=2)
    mean = inside @ x / share
    deviation = np.sqrt((inside * (x - mean[..., None]) ** 2).sum(axis=2) / share)
    shape = np.minimum(_SEV_DEVIATION / (deviation + 1e-12), space.max_shape / 4)
    if not space.structure.is_mixture:
        shape *= np.exp(random.uniform(-1, 0.5, shape.shape))
    share /= share.sum(axis=1, keepdims=True)
    return from_stretches(space, stacked, mean - _SEV_MEAN / shape, shape, share, random.random(count))


def from_stretches(
    space: ParameterSpace, stacked: StackedData, log_scale: Floats, shape: Floats, share: Floats, unseen: Floats
) -> Floats:
    """Points of the space's structure from parts that each describe their own `share` of the failures.

    `unseen` is how much of the suspended units to give to the last group, from 0 to 1.
    """
    observations = stacked.observations
    failed = observations.failures / observations.units
    anchors = log_scale  # another family must be like the Weibull where the failures are
    if space.structure.is_mixture:
        weights = share * (1 - unseen * (1 - failed))[:, None]
        weights[:, -1] += unseen * (1 - failed)
        log_scale = log_scale.copy()
        log_scale[:, -1] += np.log(np.maximum(weights[:, -1] / (share[:, -1] * failed), 1)) / shape[:, -1] * unseen
        return space.points(log_scale, np.log(shape), weights, anchors)
    shape = np.exp(space.weibulls(space.points(log_scale, np.log(shape), np.ones(1)))[1])
    first = np.clip(share[:, 0] * failed**unseen, 1e-18, 0.98)
    weights = np.ones((len(shape), 1)) if not space.structure.has_weights else np.stack((first, 1 - first), axis=1)
    if space.structure.has_immune_group:
        return space.points(log_scale, np.log(shape), weights)
    # Every unit faces a rival cause, so its η is the one at which all that exposure gives its share of failures.
    x = np.concatenate((stacked.failure_places[0], stacked.x[stacked.exact.stop : stacked.lows.start]))
    count = np.concatenate((stacked.failure_places[1], stacked.count[stacked.exact.stop : stacked.lows.start]))
    exposure = np.maximum(np.exp(shape[..., None] * (x - x.max())) @ count, 1e-9)  # entries count against it
    exposed = x.max() + np.log(exposure / np.maximum(share * observations.failures, 1e-9)) / shape
    if space.structure.first_part_stands_apart:
        exposed[:, 0] = log_scale[:, 0]
    return space.points(exposed, np.log(shape), weights, anchors)
