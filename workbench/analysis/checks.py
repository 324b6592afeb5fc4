"""The stages that put a compound model to the test: against its own likelihood, and against simpler forms."""

import math
from dataclasses import dataclass, replace

from workbench.analysis.analysis import FIT, SAMPLE, Analysis, Stage
from workbench.errors import WorkbenchError
from workbench.progress import Progress
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.stats.estimation.fitting import fit_model
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.inference.likelihood_check import check_by_likelihood
from workbench.stats.inference.ranking import (
    DECISIVE_AICC,
    RankedModel,
    rank_models,
    simpler_forms,
    with_fewer_of_its_parts,
)
from workbench.stats.models.compound import FAILURES_A_PARAMETER


def has_unlabelled_parts(analysis: Analysis) -> bool:
    """Labelled modes are observed, so they need no evidence from the times."""
    return bool(analysis.compound and not analysis.compound.labels and analysis.need(FIT).estimate.free_count)


def has_too_few_failures(analysis: Analysis) -> bool:
    result = analysis.need(FIT)
    return bool(analysis.compound) and result.sample.data.failures < FAILURES_A_PARAMETER * result.estimate.free_count


def likelier_fit(analysis: Analysis) -> FitResult | None:
    """The likelihood's own fit of this form, where it is not the model itself."""
    check = analysis.get(LIKELIHOOD_CHECK)
    return check.best if check and not check.is_same else None


def with_likelier_fit(analysis: Analysis) -> Settings:
    """The settings that make the likelihood's own fit the model."""
    settings, check = analysis.settings, analysis.need(LIKELIHOOD_CHECK)
    if not check.refines:
        return edits.searching(settings, len(analysis.cuts) + 1)
    if not analysis.given_cuts:
        settings = edits.with_cuts(settings, analysis.cuts, len(analysis.lines))
    return settings.with_fit(method=MLE.name)


@dataclass(frozen=True, eq=False)
class Support:
    """The best fit of the model's own form, and the best simpler form; if possible, one with no negative lives."""

    own: FitResult
    simpler: RankedModel
    tried: tuple[RankedModel, ...] = ()

    @property
    def lead(self) -> float:
        """By how much the model's form has the lower BIC."""
        return (self.simpler.bic or 0.0) - (math.inf if self.own.bic is None else self.own.bic)

    @property
    def aicc_lead(self) -> float:
        return 0.0 if self.own.aicc is None or self.simpler.aicc is None else self.simpler.aicc - self.own.aicc

    @property
    def is_beaten(self) -> bool:
        """On a large sample, BIC can prefer a form that fits far worse. AICc then rules that form out."""
        return self.lead < 0 and self.aicc_lead <= DECISIVE_AICC


def _form(analysis: Analysis) -> FitSpec:
    assert analysis.compound
    return replace(analysis.spec, method=MLE, cuts=(), parts=len(analysis.compound.parts), part_names=())


def _support(analysis: Analysis, progress: Progress) -> Support:
    sample, form = analysis.need(SAMPLE), _form(analysis)
    own = FitResult(sample, fit_model(sample, form, progress))
    forms = simpler_forms(sample, form.parts, form.max_shape) + with_fewer_of_its_parts(form)
    rows = rank_models(sample, forms, progress)
    rivals = [Support(own, row, rows) for row in rows if row.standing == "ranked"]
    if not rivals:
        raise WorkbenchError("No simpler model can be fitted to these data.")
    beating = [rival for rival in rivals if rival.is_beaten] or rivals[:1]
    return next((rival for rival in beating if not rival.simpler.before_zero), beating[0])


LIKELIHOOD_CHECK = Stage(
    "Checking by likelihood",
    lambda a: a.result if has_unlabelled_parts(a) else None,
    lambda a, progress: check_by_likelihood(a.need(FIT), a.spec, progress),
)
SUPPORT = Stage("Trying simpler models", lambda a: (a.sample, _form(a)) if has_unlabelled_parts(a) else None, _support)
