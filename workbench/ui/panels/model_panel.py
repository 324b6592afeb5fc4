"""The right of the window: the answer, then the model, then what stands against it, and the calculator."""

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from workbench.analysis.analysis import Analysis
from workbench.analysis.notes import notes_on
from workbench.analysis.questions import mission_length
from workbench.analysis.segment_tool import SegmentTool
from workbench.analysis.stress.preparation import takes_stress
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.reports.model.tables import prediction_table
from workbench.stats.estimation.methods import AUTO, METHODS, MLE
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.models.structures import COMPETING
from workbench.ui.panels.answer import Answer, KsLine
from workbench.ui.panels.notes_panel import NotesPanel
from workbench.ui.panels.options_panel import OptionsPanel
from workbench.ui.panels.parameter_table import ParameterTable
from workbench.ui.panels.remedy import Place
from workbench.ui.panels.use_levels import UseLevels
from workbench.ui.session import Session
from workbench.ui.widgets.basic import (
    button,
    column,
    holding,
    row,
    scrolling,
)
from workbench.ui.widgets.fields import NUMBER, NUMBERS, Form, optional
from workbench.ui.widgets.fold import Fold
from workbench.ui.widgets.pinning import SizePins
from workbench.ui.widgets.result_table import ResultTable

_BY_MODE = "by mode"


