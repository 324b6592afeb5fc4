"""Prentice's log-gamma shape: z = ln(G / k) / λ, where G is a gamma variable of shape k = 1 / λ².

λ = 1 is the smallest extreme value, 0 the normal and -1 the largest extreme value. A negative λ mirrors a positive one.
"""

import math
from functools import partial

import numpy as np

from workbench.stats.arrays import Flags, Floats, floats
from workbench.stats.models.shapes import NORMAL, Shape, Terms, log_complement

_NEAR_NORMAL = 0.02  # λ; below it the incomplete gamma function loses digits, and Temme's expansion is good to 1e-10
_UNDERFLOW = -600.0  # a logarithm
_LOG_ROOT_2PI = math.log(2 * math.pi) / 2


def log_gamma_shape(lam: float) -> Shape:
    if abs(lam) < 1e-12:
        return NORMAL
    size, sign = abs(lam), math.copysign(1, lam)
    return Shape(
        quantile=lambda p: sign * _quantile(size, p, upper=lam < 0),
        log_cdf=lambda z: _log_tail(size, sign * z, upper=lam < 0),
        log_survival=lambda z: _log_tail(size, sign * z, upper=lam > 0),
        density_terms=partial(_density_terms, lam),
        mean=_mean(lam),
        exp_mean=partial(_exp_mean, lam),
    )


def _stirling_error(k: float) -> float:
    """ln Γ(k) less Stirling's formula."""
    if k < 30:
        return math.lgamma(k) - (k - 0.5) * math.log(k) + k - _LOG_ROOT_2PI
    return (1 / 12 - (1 / 360 - 1 / (1260 * k * k)) / (k * k)) / k


def _exp_remainder(u: Floats) -> Floats:
    """exp(u) - 1 - u."""
    series = u * u * (1 / 2 + u * (1 / 6 + u * (1 / 24 + u * (1 / 120 + u / 720))))
    return np.where(np.abs(u) < 0.01, series, np.expm1(u) - u)


def _density_terms(lam: float, z: Floats) -> Terms:
    k, u = lam**-2, np.minimum(lam * z, -_UNDERFLOW)
    with np.errstate(over="ignore", invalid="ignore"):
        return -k * _exp_remainder(u) - (_LOG_ROOT_2PI + _stirling_error(k)), np.expm1(u) / -lam, -np.exp(u)


def _log_tail(lam: float, z: Floats, upper: bool) -> Floats:
    """ln P(Z > z) if `upper`, else ln P(Z <= z), for a positive λ. Only the smaller tail is computed directly."""
    flat = floats(z).ravel()
    k, u = lam**-2, lam * flat
    with np.errstate(all="ignore"):
        if lam < _NEAR_NORMAL:
            is_upper = u > 0
            log_p, far = _near_normal_tail(lam, flat), np.abs(u) > 0.5
        else:
            is_upper = u > 0 if k > 1 else (u + math.log(k)) * k - math.lgamma(k + 1) > -0.5
            log_p = _incomplete_gamma(k, k * np.exp(u), is_upper)
            far = (log_p < _UNDERFLOW) | (u < _UNDERFLOW)
        if far.any():
            is_upper = is_upper & ~(far & (u < 0))
            for rows, ratio in ((far & is_upper, _far_upper_ratio), (far & ~is_upper, _far_lower_ratio)):
                if rows.any():
                    x = k * np.exp(np.minimum(u[rows], -_UNDERFLOW))
                    log_p[rows] = _density_terms(lam, flat[rows])[0] + np.log(ratio(k, x) / lam)
            log_p[np.isinf(u)] = -np.inf
        return np.where(is_upper == upper, log_p, log_complement(log_p)).reshape(np.shape(z))


def _incomplete_gamma(k: float, x: Floats, is_upper: Flags) -> Floats:
    from scipy.special import gammainc, gammaincc

    p = np.empty(x.size)
    p[is_upper], p[~is_upper] = gammaincc(k, x[is_upper]), gammainc(k, x[~is_upper])
    return np.log(p)


