"""The standard shapes behind the papers, as functions of z = (x - location) / sigma."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from workbench.stats.arrays import Floats, floats

Curve = Callable[[Floats], Floats]
Terms = tuple[Floats, Floats, Floats]
"""A logarithm with its first and second derivatives in z."""


@dataclass(frozen=True)
class Shape:
    """`exp_mean(s)` is the mean of exp(s z). A bounded shape ends at z = 0. An exponential hazard is exp z."""

    quantile: Curve
    log_cdf: Curve
    log_survival: Curve
    density_terms: Callable[[Floats], Terms]
    mean: float
    exp_mean: Callable[[float], float]
    bounded: bool = False
    exact_survival_terms: Callable[[Floats], Terms] | None = None
    exponential_hazard: bool = False

    def log_hazard(self, z: Floats) -> Floats:
        return z if self.exponential_hazard else self.density_terms(z)[0] - self.log_survival(z)

    def log_interval(self, low: Floats, high: Floats) -> Floats:
        """ln P(low < z <= high), from whichever tail keeps its digits."""
        return np.where(
            low > 0,
            log_difference(self.log_survival(low), self.log_survival(high)),
            log_difference(self.log_cdf(high), self.log_cdf(low)),
        )

    def survival_terms(self, z: Floats) -> Terms:
        if self.exact_survival_terms:
            return self.exact_survival_terms(z)
        log_survival = self.log_survival(z)
        log_density, score, _ = self.density_terms(z)
        hazard = np.exp(log_density - log_survival)
        return log_survival, -hazard, -hazard * (hazard + score)


def log_complement(log_p: Floats) -> Floats:
    """ln(1 - p) from ln p, accurate at both ends."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(log_p > -0.693, np.log(-np.expm1(log_p)), np.log1p(-np.exp(log_p)))


def log_difference(larger: Floats, smaller: Floats) -> Floats:
    """ln(exp(larger) - exp(smaller))."""
    with np.errstate(invalid="ignore"):
        return np.where(larger == -np.inf, larger, larger + log_complement(np.minimum(smaller - larger, 0)))


def _sev_quantile(p: Floats) -> Floats:
    if p.size < 1000:
        return np.log(-np.log1p(-p))
    hazard, small = -np.log(1 - p), p < 1e-3  # log is several times quicker than log1p, which only small p need
    hazard[small] = -np.log1p(-p[small])
    return np.log(hazard)


def _sev_density(z: Floats) -> Terms:
    log_survival = -np.exp(z)
    return z + log_survival, 1 + log_survival, log_survival


def _sev_survival(z: Floats) -> Terms:
    log_survival = -np.exp(z)
    return log_survival, log_survival, log_survival


def _sev_log_cdf(z: Floats) -> Floats:
    return np.where(z < -40, z, log_complement(-np.exp(z)))


def _lev_density(z: Floats) -> Terms:
    value, slope, curvature = _sev_density(-z)
    return value, -slope, curvature


def _normal_quantile(p: Floats) -> Floats:
    from scipy.special import ndtri

    return floats(ndtri(p))


def _normal_log_cdf(z: Floats) -> Floats:
    from scipy.special import log_ndtr

    return floats(log_ndtr(z))


def _logistic_density(z: Floats) -> Terms:
    value = z - 2 * np.logaddexp(0, z)
    return value, -np.tanh(z / 2), -2 * np.exp(value)


def _ntic_density(z: Floats) -> Terms:
    return np.where(z <= 1e-9, z, -np.inf), np.ones_like(z), np.zeros_like(z)


def _ultimate_density(z: Floats) -> Terms:
    value, slope, curvature = _lev_density(z)
    return np.where(z <= 1e-9, value + 1, -np.inf), slope, curvature


def _ultimate_log_cdf(z: Floats) -> Floats:
    return -np.expm1(-np.minimum(z, 0))


def _ultimate_exp_mean(sigma: float) -> float:
    # The mean of (1 + E)^-sigma for a unit exponential E. On ln E the trapezoid rule is exact to rounding.
    u = np.arange(-45, 4.5, 0.25)
    return float(0.25 * np.exp(u - np.exp(u) - sigma * np.log1p(np.exp(u))).sum())


SEV = Shape(
    quantile=_sev_quantile,
    log_cdf=_sev_log_cdf,
    log_survival=lambda z: -np.exp(z),
    density_terms=_sev_density,
    mean=-np.euler_gamma,
    exp_mean=lambda s: math.gamma(1 + s) if s < 170 else math.inf,
    exact_survival_terms=_sev_survival,
    exponential_hazard=True,
)
LEV = Shape(
    quantile=lambda p: -np.log(-np.log(p)),
    log_cdf=lambda z: -np.exp(-z),
    log_survival=lambda z: _sev_log_cdf(-z),
    density_terms=_lev_density,
    mean=np.euler_gamma,
    exp_mean=lambda s: math.gamma(1 - s) if s < 1 else math.inf,
)
NORMAL = Shape(
    quantile=_normal_quantile,
    log_cdf=_normal_log_cdf,
    log_survival=lambda z: _normal_log_cdf(-z),
    density_terms=lambda z: (-0.5 * (z * z + math.log(2 * math.pi)), -z, np.full_like(z, -1)),
    mean=0,
    exp_mean=lambda s: math.exp(s * s / 2) if s < 37 else math.inf,
)
LOGISTIC = Shape(
    quantile=lambda p: np.log(p) - np.log1p(-p),
    log_cdf=lambda z: -np.logaddexp(0, -z),
    log_survival=lambda z: -np.logaddexp(0, z),
    density_terms=_logistic_density,
    mean=0,
    exp_mean=lambda s: math.pi * s / math.sin(math.pi * s) if s < 1 else math.inf,
)
NTIC = Shape(
    quantile=np.log,
    log_cdf=lambda z: np.minimum(z, 0),
    log_survival=lambda z: log_complement(np.minimum(z, 0)),
    density_terms=_ntic_density,
    mean=-1,
    exp_mean=lambda s: 1 / (1 + s),
    bounded=True,
)
ULTIMATE = Shape(
    quantile=lambda p: -np.log1p(-np.log(p)),
    log_cdf=_ultimate_log_cdf,
    log_survival=lambda z: log_complement(_ultimate_log_cdf(z)),
    density_terms=_ultimate_density,
    mean=-0.5963473623231940,  # minus the Gompertz constant
    exp_mean=_ultimate_exp_mean,
    bounded=True,
)
