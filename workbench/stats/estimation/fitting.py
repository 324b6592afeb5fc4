"""One entry point for every model and method."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.progress import Progress, no_progress
from workbench.stats.data.observations import Observations
from workbench.stats.estimation import mixtures
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.maximum_likelihood import maximum_likelihood
from workbench.stats.estimation.regression import regress, straightness
from workbench.stats.estimation.segments import Segment, split_segments, summation_of
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.estimation.universal_fit import fit_universal
from workbench.stats.estimation.weibayes import weibayes
from workbench.stats.models.compound import COMPOUND_TITLES, Compound
from workbench.stats.models.families import FAMILIES
from workbench.stats.models.parameters import MODEL_TITLES, check_held
from workbench.stats.nonparametric.sample import Sample


def takes_negative_times(model: str) -> bool:
    return model in FAMILIES and not FAMILIES[model].logarithmic


def observations_for(sample: Sample, model: str) -> Observations:
    return sample.as_given if takes_negative_times(model) else sample.positive


def fit_model(
    sample: Sample, spec: FitSpec, progress: Progress = no_progress, segments: Sequence[Segment] = ()
) -> Estimate:
    """A caller who already has the spec's `segments` can pass them to save the work."""
    if spec.model not in MODEL_TITLES:
        raise WorkbenchError(f"There is no model “{spec.model}”. Choose one of: {', '.join(MODEL_TITLES)}.")
    if spec.by_mode and spec.model == "competing":
        spec = replace(spec, cuts=(), parts=len(sample.data.failure_modes))
    check_held(spec)
    if not takes_negative_times(spec.model):
        sample.data.require_not_negative(spec.model)
    estimate = _dispatch(sample, spec, progress, segments)
    if not all(math.isfinite(value) and abs(value) < 1e200 for value in estimate.model.parameters.values()):
        raise WorkbenchError(
            "The fitted line is so flat that its scale has no finite value. Hold the slope (shape) at a value you "
            "trust, or check the data."
        )
    return estimate


def _dispatch(sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
    shape_known = spec.model == "weibull" and spec.held.keys() == {"beta"}
    if spec.method == "weibayes" or (shape_known and sample.data.units and not sample.data.failures):
        if not shape_known:
            raise WorkbenchError(
                "Weibayes needs the Weibull model with β held and η free. Give β a value you trust (--set beta=2)."
            )
        return weibayes(sample.positive, spec.held["beta"], spec.confidence)
    sample.data.require_failures()
    if spec.model == "universal":
        return fit_universal(sample, spec)
    if spec.model in COMPOUND_TITLES:
        return _fit_compound(sample, spec, progress, segments)
    family = FAMILIES[spec.model]
    if spec.method == "mle":
        at_zero = family.has_gamma and sample.data.failures_at_zero > 0
        return maximum_likelihood(observations_for(sample, spec.model), family, spec.held, at_zero)
    model = regress(sample.points, family, spec.method, spec.held)
    free_count = len(family.parameter_names) - len(spec.held)
    return Estimate(model, spec.method, free_count, frozenset(spec.held), r=straightness(sample.points, model))


def _fit_compound(sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
    if spec.model == "competing" and spec.by_mode:
        return mixtures.fit_modes(sample.data, spec, rule=sample.rule, ties=sample.ties)
    if spec.model == "summation" and spec.method != "mle":
        if not spec.cuts:
            spec = replace(spec, cuts=mixtures.suggest(sample, spec.parts, progress)[0])
        return summation_of(segments or split_segments(sample, spec), spec)
    if spec.cuts and spec.model != "defective" and (spec.model != "combined" or len(spec.cuts) == 2):
        drawn = replace(spec, freed=(), held=spec.held if spec.model == "summation" else {})
        start = summation_of(split_segments(sample, drawn), drawn).model
        assert isinstance(start, Compound)
        estimate = replace(mixtures.refine(sample.positive, start, spec, progress), cuts=spec.cuts, start=start)
    else:
        estimate = mixtures.search(sample.positive, replace(spec, cuts=()), progress)
    if spec.method == "mle":
        return estimate
    note = Note("likelihood-used", "This model has no regression method, so it was fitted by maximum likelihood.")
    return replace(estimate, notes=(*estimate.notes, note))


def refit(estimate: Estimate, spec: FitSpec, original: Sample, resample: Sample) -> Estimate:
    """Repeats a fit on simulated data: cuts stay at their ranks, and a likelihood starts at the fitted model."""
    if not estimate.free_count:
        return estimate
    resample.data.require_failures()
    if isinstance(estimate.model, Compound) and estimate.model.labels:
        spec = replace(spec, mode_order=estimate.model.labels)
    elif isinstance(estimate.model, Compound):
        if estimate.method == "mle":
            # Far finer than the scatter between resamples, and a step or two shorter than full convergence.
            return mixtures.refine(resample.positive, estimate.model, replace(spec, cuts=estimate.cuts), tolerance=1e-5)
        spec = replace(spec, cuts=_cuts_at_same_ranks(original, estimate.cuts, resample))
    return fit_model(resample, spec)


def _cuts_at_same_ranks(original: Sample, cuts: tuple[float, ...], resample: Sample) -> tuple[float, ...]:
    ranks = original.steps.rank[np.searchsorted(original.steps.time, cuts, "right") - 1]
    steps, last, moved = resample.steps, -1, []
    for index, rank in enumerate(ranks):
        room = steps.time.size - 1 - 2 * (len(cuts) - index)
        last = min(max(int(np.argmin(np.abs(steps.rank - rank))), last + 2), room)
        moved.append(float(steps.time[max(last, 0)]))
    return tuple(moved)
