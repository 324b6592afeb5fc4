"""The exact Kolmogorov quantile.

scipy.stats.kstwo gives the same, and the tests compare them; importing it would add half to the launch time.
"""

import math
from functools import lru_cache

import numpy as np

LEVELS = (0.20, 0.15, 0.10, 0.05, 0.01)
_LARGEST_EXACT = 2000


@lru_cache(maxsize=256)
def critical_value(units: int, alpha: float) -> float:
    """The D that a model fixed in advance exceeds with probability alpha."""
    if units < 10 and alpha <= 2 / units**units:
        return float(1 - (alpha / 2) ** (1 / units))
    x = math.sqrt(-math.log(alpha / 2) / 2)
    for _ in range(8):
        x = math.sqrt(-math.log(alpha / 2 + math.exp(-8 * x * x) - math.exp(-18 * x * x)) / 2)
    # The limit with two terms of Smirnov's expansion: good to five digits for many units, a close start for few.
    root = math.sqrt(units)
    guess = (x - 1 / (6 * root) + (1 / (72 * x) + x * (1 - x * x) / 9) / units) / root
    if units > _LARGEST_EXACT:
        return guess
    points = [(d, _cdf(units, d) - 1 + alpha) for d in (min(guess, 0.95) * 0.99, min(guess, 0.95))]
    while abs(points[-1][1]) > 1e-11 and len(points) < 40:
        (d0, miss0), (d1, miss1) = points[-2:]
        d = min(d1 - miss1 * (d1 - d0) / (miss1 - miss0), (1 + d1) / 2)
        points.append((d, _cdf(units, d) - 1 + alpha))
    return points[-1][0]


def _cdf(units: int, d: float) -> float:
    """P(D < d), as the centre of a power of Durbin's matrix."""
    k = math.ceil(units * d)
    size, h = 2 * k - 1, k - units * d
    order = np.arange(size)[:, None] - np.arange(size) + 1
    matrix = (order >= 0).astype(float)
    matrix[:, 0] -= h ** order[:, 0]
    matrix[-1] -= h ** order[-1]
    matrix[-1, 0] += max(2 * h - 1, 0) ** size
    matrix *= np.concatenate(([1], np.cumprod(1 / np.arange(1, size + 1))))[np.maximum(order, 0)]
    # Dividing by e keeps the powers near 1.
    matrix, column = matrix / math.e, np.eye(size)[k - 1]
    for _ in range(units):
        column = matrix @ column
    return float(column[k - 1]) * math.exp(math.lgamma(units + 1) - units * math.log(units) + units)
