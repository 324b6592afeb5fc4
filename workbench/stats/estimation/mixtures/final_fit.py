"""The end of every fit: a last maximisation on all the data, and the freeing of γ there."""

from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.notes import Note
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.mixtures.diagnostics import estimate_of, part_phrase
from workbench.stats.estimation.mixtures.likelihood import CompoundLikelihood
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.soundness import collapsed, empty
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.optimizer import Callback, Optima, maximize
from workbench.stats.estimation.spec import FitSpec


def require_converged(optimum: Optima) -> Optima:
    if not optimum.converged.any():
        raise WorkbenchError(
            "The likelihood did not converge: no clear maximum was found. Use fewer parts, draw other lines, or "
            "change what is held."
        )
    return optimum


def require_reachable(space: ParameterSpace, stacked: StackedData) -> None:
    """Some part must be able to fail by the time of the first failure, and none may start on a failure."""
    if not space.shifted:
        return
    gammas = [space.held[space.name("gamma", part)] for part in range(space.parts)]
    if on_failures := np.intersect1d(gammas, stacked.observations.exact).tolist():
        raise WorkbenchError(
            f"A γ (gamma) of {number(on_failures[0], 6)} is itself a failure time, where the likelihood has no bound. "
            "Choose a smaller γ."
        )
    if (gamma := min(gammas)) >= stacked.observations.first_failure:
        raise WorkbenchError(
            f"No part can fail before its γ (gamma), and the smallest γ is {number(gamma, 6)}, but the first "
            f"failure is at {number(stacked.observations.first_failure, 6)}. Choose a smaller γ."
        )


def final_estimate(
    space: ParameterSpace,
    stacked: StackedData,
    optimum: Optima,
    spec: FitSpec,
    notes: tuple[Note, ...],
    callback: Callback,
) -> Estimate:
    """`optimum` is an optimum of `stacked.fine`. A freed γ stays where it was unless it has an interior maximum."""
    if stacked.fine is not stacked:
        optimum = require_converged(_on_all_data(space, stacked, optimum, callback))
    for part in range(space.parts):
        name = space.name("gamma", part)
        if name not in spec.freed or name in spec.held:
            continue
        loose = replace(space, held={key: value for key, value in space.held.items() if key != name})
        found = maximize(CompoundLikelihood(loose, stacked.fine), optimum.points, callback, steps=150)
        if stacked.fine is not stacked and _interior(loose, stacked.fine, found, optimum):
            found = _on_all_data(loose, stacked, found, callback)
        if _interior(loose, stacked, found, optimum):
            space, optimum = loose, found
        else:
            text = (
                f"{part_phrase(space.model(optimum.points[0]), part)} has no interior maximum in γ (gamma): the "
                f"likelihood only rises as γ nears a failure or falls away. γ stays at {number(space.held[name])}."
            )
            notes += (Note("gamma-kept", text),)
    return estimate_of(space, stacked, optimum, spec, notes)


def _on_all_data(space: ParameterSpace, stacked: StackedData, optimum: Optima, callback: Callback) -> Optima:
    return maximize(
        CompoundLikelihood(space, stacked),
        optimum.points,
        callback,
        max(1e-8, 1e-10 * stacked.count.size),
        100,
        damping=1e-6,
    )


def _interior(space: ParameterSpace, stacked: StackedData, found: Optima, before: Optima) -> bool:
    ran_off = collapsed(space, stacked, found) & ~collapsed(space, stacked, before)
    free = space.free[space.gammas]
    if not found.converged[0] or ran_off.any() or empty(found)[0, free].any():
        return False
    # For β ≤ 1 the likelihood is not smooth in γ at the failure times.
    point = found.points[0]
    gaps = np.abs(stacked.failure_marks[:, None] - point[space.gammas][free]).min(axis=0)
    return bool((gaps > 1e-6 * np.exp(point[space.scales][free])).all())
