"""The conventions of an analysis, which most users set once."""

from functools import partial

from PySide6.QtWidgets import QFormLayout, QWidget

from workbench.analysis.captions import RANK_TITLES
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.stats.estimation.graphical.drawn_lines import MAX_LINES
from workbench.stats.models.parameters import symbol
from workbench.ui.session import Session
from workbench.ui.widgets.basic import holding, row
from workbench.ui.widgets.fields import PERCENT, WHOLE, Form

BOUNDS_CHOICES = {
    "auto": "Automatic",
    "fisher": "Fisher",
    "likelihood": "Likelihood ratio",
    "bootstrap": "Bootstrap",
    "none": "None",
}
SIDES_CHOICES = {"two": "Two-sided", "lower": "Lower, on life", "upper": "Upper, on life"}
TIES_CHOICES = {"each": "A point each (Minitab)", "highest": "Top rank (Weibull++)"}
_FREEABLE = (*(f"gamma{part + 1}" for part in range(MAX_LINES)), "phi")


class OptionsPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, form, at = session, Form(session, self), "dataset.settings.fit."
        self.bounds = form.choice(
            "Bounds",
            "Automatic is likelihood ratio for parts or a fitted γ, Fisher for other regular likelihood fits, "
            "and otherwise the bootstrap.",
            at + "bounds",
            BOUNDS_CHOICES,
        )
        self.confidence = form.field(
            "Confidence %", "The confidence of all bounds and bands, and of Weibayes.", at + "confidence", PERCENT
        )
        self.sides = form.choice(
            "Sides",
            "A lower bound is the pessimistic side: short life, high failure rate.",
            at + "sides",
            SIDES_CHOICES,
        )
        self.ranks = form.choice("Ranks", "How a rank becomes a plotting position.", at + "ranks", RANK_TITLES)
        self.ties = form.choice("Ties", "How failures at the same time are plotted.", at + "ties", TIES_CHOICES)
        resamples = form.field(
            "Resamples", "The number of simulated data sets in the bootstrap.", at + "resamples", WHOLE
        )
        self.max_shape = form.field(
            "Limit on β", "In a compound model, a part steeper than this counts as collapsed.", at + "max_shape"
        )
        self.freed = {
            name: form.check(
                symbol(name),
                f"Estimates {symbol(name)}, which is otherwise 0.",
                form.on_settings(partial(self._is_free, name), partial(_freeing, name)),
            )
            for name in _FREEABLE
        }
        self._freed_row = holding(row(*self.freed.values(), None))
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(4)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        for control in (self.bounds, self.confidence, self.sides, self.ranks, self.ties, resamples, self.max_shape):
            self._layout.addRow(control.accessibleName(), control)
        self._layout.addRow("Estimate too", self._freed_row)
        form.follow(self._refresh)

    def _is_free(self, name: str) -> bool:
        return name in self._session.settings.fit.freed

    def _refresh(self) -> None:
        analysis = self._session.analysis
        offered = analysis.kind.freeable(analysis.spec)
        for name, box in self.freed.items():
            box.setVisible(name in offered)
        self._layout.setRowVisible(self._freed_row, bool(offered))
        self._layout.setRowVisible(self.max_shape, bool(analysis.kind.structure) and not analysis.spec.by_mode)


def _freeing(name: str, settings: Settings, free: bool) -> Settings:
    return edits.freeing(settings, name, free)
