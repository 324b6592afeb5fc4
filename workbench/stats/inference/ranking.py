"""Which distribution, and how many subpopulations, the data support."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from workbench.progress import Progress, no_progress
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.estimation.regression import straightness
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.goodness_of_fit import FitOutcome, anderson_darling, try_fit
from workbench.stats.models.families import WEIBULL, LocationScale
from workbench.stats.nonparametric.sample import Sample


@dataclass(frozen=True, eq=False)
class Candidate:
    outcome: FitOutcome
    aicc: float | None = None
    r: float | None = None
    anderson_darling: float | None = None


def _try_each(sample: Sample, specs: Sequence[FitSpec], progress: Progress) -> list[FitOutcome]:
    outcomes: list[FitOutcome] = []
    for spec in specs:
        progress(len(outcomes) / len(specs))
        outcomes.append(try_fit(sample, spec, lambda done: progress((len(outcomes) + done) / len(specs))))
        if result := outcomes[-1].result:
            _ = result.log_likelihood, result.ks  # here, so that whoever shows them need not wait
    return outcomes


def rank_distributions(sample: Sample, progress: Progress = no_progress) -> tuple[Candidate, ...]:
    """Every single distribution by maximum likelihood, lowest AICc first, then those that could not be fitted."""
    data, comparable = sample.data, sample
    if data.failures_at_zero and not data.negative.any() and data.last_time > 0:
        # Every model must read a failure at time 0 alike, or their likelihoods differ in units.
        comparable = replace(sample, data=data.without_zero_times())
    candidates = []
    for outcome in _try_each(
        sample, [FitSpec(kind.name, MLE) for kind in MODEL_KINDS.values() if not kind.structure], progress
    ):
        if not outcome.result:
            candidates.append(Candidate(outcome))
            continue
        model = outcome.result.model
        r = straightness(sample.points, model) if isinstance(model, LocationScale) else None
        judged = outcome.result if comparable is sample else replace(outcome.result, sample=comparable)
        squared = anderson_darling(sample, model)  # infinite where a limit rests on the last failure
        candidates.append(Candidate(outcome, judged.aicc, r, squared if math.isfinite(squared) else None))
    return tuple(sorted(candidates, key=lambda c: (not c.outcome.result, math.inf if c.aicc is None else c.aicc)))


def rival_models(sample: Sample, current: FitSpec, progress: Progress = no_progress) -> tuple[FitOutcome, ...]:
    """The single Weibull and each compound model, by maximum likelihood; from the drawn lines where they fit it."""
    plain = FitSpec(WEIBULL.name, MLE, max_shape=current.max_shape)

    def compound(model: str, parts: int) -> FitSpec:
        return replace(plain, model=model, parts=parts, cuts=current.cuts if len(current.cuts) + 1 == parts else ())

    specs = [
        plain,
        *(compound("summation", parts) for parts in (2, 3, 4)),
        *(compound("competing", parts) for parts in (2, 3)),
        compound("combined", 3),
        replace(plain, model="defective"),
    ]
    if sample.data.has_rival_modes:
        specs.append(replace(plain, model="competing", by_mode=True))
    return tuple(_try_each(sample, specs, progress))
