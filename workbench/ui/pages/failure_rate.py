"""The Failure rate tab: a curve against age, with the findings and the life table folded away under it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSplitter, QStackedWidget

from workbench.analysis.alternatives import overlays
from workbench.analysis.analysis import SINGLE, Analysis
from workbench.analysis.pipeline import curve_stages
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS
from workbench.analysis.questions import table_step
from workbench.analysis.uncertainty import CURVE_BOUNDS, SHAPE_EVIDENCE
from workbench.plotting.curve_layers import LAYERS, is_shown, offered_layers
from workbench.plotting.curves import CURVE_TITLES, curve_picture, draw_curve
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.theme import Theme
from workbench.reports.model.findings import findings
from workbench.reports.model.tables import life_table
from workbench.reports.studies.rate import INTERVAL_RATE, rate_summary
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.page import Page
from workbench.ui.pages.parts.age_grips import AGE_KEYS, offer_ages
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, holding, row, scrolling, show_text, text_label
from workbench.ui.widgets.fields import NUMBER, optional
from workbench.ui.widgets.result_table import ResultTable


class FailureRatePage(Page):
    key = "failure_rate"
    stages = (*CURVE_BOUNDS.values(), MISSION_BOUNDS, SHAPE_EVIDENCE)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.summary, self.findings = text_label(), text_label()
        self.table = ResultTable("Life table", INTERVAL_RATE)
        self.curve = self.form.choice(
            "Curve", "What to plot against age.", "dataset.settings.style.curve", CURVE_TITLES
        )
        self.show_more = described(QPushButton("Show"), "Show", "Chooses what the plot shows besides the curve.")
        self.show_more.setMenu(self._layer_menu())
        self.show_findings = button("Findings", "Shows what the model means, in words.", partial(self._unfold, 0))
        self.show_table = button("Life table", "Shows the model's figures at each age.", partial(self._unfold, 1))
        self._toggles = self.show_findings, self.show_table
        for toggle in self._toggles:
            toggle.setCheckable(True)
        self._details = QStackedWidget()
        self._details.addWidget(scrolling(column(self.findings, None, margin=6)))
        self._details.addWidget(holding(column(self._table_controls(), self.table, margin=6)))
        self._details.hide()
        self.canvas = Canvas(session, "Curves against age", AGE_KEYS)
        self.setFocusProxy(self.canvas)
        strip = column(self.summary, row(self.curve.shrinkable(), self.show_more, None, *self._toggles), margin=6)
        self.curve.setMinimumContentsLength(12)
        above = column(self.canvas, strip)
        above.setStretch(0, 1)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(holding(above))
        splitter.addWidget(self._details)
        splitter.setSizes([6400, 3600])
        self.setLayout(column(splitter))

    def _layer_menu(self) -> QMenu:
        menu = QMenu(self)
        self._switches = {
            "show_band": menu.addAction("Confidence band"),
            "log_time": menu.addAction("Age on a log scale"),
        }
        for name, action in self._switches.items():
            action.setCheckable(True)
            action.triggered.connect(lambda on, name=name: self._restyle(self._switches[name].text(), **{name: on}))
        menu.addSeparator()
        self._layers = {layer: menu.addAction(title) for layer, title in LAYERS.items()}
        for layer, action in self._layers.items():
            action.setCheckable(True)
            action.triggered.connect(lambda _, layer=layer: self._switch_layer(layer))
        return menu

    def _table_controls(self) -> QHBoxLayout:
        questions = "dataset.settings.questions."
        self.step = self.form.field(
            "Life table step", "The distance between the table's ages.", questions + "table_step", optional(NUMBER)
        )
        at_failures = self.form.check(
            "At the failure times", "Uses the failure times as the table's ages.", questions + "table_at_failures"
        )
        self.save = button("Save table…", "Saves the life table as CSV or xlsx.", self.table.save)
        return row("Step", self.step, at_failures, None, self.save)

    def _switch_layer(self, layer: str) -> None:
        chosen = set(self.session.settings.style.curve_layers) ^ {layer}
        self._restyle(LAYERS[layer], curve_layers=tuple(sorted(chosen)))

    def _restyle(self, name: str, **changes: object) -> None:
        self.session.edit_settings(f"Switch “{name}”", self.session.settings.with_style(**changes))

    def _unfold(self, place: int) -> None:
        self._toggles[1 - place].setChecked(False)
        self._details.setCurrentIndex(place)
        self._details.setVisible(self._toggles[place].isChecked())
        self.refresh()

    def picture(self) -> Picture:
        return curve_picture(self.session.analysis, self.session.settings.style.curve)

    def inputs(self, analysis: Analysis) -> object:
        stages = [
            analysis.get(stage) for stage in (*curve_stages(analysis.settings.style.curve), MISSION_BOUNDS, SINGLE)
        ]
        return super().inputs(analysis), analysis.settings.questions, stages, overlays(analysis)

    def describe(self, analysis: Analysis) -> None:
        fitted, offered = bool(analysis.result), offered_layers(analysis)
        for name, action in self._switches.items():
            action.setChecked(getattr(analysis.settings.style, name))
        for layer, action in self._layers.items():
            action.setChecked(is_shown(analysis, layer))
            action.setEnabled(layer in offered)
        show_text(self.summary, rate_summary(analysis) if fitted else "")
        if self.show_findings.isChecked():
            self.findings.setText("\n".join(f"•  {finding}" for finding in findings(analysis)) if fitted else "")
        if self.show_table.isChecked():
            self.table.show_table(life_table(analysis) if fitted else None)
            self.step.setPlaceholderText(NUMBER.show(table_step(analysis)) if fitted else "")

    def draw(self, analysis: Analysis, theme: Theme) -> None:
        plot = draw_curve(self.canvas.figure, analysis, theme, analysis.settings.style.curve)
        offer_ages(self.canvas, plot, analysis)
