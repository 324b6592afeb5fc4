"""Chooses how a compound model is fitted: by its labelled modes, by the graphical method, or by likelihood."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.notes import Note
from workbench.progress import Progress, no_progress
from workbench.stats.estimation import mixtures
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.failure_modes import fit_modes
from workbench.stats.estimation.segments import Segment, split_segments, summation_of
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.structures import STRUCTURES
from workbench.stats.nonparametric.sample import Sample


def fit_compound(sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
    structure = STRUCTURES[spec.model]
    if spec.by_mode:
        return fit_modes(sample.data, spec, rule=sample.rule, ties=sample.ties)
    if structure.is_mixture and not spec.method.by_likelihood:
        if not spec.cuts:
            spec = replace(spec, cuts=mixtures.suggest(sample, spec.parts, progress)[0])
        return summation_of(segments or split_segments(sample, spec), spec)
    if spec.cuts and structure.fixed_parts in (None, len(spec.cuts) + 1):
        estimate = _refined_from_lines(sample, spec, progress)
    else:
        estimate = mixtures.search(sample.positive, replace(spec, cuts=()), progress)
    if spec.method.by_likelihood:
        return estimate
    note = Note("likelihood-used", "This model has no regression method, so it was fitted by maximum likelihood.")
    return replace(estimate, notes=(*estimate.notes, note))


def _refined_from_lines(sample: Sample, spec: FitSpec, progress: Progress) -> Estimate:
    drawn = replace(spec, freed=(), held=spec.held if STRUCTURES[spec.model].is_mixture else {})
    start = summation_of(split_segments(sample, drawn), drawn).model
    assert isinstance(start, Compound)
    return replace(mixtures.refine(sample.positive, start, spec, progress), cuts=spec.cuts, start=start)


def refit_compound(estimate: Estimate, spec: FitSpec, original: Sample, resample: Sample) -> Estimate:
    """Cuts stay at their ranks, modes keep their order, and a likelihood starts at the fitted model."""
    model = estimate.model
    assert isinstance(model, Compound)
    if model.labels:
        spec = replace(spec, mode_order=model.labels)
    elif estimate.graphical:
        spec = replace(spec, cuts=_cuts_at_same_ranks(original, estimate.cuts, resample))
    else:
        # Far finer than the scatter between resamples, and a step or two shorter than full convergence.
        return mixtures.refine(resample.positive, model, replace(spec, cuts=estimate.cuts), tolerance=1e-5)
    return fit_compound(resample, spec, no_progress, ())


def _cuts_at_same_ranks(original: Sample, cuts: tuple[float, ...], resample: Sample) -> tuple[float, ...]:
    ranks = original.steps.rank[np.searchsorted(original.steps.time, cuts, "right") - 1]
    steps, last, moved = resample.steps, -1, []
    for index, rank in enumerate(ranks):
        room = steps.time.size - 1 - 2 * (len(cuts) - index)
        last = min(max(int(np.argmin(np.abs(steps.rank - rank))), last + 2), room)
        moved.append(float(steps.time[max(last, 0)]))
    return tuple(moved)
