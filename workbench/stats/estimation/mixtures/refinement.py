"""Maximum likelihood from a given model, staying with it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.notes import Note, warning
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.mixtures.diagnostics import part_phrase, shape_of, with_shapes_held
from workbench.stats.estimation.mixtures.final_fit import final_estimate, require_converged, require_reachable
from workbench.stats.estimation.mixtures.likelihood import CompoundLikelihood, SampleLikelihoods
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.soundness import collapsed
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.mixtures.stacked_samples import StackedSamples
from workbench.stats.estimation.mixtures.starts import from_stretches
from workbench.stats.estimation.optimizer import Callback, maximize, reporting_steps
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.part_families import family_of, part_family
from workbench.stats.models.structures import STRUCTURES

_DAMPING = 0.02
_MOST_ROWS_TOGETHER = 500  # with more, the arithmetic outweighs the cost of each call


def refine(
    observations: Observations,
    start: Compound,
    spec: FitSpec,
    progress: Progress = no_progress,
    tolerance: float = 1e-8,
) -> Estimate:
    """Maximises from `start`, a model of the spec's structure or a summation model. Parts keep their numbers."""
    callback = reporting_steps(progress, 0.95)
    stacked = StackedData.of(observations, [family_of(part) for part in start.parts])
    space, origin = _origin(stacked.fine, start, spec)
    require_reachable(space, stacked)
    notes: tuple[Note, ...] = ()
    while True:
        optimum = maximize(
            CompoundLikelihood(space, stacked.fine),
            origin[None],
            callback,
            tolerance,
            damping=_DAMPING,
            ceilings=space.shape_ceilings,
        )
        ran_off = np.flatnonzero(collapsed(space, stacked, optimum)[0]).tolist()
        if not ran_off:
            break
        notes += tuple(_kept(space.model(origin), part, space.max_shape) for part in ran_off)
        space = with_shapes_held(space, space.model(origin), ran_off)
    return replace(final_estimate(space, stacked, require_converged(optimum), spec, notes, callback), start=start)


def can_refine_together(observations: Observations, start: Compound, spec: FitSpec) -> bool:
    """Whether samples like this one suit `refine_together`. A γ, or a linear axis, depends on a sample's times."""
    has_gamma = bool(spec.freed) or any(part.gamma for part in start.parts)
    merged = observations.merged
    # Simulated times have no ties, but simulated inspections have.
    rows = (merged.failures if merged.exact.size else merged.high.size) + merged.suspended.size + merged.entry.size
    return not has_gamma and all(family.logarithmic for family in start.families) and rows <= _MOST_ROWS_TOGETHER


def refine_together(
    samples: Sequence[Observations], start: Compound, spec: FitSpec, callback: Callback, tolerance: float
) -> list[Compound | None]:
    """For each sample, the model that `refine` gives, or None where that does not converge."""
    like = StackedData.of(samples[0], start.families)
    free_space, origin = _origin(like, start, spec)
    stacked, models = StackedSamples.of(samples, like.unit), dict[int, Compound]()
    waiting = [(free_space, np.arange(len(samples)))]
    while waiting:
        space, rows = waiting.pop()
        own, starts = stacked.for_points(rows), np.tile(origin, (rows.size, 1))
        objective = SampleLikelihoods(space, like, own)
        optima = maximize(objective, starts, callback, tolerance, damping=_DAMPING, ceilings=space.shape_ceilings)
        ran_off = collapsed(space, own, optima)
        collapses = ran_off.any(axis=1)
        for place in np.flatnonzero(optima.converged & ~collapses).tolist():
            models[int(rows[place])] = space.model(optima.points[place])
        for parts in np.unique(ran_off[collapses], axis=0):
            held = with_shapes_held(space, space.model(origin), np.flatnonzero(parts).tolist())
            waiting.append((held, rows[(ran_off == parts).all(axis=1)]))
    return [models.get(row) for row in range(len(samples))]


def _origin(stacked: StackedData, start: Compound, spec: FitSpec) -> tuple[ParameterSpace, Floats]:
    structure = STRUCTURES[spec.model]
    parts = start.parts[:1] if structure.has_immune_group else start.parts
    if structure.fixed_parts not in (None, len(parts)):
        raise WorkbenchError("The combined model has three parts: early, chance and wearout. Draw three lines.")
    families = tuple(part_family(family_of(part).name) for part in parts)
    space = ParameterSpace.of(spec, families, stacked, tuple(part.gamma for part in parts))
    if start.structure == structure:
        return space, space.point_of(start)
    if not start.structure.is_mixture:
        raise WorkbenchError(f"The {start.name} model cannot be refined as {spec.model}. Start from lines.")
    lines = ParameterSpace.of(FitSpec(start.name, max_shape=math.inf), families, stacked)
    share = start.weights[: len(parts)]
    log_scale, log_shape = lines.weibulls(lines.point_of(replace(start, weights=share, parts=parts))[None])
    return space, from_stretches(space, stacked, log_scale, np.exp(log_shape), np.array([share]), np.zeros(1))[0]


def _kept(model: Compound, part: int, limit: float) -> Note:
    sign, value = shape_of(model, part)
    past = f"past {number(limit)}" if sign == "β" else "past its limit"
    return warning(
        "collapsed",
        f"{part_phrase(model, part)} collapses: the likelihood keeps rising as its {sign} runs off, {past} "
        f"or onto one or two times. It keeps its starting {sign} of {number(value)}, which the data do not confirm.",
    )
