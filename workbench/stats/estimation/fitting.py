"""One entry point for every model and method."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.estimation.compound_fit import refit_together, refits_together
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.graphical.segments import Segment
from workbench.stats.estimation.model_kinds import ModelKind, model_kind
from workbench.stats.estimation.optimizer import Callback
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.estimation.weibayes import weibayes
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.parameters import check_value, stem
from workbench.stats.nonparametric.sample import Sample

_BATCH = 500  # resamples


def fit_model(
    sample: Sample, spec: FitSpec, progress: Progress = no_progress, segments: Sequence[Segment] = ()
) -> Estimate:
    """A caller who already has the spec's `segments` can pass them to save the work."""
    kind = model_kind(spec.model)
    if spec.by_mode and kind.can_follow_modes:
        spec = replace(spec, cuts=(), parts=len(sample.data.failure_modes))
    elif spec.by_mode:
        spec = replace(spec, by_mode=False)
    check_held(kind, spec)
    if not kind.allows_negative_times(spec):
        sample.data.require_not_negative(spec.model, kind.structure is not None)
    shape_known = kind.takes_weibayes and spec.held.keys() == {"beta"}
    if spec.method.gives_bound or (shape_known and sample.data.units and not sample.data.failures):
        if not shape_known:
            raise WorkbenchError(
                "Weibayes needs the Weibull model with β held and η free. Give β a value you trust (--set beta=2)."
            )
        return _require_finite(weibayes(sample.positive, spec.held["beta"], spec.confidence))
    sample.data.require_failures()
    return _require_finite(kind.fit(sample, spec, progress, segments))


def refit(estimate: Estimate, spec: FitSpec, original: Sample, resample: Sample) -> Estimate:
    """Repeats the fit of `original` on simulated data."""
    if not estimate.free_count:
        return estimate
    resample.data.require_failures()
    return _require_finite(model_kind(spec.model).refit(estimate, spec, original, resample))


def refit_each(
    estimate: Estimate, spec: FitSpec, original: Sample, resamples: Iterator[Sample], callback: Callback
) -> Iterator[tuple[Sample, Distribution]]:
    """Each of the `resamples` that can be fitted, with its model. They must all have failures."""
    if not refits_together(estimate, spec, original):
        for resample in resamples:
            with suppress(WorkbenchError):
                yield resample, refit(estimate, spec, original, resample).model
        return
    while batch := list(islice(resamples, _BATCH)):
        for resample, model in zip(batch, refit_together(estimate, spec, batch, callback), strict=True):
            if model and _is_finite(model):
                yield resample, model


def _is_finite(model: Distribution) -> bool:
    return all(abs(value) < 1e200 for value in model.parameters.values())


def _require_finite(estimate: Estimate) -> Estimate:
    if not _is_finite(estimate.model):
        raise WorkbenchError(
            "The fitted line is so flat that its scale has no finite value. Hold the slope (shape) at a value you "
            "trust, or check the data."
        )
    return estimate


def check_held(kind: ModelKind, spec: FitSpec) -> None:
    names, held = kind.parameter_names(spec), spec.held
    for name in (*held, *spec.freed):
        if name not in names:
            raise WorkbenchError(f"The {spec.model} model has no parameter “{name}”. It has: {', '.join(names)}.")
    for name, value in held.items():
        check_value(name, value)
    if held.get("limit", math.inf) <= max(held.get("gamma", -math.inf), held.get("phi", -math.inf)):
        raise WorkbenchError("The limit must lie above γ (gamma) and φ (phi). Raise it, or release one of them.")
    weights = [value for name, value in held.items() if stem(name) == "weight"]
    if len(weights) == kind.part_count(spec) > 1:
        if abs(sum(weights) - 1) > 2e-3:
            raise WorkbenchError(f"The held weights add up to {sum(weights):g}, not 1. Release one of them.")
    elif sum(weights) >= 1:
        raise WorkbenchError(f"The held weights add up to {sum(weights):g}, leaving the others nothing. Lower one.")
