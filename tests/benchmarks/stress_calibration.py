"""Seeded simulations of life against stress: the coverage of the bounds, and the size and power of the tests.

python -m tests.benchmarks.stress_calibration [tests] [coverage] [naming] [bootstrap]
"""

import os
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from tests.stressed import ENERGY, oven_test, stressed, true_location
from workbench.analysis.analysis import STRESS_DATA, STRESS_FIT, Analysis
from workbench.stats.estimation.stress.levels import check_levels
from workbench.stats.inference.confidence.stress_bounds import fisher_range, likelihood_range
from workbench.stats.inference.goodness_of_fit import ks_distance
from workbench.stats.inference.stress_bootstrap import bootstrap_stress

Z, Z10, STOP = 1.644854, np.log(-np.log(0.9)), 2000
PLANS = ((5, np.inf), (15, STOP), (50, STOP))
THREE, FIVE = (80, 100, 120), (80, 90, 100, 110, 120)


def fits(count, levels, each, stop=np.inf, **truth):
    for seed in range(count):
        dataset = stressed(*oven_test(levels, each, seed, stop=stop, **truth))
        if fit := Analysis(dataset).run([STRESS_DATA, STRESS_FIT]).get(STRESS_FIT):
            yield fit


def covered(fit, bounds):
    """The activation energy, and B10 at 40 °C. An open end covers."""
    truths = ENERGY, true_location(40) + Z10 / 2
    ends = map(bounds, (fit.likelihood.ratio(np.eye(2)[1]), fit.log_life([40], Z10)))
    return [not (truth < low or truth > high) for truth, (low, high) in zip(truths, ends, strict=True)]


def show(title, rows):
    print(title, *(f"{share:.1f}" for share in 100 * np.nanmean(rows, axis=0)), f"of {len(rows)}", flush=True)


def coverage():
    for each, stop in PLANS:
        rows = [
            [
                hit
                for kind in (fisher_range, likelihood_range)
                for hit in covered(fit, lambda r, f=fit, k=kind: k(f, r, Z))
            ]
            for fit in fits(500, THREE, each, stop)
        ]
        show(f"{each} a level, stop {stop}: Fisher Ea, B10; likelihood Ea, B10:", rows)


def bootstrap():
    for each, stop in PLANS[:2]:
        rows = []
        for seed, fit in enumerate(fits(1000, THREE, each, stop)):
            resamples = bootstrap_stress(fit, 19, seed=10**6 + seed)
            p = resamples.at([40]).p_value(ks_distance(fit.residuals.steps, fit.residual_model)[0])
            rows.append([*covered(fit, lambda ratio, r=resamples: r.range(ratio, 0.05)), p <= 0.05])
        show(f"{each} a level, stop {stop}: bootstrap Ea, B10; KS rejects:", rows)


def tests():
    for each, stop in PLANS:
        checks = map(check_levels, fits(500, THREE, each, stop))
        rows = [[test.rejected if test else np.nan for test in (one.common_shape, one.law)] for one in checks]
        show(f"{each} a level, stop {stop}: shapes differ, law rejected:", rows)


def naming():
    """Of five levels, none or one has its lives divided by a factor."""
    for factor, broken in ((1, 0), (2, 2), (2, 4), (3, 4)):
        rows = []
        for checks in map(check_levels, fits(200, FIVE, 10, shift=-np.log(factor) * np.eye(5)[broken])):
            named = checks.outlier.level.values[0] if checks.outlier else None
            is_right = named == FIVE[broken] and factor > 1
            rows.append([checks.law.rejected, is_right, named is not None and not is_right])
        show(f"1/{factor} at {FIVE[broken]}: rejected, named rightly, named wrongly:", rows)


if __name__ == "__main__":
    for section in (tests, coverage, naming, bootstrap):
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            section()
