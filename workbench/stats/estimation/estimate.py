"""What a fit returns."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from workbench.notes import Note
from workbench.stats.arrays import Floats
from workbench.stats.estimation.methods import Method
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution


@dataclass(frozen=True, eq=False)
class LikelihoodSurface:
    """The log-likelihood around a regular maximum, in any smooth coordinates for the estimated parameters."""

    mle: Floats
    information: Floats
    model_at: Callable[[Floats], Distribution]
    log_likelihood_at: Callable[[Floats], float]


@dataclass(frozen=True, eq=False)
class Estimate:
    """`free_count` counts the free parameters. `surface` is absent where there is no regular maximum to bound.

    `fixed` names parameters that were not estimated, and `start` is the model a refinement set out from. `rivals` are
    other optima about as likely, and `other_optima` all the sound ones that confidence bounds may have to span.
    """

    model: Distribution
    method: Method
    free_count: int
    fixed: frozenset[str] = frozenset()
    notes: tuple[Note, ...] = ()
    r: float | None = None
    surface: Callable[[], LikelihoodSurface] | None = None
    cuts: tuple[float, ...] = ()
    start: Distribution | None = None
    rivals: tuple[Distribution, ...] = ()
    other_optima: tuple[Compound, ...] = ()

    @property
    def graphical(self) -> bool:
        """Fitted by the graphical method: a regression line for each segment."""
        return bool(self.cuts) and self.method.by_regression

    @property
    def collapsed(self) -> bool:
        """A part shrank onto a few times, so the likelihood is an artefact."""
        return any(note.code == "collapsed" for note in self.notes)


def numeric_information(log_likelihood: Callable[[Floats], float], mle: Floats, steps: Floats) -> Floats:
    """Minus the Hessian, by central differences."""
    moves = np.diag(steps)
    information = np.empty((mle.size, mle.size))
    for i, j in zip(*np.triu_indices(mle.size), strict=True):
        corners = sum(a * b * log_likelihood(mle + a * moves[i] + b * moves[j]) for a in (1, -1) for b in (1, -1))
        information[i, j] = information[j, i] = -corners / (4 * steps[i] * steps[j])
    return information
