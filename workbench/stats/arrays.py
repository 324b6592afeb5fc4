"""Array types, and sums over times with counts, that the numerical code shares."""

from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Generator: TypeAlias = "np.random.Generator"  # quoted, so that an annotation does not load numpy.random


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


@cache
def gauss_legendre() -> tuple[Floats, Floats]:
    """Eight nodes on (-1, 1), and their weights. A function, since numpy.polynomial is slow to load."""
    return np.polynomial.legendre.leggauss(8)


def dot(a: Floats, b: Floats | Flags) -> float:
    # BLAS is the quicker to call, but for a long sum it wakes its threads, which costs more than they save.
    return float(a.dot(b) if a.size < 5000 else np.einsum("i,i", a, b))


def count_before(times: Floats, counts: Floats, limits: Floats, inclusive: bool = False) -> Floats:
    """For each limit, the summed counts of the rising `times` that lie below it, or if `inclusive` also at it."""
    return np.concatenate(([0.0], np.cumsum(counts)))[np.searchsorted(times, limits, "right" if inclusive else "left")]


def merge_ties(values: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """The distinct values in rising order, each with its summed count."""
    if not values.size:
        return values, counts
    if (counts == counts[0]).all():
        values = np.sort(values)  # several times quicker than an argsort
    else:
        order = np.argsort(values)
        values, counts = values[order], counts[order]
    rises = values[1:] != values[:-1]
    if rises.all():
        return values, counts
    first = np.flatnonzero(np.concatenate(([True], rises)))
    return values[first], np.add.reduceat(counts, first)


def merge_intervals(low: Floats, high: Floats, counts: Floats) -> tuple[Floats, Floats, Floats]:
    """The distinct intervals in order of their ends, each with its summed count."""
    if not low.size:
        return low, high, counts
    order = np.lexsort((low, high))
    low, high, counts = low[order], high[order], counts[order]
    first = np.flatnonzero(np.concatenate(([True], (low[1:] != low[:-1]) | (high[1:] != high[:-1]))))
    return low[first], high[first], np.add.reduceat(counts, first)
