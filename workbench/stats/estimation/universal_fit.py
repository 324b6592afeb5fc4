"""Fits Johnson's universal CDF, and reads a system as healthy or unhealthy."""

import math
from collections.abc import Mapping

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number, percent
from workbench.notes import Note, warning
from workbench.stats.arrays import Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.methods import MLE, RRY
from workbench.stats.estimation.regression import regress, straightness
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.families import FAMILIES, WEIBULL
from workbench.stats.models.universal import Universal
from workbench.stats.nonparametric.ranks import Points
from workbench.stats.nonparametric.sample import Sample

_MATCHED_FRACTION = 0.9


def fit_universal(sample: Sample, spec: FitSpec) -> Estimate:
    if spec.method.by_likelihood:
        return _by_likelihood(sample.positive, spec.held, "phi" in spec.freed)
    if spec.held.get("phi") and not {"shape", "limit"} <= spec.held.keys():
        raise WorkbenchError("The N-tic approximation assumes φ (phi) = 0. Release φ, or use maximum likelihood.")
    limit = {name: value for name, value in spec.held.items() if name == "limit"}
    ntic = regress(sample.points, FAMILIES["ntic"], spec.method, limit)
    q = _MATCHED_FRACTION
    shape = math.log(-math.log(q + (1 - q) / math.e)) / math.log1p(-(q**ntic.sigma))
    model = Universal(**{"shape": shape, "limit": ntic.scale, **spec.held})
    note = Note("ntic-approximation", f"Fitted through its N-tic approximation, whose slope n is {number(ntic.slope)}.")
    fixed = frozenset({"phi", *spec.held})
    return Estimate(model, spec.method, 3 - len(fixed), fixed, (note,), straightness(sample.points, ntic))


def _by_likelihood(observations: Observations, held: Mapping[str, float], free_phi: bool) -> Estimate:
    from scipy.optimize import minimize

    floor = max(observations.longest_life, observations.first_failure, held.get("phi", 0))
    if held.get("limit", math.inf) < floor:
        raise WorkbenchError(f"The held limit is below the observed time {number(floor)}. Raise it or release it.")
    if observations.longest_life <= observations.first_failure and "shape" not in held:
        raise WorkbenchError("The universal model needs two distinct failure times. Add data, or hold its shape.")
    free = np.array(["shape" not in held, "limit" not in held, free_phi and "phi" not in held])
    # Below a shape of 1 the likelihood is infinite at a limit equal to the last failure.
    ranges = np.array([(0.0, 6.0), (-18.0, 9.0), (-7.0, 5.0)])

    def model_at(point: Floats) -> Universal:
        full = np.zeros(3)
        full[free] = point
        limit = held.get("limit", floor * (1 + math.exp(full[1])))
        return Universal(
            held.get("shape", math.exp(full[0])), limit, held.get("phi", limit - limit * math.exp(full[2]))
        )

    def cost(point: Floats) -> float:
        loglik = model_at(point).log_likelihood(observations)
        return -loglik / observations.failures if math.isfinite(loglik) else 1e6

    fixed = frozenset(name for name, is_free in zip(("shape", "limit", "phi"), free, strict=True) if not is_free)
    if not free.any():
        return Estimate(model_at(np.empty(0)), MLE, 0, fixed)
    starts = np.array([(0.0, -17, 0), (0.4, -2, 0), (1.2, 0, -0.5)])[:, free]
    runs = [minimize(cost, start, method="L-BFGS-B", bounds=ranges[free].tolist(), tol=1e-12) for start in starts]
    best = min(runs, key=lambda run: run.fun)
    model = model_at(best.x)
    if best.fun >= 1e6 or (free[1] and model.limit > 1000 * floor) or (free[0] and model.shape > 400):
        raise WorkbenchError(
            "The data show no longest life, so the universal model has no finite maximum. Hold the limit, or use "
            "the Weibull or exponential model."
        )
    notes = []
    if free[0] and model.shape < 1 + 1e-6:
        notes.append(Note("on-boundary", "The shape rests at 1: below that, the likelihood has no finite maximum."))
    return Estimate(model, MLE, int(free.sum()), fixed, tuple(notes))


def health_note(points: Points) -> Note:
    """Reads the Weibull slope of the earliest failures, as Johnson does, allowing for its scatter."""
    from scipy.special import gammaincinv

    shown = points.after(0)
    early = shown.take(slice(max(len(shown) * 3 // 10, 4)))
    if len(early) < 3 or early.time[0] == early.time[-1]:
        return Note("health-unknown", "There are too few early failures to read the system as healthy or unhealthy.")
    slope = regress(early, WEIBULL, RRY, {}).slope
    # A slope from k early failures scatters like the true one times (k - 1) / Gamma(k - 1).
    spare = float(early.weight.sum()) - 1
    reading = f"The failures up to {percent(float(early.fraction[-1]), 2)} have a Weibull slope of {number(slope, 3)}"
    if slope * gammaincinv(spare, 0.9) / spare < 1 and slope < 0.9:
        return warning("unhealthy", f"{reading}, clearly below 1: an unhealthy system, which this model does not suit.")
    reason = "which could be below 1 by chance" if slope < 0.9 else "which is not well below 1"
    return Note("healthy", f"{reading}, {reason}: the system reads as healthy.")
