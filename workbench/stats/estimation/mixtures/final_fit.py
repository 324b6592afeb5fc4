"""The end of every fit: a last climb on all the data, and the freeing of γ there."""

from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.notes import Note
from workbench.stats.estimation.mixtures.condensed_data import Columns
from workbench.stats.estimation.mixtures.diagnostics import fit_of, part_phrase
from workbench.stats.estimation.mixtures.parameterization import Layout
from workbench.stats.estimation.mixtures.soundness import collapsed, empty
from workbench.stats.estimation.optimizer import Pulse, Summits, climb
from workbench.stats.estimation.result import Fit
from workbench.stats.estimation.spec import Recipe


def require_converged(summit: Summits) -> Summits:
    if not summit.converged.any():
        raise WorkbenchError(
            "The likelihood did not converge: no clear maximum was found. Use fewer parts, draw other lines, or "
            "change what is held."
        )
    return summit


def require_reachable(layout: Layout, columns: Columns) -> None:
    """Some part must be able to fail by the time of the first failure, and none may start on a failure."""
    if not layout.shifted:
        return
    gammas = [layout.held[layout.name("gamma", part)] for part in range(layout.parts)]
    for gamma in np.intersect1d(gammas, columns.seen.exact).tolist():
        raise WorkbenchError(
            f"A γ (gamma) of {number(gamma, 6)} is itself a failure time, where the likelihood has no bound. Choose a "
            "smaller γ."
        )
    if (gamma := min(gammas)) >= columns.seen.first_failure:
        raise WorkbenchError(
            f"No part can fail before its γ (gamma), and the smallest γ is {number(gamma, 6)}, but the first "
            f"failure is at {number(columns.seen.first_failure, 6)}. Choose a smaller γ."
        )


def finish(
    layout: Layout, columns: Columns, summit: Summits, recipe: Recipe, notes: tuple[Note, ...], pulse: Pulse
) -> Fit:
    """`summit` is an optimum of `columns.fine`. A freed γ stays where it was unless it has an interior maximum."""
    if columns.fine is not columns:
        summit = require_converged(_on_all_data(layout, columns, summit, pulse))
    for part in range(layout.parts):
        name = layout.name("gamma", part)
        if name not in recipe.freed or name in recipe.held:
            continue
        loose = replace(layout, held={key: value for key, value in layout.held.items() if key != name})
        found = climb(loose, columns.fine, summit.points, pulse, steps=150)
        if columns.fine is not columns and _interior(loose, columns.fine, found, summit):
            found = _on_all_data(loose, columns, found, pulse)
        if _interior(loose, columns, found, summit):
            layout, summit = loose, found
        else:
            text = (
                f"{part_phrase(layout.model(summit.points[0]), part)} has no interior maximum in γ (gamma): the "
                f"likelihood only rises as γ nears a failure or falls away. γ stays at {number(layout.held[name])}."
            )
            notes += (Note("gamma-kept", text),)
    return fit_of(layout, columns, summit, recipe, notes)


def _on_all_data(layout: Layout, columns: Columns, summit: Summits, pulse: Pulse) -> Summits:
    return climb(layout, columns, summit.points, pulse, max(1e-8, 1e-10 * columns.count.size), 100, damping=1e-6)


def _interior(layout: Layout, columns: Columns, found: Summits, before: Summits) -> bool:
    ran_off = collapsed(layout, columns, found) & ~collapsed(layout, columns, before)
    free = layout.free[layout.gammas]
    if not found.converged[0] or ran_off.any() or empty(found)[0, free].any():
        return False
    # With β up to 1 the likelihood has a pole or a cusp at every failure, where a climb can only get stuck.
    point = found.points[0]
    gaps = np.abs(columns.failure_marks[:, None] - point[layout.gammas][free]).min(axis=0)
    return bool((gaps > 1e-6 * np.exp(point[layout.scales][free])).all())
