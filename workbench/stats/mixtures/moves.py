"""Ways from one summation model to others: take a part out, split one in two, or add one where the data want it."""

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.mixtures.columns import Columns
from workbench.stats.mixtures.derivatives import shares_of, terms
from workbench.stats.mixtures.layout import Layout

_PLACES = 40
_SHAPES = np.array([0.014, 0.035, 0.08, 0.18, 0.4])  # as fractions of the limit
_SPLITS = np.array(
    [  # for each half: the move in z, the change in ln β, and its share of the weight
        [[-0.7, 0.2, 0.5], [0.4, 0.4, 0.5]],
        [[-0.2, -0.4, 0.4], [0.1, 0.5, 0.6]],
        [[-1.8, 0.1, 0.15], [0.1, 0.15, 0.85]],
        [[-0.2, 0.15, 0.8], [0.8, 0.5, 0.2]],
    ]
)


def _table(layout: Layout, points: Floats) -> Floats:
    """(point, part, [ln η, ln β, weight])."""
    return np.stack((points[:, layout.scales], points[:, layout.shapes], layout.weights(points)), axis=2)


def _points(layout: Layout, table: Floats) -> Floats:
    table = np.take_along_axis(table, np.argsort(table[..., :1], axis=1), axis=1)
    return layout.points(table[..., 0], table[..., 1], table[..., 2])


def without_one(layout: Layout, smaller: Layout, points: Floats) -> Floats:
    table = _table(layout, points)
    return _points(smaller, np.concatenate([np.delete(table, part, axis=1) for part in range(layout.parts)]))


def with_one_split(smaller: Layout, layout: Layout, points: Floats) -> Floats:
    table, results = _table(smaller, points), []
    for part in range(smaller.parts):
        log_scale, log_shape, weight = table[:, part, :, None].transpose(1, 0, 2)
        for move, steepening, share in _SPLITS.transpose(0, 2, 1):
            halves = np.stack((log_scale + move / np.exp(log_shape), log_shape + steepening, weight * share), axis=2)
            results.append(np.concatenate((np.delete(table, part, axis=1), halves), axis=1))
    return _points(layout, np.concatenate(results))


def with_one_added(smaller: Layout, layout: Layout, columns: Columns, points: Floats, each: int) -> Floats:
    """For each model, the `each` newcomers from a grid that raise its likelihood more than their neighbours do."""
    x, failures = columns.failure_places
    passed = (np.cumsum(failures) - failures / 2) / failures.sum()
    way = 0.6 * passed + 0.4 * (x - x[0]) / ((x[-1] - x[0]) or 1)
    places = np.interp(np.linspace(way[0], way[-1], _PLACES), way, x)
    log_shapes = np.log(_SHAPES * min(layout.max_shape, 50 * max(1, 2 / ((x[-1] - x[0]) or 1))))
    grid = np.stack(np.broadcast_arrays(places, log_shapes[:, None], 0.0), axis=2).reshape(-1, 3)
    with np.errstate(all="ignore"):
        single = Layout("summation", 1, layout.unit, layout.max_shape)
        newcomers = terms(single, columns, grid, np.zeros((len(grid), 1))).logs[:, 0]
        present = shares_of(terms(smaller, columns, points, np.log(smaller.weights(points))).logs)[1]
        excess = np.exp(np.clip(newcomers - present, -30, 30)) - 1
        weight = np.full((*excess.shape[:2], 1), 0.04 * columns.seen.failures / columns.seen.units)
        for _ in range(4):  # Newton's method for the newcomer's weight alone
            score = excess / (1 + weight * excess)
            step = (score @ columns.count) / ((score * score) @ columns.count + 1e-300)
            weight = np.clip(weight + step[..., None], weight / 2.5, 0.5)
        # Where a newcomer would only lose, the least loss at a fair weight still marks the most promising place.
        weight = np.maximum(weight, min(2 / columns.seen.units, 0.2))
        gain = np.nan_to_num(np.log1p(weight * excess) @ columns.count, nan=-1e300)
    rows = gain.reshape(len(points), len(_SHAPES), _PLACES)
    padded = np.pad(rows, ((0, 0), (0, 0), (1, 1)), constant_values=-np.inf)
    peaks = np.where((rows > padded[..., :-2]) & (rows >= padded[..., 2:]), rows, -np.inf)
    # Each shape's best place comes first, or the steepest would take every turn.
    peaks = np.where(peaks == peaks.max(axis=2, keepdims=True), np.inf, peaks)
    chosen = np.argsort(-peaks.reshape(len(points), -1), axis=1, kind="stable")[:, :each].ravel()
    base = np.repeat(np.arange(len(points)), each)
    added, table = grid[chosen], _table(smaller, points)[base]
    added[:, 2] = weight[base, chosen, 0]
    table[..., 2] *= 1 - added[:, 2:]
    return _points(layout, np.concatenate((table, added[:, None]), axis=1))
