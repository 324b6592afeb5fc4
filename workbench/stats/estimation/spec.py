"""What to fit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from workbench.stats.estimation.methods import RRY, Method
from workbench.stats.models.compound import MAX_SHAPE
from workbench.stats.models.parameters import stem
from workbench.stats.models.part_families import Families, part_families


@dataclass(frozen=True)
class FitSpec:
    """`held` fixes parameters by name; `freed` estimates those that are otherwise 0, such as gamma2 or phi.

    `cuts` are the last times of all segments but the final one. Without them `parts` parts are looked for.
    `families` names the family of each part. Unless it has one for each, or one for all, the parts are Weibull.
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
    families: tuple[str, ...] = ()

    def families_of(self, parts: int) -> Families:
        return part_families(parts, self.families)

    def held_in_part(self, number: int) -> dict[str, float]:
        """The held parameters of one part, counted from 1, under their plain names. The weight is not among them."""
        own = {stem(name): value for name, value in self.held.items() if name == f"{stem(name)}{number}"}
        return {key: value for key, value in own.items() if key != "weight"}