def _near_normal_tail(lam: float, z: Floats) -> Floats:
    """The first two terms of Temme's uniform expansion in 1 / k."""
    from scipy.special import erfcx

    u = lam * z
    rise, eta = np.expm1(u), np.copysign(np.sqrt(2 * _exp_remainder(u)), u)
    central = np.abs(u) < 0.02
    first = np.where(central, -1 / 3 + eta * (1 / 12 + eta * (-2 / 135 + eta / 864)), 1 / rise - 1 / eta)
    second = np.where(central, -1 / 540 - eta / 288, eta**-3 - rise**-3 - rise**-2 - 1 / (12 * rise))
    w = np.abs(eta) / lam
    ratio = math.sqrt(math.pi / 2) * erfcx(w / math.sqrt(2)) + np.where(u > 0, lam, -lam) * (first + lam**2 * second)
    return floats(np.log(ratio) - w * w / 2 - _LOG_ROOT_2PI)


def _far_upper_ratio(k: float, x: Floats) -> Floats:
    """Γ(k, x) / (x^k exp(-x)), by Legendre's continued fraction."""
    rest = np.zeros(x.size)
    for n in range(12, 0, -1):
        rest = n * (k - n) / (x + 2 * n + 1 - k + rest)
    return 1 / (x + 1 - k + rest)


def _far_lower_ratio(k: float, x: Floats) -> Floats:
    """γ(k, x) / (x^k exp(-x)), by its series, whose terms here fall at least as fast as 0.61^n."""
    total, fall = np.ones(x.size), max(float(x.max()) / (k + 1), 1e-20)
    for n in range(math.ceil(-37 / math.log(min(fall, 0.7))), 0, -1):
        total = 1 + total * x / (k + n)
    return total / k


def _quantile(lam: float, p: Floats, upper: bool) -> Floats:
    """The z with `p` above it if `upper`, else below it, for a positive λ."""
    from scipy.special import gammainccinv, gammaincinv

    k = lam**-2
    with np.errstate(all="ignore"):
        if lam < _NEAR_NORMAL:
            return _near_normal_quantile(lam, -NORMAL.quantile(p) if upper else NORMAL.quantile(p))
        # Where G is too small for a float, its lower tail is a power law.
        log_small = ((np.log1p(-p) if upper else np.log(p)) + math.lgamma(k + 1)) / k
        log_g = np.where(log_small < -40, log_small, np.log(gammainccinv(k, p) if upper else gammaincinv(k, p)))
        return (log_g - math.log(k)) / lam


def _near_normal_quantile(lam: float, w: Floats) -> Floats:
    """The Cornish-Fisher series about the normal quantile w, then Newton's method on the smaller tail."""
    z = w - lam * (w * w + 2) / 6 + lam**2 * w * (w * w + 5) / 36
    wanted, side = NORMAL.log_cdf(-np.abs(w)), np.where(w > 0, 1, -1)
    for _ in range(2):
        log_p = np.where(w > 0, _log_tail(lam, z, upper=True), _log_tail(lam, z, upper=False))
        z = z + side * (log_p - wanted) * np.exp(log_p - _density_terms(lam, z)[0])
    return np.where(np.isinf(w), w, z)


def _mean(lam: float) -> float:
    from scipy.special import digamma

    if abs(lam) < _NEAR_NORMAL:
        return -lam / 2 - lam**3 / 12
    return (float(digamma(lam**-2)) - math.log(lam**-2)) / lam


def _exp_mean(lam: float, sigma: float) -> float:
    """Γ(k + σ/λ) / (Γ(k) k^(σ/λ)), arranged so that nothing cancels as λ nears 0."""
    k, r = lam**-2, sigma * lam
    if r <= -1:
        return math.inf
    spread = 1 / 2 - r / 6 + r * r / 12 if abs(r) < 1e-4 else ((1 + r) * math.log1p(r) - r) / (r * r)
    log_mean = sigma * sigma * spread - math.log1p(r) / 2 + _stirling_error(k * (1 + r)) - _stirling_error(k)
    return math.exp(log_mean) if log_mean < 709 else math.inf
