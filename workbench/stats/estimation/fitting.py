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
from workbench.stats.estimation.maximum_likelihood import maximum_likelihood
from workbench.stats.estimation.regression import regress, straightness
from workbench.stats.estimation.result import Fit
from workbench.stats.estimation.segments import Segment, split_segments, summation_of
from workbench.stats.estimation.spec import Recipe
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
    sample: Sample, recipe: Recipe, progress: Progress = no_progress, segments: Sequence[Segment] = ()
) -> Fit:
    """A caller who already has the recipe's `segments` can pass them to save the work."""
    if recipe.model not in MODEL_TITLES:
        raise WorkbenchError(f"There is no model “{recipe.model}”. Choose one of: {', '.join(MODEL_TITLES)}.")
    if recipe.by_mode and recipe.model == "competing":
        recipe = replace(recipe, cuts=(), parts=len(sample.data.failure_modes))
    check_held(recipe)
    if not takes_negative_times(recipe.model):
        sample.data.require_not_negative(recipe.model)
    fit = _dispatch(sample, recipe, progress, segments)
    if not all(math.isfinite(value) and abs(value) < 1e200 for value in fit.model.parameters.values()):
        raise WorkbenchError(
            "The fitted line is so flat that its scale has no finite value. Hold the slope (shape) at a value you "
            "trust, or check the data."
        )
    return fit


def _dispatch(sample: Sample, recipe: Recipe, progress: Progress, segments: Sequence[Segment]) -> Fit:
    shape_known = recipe.model == "weibull" and recipe.held.keys() == {"beta"}
    if recipe.method == "weibayes" or (shape_known and sample.data.units and not sample.data.failures):
        if not shape_known:
            raise WorkbenchError(
                "Weibayes needs the Weibull model with β held and η free. Give β a value you trust (--set beta=2)."
            )
        return weibayes(sample.positive, recipe.held["beta"], recipe.confidence)
    sample.data.require_failures()
    if recipe.model == "universal":
        return fit_universal(sample, recipe)
    if recipe.model in COMPOUND_TITLES:
        return _fit_compound(sample, recipe, progress, segments)
    family = FAMILIES[recipe.model]
    if recipe.method == "mle":
        at_zero = family.has_gamma and sample.data.failures_at_zero > 0
        return maximum_likelihood(observations_for(sample, recipe.model), family, recipe.held, at_zero)
    model = regress(sample.points, family, recipe.method, recipe.held)
    estimated = len(family.parameter_names) - len(recipe.held)
    return Fit(model, recipe.method, estimated, frozenset(recipe.held), r=straightness(sample.points, model))


def _fit_compound(sample: Sample, recipe: Recipe, progress: Progress, segments: Sequence[Segment]) -> Fit:
    if recipe.model == "competing" and recipe.by_mode:
        return mixtures.fit_modes(sample.data, recipe, rule=sample.rule, ties=sample.ties)
    if recipe.model == "summation" and recipe.method != "mle":
        if not recipe.cuts:
            recipe = replace(recipe, cuts=mixtures.suggest(sample, recipe.parts, progress)[0])
        return summation_of(segments or split_segments(sample, recipe), recipe)
    if recipe.cuts and recipe.model != "defective" and (recipe.model != "combined" or len(recipe.cuts) == 2):
        drawn = replace(recipe, freed=(), held=recipe.held if recipe.model == "summation" else {})
        start = summation_of(split_segments(sample, drawn), drawn).model
        assert isinstance(start, Compound)
        fit = replace(mixtures.refine(sample.positive, start, recipe, progress), cuts=recipe.cuts, start=start)
    else:
        fit = mixtures.search(sample.positive, replace(recipe, cuts=()), progress)
    if recipe.method == "mle":
        return fit
    note = Note("likelihood-used", "This model has no regression method, so it was fitted by maximum likelihood.")
    return replace(fit, notes=(*fit.notes, note))


def refit(fit: Fit, recipe: Recipe, original: Sample, resample: Sample) -> Fit:
    """Repeats a fit on simulated data: cuts stay at their ranks, and a likelihood climbs from the fitted model."""
    if not fit.estimated:
        return fit
    resample.data.require_failures()
    if isinstance(fit.model, Compound) and fit.model.labels:
        recipe = replace(recipe, mode_order=fit.model.labels)
    elif isinstance(fit.model, Compound):
        if fit.method == "mle":
            # Far finer than the scatter between resamples, and a step or two shorter than the full climb.
            return mixtures.refine(resample.positive, fit.model, replace(recipe, cuts=fit.cuts), tolerance=1e-5)
        recipe = replace(recipe, cuts=_cuts_at_same_ranks(original, fit.cuts, resample))
    return fit_model(resample, recipe)


def _cuts_at_same_ranks(original: Sample, cuts: tuple[float, ...], resample: Sample) -> tuple[float, ...]:
    ranks = original.steps.rank[np.searchsorted(original.steps.time, cuts, "right") - 1]
    steps, last, moved = resample.steps, -1, []
    for index, rank in enumerate(ranks):
        room = steps.time.size - 1 - 2 * (len(cuts) - index)
        last = min(max(int(np.argmin(np.abs(steps.rank - rank))), last + 2), room)
        moved.append(float(steps.time[max(last, 0)]))
    return tuple(moved)
