"""How a data set's plots are shown."""

from dataclasses import dataclass, field
from typing import Literal

from workbench.project.plot_edits import AxisLimits, Look, PlotEdits
from workbench.project.validation import require, require_paper


@dataclass(frozen=True)
class PlotStyle:
    """`classes` is the histogram's number of classes, or 0 for automatic. `plots` holds each plot's changes.

    `curve_layers` names what the failure-rate plot shows besides its curve and band. `show_own_lines` adds each stress
    level's own fit, and `stress_axis` is the stress that life is plotted against, counting from 0.
    """

    paper: str = "weibull"
    shift_axis: bool = False
    show_band: bool = True
    show_rank_bands: bool = False
    show_modes: bool = False
    show_own_lines: bool = False
    stress_axis: int = 0
    show_predictions: bool = True
    overlays: tuple[str, ...] = ()
    classes: int = 0
    curve: Literal["hazard", "reliability", "density", "mission"] = "hazard"
    log_time: bool = False
    curve_layers: tuple[str, ...] = ()
    look: Look = field(default_factory=Look)
    plots: dict[str, PlotEdits] = field(default_factory=dict)
    shared_limits: tuple[AxisLimits, ...] = ()

    def __post_init__(self) -> None:
        require_paper(self.paper)
        require(self.stress_axis in (0, 1), "The stress on the axis must be the first or the second.")
        require(0 <= self.classes <= 500, "A histogram has at most 500 classes.")
