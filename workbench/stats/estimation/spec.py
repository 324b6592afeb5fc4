"""What to fit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from workbench.stats.estimation.methods import RRY, Method
from workbench.stats.models.compound import MAX_SHAPE


@dataclass(frozen=True)
class FitSpec:
    """`held` fixes parameters by name; `freed` estimates those that are otherwise 0, such as gamma2 or phi.

    `cuts` are the last times of all segments but the final one. Without them `parts` parts are looked for.
    """

    model: str = "weibull"
    method: Method = RRY
    held: Mapping[str, float] = field(default_factory=dict)
    freed: tuple[str, ...] = ()
    cuts: tuple[float, ...] = ()
    parts: int = 3
    max_shape: float = MAX_SHAPE
    by_mode: bool = False
    mode_order: tuple[str, ...] = ()
    confidence: float = 0.9
    part_names: tuple[str, ...] = ()

    def held_in_part(self, number: int) -> dict[str, float]:
        """The held β, η and γ of one part, counted from 1, under their plain names."""
        return {key: self.held[f"{key}{number}"] for key in ("beta", "eta", "gamma") if f"{key}{number}" in self.held}
