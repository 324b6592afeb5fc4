"""Maximum likelihood without lines: the best sound optimum, and its rivals."""

import itertools
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted, number
from workbench.notes import Note
from workbench.progress import Progress, no_progress
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.mixtures.condensed_data import Columns
from workbench.stats.estimation.mixtures.diagnostics import holding, part_phrase
from workbench.stats.estimation.mixtures.final_fit import finish, require_converged, require_reachable
from workbench.stats.estimation.mixtures.likelihood import levels
from workbench.stats.estimation.mixtures.multistart import by_merit, distinct, explore
from workbench.stats.estimation.mixtures.parameterization import Layout
from workbench.stats.estimation.mixtures.soundness import artefacts, collapsed, redundant, spurious, unresolved
from workbench.stats.estimation.optimizer import Pulse, Summits, climb
from workbench.stats.estimation.result import Fit
from workbench.stats.estimation.spec import Recipe

_COARSE_BINS = 96
_FINALISTS = 6
_RIVALS, _ABOUT_AS_LIKELY = 4, 2.0
_FAR_MORE_LIKELY = 10.0


def search(seen: Observations, recipe: Recipe, progress: Progress = no_progress) -> Fit:
    """Explores on coarsely condensed data, compares the finalists on finely condensed data, and ends on all."""
    steps = itertools.count()

    def pulse() -> None:
        progress(1 - 0.99 ** next(steps))

    columns = Columns.of(seen)
    layout = Layout.of(recipe, {"combined": 3, "defective": 1}.get(recipe.model, recipe.parts), columns.unit)
    _require_enough(layout, columns)
    require_reachable(layout, columns)
    fine = columns.fine
    coarse = fine.condensed(_COARSE_BINS)
    found = explore(layout, coarse, pulse)
    finalists = _finalists(layout, coarse, fine, found, pulse)
    notes = _passed_over(layout, columns, found, finalists.take(slice(1)))
    if notes and redundant(layout, finalists)[0]:  # there is one more part, and only a collapsed optimum has it
        finalists, notes = _finalists(layout, coarse, fine, found.take(spurious(layout, fine, found)), pulse), ()
    summit = finalists.take(slice(1))
    others = finalists.take(slice(1, None))
    sound = ~spurious(layout, fine, others) & ~redundant(layout, others)
    close = others.level > summit.level[0] - _ABOUT_AS_LIKELY
    rivals = tuple(layout.model(point) for point in unresolved(layout, fine, others)[1][sound & close][:_RIVALS])

    layout, summit, shape_notes = _with_loose_shapes_held(layout, fine, summit, pulse)
    return replace(finish(layout, columns, summit, recipe, shape_notes + notes, pulse), rivals=rivals)


def _require_enough(layout: Layout, columns: Columns) -> None:
    needed = int(layout.free[: layout.shapes.stop].sum())
    present = columns.seen.exact.size + columns.seen.high.size
    if present < needed:
        raise WorkbenchError(
            f"Fitting {counted(layout.parts, 'part')} needs at least {needed} distinct failure times, one for each β "
            f"and η, and the data have {present}. Add failures, use a simpler model, or hold β at a value you trust."
        )


def _finalists(layout: Layout, coarse: Columns, columns: Columns, found: Summits, pulse: Pulse) -> Summits:
    """The most promising optima of the coarse data, climbed to the top on `columns`, in order of merit."""
    waiting = by_merit(layout, columns, found)
    finalists = waiting.take(slice(0))
    while waiting.level.size:
        near = waiting.level[:_FINALISTS] >= waiting.level[0] - 2 * _ABOUT_AS_LIKELY - 1e-3 * columns.seen.failures
        climbed = climb(layout, columns, waiting.points[:_FINALISTS][near], pulse, 1e-9, 200, damping=1e-3)
        finalists = finalists.joined(climbed.take(climbed.converged))
        finalists = by_merit(layout, columns, distinct(layout, columns, finalists))
        waiting = waiting.take(np.concatenate((~near, np.ones(waiting.level.size - near.size, bool))))
        # An optimum can turn out spurious on the way up; then those that were waiting get their turn.
        if finalists.level.size:
            promising = ~spurious(layout, columns, waiting)
            if not spurious(layout, columns, finalists)[0]:
                promising &= waiting.level > levels(layout, coarse, finalists.points[:1]) + 1e-3 * columns.seen.failures
            waiting = waiting.take(promising)
    return require_converged(finalists)


def _passed_over(layout: Layout, columns: Columns, found: Summits, chosen: Summits) -> tuple[Note, ...]:
    """A collapsed part that gains this much is no accident, and the user should hear of it."""
    unsound = found.points[spurious(layout, columns.fine, found)][:3]
    if not unsound.size or spurious(layout, columns.fine, chosen)[0]:
        return ()
    for data in (columns.fine, columns):  # a spike on the stand-ins of condensed data proves nothing
        level = levels(layout, data, np.concatenate((chosen.points, unsound)))
        unsound = unsound[level[1:] > level[0] + _FAR_MORE_LIKELY]
        if not unsound.size:
            return ()
    text = (
        "A model with a part on one time, or steeper than the limit on β, is far more likely than this one. Tied or "
        "rounded times can cause that: enter them as intervals. If so steep a part is real, hold its β or raise the "
        f"limit from {number(layout.max_shape)}."
    )
    return (Note("steeper-part", text),)


def _with_loose_shapes_held(
    layout: Layout, columns: Columns, summit: Summits, pulse: Pulse
) -> tuple[Layout, Summits, tuple[Note, ...]]:
    """Holds each β that has no maximum of its own, and says why."""
    coarse, flattest = unresolved(layout, columns, summit)
    model, notes = layout.model(flattest[0]), []
    for part in np.flatnonzero(artefacts(layout, columns, summit)[0]).tolist():
        text = (
            f"{part_phrase(model, part)} has collapsed, and its β of {number(model.parts[part].slope)} is not a "
            "finding. No sound optimum was found: use fewer parts, or hold that β at a value you trust."
        )
        notes.append(Note("collapsed", text))
    for part in np.flatnonzero(coarse[0]).tolist():
        text = (
            f"{part_phrase(model, part)} lies within two inspection intervals, too few to show its β. Any β from "
            f"{number(model.parts[part].slope, 2)} up fits as well, and that least one is shown."
        )
        notes.append(Note("shape-unresolved", text))
    loose = np.flatnonzero(collapsed(layout, columns, summit)[0]).tolist()
    layout = holding(layout, {layout.name("beta", part): model.parts[part].slope for part in loose})
    if coarse.any():
        summit = require_converged(climb(layout, columns, flattest, pulse))
    return layout, summit, tuple(notes)
