"""The Forecast tab: the failures to come, their cost and the spares for them."""

from datetime import date

from PySide6.QtCore import Qt

from workbench.analysis.analysis import Analysis
from workbench.analysis.forecast.back_test import BACK_TEST, hidden_periods
from workbench.analysis.forecast.bounds import PREDICTION, spares_confidence
from workbench.analysis.forecast.expected import FORECAST, horizon_of
from workbench.analysis.forecast.rivals import RIVALS
from workbench.analysis.forecast.stages import WHOLE_FORECAST
from workbench.analysis.forecast.timeline import is_calendar_unit, own_date
from workbench.analysis.pipeline import Stages
from workbench.errors import WorkbenchError
from workbench.formatting import in_unit
from workbench.plotting.forecast.plots import back_test_picture, each_period_picture, total_picture
from workbench.plotting.pictures import Picture
from workbench.reports.forecast import tables, words
from workbench.ui.pages.page import Page
from workbench.ui.pages.parts.layout import FieldGrid, YieldingCanvas
from workbench.ui.pages.parts.statements import headline_label, plot_chooser, tinted_label
from workbench.ui.session import Session
from workbench.ui.widgets.basic import column, holding, row, scrolling, show_text, text_label, tooltip
from workbench.ui.widgets.fields import NUMBER, NUMBERS, PERCENT, WHOLE, Notation, optional
from workbench.ui.widgets.result_table import ResultTable


def _read_date(text: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise WorkbenchError(f"“{text}” is not a date. Write it like 2025-06-30.") from None


_INPUTS: dict[str, tuple[str, Notation, str]] = {
    "length": ("Period", optional(NUMBER), "How much each working unit ages in one period."),
    "periods": ("Periods ahead", optional(WHOLE), "How many periods to forecast."),
    "warranty": ("Warranty", optional(NUMBER), "Failures past this age do not count."),
    "shipments": (
        "Shipped per period",
        NUMBERS,
        "New units that enter service at the start of each period, such as 500; 600; 800. The last number repeats.",
    ),
    "cost": ("Cost of a failure", optional(NUMBER), "What one failure costs you, in any currency."),
    "spares_confidence": ("Spares confidence (%)", optional(PERCENT), "How sure to be that the spares are enough."),
    "as_of": (
        "Ages as of",
        optional(Notation(str, _read_date)),
        "The date on which the working units had these ages. It puts dates on the periods, if the unit is days, "
        "weeks, months, quarters or years.",
    ),
    "hidden": ("Back-test periods", optional(WHOLE), "How many of the chart's last periods the back-test hides."),
}
_TOTAL, _EACH, _TABLE, _RISK, _BACK_TEST = _VIEWS = "Total", "Each period", "Table", "Most at risk", "Back-test"


class ForecastPage(Page):
    key = "forecast"
    stages = WHOLE_FORECAST

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fields = {
            key: self.form.field(name, tip, f"dataset.settings.forecast.{key}", notation)
            for key, (name, notation, tip) in _INPUTS.items()
        }
        self._grid = FieldGrid(self.fields)
        self.headline, self.answer, self.cautions = headline_label(), text_label(), tinted_label()
        # Room for all its lines, so that the inputs do not move under the mouse as the bounds arrive.
        self.answer.setMinimumHeight(3 * self.answer.fontMetrics().lineSpacing() + 2)
        self.answer.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.views = plot_chooser(_VIEWS, self.refresh)
        self.verdict, self.footnote = text_label(), text_label(muted=True)
        self.canvas = YieldingCanvas(session, "Forecast")
        self.table = ResultTable("Forecast table", "A right click copies or saves it.")
        self.table.setMinimumHeight(150)
        shown = holding(column(self.verdict, self.canvas, self.table))
        layout = column(self.headline, self.answer, self._grid, self.cautions, row(self.views, None), margin=6)
        layout.addWidget(shown, 1)
        layout.addWidget(self.footnote)
        self.setLayout(column(scrolling(layout)))
        self.setFocusProxy(self.fields["length"])

    @property
    def _view(self) -> str:
        return _VIEWS[self.views.currentIndex()]

    def picture(self) -> Picture:
        pictures = {_EACH: each_period_picture, _BACK_TEST: back_test_picture}
        return pictures.get(self._view, total_picture)(self.session.analysis)

    def inputs(self, analysis: Analysis) -> object:
        stages: Stages = (FORECAST, BACK_TEST) if self._view == _BACK_TEST else (FORECAST, PREDICTION, RIVALS)
        outcomes = [(analysis.get(stage), analysis.why_not(stage)) for stage in stages]
        return super().inputs(analysis), analysis.dataset.chart, analysis.dataset.sheet.extras, outcomes

    def describe(self, analysis: Analysis) -> None:
        self._describe_inputs(analysis)
        has_forecast, view = analysis.get(FORECAST) is not None, self._view
        is_table = has_forecast and view in (_TABLE, _RISK)
        self.canvas.setVisible(not is_table)
        self.table.setVisible(is_table)
        if not has_forecast:
            for label in (self.headline, self.answer, self.cautions, self.verdict, self.footnote):
                show_text(label, "")
            return
        show_text(self.headline, words.headline(analysis))
        show_text(self.answer, "\n".join(words.answer(analysis)))
        show_text(self.cautions, "\n".join(note.text for note in words.warnings(analysis)))
        is_tested = view == _BACK_TEST and analysis.get(BACK_TEST) is not None
        show_text(self.verdict, words.back_test_verdict(analysis) if is_tested else "")
        self.answer.setToolTip(tooltip(words.method(analysis)))
        footnote = words.assumptions(analysis)
        if view == _TABLE:
            self.table.show_table(tables.period_table(analysis))
            footnote = f"{tables.period_key(analysis)} {words.method(analysis)}".strip()
        elif view == _RISK:
            self.table.show_table(tables.risk_table(analysis))
            footnote = tables.risk_key(analysis)
        elif view == _BACK_TEST:
            footnote = (
                "It counts all the chart's returns, whatever the warranty, and uses the shipments that really followed."
            )
        show_text(self.footnote, footnote)

    def _describe_inputs(self, analysis: Analysis) -> None:
        dataset, fitted = analysis.dataset, analysis.result is not None
        for key in ("length", "warranty"):
            self._grid.names[key].setText(in_unit(_INPUTS[key][0], dataset.unit[:12]))
        horizon, own = horizon_of(analysis) if fitted else None, own_date(dataset)
        hints = {
            "length": NUMBER.show(horizon.length) if horizon else "",
            "periods": str(horizon.periods) if horizon else "",
            "warranty": NUMBER.show(horizon.warranty) if horizon and horizon.warranty else "no limit",
            "shipments": "none",
            "spares_confidence": PERCENT.show(spares_confidence(analysis)),
            "as_of": str(own or "YYYY-MM-DD"),
            "hidden": str(hidden_periods(analysis)) if dataset.chart and fitted else "",
        }
        for key, hint in hints.items():
            self.fields[key].setPlaceholderText(hint)
        self.fields["as_of"].setEnabled(not own or dataset.settings.forecast.as_of is not None)
        for key, offered in (("as_of", is_calendar_unit(dataset.unit)), ("hidden", dataset.chart is not None)):
            self.fields[key].setVisible(offered)
            self._grid.names[key].setVisible(offered)
        place = _VIEWS.index(_BACK_TEST)
        if self.views.isTabVisible(place) != bool(dataset.chart):
            self.views.blockSignals(True)
            if self._view == _BACK_TEST:
                self.views.setCurrentIndex(0)
            self.views.setTabVisible(place, bool(dataset.chart))
            self.views.blockSignals(False)
