"""Seeded simulations of how often the bounds cover and the KS test rejects.

python -m tests.benchmarks.calibration [coverage] [threshold] [ks] [comparison] [entry]
"""

import os
import sys
from functools import partial
from multiprocessing import Pool

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from scipy import stats

from tests.benchmarks.truths import MODELS, simulated
from tests.samples import analysis_of
from workbench.analysis.analysis import FIT
from workbench.analysis.uncertainty import BOUNDS, PARAMETER_BOUNDS, RESAMPLES
from workbench.errors import WorkbenchError
from workbench.stats.inference.bootstrap import bootstrap
from workbench.stats.inference.comparison import same_distribution
from workbench.stats.inference.confidence import quantities
from workbench.stats.models.families import WEIBULL
from workbench.stats.nonparametric.sample import Sample


def resampled(analysis, count, seed):
    """Each trial gets its own resamples, or one seed's luck would count in all of them."""
    return analysis.with_outcome(
        RESAMPLES, bootstrap(analysis.sample, analysis.result.estimate, analysis.spec, count, seed=seed)
    )


def covers(truth, names, age, units, kind, settings, seed):
    """For each parameter, B10, and the reliability and the failure rate at `age`: covered, or NaN if no bounds."""
    model = MODELS[truth]
    analysis = analysis_of(simulated(model, units, kind, seed), bootstrap="off", **settings)
    try:
        analysis = resampled(analysis, 99, seed) if analysis.result and settings["bounds"] == "bootstrap" else analysis
        analysis = analysis.run([BOUNDS, PARAMETER_BOUNDS])
        bounds, found = analysis.need(BOUNDS), analysis.need(PARAMETER_BOUNDS)
    except WorkbenchError:
        return [np.nan] * (len(names) + 3)
    pairs = [(found.get(name), model.parameters[name]) for name in names] + [
        (bounds.of(quantities.b_lives(bounds.model, [0.1])), model.quantile(0.1)),
        (bounds.of(quantities.reliability(bounds.model, [age])), model.reliability(age)),
        (bounds.of(quantities.hazard([age])), model.hazard(age)),
    ]
    return [not (true < ends.low[0] or true > ends.high[0]) if ends else np.nan for ends, true in pairs]


def coverage_table(pool, truth, names, age, sizes, kinds, trials, data=("complete", "suspended")):
    print(
        f"\n| Bounds | Units | Data | {' | '.join(names)} | B10 | R({age}) | Rate at {age} | No bounds |\n"
        + "|---" * (len(names) + 7)
        + "|"
    )
    for title, settings in kinds.items():
        for units in sizes:
            for kind in data:
                hits = np.ma.masked_invalid(
                    np.array(pool.map(partial(covers, truth, names, age, units, kind, settings), range(trials)), float)
                )
                cells = " | ".join(
                    "–" if share is np.ma.masked else f"{100 * share:.0f}" for share in hits.mean(axis=0)
                )
                missing = hits.mask[:, ~hits.mask.all(axis=0)].any(axis=1).mean()
                print(f"| {title} | {units} | {kind} | {cells} | {100 * missing:.0f} |", flush=True)


def coverage(pool):
    kinds = {
        "Fisher": {"method": "mle", "bounds": "fisher"},
        "Likelihood ratio": {"method": "mle", "bounds": "likelihood"},
        "Bootstrap, likelihood": {"method": "mle", "bounds": "bootstrap"},
        "Bootstrap, regression": {"method": "rry", "bounds": "bootstrap"},
    }
    coverage_table(pool, "Weibull", ("beta", "eta"), 60, (10, 30, 100), kinds, 1000)


def threshold(pool):
    kinds = {
        title: {"model": "weibull3", "method": "mle", "bounds": kind}
        for title, kind in (("Fisher", "fisher"), ("Likelihood ratio", "likelihood"))
    }
    coverage_table(pool, "Three-parameter Weibull", ("beta", "eta", "gamma"), 110, (30, 100), kinds, 200)


