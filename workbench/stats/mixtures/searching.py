"""Maximum likelihood without lines: the best sound optimum, and its rivals."""

import itertools
import math
from dataclasses import replace

import numpy as np

from workbench.stats.fit import Fit, Recipe
from workbench.stats.messages import Note, Progress, WorkbenchError, counted, no_progress, number
from workbench.stats.mixtures import soundness
from workbench.stats.mixtures.climbing import Pulse, Summits, climb
from workbench.stats.mixtures.columns import Columns
from workbench.stats.mixtures.exploring import by_merit, distinct, explore, redundant, spurious
from workbench.stats.mixtures.findings import fit_of, holding, part_phrase
from workbench.stats.mixtures.layout import Layout
from workbench.stats.mixtures.polishing import FINE_BINS, free_gammas, polish, require_converged, require_reachable
from workbench.stats.observations import Observations

_COARSE_BINS = 48
_FINALISTS = 6
_RIVALS, _ABOUT_AS_LIKELY = 4, 2.0
_FAR_MORE_LIKELY = 10.0


def search(seen: Observations, recipe: Recipe, progress: Progress = no_progress) -> Fit:
    steps = itertools.count()

    def pulse() -> None:
        progress(1 - 0.99 ** next(steps))

    columns = Columns.of(seen)
    layout = Layout.of(recipe, {"combined": 3, "defective": 1}.get(recipe.model, recipe.parts), columns.unit)
    _require_enough(layout, columns)
    require_reachable(layout, columns)
    fine = columns.condensed(FINE_BINS)
    found = explore(layout, fine.condensed(_COARSE_BINS), pulse)
    finalists = _finalists(layout, fine, found, pulse)
    summit = finalists.take(slice(1))
    notes = _passed_over(layout, fine, found, summit)
    others = finalists.take(slice(1, None))
    sound = ~spurious(layout, fine, others) & ~redundant(layout, others)
    close = others.level > summit.level[0] - _ABOUT_AS_LIKELY
    rivals = tuple(layout.model(point) for point in others.points[sound & close][:_RIVALS])

    layout, collapse_notes = _with_collapses_held(layout, fine, summit)
    freed = tuple(name for name in recipe.freed if name not in recipe.held)
    layout, summit, gamma_notes = free_gammas(layout, fine, summit, freed, pulse)
    if fine is not columns:
        summit = polish(layout, columns, summit.points[0], pulse)
    return replace(fit_of(layout, columns, summit, recipe, collapse_notes + notes + gamma_notes), rivals=rivals)


def _require_enough(layout: Layout, columns: Columns) -> None:
    needed = int(layout.free[: layout.shapes.stop].sum())
    present = columns.seen.exact.size + columns.seen.high.size
    if present < needed:
        raise WorkbenchError(
            f"Fitting {counted(layout.parts, 'part')} needs at least {needed} distinct failure times, one for each β "
            f"and η, and the data have {present}. Add failures, use a simpler model, or hold β at a value you trust."
        )


def _finalists(layout: Layout, columns: Columns, found: Summits, pulse: Pulse) -> Summits:
    """The most promising optima, climbed to the top on finer data, in order of merit."""
    waiting = by_merit(layout, columns, found)
    finalists = waiting.take(slice(0))
    while waiting.level.size:
        near = waiting.level[:_FINALISTS] > waiting.level[0] - 2 * _ABOUT_AS_LIKELY - 1e-3 * columns.seen.failures
        climbed = climb(layout, columns, waiting.points[:_FINALISTS][near], pulse, 1e-9, damping=1e-3)
        finalists = finalists.joined(climbed.take(climbed.converged))
        finalists = by_merit(layout, columns, distinct(layout, columns, finalists))
        waiting = waiting.take(np.concatenate((~near, np.ones(waiting.level.size - near.size, bool))))
        # An optimum can turn out spurious on the way up; then those that were waiting get their turn.
        if finalists.level.size:
            promising = ~spurious(layout, columns, waiting)
            if not spurious(layout, columns, finalists)[0]:
                promising &= waiting.level > finalists.level[0] + 1e-3 * columns.seen.failures
            waiting = waiting.take(promising)
    if not finalists.level.size:
        require_converged(finalists._replace(converged=np.zeros(1, bool)))
    return finalists


def _passed_over(layout: Layout, columns: Columns, found: Summits, chosen: Summits) -> tuple[Note, ...]:
    """Tells of a part that is real enough, but too steep for the limit."""
    steep = soundness.on_limit(layout, found.points).any(axis=1)
    if not (found.level[steep] > chosen.level[0] + _FAR_MORE_LIKELY).any():
        return ()
    text = (
        f"A model with a part steeper than the limit on β, {number(layout.max_shape)}, is far more likely than this "
        "one. Tied or rounded times can cause that: enter them as intervals. If the part is real, raise the limit."
    )
    return (Note("steeper-part", text),)


def _with_collapses_held(layout: Layout, columns: Columns, summit: Summits) -> tuple[Layout, tuple[Note, ...]]:
    point, shapes, notes = summit.points[0], {}, []
    ran_off = soundness.collapsed(layout, columns, summit)
    for part in np.flatnonzero((ran_off | soundness.clustered(layout, summit))[0]).tolist():
        shape = min(math.exp(point[layout.shapes][part]), layout.max_shape)
        if ran_off[0, part]:
            shapes[layout.name("beta", part)] = shape
        if not soundness.empty(summit)[0, part]:
            text = (
                f"{part_phrase(layout.model(point), part)} has collapsed onto a few close times, and its β of "
                f"{number(shape)} is not a finding. No sound optimum was found: use fewer parts, or hold that β."
            )
            notes.append(Note("collapsed", text))
    return holding(layout, shapes), tuple(notes)