class ModelPanel(QWidget):
    page_wanted = Signal(str)
    faulty_row_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, form = session, Form(session, self)
        chosen = form.on_settings(
            lambda: _BY_MODE if session.settings.fit.by_mode else session.settings.fit.model, _with_model
        )
        self.model = form.choice("Model", "Any model can be shown on any paper.", chosen, self._models).shrinkable()
        self.method = form.choice(
            "Method",
            "Automatic is maximum likelihood with suspensions, intervals or late entry, and otherwise regression on Y. "
            "Weibayes bounds life from few or no failures.",
            form.on_settings(lambda: session.settings.fit.method, edits.with_method),
            {name: method.title for name, method in METHODS.items()},
        ).shrinkable()
        cuts = form.on_settings(lambda: session.analysis.cuts, self._with_cuts)
        self.cuts = form.field(
            "Cuts",
            "The last time of each segment but the final one, such as 40; 1600. Clear it to remove the lines.",
            cuts,
            NUMBERS,
            "none",
        )
        self.parts = form.choice(
            "Parts",
            "How many parts to look for when there are no lines.",
            form.on_settings(
                lambda: session.settings.fit.parts, lambda s, parts: s.with_fit(parts=parts, held={}, freed=())
            ),
            {2: "2", 3: "3", 4: "4"},
        )
        self.published = form.check(
            "Published parameters",
            "Switches between the source's own parameters and least squares, on the published split.",
            form.on_settings(self._is_published, self._with_published),
        )
        self._choices = QFormLayout()
        self._choices.setVerticalSpacing(4)
        self._choices.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for control in (self.model, self.method, self.cuts, self.parts):
            self._choices.addRow(control.accessibleName(), control)
        self._choices.addRow("", self.published)
        self.use_levels = UseLevels(session, form, self._choices)
        self.options = OptionsPanel(session)
        tip = "Shows the kind of bounds, the confidence, and the rank and tie rules."
        self.show_options = Fold("Bounds and ranks", tip, self.options)
        self.answer, self.ks, self.notes = Answer(self._show_warnings), KsLine(), NotesPanel(session)
        self.problem, self.verdict = self.answer.problem, self.ks.verdict
        self.notes.place_wanted.connect(self._go_to)
        self.parameters = ParameterTable(session)
        self.release = button(
            "Release held values",
            "Estimates every parameter again.",
            lambda: session.edit_settings("Release held values", session.settings.with_fit(held={})),
        )
        questions = "dataset.settings.questions."
        self.percents = form.field(
            "B-life percent",
            "The percentages failed to give the time of, such as 1; 10.",
            questions + "percents",
            NUMBERS,
        )
        self.ages = form.field(
            "Age", "The ages at which to give the reliability and the failure rate.", questions + "ages", NUMBERS
        )
        self.mission = form.field(
            "Mission length",
            "The further time that a unit of that age must survive.",
            questions + "mission",
            optional(NUMBER),
        )
        self.predictions = ResultTable("Predictions", "A * marks an answer far beyond the data.", whole=True)
        self._mission_row = holding(row("Next mission", self.mission))
        sums = holding(column(row("B%", self.percents, "Age", self.ages), self._mission_row, self.predictions))
        self.show_calculator = Fold("Calculator", "Shows other B-lives, and the reliability at an age.", sums)
        self._calculator = holding(column(self.show_calculator, sums))
        self.show_calculator.setChecked(True)
        model = column(self._choices, self.parameters, self.release, self.ks)
        folds = column(self.notes, self.show_options, self.options, self._calculator)
        folds.setSpacing(2)
        layout = column(self.answer, model, folds, None)
        layout.setContentsMargins(2, 5, 5, 2)
        layout.setSpacing(8)
        self._area = scrolling(layout)
        self.setLayout(column(self._area))
        self.show_options.clicked.connect(lambda: self._reveal(self.options))
        self.show_calculator.clicked.connect(lambda: self._reveal(sums))
        self.notes.show_others.clicked.connect(lambda: self._reveal(self.notes.others))
        self.setFocusProxy(self.model)
        self._previewed: FitResult | None = None
        self._figures = SizePins(self.answer.life, self.ks.verdict)
        form.follow(self._refresh)
        session.previewed.connect(self._preview)

    def _reveal(self, widget: QWidget) -> None:
        """Scrolls to a widget, once the layout has made room for it."""

        def scroll() -> None:
            if widget.isVisible():
                top = widget.mapTo(self._area.widget() or self, QPoint()).y()
                for height in (top + widget.height(), top):
                    self._area.ensureVisible(0, height, 0, 30)

        QTimer.singleShot(20, self, scroll)

    def _show_warnings(self) -> None:
        self._reveal(self.notes)
        next(iter(self.notes.cards.values())).button.setFocus()

    def _go_to(self, place: Place) -> None:
        match place:
            case "models" | "stress" | "paper" | "chart":
                self.page_wanted.emit(place)
            case "use level":
                self._reveal(self.use_levels.first_blank)
                self.use_levels.first_blank.setFocus(Qt.FocusReason.ShortcutFocusReason)
            case "faulty row":
                self.faulty_row_wanted.emit()
            case "resume":
                self._session.resume()
            case "parameters":
                self._reveal(self.parameters)
                self.parameters.edit_loosest()
            case "families":
                self._reveal(self.parameters)
                self.parameters.choose_first_family()
            case "calculator":
                self._open(self.show_calculator, self.ages if self.ages.text() else self.percents)
            case "bounds":
                self._open(self.show_options, self.options.bounds)
            case "limit on shape":
                self._open(self.show_options, self.options.max_shape)

    def _open(self, fold: Fold, control: QWidget) -> None:
        fold.setChecked(True)
        control.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self._reveal(control)

    def _models(self) -> dict[str, str]:
        labelled = len(self._session.dataset.sheet.modes) > 2 or self._session.settings.fit.by_mode
        titles = {name: kind.title for name, kind in MODEL_KINDS.items()}
        if self._session.analysis.has_stress:  # the model in use stays, so that it can be seen beside its refusal
            fit = self._session.settings.fit
            labelled, kept = fit.by_mode, None if fit.by_mode else fit.model
            titles = {name: title for name, title in titles.items() if takes_stress(MODEL_KINDS[name]) or name == kept}
        if labelled:
            titles[_BY_MODE] = "Competing labelled modes"
        return titles

    def _with_cuts(self, settings: Settings, typed: tuple[float, ...]) -> Settings:
        analysis, cuts = self._session.analysis, tuple(sorted(typed))
        if cuts == analysis.cuts:  # keeps the drawn lines
            return settings
        return SegmentTool(analysis).with_cuts(cuts)

    def _is_published(self) -> bool:
        published, settings = self._session.dataset.published, self._session.settings
        return bool(published and settings.fit.held == published.parameters and settings.fit.cuts == published.cuts)

    def _with_published(self, settings: Settings, on: bool) -> Settings:
        published = self._session.dataset.published
        return edits.as_published(settings, published, on) if published else settings

    def _preview(self, analysis: Analysis) -> None:
        """Only what a drag can keep up with; the rest is greyed until it ends."""
        if analysis.result and analysis.result is self._previewed:
            return
        if self._previewed and analysis.result:  # the step before has made room for them
            self._figures.pin()
        else:
            self._figures.release()
        self._previewed = analysis.result
        self._show_fit(analysis, dragging=True)
        self.cuts.setText(NUMBERS.show(analysis.cuts))
        self.use_levels.preview(analysis)
        stale = analysis.result is not self._session.analysis.result
        for widget in (self._calculator, self.notes, self.answer.warnings):
            widget.setEnabled(not stale)

    def _show_fit(self, analysis: Analysis, dragging: bool = False) -> None:
        busy = dragging or self._session.busy
        self.answer.show_analysis(analysis, busy, dragging)
        self.parameters.show_analysis(analysis, measure=not dragging)
        self.parameters.setVisible(bool(len(analysis.dataset.sheet)))
        self.ks.show_analysis(analysis, busy)

    def _refresh(self) -> None:
        analysis, settings = self._session.analysis, self._session.settings
        if self._previewed:
            self.use_levels.end_preview()
        self._previewed = None
        self._figures.release()
        self._show_fit(analysis)
        if not self.notes.isEnabled() or not self.cuts.hasFocus():
            self.cuts.refresh(force=not self.cuts.styleSheet())
        for widget in (self._calculator, self.notes, self.answer.warnings):
            widget.setEnabled(True)
        searching = edits.uses_segments(settings) and analysis.kind.has_chosen_parts and not analysis.given_cuts
        self._choices.setRowVisible(self.parts, searching and not analysis.has_stress)
        self._choices.setRowVisible(self.cuts, not analysis.has_stress)
        # A law is fitted by likelihood, so the choice stays only to take back another method.
        self._choices.setRowVisible(
            self.method, not analysis.has_stress or METHODS[settings.fit.method] not in (AUTO, MLE)
        )
        self._choices.setRowVisible(self.published, self._session.dataset.published is not None)
        self.release.setVisible(bool(settings.fit.held) and not self._is_published())
        self._mission_row.setVisible(bool(settings.questions.ages))
        self._calculator.setVisible(bool(analysis.result))
        if analysis.result:
            self.predictions.show_table(prediction_table(analysis))
            self.mission.setPlaceholderText(NUMBER.show(mission_length(analysis)))
        notes = notes_on(analysis)
        self.notes.show_notes(analysis, notes)
        self.answer.show_warnings(len({note.code for note in notes if note.level == "warning"}))


def _with_model(settings: Settings, model: str) -> Settings:
    if model == _BY_MODE:
        return edits.with_model(settings, COMPETING.name, by_mode=True)
    changed = edits.with_model(settings, model)
    if changed.fit.kind.has_regression or not METHODS[changed.fit.method].by_regression:
        return changed
    return changed.with_fit(method=MLE.name)
