"""The gamma, the generalised gamma and the two-parameter exponential, against SciPy and against quadrature."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from workbench.stats.models.gamma import Gamma, GeneralisedGamma
from workbench.stats.models.log_gamma import log_gamma_shape
from workbench.stats.models.shifted_exponential import ShiftedExponential

FRACTIONS = np.array([1e-12, 1e-6, 0.01, 0.3, 0.632, 0.95, 0.9999])
LAMBDAS = [1e-9, 1e-5, 0.003, 0.0199, 0.0201, 0.1, 0.7, 1, 3, 12, 320]


def stacy(mu, sigma, lam):
    """SciPy's generalised gamma, from Prentice's parameters."""
    return stats.gengamma(lam**-2, lam / sigma, scale=np.exp(mu) * (lam**2) ** (sigma / lam))


@pytest.mark.parametrize(
    ("model", "twin"),
    [
        *((Gamma.of(shape, 40), stats.gamma(shape, scale=40)) for shape in (0.1, 1, 4.5, 3000)),
        *((GeneralisedGamma(3, 0.3, lam), stacy(3, 0.3, lam)) for lam in (-2.5, -0.3, 0.1, 0.6, 4)),
        (GeneralisedGamma(3, 0.5, 1), stats.weibull_min(2, scale=np.exp(3))),
        (GeneralisedGamma(3, 0.5, -1), stats.invweibull(2, scale=np.exp(3))),
        *((GeneralisedGamma(3, 0.5, lam), stats.lognorm(0.5, scale=np.exp(3))) for lam in (0, 1e-10, -1e-10)),
        (ShiftedExponential(40, 0.001), stats.expon(0.001, 40)),
    ],
)
def test_agrees_with_scipy(model, twin):
    times = twin.ppf(FRACTIONS)
    assert model.quantile(FRACTIONS) == approx(times, rel=1e-7, abs=0)
    assert model.log_density(times) == approx(twin.logpdf(times), rel=1e-7)
    assert model.fraction_failed(times) == approx(twin.cdf(times), rel=1e-7, abs=0)
    assert model.mean() == approx(twin.mean(), rel=1e-7)
    assert model.reliability([-1, 0, np.inf]).tolist() == [1, 1, 0]
    assert model.quantile([0, 1]).tolist() == [model.earliest, np.inf]


def test_the_gamma_density_at_0_and_an_infinite_mean():
    assert [Gamma.of(shape, 40).density(0) for shape in (0.9, 1, 1.1)] == approx([np.inf, 1 / 40, 0])
    assert Gamma.of(4.5, 40).parameters == approx({"shape": 4.5, "scale": 40})
    assert GeneralisedGamma(3, 0.5, -2).mean() == np.inf


@pytest.mark.parametrize("lam", LAMBDAS)
def test_both_tails_are_the_integrals_of_the_density_far_beyond_underflow(lam):
    shape, mirror = log_gamma_shape(lam), log_gamma_shape(-lam)
    for z in (-3000, -300, -45, -26, -8, -1, -0.01, 0.01, 0.08, 0.5, 3, 8, 26, 45, 300):
        log_density, score, _ = map(float, shape.density_terms(np.array(z)))
        if log_density < -1e6:
            continue
        step = 1 / max(abs(score), lam, 1) if z > 0 else -1 / max(abs(score), 1 / max(lam, 1))

        def ratio(s, z=z, step=step, log_density=log_density):
            return np.exp(shape.density_terms(np.array(z + step * s))[0] - log_density)

        area = integrate.quad(ratio, 0, 60, points=[1e-3, 1e-2, 0.1, 1, 5], epsrel=1e-10)[0] * abs(step)
        own, mirrored = (shape.log_survival, mirror.log_cdf) if z > 0 else (shape.log_cdf, mirror.log_survival)
        assert own(np.array(z)) - log_density == approx(np.log(area), abs=1e-8)
        assert mirrored(np.array(-z)) == own(np.array(z))


@pytest.mark.parametrize("lam", [*LAMBDAS, *np.negative(LAMBDAS)])
def test_the_quantile_inverts_both_tails(lam):
    shape, low, high = log_gamma_shape(lam), np.array([1e-200, 1e-15, 0.01, 0.5]), 1 - 2.0 ** -np.array([2, 20, 50])
    assert shape.log_cdf(shape.quantile(low)) == approx(np.log(low), abs=1e-8)
    assert shape.log_survival(shape.quantile(high)) == approx(np.log1p(-high), abs=1e-8)
