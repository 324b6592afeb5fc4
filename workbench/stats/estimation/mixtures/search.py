"""Maximum likelihood without lines: the best sound optimum, and its rivals."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted, number
from workbench.notes import Note, warning
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.mixtures.diagnostics import part_phrase, shape_of, with_shapes_held
from workbench.stats.estimation.mixtures.final_fit import final_estimate, require_converged, require_reachable
from workbench.stats.estimation.mixtures.likelihood import CompoundLikelihood, evaluate, log_likelihoods_at
from workbench.stats.estimation.mixtures.multistart import by_merit, distinct, explore, rough_optima
from workbench.stats.estimation.mixtures.nesting import embeddings, nudged
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.soundness import (
    artefacts,
    collapsed,
    lateness,
    misplaced,
    redundant,
    spurious,
    unresolved,
)
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.optimizer import Callback, Optima, maximize, reporting_steps
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.part_families import family_word
from workbench.stats.models.structures import STRUCTURES

_COARSE_BINS = 96
_FINALISTS = 6
_OTHER_OPTIMA = 10
_RIVALS, _ABOUT_AS_LIKELY = 4, 2.0
_FAR_MORE_LIKELY = 10.0
_OUT_OF_REACH = 20.0  # log-likelihood


def search(
    observations: Observations,
    spec: FitSpec,
    progress: Progress = no_progress,
    contained: Callable[[], Sequence[Compound]] = tuple,
) -> Estimate:
    """Explores on coarsely condensed data, compares the finalists on finely condensed data, and ends on all.

    The result is at least as likely as each model that `contained` gives, the best fit of a smaller form.
    """
    callback = reporting_steps(progress, 0.99)
    families = spec.families_of(STRUCTURES[spec.model].fixed_parts or spec.parts)
    stacked = StackedData.of(observations, families)
    space = ParameterSpace.of(spec, families, stacked)
    _require_enough(space, stacked)
    require_reachable(space, stacked)
    fine = stacked.fine
    coarse = fine.condensed(_COARSE_BINS)
    found, fewer = explore(space, coarse, callback)
    smaller = () if _outdoes_fewer_parts(space, coarse, found, fewer) else contained()
    nested = np.array([space.point_of(same) for small in smaller for same in embeddings(small, space)])
    if nested.size and space.structure.has_competing_parts and space.all_weibull:
        found = distinct(space, coarse, found.joined(rough_optima(space, coarse, nudged(space, nested), callback)))
    finalists = _finalists(space, coarse, fine, found, callback, nested)
    notes = _passed_over(space, stacked, found, finalists.take(slice(1)))
    if notes and redundant(space, finalists)[0]:  # there is one more part, and only a collapsed optimum has it
        finalists, notes = _finalists(space, coarse, fine, found.take(spurious(space, fine, found)), callback), ()
    optimum = finalists.take(slice(1))
    notes += _other_order(space, fine, found, optimum)
    others = finalists.take(slice(1, None))
    sound = ~spurious(space, fine, others) & ~redundant(space, others) & ~misplaced(space, others)
    close = others.loglik > optimum.loglik[0] - _ABOUT_AS_LIKELY
    rivals = tuple(space.model(point) for point in unresolved(space, fine, others)[1][sound & close][:_RIVALS])

    plausible = found.take(~spurious(space, fine, found) & ~misplaced(space, found)).take(slice(_OTHER_OPTIMA))
    other_optima = tuple(space.model(point) for point in plausible.points)
    space, optimum, shape_notes = _with_loose_shapes_held(space, fine, optimum, callback)
    return replace(
        final_estimate(space, stacked, optimum, spec, shape_notes + notes, callback),
        rivals=rivals,
        other_optima=other_optima,
    )


def _outdoes_fewer_parts(space: ParameterSpace, stacked: StackedData, found: Optima, fewer: float) -> bool:
    """By so much that the smaller forms' own searches, which would double the time, could not close the gap."""
    if not space.all_weibull or space.parts < 3:  # `fewer` then stands for only some of those forms
        return False
    sound = found.converged & ~spurious(space, stacked, found) & ~redundant(space, found)
    return bool(found.loglik[sound].max(initial=-np.inf) > fewer + _OUT_OF_REACH)


def _require_enough(space: ParameterSpace, stacked: StackedData) -> None:
    needed = int(space.free[: space.shapes.stop].sum())
    present = stacked.observations.exact.size + stacked.observations.high.size
    if present < needed:
        each, shape = ("β and η", "β") if space.all_weibull else ("of their parameters", "a parameter")
        raise WorkbenchError(
            f"Fitting {counted(space.parts, 'part')} needs at least {needed} distinct failure times, one for each "
            f"{each}, and the data have {present}. Add failures, use a simpler model, or hold {shape} at a value you "
            "trust."
        )


