"""The right of the window: the model, its parameters, the KS verdict, the calculator and the notes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QToolButton, QWidget

from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import bounds_title
from workbench.analysis.notes import notes_on
from workbench.analysis.questions import mission_length
from workbench.analysis.uncertainty import BOUNDS
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.reports.model_tables import prediction_table
from workbench.reports.verdicts import ks_headline
from workbench.stats.estimation.methods import METHODS, MLE
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.inference.goodness_of_fit import FitResult
from workbench.stats.models.structures import COMPETING
from workbench.ui.panels.notes_panel import NotesPanel
from workbench.ui.panels.options_panel import OptionsPanel
from workbench.ui.panels.parameter_table import ParameterTable
from workbench.ui.session import Session
from workbench.ui.widgets.basic import (
    button,
    column,
    current_theme,
    described,
    holding,
    row,
    scrolling,
    show_text,
    text_label,
)
from workbench.ui.widgets.fields import NUMBER, NUMBERS, Form, optional
from workbench.ui.widgets.result_table import ResultTable

_BY_MODE = "by mode"


class ModelPanel(QWidget):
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
        self.options, self.show_options = OptionsPanel(session), QToolButton(autoRaise=True)
        self.show_options.setCheckable(True)
        described(
            self.show_options,
            "Bounds and ranks",
            "Shows the kind of bounds, the confidence, and the rank and tie rules.",
        )
        self.show_options.setText("Bounds and ranks")
        self.show_options.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.show_options.toggled.connect(self._fold_options)
        self.problem, self.verdict, self.bounds = text_label(), text_label(bold=True), text_label(muted=True)
        self.notes = NotesPanel(session)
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
        self._calculator = holding(
            column(row("B%", self.percents, "Age", self.ages, "Mission", self.mission), self.predictions)
        )
        folds = row(self.show_options, None, self.published)
        self._substitution = text_label(bold=True)
        results = (
            self._substitution,
            self.problem,
            self.parameters,
            self.bounds,
            self.release,
            self.verdict,
            self._calculator,
            self.notes,
        )
        self.setLayout(column(scrolling(column(self._choices, folds, self.options, *results, None, margin=5))))
        self.setFocusProxy(self.model)
        self._previewed: FitResult | None = None
        self._fold_options(False)
        form.follow(self._refresh)
        session.previewed.connect(self._preview)

    def _fold_options(self, shown: bool) -> None:
        self.options.setVisible(shown)
        self.show_options.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)

    def _models(self) -> dict[str, str]:
        labelled = len(self._session.dataset.sheet.modes) > 2 or self._session.settings.fit.by_mode
        titles = {name: kind.title for name, kind in MODEL_KINDS.items()}
        if labelled:
            titles[_BY_MODE] = "Competing labelled modes"
        return titles

    def _with_cuts(self, settings: Settings, typed: tuple[float, ...]) -> Settings:
        analysis, cuts = self._session.analysis, tuple(sorted(typed))
        if cuts == analysis.cuts:  # keeps the drawn lines
            return settings
        return edits.with_cuts(settings, cuts, len(analysis.lines))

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
        self._previewed = analysis.result
        self._show_fit(analysis, measure=False)
        self.cuts.setText(NUMBERS.show(analysis.cuts))
        stale = analysis.result is not self._session.analysis.result
        for widget in (self._calculator, self.notes, self.bounds):
            widget.setEnabled(not stale)

    def _show_fit(self, analysis: Analysis, measure: bool = True) -> None:
        self.parameters.show_analysis(analysis, measure)
        empty = not len(analysis.dataset.sheet)
        self.parameters.setVisible(not empty)
        show_text(self.problem, "" if empty else analysis.problem)
        if analysis.result:
            show_text(self.verdict, ks_headline(analysis))
        else:
            show_text(self.verdict, "" if analysis.problem else "Fitting…")

    def _refresh(self) -> None:
        analysis, settings = self._session.analysis, self._session.settings
        style = f"color: {current_theme().warning}"
        if self.problem.styleSheet() != style:
            self.problem.setStyleSheet(style)
        self._previewed = None
        self._show_fit(analysis)
        if not self.notes.isEnabled() or not self.cuts.hasFocus():
            self.cuts.refresh(force=not self.cuts.styleSheet())
        for widget in (self._calculator, self.notes, self.bounds):
            widget.setEnabled(True)
        searching = edits.uses_segments(settings) and analysis.kind.has_chosen_parts and not analysis.given_cuts
        self._choices.setRowVisible(self.parts, searching)
        self.published.setVisible(self._session.dataset.published is not None)
        self.release.setVisible(bool(settings.fit.held) and not self._is_published())
        title = bounds_title(analysis)
        if title and not analysis.get(BOUNDS):
            title = f"{title}: working…" if self._session.busy else ""
        show_text(self.bounds, title)
        self._calculator.setVisible(bool(analysis.result))
        if analysis.result:
            self.predictions.show_table(prediction_table(analysis))
            self.mission.setPlaceholderText(NUMBER.show(mission_length(analysis)))
        notes = notes_on(analysis)
        show_text(self._substitution, " ".join(note.text for note in notes if note.code == "bootstrap-used"))
        self.notes.show_notes([note for note in notes if note.code != "bootstrap-used"])


def _with_model(settings: Settings, model: str) -> Settings:
    if model == _BY_MODE:
        return edits.with_model(settings, COMPETING.name, by_mode=True)
    changed = edits.with_model(settings, model)
    if changed.fit.kind.has_regression or not METHODS[changed.fit.method].by_regression:
        return changed
    return changed.with_fit(method=MLE.name)
