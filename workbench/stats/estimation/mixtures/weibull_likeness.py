"""Each family's likeness to a Weibull, so that one set of starts, moves and soundness rules serves them all.

A part is like the Weibull that has the same fraction failed and the same density at one time, usually its median.
"""

import math
from functools import cache

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.models.families import Family
from workbench.stats.models.shapes import SEV, Shape

WEIBULL_MEDIAN = math.log(math.log(2))  # its z
_FURTHEST = 100.0  # ln time


def _same_fraction(shape: Shape, weibull_z: Floats) -> tuple[Floats, Floats]:
    """The shape's z at the same fraction failed, and the log of its slope against the Weibull's z."""
    z = shape.quantile(np.exp(SEV.log_cdf(weibull_z)))
    return z, SEV.density_terms(weibull_z)[0] - shape.density_terms(z)[0]


@cache
def at_median(shape: Shape) -> tuple[float, float]:
    z, log_slope = _same_fraction(shape, np.array([WEIBULL_MEDIAN]))
    return float(z[0]), float(log_slope[0])


def from_weibull(family: Family, log_scale: Floats, log_shape: Floats, weibull_z: Floats) -> tuple[Floats, Floats]:
    """The location and ln(1 / σ) of the part that is like each Weibull at that Weibull's z."""
    x = log_scale + weibull_z / np.exp(log_shape)
    z, log_slope = _same_fraction(family.shape, weibull_z)
    log_slope = log_slope + log_shape if family.sigma_name else np.zeros_like(x)
    if not family.logarithmic:
        x = np.clip(x, -_FURTHEST, _FURTHEST)
        x, log_slope = np.exp(x), log_slope - x
    return x - z / np.exp(log_slope), log_slope


def as_weibull(family: Family, location: Floats, log_slope: Floats) -> tuple[Floats, Floats]:
    """ln η and ln β of the Weibull that is like each part at its median."""
    z, log_ratio = at_median(family.shape)
    sigma = np.exp(-log_slope)
    x, log_shape = location + z * sigma, log_slope - log_ratio
    if not family.logarithmic:
        x = np.log(np.maximum(x, sigma / 4))  # no Weibull has its median before time 0
        log_shape = log_shape + x
    return x - WEIBULL_MEDIAN / np.exp(log_shape), log_shape
