"""A seeded simulation of how often 90% prediction bounds hold the number of failures that then occur.

python -m tests.benchmarks.forecast_calibration [TRIALS]
"""

import os
import sys
from functools import partial
from multiprocessing import Pool

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from tests.benchmarks.truths import MODELS
from tests.samples import analysis_of
from workbench.analysis.checks import has_too_few_failures
from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import LifeData
from workbench.stats.inference.bootstrap import bootstrap
from workbench.stats.planning.forecast import Fleet, Horizon, failure_chances
from workbench.stats.planning.prediction import PredictedCounts

LOTS, RESAMPLES = 12, 199
SINGLE, TWO_PARTS = {"model": "weibull"}, {"model": "summation", "parts": 2}
# The truth, the fraction of the oldest lot that has failed, and the model that is fitted.
CELLS = (("Weibull", 0.1, SINGLE), ("Two apart", 0.6, TWO_PARTS), ("Two apart", 0.6, SINGLE))


def field_data(model, oldest, failures, random):
    """Equal lots of evenly spaced ages, so large that this many failures are expected."""
    ages = oldest * np.arange(1, LOTS + 1) / LOTS
    watched = np.repeat(ages, max(round(failures / model.fraction_failed(ages).sum()), 1))
    fractions = random.uniform(size=watched.size)
    failed = fractions < model.fraction_failed(watched)
    watched[failed] = model.quantile(fractions[failed])
    return LifeData.of(watched, np.where(failed, "F", "S").tolist())


def trial(truth, share, settings, failures, seed):
    """For 3 and 12 periods ahead: the true chances of a count below and above the bounds, then the same for plug-in."""
    model, random = MODELS[truth], np.random.default_rng([seed, failures])
    oldest = float(model.quantile(share))
    data = field_data(model, oldest, failures, random)
    analysis, fleet, horizon = analysis_of(data, method="mle", **settings), Fleet.of(data), Horizon(oldest / LOTS, LOTS)
    if not analysis.result or has_too_few_failures(analysis):
        return None
    try:
        models = bootstrap(analysis.sample, analysis.result.estimate, analysis.spec, RESAMPLES, seed=seed).models
    except WorkbenchError:
        return None
    chances = failure_chances(model, fleet.ages, horizon.ends[[2, -1]])
    futures = random.binomial(fleet.counts.astype(int)[:, None], chances, (2000, *chances.shape)).sum(axis=1)
    missed = []
    for plausible in (models, [analysis.model]):
        predicted = PredictedCounts.of(plausible, fleet, horizon)
        low, high = (predicted.quantile(chance)[[2, -1]] for chance in (0.05, 0.95))
        missed.append([(futures < low).mean(axis=0), (futures > high).mean(axis=0)])
    return missed


def run(trials):
    print("| Truth | Fitted | Failures | 3 periods | 12 periods | Above the upper bound | Estimate alone | No bounds |")
    print("|---" * 8 + "|")
    with Pool() as pool:
        for truth, share, settings in CELLS:
            for failures in (5, 20, 200):
                found = [
                    row for row in pool.map(partial(trial, truth, share, settings, failures), range(trials)) if row
                ]
                cells = ["–"] * 4
                if len(found) >= trials / 10:
                    (below, above), plug_in = 100 * np.mean(found, axis=0)
                    pairs = [f"{first:.0f}, {second:.0f}" for first, second in (above, 100 - plug_in.sum(axis=0))]
                    cells = [f"{covered:.0f}" for covered in 100 - below - above] + pairs
                name = "Two parts" if settings is TWO_PARTS else "Weibull"
                withheld = 100 - 100 * len(found) / trials
                print(f"| {truth} | {name} | {failures} | {' | '.join(cells)} | {withheld:.0f} |", flush=True)


if __name__ == "__main__":
    run(int(sys.argv[1]) if sys.argv[1:] else 200)
