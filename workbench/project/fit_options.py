"""How a data set is fitted, tested and bounded."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

from workbench.errors import WorkbenchError
from workbench.project.validation import require, require_confidence, require_paper
from workbench.stats.estimation.graphical.drawn_lines import MAX_LINES, Line
from workbench.stats.estimation.methods import METHODS, RRY
from workbench.stats.estimation.model_kinds import MODEL_KINDS, ModelKind, model_kind
from workbench.stats.inference.confidence.bounds import Sides
from workbench.stats.models.compound import MAX_SHAPE, part_names
from workbench.stats.models.parameters import check_value
from workbench.stats.models.part_families import part_family
from workbench.stats.nonparametric.ranks import RankRule, TieRule

BoundsKind = Literal["auto", "fisher", "likelihood", "bootstrap", "none"]
_CHOICES = {
    "method": tuple(METHODS),
    "ranks": get_args(RankRule),
    "ties": get_args(TieRule),
    "bounds": get_args(BoundsKind),
}


@dataclass(frozen=True)
class FitOptions:
    """Segments come from `cuts`, which stand as given, or else from `lines`, drawn on `lines_paper`.

    Beside cuts, the lines are only shown.
    """

    grouped: bool = False
    mode: str | None = None
    ranks: RankRule = "benard"
    ties: TieRule = "each"

    model: str = "weibull"
    method: str = RRY.name
    held: dict[str, float] = field(default_factory=dict)
    freed: tuple[str, ...] = ()
    lines: tuple[Line, ...] = ()
    lines_paper: str = "weibull"
    cuts: tuple[float, ...] = ()
    parts: int = 3
    max_shape: float = MAX_SHAPE
    by_mode: bool = False
    part_names: tuple[str, ...] = ()
    families: tuple[str, ...] = ()

    alpha: float = 0.05
    bootstrap: Literal["auto", "on", "off"] = "auto"
    resamples: int = 999
    bounds: BoundsKind = "auto"
    confidence: float = 0.9
    sides: Sides = "two"

    def __post_init__(self) -> None:
        model_kind(self.model)
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in choices:
                raise WorkbenchError(f"The {name} must be one of: {', '.join(choices)}.")
        require_paper(self.lines_paper)
        for name, value in self.held.items():
            check_value(name, value)
        require(
            len(self.lines) <= MAX_LINES and len(self.cuts) < MAX_LINES and 2 <= self.parts <= MAX_LINES,
            "A model has 2, 3 or 4 parts, so at most four lines or three cuts.",
        )
        require(
            not (self.lines and self.cuts) or len(self.lines) == len(self.cuts) + 1,
            "There must be one line more than there are cuts.",
        )
        require(
            all(map(math.isfinite, self.cuts)) and list(self.cuts) == sorted(self.cuts),
            "The cuts between segments must be times in rising order.",
        )
        names = part_names(len(self.part_names), self.part_names) if 0 < len(self.part_names) <= MAX_LINES else ()
        require(len(set(names)) == len(self.part_names), "A model has up to four parts, each with a name of its own.")
        require(all(len(name) <= 40 for name in names), "A part's name has at most 40 characters. Shorten it.")
        for name in self.families:
            part_family(name)
        require(1 < self.max_shape <= 1e6, "The limit on β must lie between 1 and 1,000,000.")
        require(1e-4 <= self.alpha <= 0.5, "The KS level must lie between 0.0001 and 0.5.")
        require_confidence(self.confidence)
        require(1 <= self.resamples <= 100_000, "The number of resamples must lie between 1 and 100,000.")

    @property
    def kind(self) -> ModelKind:
        return MODEL_KINDS[self.model]
