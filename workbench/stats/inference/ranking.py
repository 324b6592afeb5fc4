"""One ranking of single distributions and compound forms, each at its best likelihood fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

from workbench.progress import Progress, no_progress, part_of
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.mixtures.nesting import contained_forms
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.estimation.regression import straightness
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.fit_result import FitOutcome, try_fit
from workbench.stats.inference.goodness_of_fit import anderson_darling
from workbench.stats.models.compound import FAILURES_A_PARAMETER
from workbench.stats.models.part_families import family_names
from workbench.stats.models.structures import COMBINED, COMPETING, DEFECTIVE, STRUCTURES, SUMMATION
from workbench.stats.nonparametric.sample import Sample

Standing = Literal["ranked", "collapsed", "boundary", "unfitted"]
"""Only a `ranked` model has a regular maximum, at which BIC and AICc hold."""

DECISIVE_AICC = 10.0  # Burnham and Anderson's rule of thumb: a model this far behind is ruled out


@dataclass(frozen=True, eq=False)
class RankedModel:
    outcome: FitOutcome
    standing: Standing
    r: float | None = None
    anderson_darling: float | None = None

    @property
    def parts(self) -> int:
        return MODEL_KINDS[self.outcome.spec.model].part_count(self.outcome.spec)

    @property
    def bic(self) -> float | None:
        return self.outcome.result.bic if self.outcome.result and self.standing != "boundary" else None

    @property
    def aicc(self) -> float | None:
        return self.outcome.result.aicc if self.outcome.result and self.standing != "boundary" else None

    @property
    def before_zero(self) -> float:
        """The fraction that it has failed before time 0, if that is material and the data have no such time."""
        result = self.outcome.result
        if not result or result.sample.data.negative.any():
            return 0.0
        fraction = float(result.model.fraction_failed(0))
        return fraction if fraction > 0.01 else 0.0


def all_forms(sample: Sample, max_shape: float) -> list[FitSpec]:
    forms = [FitSpec(kind.name, MLE) for kind in MODEL_KINDS.values() if not kind.structure]
    counts = {SUMMATION: (2, 3, 4), COMPETING: (2, 3), COMBINED: (3,), DEFECTIVE: (1,)}
    for structure, choices in counts.items():
        forms += [FitSpec(structure.name, MLE, parts=parts, max_shape=max_shape) for parts in choices]
    if sample.data.has_rival_modes:
        forms.append(FitSpec(COMPETING.name, MLE, parts=len(sample.data.failure_modes), by_mode=True))
    return forms


def simpler_forms(sample: Sample, parts: int, max_shape: float) -> list[FitSpec]:
    """Every single distribution with a regular maximum, and the compound forms with fewer parts."""
    forms = []
    for form in all_forms(sample, max_shape):
        kind = MODEL_KINDS[form.model]
        is_regular = not (kind.ends_at_limit or kind.starts_at_first_failure)
        if is_regular and not form.by_mode and (not kind.structure or kind.part_count(form) < parts):
            forms.append(form)
    return forms


def with_fewer_of_its_parts(form: FitSpec) -> list[FitSpec]:
    """The next smaller compound forms, with this one's own families where those are not all Weibull."""
    return [
        FitSpec(structure.name, MLE, parts=len(fewer), max_shape=form.max_shape, families=family_names(fewer))
        for structure, fewer in contained_forms(STRUCTURES[form.model], form.families_of(form.parts))
        if family_names(fewer) and (len(fewer) > 1 or structure.has_immune_group)
    ]


def rank_models(
    sample: Sample, forms: Sequence[FitSpec], progress: Progress = no_progress, known: Sequence[RankedModel] = ()
) -> tuple[RankedModel, ...]:
    """The lowest BIC first. Collapsed fits, boundary fits and forms with no fit follow, in that order.

    `known` rows are of the same sample, and are not fitted again.
    """
    rows = []
    for done, form in enumerate(forms):
        report = part_of(progress, done, len(forms))
        report(0)
        rows.append(next((row for row in known if row.outcome.spec == form), None) or _row(sample, form, report))
    return tuple(sorted(rows, key=_place))


def _place(row: RankedModel) -> tuple[int, float]:
    """A boundary model's BIC orders it among its own kind only."""
    bic = row.outcome.result.bic if row.outcome.result else None
    return get_args(Standing).index(row.standing), math.inf if bic is None else round(bic, 6)


def _row(sample: Sample, form: FitSpec, progress: Progress) -> RankedModel:
    kind, data = MODEL_KINDS[form.model], sample.data
    needed = FAILURES_A_PARAMETER * kind.free_count(form)
    if kind.structure and data.failures < needed:
        problem = f"It needs at least {needed} failures, two for each parameter."
        return RankedModel(FitOutcome(form, None, problem), "unfitted")
    comparable = sample
    if kind.takes_negative_times and data.failures_at_zero and not data.negative.any() and data.last_time > 0:
        # Every model must read a failure at time 0 alike, or their likelihoods differ in units.
        comparable = replace(sample, data=data.without_zero_times())
    outcome = try_fit(comparable, form, progress)
    if not (result := outcome.result):
        return RankedModel(outcome, "unfitted")
    _ = result.log_likelihood, result.ks  # here, so that whoever shows them need not wait
    standing: Standing = "boundary" if kind.is_on_boundary(result.estimate) else "ranked"
    if result.estimate.collapsed or result.bic is None:
        standing = "collapsed"
    r = straightness(sample.points, result.model)
    squared = anderson_darling(sample, result.model)  # infinite where a limit rests on the last failure
    return RankedModel(outcome, standing, r, squared if math.isfinite(squared) else None)
