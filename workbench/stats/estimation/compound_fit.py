"""Chooses how a compound model is fitted: by its labelled modes, by the graphical method, or by likelihood."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.notes import Note, warning
from workbench.progress import Progress, no_progress
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.failure_modes import fit_modes
from workbench.stats.estimation.graphical.segments import Segment, fit_segments, split_segments, summation_of
from workbench.stats.estimation.graphical.suggestion import fewer_parts_text, parts_carried, suggest
from workbench.stats.estimation.mixtures.best_fit import best_fit
from workbench.stats.estimation.mixtures.refinement import can_refine_together, refine, refine_together
from workbench.stats.estimation.optimizer import Callback
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.part_families import family_names
from workbench.stats.models.structures import STRUCTURES
from workbench.stats.nonparametric.sample import Sample

LIKELIHOOD_USED = Note(
    "likelihood-used", "This model has no regression method, so it was fitted by maximum likelihood."
)
# Far finer than the scatter between resamples, and a step or two shorter than full convergence.
_REFIT_TOLERANCE = 1e-5


def fit_compound(sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
    structure = STRUCTURES[spec.model]
    if spec.by_mode:
        return fit_modes(sample.data, spec, rule=sample.rule, ties=sample.ties)
    if structure.is_mixture and not spec.method.by_likelihood:
        if not spec.cuts:
            return _from_suggested_lines(sample, spec, progress)
        return summation_of(segments or split_segments(sample, spec), spec)
    if spec.cuts and structure.fixed_parts in (None, len(spec.cuts) + 1):
        estimate = _refined_from_lines(sample, spec, progress)
    else:
        estimate = best_fit(sample.positive, replace(spec, cuts=()), progress)
    if spec.method.by_likelihood:
        return estimate
    return replace(estimate, notes=(*estimate.notes, LIKELIHOOD_USED))


def _from_suggested_lines(sample: Sample, spec: FitSpec, progress: Progress) -> Estimate:
    families = family_names(spec.families_of(spec.parts))
    is_tied = spec.held or spec.freed or families  # to this number of parts
    parts = spec.parts if is_tied else min(spec.parts, max(parts_carried(sample.data.failures), 2))
    cuts = suggest(sample, parts, progress, spec.max_shape, len(spec.held), families)[0]
    estimate = fit_segments(sample, replace(spec, cuts=cuts, families=families))
    if parts == spec.parts:
        return estimate
    return replace(estimate, notes=(warning("fewer-parts", fewer_parts_text(sample.data.failures, spec.parts)),))


def _refined_from_lines(sample: Sample, spec: FitSpec, progress: Progress) -> Estimate:
    drawn = replace(spec, freed=(), held=spec.held if STRUCTURES[spec.model].is_mixture else {})
    start = fit_segments(sample, drawn).model
    assert isinstance(start, Compound)
    return replace(refine(sample.positive, start, spec, progress), cuts=spec.cuts, start=start)


def refit_compound(estimate: Estimate, spec: FitSpec, original: Sample, resample: Sample) -> Estimate:
    """Cuts stay at their ranks (or ages), modes keep their order, and a likelihood starts at the fitted model."""
    model = estimate.model
    assert isinstance(model, Compound)
    if model.labels:
        spec = replace(spec, mode_order=model.labels)
    elif estimate.graphical and original.data.late_units:
        spec = replace(spec, cuts=_cuts_at_same_ages(original, estimate.cuts))
    elif estimate.graphical:
        spec = replace(spec, cuts=_cuts_at_same_ranks(original, estimate.cuts, resample))
    else:
        return refine(resample.positive, model, replace(spec, cuts=estimate.cuts), tolerance=_REFIT_TOLERANCE)
    return fit_compound(resample, spec, no_progress, ())


def refits_together(estimate: Estimate, spec: FitSpec, original: Sample) -> bool:
    model = estimate.model
    if not isinstance(model, Compound) or model.labels or estimate.graphical or not estimate.free_count:
        return False
    return can_refine_together(original.positive, model, spec)


def refit_together(
    estimate: Estimate, spec: FitSpec, resamples: Sequence[Sample], callback: Callback
) -> list[Compound | None]:
    """The models that `refit_compound` gives one by one, or None where it fails."""
    assert isinstance(estimate.model, Compound)
    samples = [resample.positive for resample in resamples]
    return refine_together(samples, estimate.model, spec, callback, _REFIT_TOLERANCE)


def _cuts_at_same_ages(original: Sample, cuts: tuple[float, ...]) -> tuple[float, ...]:
    """Midway between the failures on either side. With late entry, a rank does not count a part's failures."""
    time = original.steps.time
    after = np.clip(np.searchsorted(time, cuts, "right"), 1, time.size - 1)
    return tuple((np.sqrt(time[after - 1]) * np.sqrt(time[after])).tolist())


def _cuts_at_same_ranks(original: Sample, cuts: tuple[float, ...], resample: Sample) -> tuple[float, ...]:
    ranks = original.steps.rank[np.searchsorted(original.steps.time, cuts, "right") - 1]
    steps, last, moved = resample.steps, -1, []
    for index, rank in enumerate(ranks):
        room = steps.time.size - 1 - 2 * (len(cuts) - index)
        last = min(max(int(np.argmin(np.abs(steps.rank - rank))), last + 2), room)
        moved.append(float(steps.time[max(last, 0)]))
    return tuple(moved)
