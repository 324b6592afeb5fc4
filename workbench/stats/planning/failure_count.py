"""The distribution of the number that fail among independent units, each with its own chance.

The exact convolution is too slow for a thousand models and many periods, so a count is described by sums over its
units. Those more likely to fail than not are counted by their survivors, which makes both groups nearly binomial.
"""

import math

import numpy as np

from workbench.stats.arrays import Floats, floats

_NORMAL_FROM, _NORMAL_FROM_SURVIVORS = 100.0, 6.0  # variances, of the count and of the survivors


def unit_terms(chance: Floats) -> Floats:
    """What a unit adds to each sum (first axis): the mean, then the rest in the order of `chance_of_at_most`."""
    likely, variance = chance > 0.5, chance * (1 - chance)
    third = variance * (1 - 2 * chance)
    return np.array([chance, variance, third, likely, likely * (1 - chance), likely * variance])


def reach(sums: Floats) -> Floats:
    """How far from its mean the count can lie, for any practical purpose."""
    return floats(8 * np.sqrt(sums[1]) + 8)


def chance_of_at_most(count: Floats, sums: Floats) -> Floats:
    mean, variance, third, _, _, survivor_variance = sums
    found, in_doubt = floats(count > mean), np.abs(count - mean) < reach(sums)
    normal = in_doubt & ((variance >= _NORMAL_FROM) | (survivor_variance >= _NORMAL_FROM_SURVIVORS))
    found[normal] = _skewed_normal_cdf(count[normal], mean[normal], variance[normal], third[normal])
    found[in_doubt & ~normal] = _two_binomials_cdf(count[in_doubt & ~normal], sums[:, in_doubt & ~normal])
    return found


def _skewed_normal_cdf(count: Floats, mean: Floats, variance: Floats, third: Floats) -> Floats:
    """The Edgeworth series to its first term, with a continuity correction."""
    from scipy.special import ndtr

    z, skewness = (count + 0.5 - mean) / np.sqrt(variance), third / variance**1.5
    return floats(np.clip(ndtr(z) + skewness * (1 - z**2) * np.exp(-(z**2) / 2) / (6 * math.sqrt(2 * math.pi)), 0, 1))


def _two_binomials_cdf(count: Floats, sums: Floats) -> Floats:
    """The count is the unlikely units that fail, plus the likely ones, less those of them that survive."""
    mean, variance, _, likely, survivor_mean, survivor_variance = sums
    unlikely_mean, unlikely_variance = mean - likely + survivor_mean, variance - survivor_variance
    found, covered = np.zeros((2, count.size))
    survivors = 0
    while (left := covered < 1 - 1e-9).any():
        up_to = _binomial_cdf(floats(survivors), survivor_mean[left], survivor_variance[left])
        room = np.round(count - likely)[left] + survivors
        found[left] += (up_to - covered[left]) * _binomial_cdf(room, unlikely_mean[left], unlikely_variance[left])
        covered[left], survivors = up_to, survivors + 1
    return floats(found)


def _binomial_cdf(count: Floats, mean: Floats, variance: Floats) -> Floats:
    """Of the binomial with this mean and variance, whose number of units need not be whole."""
    from scipy.special import betainc

    mean = np.maximum(mean, 1e-300)
    chance = np.clip(1 - variance / mean, 1e-9, 0.5)
    spare = mean / chance - count
    more = betainc(np.maximum(count, 0) + 1, np.maximum(spare, 1e-9), chance)
    return np.where(count < 0, 0.0, np.where(spare < 1e-9, 1.0, 1 - more))
