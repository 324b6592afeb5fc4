"""The ranking of the distributions that can take a stress, each with its own fit of the laws."""

import math

from workbench.analysis.analysis import STRESS_DATA, Analysis
from workbench.analysis.stress.preparation import held_coefficients, require_usable, takes_stress
from workbench.analysis.stress.result import UseLevelResult
from workbench.errors import WorkbenchError
from workbench.progress import Progress
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.estimation.regression import straightness
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.estimation.stress.fit import StressSpec, fit_stress
from workbench.stats.inference.fit_result import FitOutcome
from workbench.stats.inference.goodness_of_fit import anderson_darling
from workbench.stats.inference.ranking import RankedModel
from workbench.stats.models.families import Family


def rank_with_stress(analysis: Analysis, progress: Progress) -> tuple[RankedModel, ...]:
    """The lowest BIC first."""
    families = [kind.family for kind in MODEL_KINDS.values() if kind.family and takes_stress(kind)]
    rows = []
    for done, family in enumerate(families):
        progress(done / len(families))
        rows.append(_row(analysis, family))
    return tuple(sorted(rows, key=lambda row: math.inf if row.bic is None else row.bic))


def _row(analysis: Analysis, family: Family) -> RankedModel:
    data, use, form = analysis.need(STRESS_DATA), analysis.use, FitSpec(family.name, MLE)
    try:
        require_usable(data, use)
        fit = fit_stress(data, StressSpec(family, {}, held_coefficients(analysis.dataset.sheet)))
        result = UseLevelResult(fit.sample_at(use), fit.estimate_at(use), fit, use)
    except WorkbenchError as error:
        return RankedModel(FitOutcome(form, None, str(error)), "unfitted")
    _ = result.ks  # here, so that whoever shows it need not wait
    r, squared = straightness(result.sample.points, result.model), anderson_darling(result.sample, result.model)
    return RankedModel(FitOutcome(form, result), "ranked", r, squared if math.isfinite(squared) else None)
