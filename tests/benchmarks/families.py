"""Seeded checks of the Fréchet, two-parameter exponential, gamma and generalised gamma.

python -m tests.benchmarks.families [maximum] [coverage]
"""

import os
import sys
from collections import Counter
from multiprocessing import Pool

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from scipy import optimize, special

from tests.benchmarks.calibration import coverage_table
from tests.benchmarks.truths import simulated
from tests.samples import fitted
from workbench.errors import WorkbenchError
from workbench.stats.models.gamma import GeneralisedGamma
from workbench.stats.nonparametric.sample import Sample

KINDS = ("complete", "suspended", "stopped", "grouped", "fleet", "inspected fleet")


def plain_loglik(point, rows):
    """The generalised gamma's, straight from SciPy's incomplete gamma function. It fails very near λ = 0."""
    mu, sigma, lam = point[0], np.exp(point[1]), point[2]
    if not 0.003 < abs(lam) <= 12:
        return -1e30
    k = lam**-2

    def log_g(time):
        return np.log(k) + lam * (np.log(np.maximum(time, 0)) - mu) / sigma

    def reliability(time):
        g = log_g(time)
        power_law = np.exp(k * g - special.gammaln(k + 1))
        if lam < 0:
            return np.where(g < -40, power_law, special.gammainc(k, np.exp(g)))
        return np.where(g < -40, 1 - power_law, special.gammaincc(k, np.exp(g)))

    g = log_g(rows.exact)
    total = rows.exact_count @ (k * g - np.exp(g) - special.gammaln(k) + np.log(abs(lam) / sigma / rows.exact))
    for times, counts in ((rows.suspended, rows.suspended_count), (rows.entry, -rows.entry_count)):
        total += counts @ np.log(reliability(times)) if times.size else 0
    total += rows.interval_count @ np.log(reliability(rows.low) - reliability(rows.high)) if rows.low.size else 0
    return total if np.isfinite(total) else -1e30


def multistart(rows, lambdas=(-10, -5, -2, -1, -0.3, 0.3, 1, 2, 5, 10)):
    """The best log-likelihood that Nelder and Mead's method finds, restarted once from each end."""
    x, best = np.log(np.concatenate((rows.exact, rows.high))), -np.inf
    with np.errstate(all="ignore"):
        for lam in lambdas:
            point = [x.max() if lam > 1 else x.min() if lam < -1 else x.mean(), np.log(x.std() + 0.05), lam]
            for _ in range(2):
                run = optimize.minimize(lambda at: -plain_loglik(at, rows), point, method="Nelder-Mead")
                point, best = run.x, max(best, -run.fun)
    return best


def random_set(seed):
    random = np.random.default_rng(seed)
    truth = GeneralisedGamma(random.uniform(-8, 15), np.exp(random.uniform(-2, 0.5)), random.uniform(-2, 2.5))
    return simulated(truth, int(random.choice([8, 15, 40, 150])), KINDS[seed % len(KINDS)], seed)


def verdict(seed):
    data = random_set(seed)
    rows = Sample(data).positive.merged
    try:
        estimate = fitted(data, "gengamma")
    except WorkbenchError as error:
        return f"refused: {str(error)[:60]}"
    loglik, rivals = estimate.model.log_likelihood(rows), {"the multistart": multistart(rows)}
    for name in ("weibull", "lognormal", "frechet", "gamma"):
        try:
            rivals[name] = fitted(data, name).model.log_likelihood(rows)
        except WorkbenchError:
            continue
    if ahead := {name: round(other - loglik, 4) for name, other in rivals.items() if other > loglik + 1e-4}:
        return f"set {seed} is behind {ahead}"
    return "reached, with λ at its limit" if estimate.notes else "reached"


def maximum(pool):
    for outcome, count in Counter(pool.map(verdict, range(120))).most_common():
        print(f"{count:4} {outcome}", flush=True)


def coverage(pool):
    titles = {"fisher": "Fisher", "likelihood": "Likelihood ratio", "bootstrap": "Bootstrap"}
    for truth, model, names, kinds, sizes, trials in (
        ("Fréchet", "frechet", ("mu", "sigma"), ("fisher",), (10, 50), 400),
        ("Two-parameter exponential", "exponential2", ("scale", "gamma"), ("bootstrap",), (10, 50), 200),
        ("Gamma", "gamma", ("shape", "scale"), ("fisher", "likelihood"), (10, 50), 100),
        ("Generalised gamma", "gengamma", ("mu", "sigma", "lambda"), ("fisher", "likelihood"), (20, 80), 40),
    ):
        print(f"\n{truth}, {trials} sets")
        settings = {titles[kind]: {"model": model, "method": "mle", "bounds": kind} for kind in kinds}
        coverage_table(pool, truth, names, 60, sizes, settings, trials, data=("suspended",))


if __name__ == "__main__":
    with Pool(1) as workers:
        for study in (maximum, coverage):
            if study.__name__ in sys.argv or len(sys.argv) == 1:
                study(workers)
