"""Checks a compound model that came from lines against the best likelihood fit of the same form."""

import math
from dataclasses import dataclass, replace

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.fit_result import FitResult, try_fit
from workbench.stats.models.compound import Compound

_SAME = 0.02  # log-likelihood
_REGION = 0.95


@dataclass(frozen=True, eq=False)
class LikelihoodCheck:
    """`best` is the likeliest sound fit of the form. `refines` says that Refine reaches it from the lines.

    `shortfall` is how far the checked model's log-likelihood lies below it. `nearest` is the optimum that Refine
    reaches, where that is another one and the likelihood does not reject it.
    """

    best: FitResult
    refines: bool
    shortfall: float
    nearest: FitResult | None = None

    @property
    def is_same(self) -> bool:
        return self.shortfall < _SAME

    @property
    def is_outside_region(self) -> bool:
        """The checked model lies outside the 95% likelihood region of all the parameters together."""
        return not self.is_same and _rejects(self.best, self.shortfall)


def check_by_likelihood(result: FitResult, spec: FitSpec, progress: Progress = no_progress) -> LikelihoodCheck:
    sample, estimate = result.sample, result.estimate
    if not estimate.cuts:  # it came from the search
        return LikelihoodCheck(result, False, 0.0)
    spec = replace(spec, method=MLE, cuts=estimate.cuts, parts=len(estimate.cuts) + 1)
    refined = try_fit(sample, spec, progress).result if estimate.graphical else result
    search = try_fit(sample, replace(spec, cuts=()), progress)
    searched = search.result
    if searched and (not refined or _improves_on(searched, refined)):
        best, other = searched, refined
    elif refined:
        best, other = refined, searched
    else:
        raise WorkbenchError(f"The likelihood could not check these lines. {search.problem}")
    optima = best.estimate.other_optima
    if other and not other.estimate.collapsed and isinstance(other.model, Compound):
        optima = (other.model, *optima, *other.estimate.other_optima)
    spanning = FitResult(sample, replace(best.estimate, other_optima=optima))
    shortfall = _loglik(best) - _loglik(result)
    if not refined or best is refined or _rejects(best, _loglik(best) - _loglik(refined)):
        return LikelihoodCheck(spanning, best is refined, shortfall)
    return LikelihoodCheck(spanning, False, shortfall, refined)


def _rejects(best: FitResult, shortfall: float) -> bool:
    from scipy.special import chdtri

    return 2 * shortfall > float(chdtri(best.estimate.free_count, 1 - _REGION))


def _improves_on(searched: FitResult, refined: FitResult) -> bool:
    return not searched.estimate.collapsed and _loglik(searched) > _loglik(refined) + _SAME


def _loglik(result: FitResult) -> float:
    return -math.inf if result.log_likelihood is None else result.log_likelihood
