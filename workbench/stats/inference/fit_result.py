"""A fit with its scores: the likelihood, the information criteria and the KS distance."""

import math
from dataclasses import dataclass

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.fitting import fit_model
from workbench.stats.estimation.model_kinds import MODEL_KINDS, ModelKind
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.goodness_of_fit import Gaps, gaps, ks_distance
from workbench.stats.models.distribution import Distribution
from workbench.stats.nonparametric.sample import Sample


@dataclass(frozen=True, eq=False)
class FitResult:
    """A fit on its sample. Each score is worked out when first asked for; None means that it does not apply."""

    sample: Sample
    estimate: Estimate

    @property
    def model(self) -> Distribution:
        return self.estimate.model

    @cached_property
    def log_likelihood(self) -> float | None:
        loglik = self.model.log_likelihood(self.kind.observations(self.sample))
        return loglik if math.isfinite(loglik) else None

    @property
    def aicc(self) -> float | None:
        k, n = self.estimate.free_count, self.sample.as_given.units
        if self.log_likelihood is None or n <= k + 1:
            return None
        return 2 * k * n / (n - k - 1) - 2 * self.log_likelihood

    @property
    def bic(self) -> float | None:
        if self.log_likelihood is None:
            return None
        return self.estimate.free_count * math.log(self.sample.as_given.units) - 2 * self.log_likelihood

    @cached_property
    def ks(self) -> tuple[float, float] | None:
        return ks_distance(self.sample.steps, self.model) if self.sample.steps.time.size else None

    @cached_property
    def gaps(self) -> Gaps:
        return gaps(self.sample.steps, self.model)

    @property
    def kind(self) -> ModelKind:
        return MODEL_KINDS[self.model.name]


@dataclass(frozen=True, eq=False)
class FitOutcome:
    """A spec with its result, or with the reason that it has none."""

    spec: FitSpec
    result: FitResult | None
    problem: str = ""


def try_fit(sample: Sample, spec: FitSpec, progress: Progress = no_progress) -> FitOutcome:
    try:
        return FitOutcome(spec, FitResult(sample, fit_model(sample, spec, progress)))
    except WorkbenchError as error:
        return FitOutcome(spec, None, str(error))
