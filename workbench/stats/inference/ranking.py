"""Which distribution, and how many subpopulations, the data support."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from workbench.progress import Progress, no_progress
from workbench.stats.estimation.regression import straightness
from workbench.stats.estimation.spec import Recipe
from workbench.stats.inference.goodness_of_fit import Attempt, anderson_darling, attempt
from workbench.stats.models.families import FAMILIES, LineModel
from workbench.stats.nonparametric.sample import Sample


@dataclass(frozen=True, eq=False)
class Candidate:
    attempt: Attempt
    aicc: float | None = None
    r: float | None = None
    anderson_darling: float | None = None


def _try_each(sample: Sample, recipes: Sequence[Recipe], progress: Progress) -> list[Attempt]:
    attempts: list[Attempt] = []
    for recipe in recipes:
        progress(len(attempts) / len(recipes))
        attempts.append(attempt(sample, recipe, lambda done: progress((len(attempts) + done) / len(recipes))))
        if scored := attempts[-1].scored:
            _ = scored.log_likelihood, scored.ks  # here, so that whoever shows them need not wait
    return attempts


def rank_distributions(sample: Sample, progress: Progress = no_progress) -> tuple[Candidate, ...]:
    """Every single distribution by maximum likelihood, lowest AICc first, then those that could not be fitted."""
    data, comparable = sample.data, sample
    if data.failures_at_zero and not data.negative.any() and data.last_time > 0:
        # Every model must read a failure at time 0 alike, or their likelihoods differ in units.
        comparable = replace(sample, data=data.without_zero_times())
    candidates = []
    for tried in _try_each(sample, [Recipe(name, "mle") for name in (*FAMILIES, "universal")], progress):
        if not tried.scored:
            candidates.append(Candidate(tried))
            continue
        model = tried.scored.model
        r = straightness(sample.points, model) if isinstance(model, LineModel) else None
        judged = tried.scored if comparable is sample else replace(tried.scored, sample=comparable)
        squared = anderson_darling(sample, model)  # infinite where a limit rests on the last failure
        candidates.append(Candidate(tried, judged.aicc, r, squared if math.isfinite(squared) else None))
    return tuple(sorted(candidates, key=lambda c: (not c.attempt.scored, math.inf if c.aicc is None else c.aicc)))


def rival_models(sample: Sample, current: Recipe, progress: Progress = no_progress) -> tuple[Attempt, ...]:
    """The single Weibull and each compound model, by maximum likelihood; from the drawn lines where they fit it."""
    plain = Recipe("weibull", "mle", max_shape=current.max_shape)

    def compound(model: str, parts: int) -> Recipe:
        return replace(plain, model=model, parts=parts, cuts=current.cuts if len(current.cuts) + 1 == parts else ())

    recipes = [
        plain,
        *(compound("summation", parts) for parts in (2, 3, 4)),
        *(compound("competing", parts) for parts in (2, 3)),
        compound("combined", 3),
        replace(plain, model="defective"),
    ]
    if sample.data.has_rival_modes:
        recipes.append(replace(plain, model="competing", by_mode=True))
    return tuple(_try_each(sample, recipes, progress))
