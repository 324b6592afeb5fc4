"""What to fit, and what a fit returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.compound import MAX_SHAPE
from workbench.stats.life import Life
from workbench.stats.messages import Note

Method = Literal["rry", "rrx", "mle", "weibayes"]


@dataclass(frozen=True)
class Recipe:
    """`held` fixes parameters by name; `freed` estimates those that are otherwise 0, such as gamma2 or phi.

    `cuts` are the last times of all segments but the final one. Without them `parts` parts are looked for.
    """

    model: str = "weibull"
    method: Method = "rry"
    held: Mapping[str, float] = field(default_factory=dict)
    freed: tuple[str, ...] = ()
    cuts: tuple[float, ...] = ()
    parts: int = 3
    max_shape: float = MAX_SHAPE
    by_mode: bool = False
    mode_order: tuple[str, ...] = ()
    confidence: float = 0.9

    def held_in_part(self, number: int) -> dict[str, float]:
        """The held β, η and γ of one part, counted from 1, under their plain names."""
        return {key: self.held[f"{key}{number}"] for key in ("beta", "eta", "gamma") if f"{key}{number}" in self.held}


@dataclass(frozen=True, eq=False)
class Surface:
    """The log-likelihood around a regular maximum, in any smooth coordinates for the estimated parameters."""

    peak: Floats
    information: Floats
    model_at: Callable[[Floats], Life]
    log_likelihood_at: Callable[[Floats], float]


@dataclass(frozen=True, eq=False)
class Fit:
    """`estimated` counts the free parameters. `surface` is absent where there is no regular maximum to bound.

    `fixed` names parameters that were not estimated, `start` is the model a refinement set out from, and `rivals`
    are other optima about as likely.
    """

    model: Life
    method: Method
    estimated: int
    fixed: frozenset[str] = frozenset()
    notes: tuple[Note, ...] = ()
    r: float | None = None
    surface: Callable[[], Surface] | None = None
    cuts: tuple[float, ...] = ()
    start: Life | None = None
    rivals: tuple[Life, ...] = ()

    @property
    def graphical(self) -> bool:
        return self.model.name == "summation" and self.method != "mle"


def numeric_information(log_likelihood: Callable[[Floats], float], peak: Floats, steps: Floats) -> Floats:
    """Minus the Hessian, by central differences."""
    moves = np.diag(steps)
    information = np.empty((peak.size, peak.size))
    for i, j in zip(*np.triu_indices(peak.size), strict=True):
        corners = sum(a * b * log_likelihood(peak + a * moves[i] + b * moves[j]) for a in (1, -1) for b in (1, -1))
        information[i, j] = information[j, i] = -corners / (4 * steps[i] * steps[j])
    return information
