"""Seeded simulations of the bounds, the warnings and Suggest on mixtures whose truth is known.

python -m tests.benchmarks.mixture_calibration [SETS] [TRUTH ...]
"""

import os
import sys
from functools import partial
from multiprocessing import Pool

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from tests.benchmarks.truths import MODELS, simulated
from tests.samples import analysis_of
from workbench.analysis.checks import LIKELIHOOD_CHECK
from workbench.analysis.notes import notes_on
from workbench.analysis.pipeline import finish
from workbench.analysis.uncertainty import ANSWERS, PARAMETER_BOUNDS
from workbench.stats.models.part_families import family_names

CELLS = (
    ("Two apart", 50, "complete"),
    ("Two apart", 200, "suspended"),
    ("Two overlapping", 60, "complete"),
    ("Two overlapping", 200, "complete"),
    ("Two overlapping", 200, "suspended"),
    ("Two overlapping", 2000, "complete"),
    ("Two overlapping", 2000, "stopped"),
    ("Small early part", 500, "stopped"),
    ("Three apart", 100, "complete"),
    ("Three apart", 400, "suspended"),
    ("Three overlapping", 200, "complete"),
    ("Three overlapping", 2000, "complete"),
    ("Three overlapping", 500, "stopped"),
    ("Classic bathtub", 300, "complete"),
    ("Lognormal and normal", 200, "suspended"),
)
HEADINGS = ("w₁", "β₁", "η₁", "Last β", "Last η", "B10", "Open", "Biased", "Unsupported", "Misled", "Reached")


def trial(truth, units, kind, seed):
    """Suggested lines with their default 90% bounds. An open end covers."""
    model = MODELS[truth]
    parts = len(model.parts)
    form = {"model": "summation", "parts": parts, "families": family_names(model.families)}
    analysis = finish(analysis_of(simulated(model, units, kind, seed), bootstrap="off", **form))
    if not analysis.get(ANSWERS):
        return [np.nan] * len(HEADINGS)
    outer = (1, model.families[0]), (parts, model.families[-1])
    names = [
        "weight1",
        *(f"{key}{part}" for part, family in outer for key in (family.sigma_name, family.location_name)),
    ]
    bounds = analysis.get(PARAMETER_BOUNDS)
    pairs = [(bounds.get(name), model.parameters[name]) for name in names]
    pairs.append((analysis.get(ANSWERS).b_lives, model.quantile(0.1)))
    covered = [not ends or not (true < ends.low[0] or true > ends.high[0]) for ends, true in pairs]
    warnings = {note.code for note in notes_on(analysis) if note.level == "warning"}
    check = analysis.get(LIKELIHOOD_CHECK)
    return [
        *covered,
        np.mean([not ends or ends.is_open("two") for ends, _ in pairs]),
        "lines-biased" in warnings,
        "not-supported" in warnings,
        0 if warnings else 1 - np.mean(covered),
        check.refines,
    ]


if __name__ == "__main__":
    sets = int(sys.argv[1]) if sys.argv[1:] else 200
    print(f"| Truth | Units | Data | {' | '.join(HEADINGS)} |\n" + "|---" * (len(HEADINGS) + 3) + "|")
    with Pool(2) as pool:
        for cell in [cell for cell in CELLS if cell[0] in sys.argv[2:]] or CELLS:
            found = np.array(pool.map(partial(trial, *cell), range(1000, 1000 + sets)), float)
            shares = " | ".join(f"{100 * share:.0f}" for share in np.nanmean(found, axis=0))
            print(f"| {cell[0]} | {cell[1]:,} | {cell[2]} | {shares} |", flush=True)
