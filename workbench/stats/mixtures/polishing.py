"""The last climb to one optimum, on all the data, and the freeing of γ there."""

from dataclasses import replace

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.messages import Note, WorkbenchError, number
from workbench.stats.mixtures.climbing import Pulse, Summits, climb
from workbench.stats.mixtures.columns import Columns
from workbench.stats.mixtures.findings import part_phrase
from workbench.stats.mixtures.layout import Layout
from workbench.stats.mixtures.soundness import collapsed, empty

FINE_BINS = 1000
"""Condensed this finely, any data give an optimum that is a Newton step or two from their own."""


def require_converged(summit: Summits) -> Summits:
    if not summit.converged[0]:
        raise WorkbenchError(
            "The likelihood did not converge: it has no clear maximum near this model. Move the lines, use fewer "
            "parts, or change what is held."
        )
    return summit


def require_reachable(layout: Layout, columns: Columns) -> None:
    """Some part must be able to fail by the time of the first failure."""
    gamma = min(layout.held[layout.name("gamma", part)] for part in range(layout.parts))
    if gamma >= columns.seen.first_failure:
        raise WorkbenchError(
            f"No part can fail before its γ (gamma), and the smallest γ is {number(gamma, 6)}, but the first "
            f"failure is at {number(columns.seen.first_failure, 6)}. Choose a smaller γ."
        )


def polish(layout: Layout, columns: Columns, point: Floats, pulse: Pulse) -> Summits:
    tolerance = max(1e-9, 1e-11 * columns.count.size)
    return require_converged(climb(layout, columns, point[None], pulse, tolerance, damping=1e-6))


def free_gammas(
    layout: Layout, columns: Columns, summit: Summits, freed: tuple[str, ...], pulse: Pulse
) -> tuple[Layout, Summits, tuple[Note, ...]]:
    """Frees each named γ in turn, and leaves it where it was unless it has an interior maximum."""
    notes = []
    for part in range(layout.parts):
        name = layout.name("gamma", part)
        if name not in freed:
            continue
        loose = replace(layout, held={key: value for key, value in layout.held.items() if key != name})
        found = climb(loose, columns, summit.points, pulse)
        if _interior(loose, columns, found, summit):
            layout, summit = loose, found
            continue
        text = (
            f"{part_phrase(layout.model(summit.points[0]), part)} has no interior maximum in γ (gamma): the "
            f"likelihood only rises as γ nears a failure or falls away. γ stays at {number(layout.held[name])}."
        )
        notes.append(Note("gamma-kept", text))
    return layout, summit, tuple(notes)


def _interior(layout: Layout, columns: Columns, found: Summits, before: Summits) -> bool:
    ran_off = collapsed(layout, columns, found) & ~collapsed(layout, columns, before)
    free = layout.free[layout.gammas]
    if not found.converged[0] or ran_off.any() or empty(found)[0, free].any():
        return False
    # With β up to 1 the likelihood has a pole or a cusp at every failure, where a climb can only get stuck.
    point = found.points[0]
    gaps = np.abs(columns.failure_marks[:, None] - point[layout.gammas][free]).min(axis=0)
    return bool((gaps > 1e-6 * np.exp(point[layout.scales][free])).all())