def _finalists(
    space: ParameterSpace,
    coarse: StackedData,
    stacked: StackedData,
    found: Optima,
    callback: Callback,
    nested: Floats | None = None,
) -> Optima:
    """The most promising optima of the coarse data, maximised on `stacked`, in order of merit."""
    waiting = by_merit(space, stacked, found)
    finalists = waiting.take(slice(0))
    while waiting.loglik.size:
        near = (
            waiting.loglik[:_FINALISTS]
            >= waiting.loglik[0] - 2 * _ABOUT_AS_LIKELY - 1e-3 * stacked.observations.failures
        )
        refined = maximize(
            CompoundLikelihood(space, stacked), waiting.points[:_FINALISTS][near], callback, 1e-9, 200, damping=1e-3
        )
        finalists = finalists.joined(refined.take(refined.converged))
        finalists = by_merit(space, stacked, distinct(space, stacked, finalists))
        waiting = waiting.take(np.concatenate((~near, np.ones(waiting.loglik.size - near.size, bool))))
        # An optimum can turn out spurious on the way up; then those that were waiting get their turn.
        if finalists.loglik.size:
            promising = ~spurious(space, stacked, waiting)
            if not spurious(space, stacked, finalists)[0]:
                promising &= (
                    waiting.loglik
                    > log_likelihoods_at(space, coarse, finalists.points[:1]) + 1e-3 * stacked.observations.failures
                )
            waiting = waiting.take(promising)
    if nested is not None and nested.size:
        finalists = _at_least(space, stacked, finalists, nested)
    return require_converged(finalists)


def _at_least(space: ParameterSpace, stacked: StackedData, finalists: Optima, nested: Floats) -> Optima:
    """Puts the likeliest of the `nested` points first, if it beats the best finalist.

    Weibull parts reach a smaller model on their own, by coinciding. For other parts it also beats a spurious optimum.
    """
    value = evaluate(space, stacked, nested)
    best = Optima(nested, value.loglik, value.failures, np.ones(len(nested), bool)).take(np.argsort(-value.loglik)[:1])
    is_beaten = not finalists.loglik.size or finalists.loglik[0] <= best.loglik[0] - 1e-6
    if not is_beaten and (space.all_weibull or not spurious(space, stacked, finalists)[0]):
        return finalists
    return best.joined(finalists)


def _passed_over(space: ParameterSpace, stacked: StackedData, found: Optima, chosen: Optima) -> tuple[Note, ...]:
    """A collapsed part that gains this much is no accident, and the user should hear of it."""
    unsound = found.points[spurious(space, stacked.fine, found)][:3]
    if not unsound.size or spurious(space, stacked.fine, chosen)[0]:
        return ()
    for data in (stacked.fine, stacked):  # a spike on condensed data proves nothing
        loglik = log_likelihoods_at(space, data, np.concatenate((chosen.points, unsound)))
        unsound = unsound[loglik[1:] > loglik[0] + _FAR_MORE_LIKELY]
        if not unsound.size:
            return ()
    text = (
        "A model with a part on one time, or steeper than the limit on β, is far more likely than this one. Tied or "
        "rounded times can cause that: enter them as intervals. If so steep a part is real, hold its "
        f"{'β' if space.all_weibull else 'β or σ,'} or raise the limit from {number(space.max_shape)}."
    )
    return (warning("steeper-part", text),)


def _other_order(space: ParameterSpace, stacked: StackedData, found: Optima, chosen: Optima) -> tuple[Note, ...]:
    """The order of the families is the user's to choose, who should hear if the data contradict it."""
    points = found.points[misplaced(space, found) & ~spurious(space, stacked, found)][:1]
    if not points.size or misplaced(space, chosen)[0]:
        return ()
    own, other = log_likelihoods_at(space, stacked, np.concatenate((chosen.points, points))).tolist()
    if other < own + _ABOUT_AS_LIKELY:
        return ()
    order = ", ".join(family_word(space.families[part]) for part in np.argsort(lateness(space, points)[0]))
    text = (
        f"These families fit better in another order, by {number(other - own, 2)} in log-likelihood. Earliest median "
        f"first, it is: {order}. Choose them so, unless you have physical grounds for the present order."
    )
    return (Note("other-order", text, "warning" if other > own + _FAR_MORE_LIKELY else "info"),)


def _with_loose_shapes_held(
    space: ParameterSpace, stacked: StackedData, optimum: Optima, callback: Callback
) -> tuple[ParameterSpace, Optima, tuple[Note, ...]]:
    """Holds each β or σ that has no maximum of its own, and says why."""
    coarse, flattest = unresolved(space, stacked, optimum)
    model, notes = space.model(flattest[0]), []
    for part in np.flatnonzero(artefacts(space, stacked, optimum)[0]).tolist():
        sign, value = shape_of(model, part)
        text = (
            f"{part_phrase(model, part)} has collapsed, and its {sign} of {number(value)} is not a "
            f"finding. No sound optimum was found: use fewer parts, or hold that {sign} at a value you trust."
        )
        notes.append(warning("collapsed", text))
    for part in np.flatnonzero(coarse[0]).tolist():
        sign, value = shape_of(model, part)
        way, end = ("up", "least") if sign == "β" else ("down", "greatest")
        text = (
            f"{part_phrase(model, part)} lies within two inspection intervals, too few to show its {sign}. Any {sign} "
            f"from {number(value, 2)} {way} fits as well, and that {end} one is shown."
        )
        notes.append(Note("shape-unresolved", text))
    loose = np.flatnonzero(collapsed(space, stacked, optimum)[0]).tolist()
    space = with_shapes_held(space, model, loose)
    if coarse.any() or space.linear[loose].any():
        optimum = require_converged(maximize(CompoundLikelihood(space, stacked), flattest, callback))
    return space, optimum, tuple(notes)
