"""Everything that the user chooses about one data set's analysis. Saved as it stands."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

from workbench.errors import WorkbenchError
from workbench.stats.estimation.drawn_lines import MAX_LINES, Line
from workbench.stats.estimation.spec import Method
from workbench.stats.inference.bounds import Sides
from workbench.stats.models.compound import MAX_SHAPE
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.parameters import MODEL_TITLES, check_value
from workbench.stats.nonparametric.ranks import RankRule, TieRule

BoundsKind = Literal["auto", "fisher", "likelihood", "bootstrap", "none"]


def require(holds: bool, message: str) -> None:
    if not holds:
        raise WorkbenchError(message)


def require_amount(value: float | None, name: str, above_zero: bool = False) -> None:
    allowed = value is None or ((value > 1e-100 if above_zero else value >= 0) and value <= 1e100)
    require(allowed, f"{name} must be a number {'above 0' if above_zero else 'of 0 or more'}.")


@dataclass(frozen=True)
class Labels:
    """A plot's own title and axis labels. Blank means the usual one."""

    title: str = ""
    x: str = ""
    y: str = ""


@dataclass(frozen=True)
class Plan:
    """The questions put to the model. None means not given."""

    ages: tuple[float, ...] = ()
    percents: tuple[float, ...] = (10.0,)
    mission: float | None = None
    required: float | None = None
    burn_in: float | None = None
    retirement: float | None = None
    cost_per_test_time: float | None = None
    cost_per_test_loss: float | None = None
    cost_planned: float | None = None
    cost_failure: float | None = None
    table_step: float | None = None
    table_at_failures: bool = False

    def __post_init__(self) -> None:
        require(all(abs(age) <= 1e100 for age in self.ages), "An age must be an ordinary number.")
        require(all(1e-9 <= p < 100 for p in self.percents), "A B-life's percent must lie between 0 and 100.")
        require(max(len(self.ages), len(self.percents)) <= 1000, "Ask for at most 1,000 ages or B-lives at a time.")
        require(
            self.required is None or 0 < self.required < 1, "The required reliability must lie between 0% and 100%."
        )
        require_amount(self.mission, "The mission length", above_zero=True)
        require_amount(self.table_step, "The step", above_zero=True)
        require_amount(self.burn_in, "The burn-in")
        require_amount(self.retirement, "The retirement age", above_zero=True)
        require((self.burn_in or 0) < (self.retirement or math.inf), "Retirement must come after the burn-in.")
        for cost in (self.cost_per_test_time, self.cost_per_test_loss):
            require_amount(cost, "A cost")
        for cost in (self.cost_planned, self.cost_failure):
            require_amount(cost, "That cost", above_zero=True)


@dataclass(frozen=True)
class Settings:
    """Segments come from `lines`, drawn on `lines_paper`, or from `cuts` that stand as given; never from both."""

    grouped: bool = False
    mode: str | None = None
    ranks: RankRule = "benard"
    ties: TieRule = "each"

    model: str = "weibull"
    method: Method = "rry"
    held: dict[str, float] = field(default_factory=dict)
    freed: tuple[str, ...] = ()
    lines: tuple[Line, ...] = ()
    lines_paper: str = "weibull"
    cuts: tuple[float, ...] = ()
    parts: int = 3
    max_shape: float = MAX_SHAPE
    by_mode: bool = False

    alpha: float = 0.05
    bootstrap: Literal["auto", "on", "off"] = "auto"
    resamples: int = 999
    bounds: BoundsKind = "auto"
    confidence: float = 0.9
    sides: Sides = "two"

    paper: str = "weibull"
    shift_axis: bool = False
    show_band: bool = True
    show_rank_bands: bool = False
    show_modes: bool = False
    show_predictions: bool = True
    overlays: tuple[str, ...] = ()
    classes: int = 0
    curve: Literal["hazard", "reliability", "density", "mission"] = "hazard"
    log_time: bool = False
    labels: dict[str, Labels] = field(default_factory=dict)
    plan: Plan = Plan()

    def __post_init__(self) -> None:
        require(
            self.model in MODEL_TITLES, f"There is no model “{self.model}”. Choose from: {', '.join(MODEL_TITLES)}."
        )
        for name, kind in (("method", Method), ("ranks", RankRule), ("ties", TieRule), ("bounds", BoundsKind)):
            require(getattr(self, name) in get_args(kind), f"The {name} must be one of: {', '.join(get_args(kind))}.")
        for paper in (self.paper, self.lines_paper):
            require(paper in PAPERS, f"There is no paper “{paper}”. Choose from: {', '.join(PAPERS)}.")
        for name, value in self.held.items():
            check_value(name, value)
        require(
            len(self.lines) <= MAX_LINES and len(self.cuts) < MAX_LINES and 2 <= self.parts <= MAX_LINES,
            "A model has 2, 3 or 4 parts, so at most four lines or three cuts.",
        )
        require(not (self.lines and self.cuts), "Segments come from lines or from cuts, not from both.")
        require(
            all(map(math.isfinite, self.cuts)) and list(self.cuts) == sorted(self.cuts),
            "The cuts between segments must be times in rising order.",
        )
        require(1 < self.max_shape <= 1e6, "The limit on β must lie between 1 and 1,000,000.")
        require(1e-4 <= self.alpha <= 0.5, "The KS level must lie between 0.0001 and 0.5.")
        require(0.5 <= self.confidence <= 0.99999, "The confidence must lie between 50% and 99.999% (0.5 to 0.99999).")
        require(1 <= self.resamples <= 100_000, "The number of resamples must lie between 1 and 100,000.")
        require(0 <= self.classes <= 500, "A histogram has at most 500 classes.")
