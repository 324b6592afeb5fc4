"""Ways from one summation model to others: take a part out, split one in two, or add one where the data want it."""

import numpy as np

from workbench.stats.arrays import Floats, Ints
from workbench.stats.estimation.mixtures.likelihood import shares_of, terms
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.models.families import WEIBULL
from workbench.stats.models.structures import SUMMATION

_GRID = ((0.8, 8), (2.0, 16), (4.5, 32), (10.0, 64), (22.0, 128))  # a newcomer's β, and at how many places
_SPLITS = np.array(
    [  # for each half: the move in z, the change in ln β, and its share of the weight
        [[-0.7, 0.2, 0.5], [0.4, 0.4, 0.5]],
        [[-0.2, -0.4, 0.4], [0.1, 0.5, 0.6]],
        [[-1.8, 0.1, 0.15], [0.1, 0.15, 0.85]],
        [[-0.2, 0.15, 0.8], [0.8, 0.5, 0.2]],
    ]
)


def _table(space: ParameterSpace, points: Floats) -> Floats:
    """(point, part, [ln η, ln β, weight]), of the Weibulls that the parts are like."""
    return np.stack((*space.weibulls(points), space.weights(points)), axis=2)


def _points(space: ParameterSpace, table: Floats) -> Floats:
    table = np.take_along_axis(table, np.argsort(table[..., :1], axis=1), axis=1)
    return space.points(table[..., 0], table[..., 1], table[..., 2])


def without_one(space: ParameterSpace, smaller: ParameterSpace, points: Floats) -> Floats:
    table = _table(space, points)
    return _points(smaller, np.concatenate([np.delete(table, part, axis=1) for part in range(space.parts)]))


def with_one_split(smaller: ParameterSpace, space: ParameterSpace, points: Floats) -> Floats:
    table, results = _table(smaller, points), []
    for part in range(smaller.parts):
        log_scale, log_shape, weight = table[:, part, :, None].transpose(1, 0, 2)
        for move, steepening, share in _SPLITS.transpose(0, 2, 1):
            halves = np.stack((log_scale + move / np.exp(log_shape), log_shape + steepening, weight * share), axis=2)
            results.append(np.concatenate((np.delete(table, part, axis=1), halves), axis=1))
    return _points(space, np.concatenate(results))


def with_one_doubled(smaller: ParameterSpace, space: ParameterSpace, points: Floats) -> Floats:
    """The same models, with the heaviest part counted as two equal halves."""
    table = _table(smaller, points)
    heaviest = np.arange(len(table)), table[..., 2].argmax(axis=1)
    table[*heaviest, 2] /= 2
    return _points(space, np.concatenate((table, table[heaviest][:, None]), axis=1))


def with_one_added(
    smaller: ParameterSpace, space: ParameterSpace, stacked: StackedData, points: Floats, each: int
) -> Floats:
    """For each model, the `each` newcomers from a grid that raise its likelihood more than their neighbours do."""
    grid = _newcomers(space, stacked)
    weight, gain = _gains(smaller, stacked, points, grid)
    chosen = np.concatenate([_peaks(row, grid[:, 1], each) for row in gain])
    base = np.repeat(np.arange(len(points)), each)
    added, table = grid[chosen], _table(smaller, points)[base]
    added[:, 2] = weight[base, chosen]
    table[..., 2] *= 1 - added[:, 2:]
    return _points(space, np.concatenate((table, added[:, None]), axis=1))


def _newcomers(space: ParameterSpace, stacked: StackedData) -> Floats:
    """Rows of ln η, ln β and 0, shape by shape; steeper ones stand closer together."""
    x = stacked.failure_places[0]
    # Long gaps are shortened, or they would take most of the places.
    way = np.cumsum(np.minimum(np.diff(x, prepend=x[0]), 0.15) + 1 / x.size)
    narrowness = max(1, 2 / ((x[-1] - x[0]) or 1))
    rows = [
        (place, np.log(min(shape * narrowness, space.max_shape * shape / 30)), 0.0)
        for shape, places in _GRID
        for place in np.interp(np.linspace(way[0], way[-1], places), way, x).tolist()
    ]
    return np.array(rows)


def _gains(space: ParameterSpace, stacked: StackedData, points: Floats, grid: Floats) -> tuple[Floats, Floats]:
    """By model and newcomer: about the best weight for it with all else unchanged, and what that gains."""
    observations, single = stacked.observations, ParameterSpace(SUMMATION, (WEIBULL,), space.unit, space.max_shape)
    with np.errstate(all="ignore"):
        newcomers = np.exp(np.maximum(terms(single, stacked, grid, np.zeros((len(grid), 1))).logs[:, 0], -200))
        present = shares_of(terms(space, stacked, points, np.log(space.weights(points))).logs)[1]
        weights, gains = [], []
        for logs in present:
            excess = newcomers * np.exp(-np.maximum(logs, -200)) - 1
            weight = np.full((len(grid), 1), 0.03 * observations.failures / observations.units)
            for _ in range(3):
                score = excess / (1 + weight * excess)
                # Entries have negative counts, which can turn the curvature over.
                step = (score @ stacked.count) / (np.abs((score * score) @ stacked.count) + 1e-300)
                weight = np.clip(weight + step[:, None], weight / 2.5, 0.5)
            # Where a newcomer would only lose, the least loss at a fair weight still marks the best place.
            weight = np.maximum(weight, min(2 / observations.units, 0.2))
            weights.append(weight[:, 0])
            gains.append(np.log(1 + weight * excess) @ stacked.count)
    return np.array(weights), np.array(gains)


def _peaks(gain: Floats, log_shape: Floats, wanted: int) -> Ints:
    """Each shape's best place comes first, or the steepest would take every turn; then other local peaks."""
    peaks = []
    for row in np.split(gain, np.flatnonzero(np.diff(log_shape)) + 1):
        padded = np.concatenate(([-np.inf], row, [-np.inf]))
        peaks.append(np.where((row > padded[:-2]) & (row >= padded[2:]), row, -np.inf))
        peaks[-1][row.argmax()] = np.inf
    return np.argsort(-np.concatenate(peaks), kind="stable")[:wanted]