def differ(units, kind, seed):
    """Two sets from one Weibull, at 5%: by the simulated p-value, and by χ²."""
    sets = [Sample(simulated(MODELS["Weibull"], units, kind, 2 * seed + index)) for index in (0, 1)]
    try:
        for sample in sets:
            sample.data.require_failures()
        test = same_distribution(sets, WEIBULL, 39, seed=seed)
    except WorkbenchError:
        return np.nan, np.nan
    return test.p <= 0.05, stats.chi2.sf(test.statistic, test.df) <= 0.05


def comparison(pool):
    print("\n| Units in each set | Data | Trials | The test | χ² alone |\n" + "|---" * 5 + "|")
    for units, kind in ((5, "complete"), (10, "stopped"), (10, "suspended"), (20, "complete"), (50, "complete")):
        found = np.ma.masked_invalid(np.array(pool.map(partial(differ, units, kind), range(1500)), float))
        cells = " | ".join(f"{100 * share:.1f}" for share in found.mean(axis=0))
        print(f"| {units} | {kind} | {found[:, 0].count():,} | {cells} |", flush=True)


def rejects(truth, units, kind, settings, seed):
    """At 5%: by the bootstrap, and by the table where it applies."""
    analysis = analysis_of(simulated(MODELS[truth], units, kind, seed), **settings)
    try:
        d, critical = analysis.need(FIT).ks[0], analysis.ks_critical
        return resampled(analysis, 99, seed).get(RESAMPLES).p_value(d) <= 0.05, d > critical if critical else np.nan
    except WorkbenchError:
        return np.nan, np.nan


def ks_table(pool, units, studies):
    print("\n| True model | Fitted | Units | Data | Trials | Bootstrap | Table |\n" + "|---" * 7 + "|")
    for title, fitted, settings, kinds, trials in studies:
        for kind in kinds:
            found = np.ma.masked_invalid(
                np.array(pool.map(partial(rejects, title, units, kind, settings), range(trials)), float)
            )
            cells = " | ".join("–" if share is np.ma.masked else f"{100 * share:.1f}" for share in found.mean(axis=0))
            print(f"| {title} | {fitted} | {units} | {kind} | {found[:, 0].count():,} | {cells} |", flush=True)


def ks(pool):
    likelihood, lines = {"method": "mle"}, {"model": "summation", "cuts": (100,)}
    every = ("complete", "suspended", "stopped", "grouped")
    studies = (
        ("Weibull", "Weibull, likelihood", likelihood, every, 1000),
        ("Weibull", "Weibull, regression", {}, every, 1000),
        ("Two apart", "two parts, graphical", lines, every[:2], 1000),
        ("Two apart", "two parts, refined", lines | likelihood, every[:2], 400),
        ("Two apart", "two parts, searched", {"model": "summation", "parts": 2} | likelihood, every[:1], 400),
        ("Lognormal", "Weibull, likelihood", likelihood, every, 1000),
    )
    ks_table(pool, 50, studies)


def entry(pool):
    fleets = ("fleet", "old fleet", "inspected fleet")
    kinds = {
        "Fisher": {"method": "mle", "bounds": "fisher"},
        "Likelihood ratio": {"method": "mle", "bounds": "likelihood"},
        "Bootstrap, likelihood": {"method": "mle", "bounds": "bootstrap"},
        "Bootstrap, regression": {"method": "rry", "bounds": "bootstrap"},
    }
    coverage_table(pool, "Weibull", ("beta", "eta"), 60, (100,), kinds, 200, fleets)
    likelihood, lines = {"method": "mle"}, {"model": "summation", "cuts": (100,)}
    studies = (
        ("Weibull", "Weibull, likelihood", likelihood, fleets, 200),
        ("Weibull", "Weibull, regression", {}, fleets[:2], 200),
        ("Two apart", "two parts, graphical", lines, fleets[:1], 200),
        ("Two apart", "two parts, refined", lines | likelihood, fleets[:1], 100),
        ("Two apart", "Weibull, likelihood", likelihood, fleets[:1], 100),
    )
    ks_table(pool, 100, studies)


if __name__ == "__main__":
    with Pool(2) as workers:
        for study in (coverage, threshold, ks, comparison, entry):
            if study.__name__ in sys.argv[1:] or not sys.argv[1:]:
                study(workers)
