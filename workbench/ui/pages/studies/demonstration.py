"""The Test plan page: a goal, the test that would show it, and what a finished test has shown."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from workbench.analysis.analysis import Analysis
from workbench.analysis.demonstration.fitted_shape import demonstration_of
from workbench.analysis.demonstration.result import DemonstrationResult, time_to_run
from workbench.analysis.stress.factors import LevelFactor, level_factors
from workbench.formatting import number
from workbench.plotting.demonstration import passing_picture, trade_picture, wrong_shape_picture
from workbench.plotting.pictures import Picture
from workbench.progress import Progress
from workbench.project.project import Project
from workbench.reports.studies import demonstration as words
from workbench.ui.pages.parts.layout import FittedTable, YieldingCanvas
from workbench.ui.pages.parts.statements import headline_label, plot_chooser, tinted_label
from workbench.ui.pages.studies.study_page import StudyPage
from workbench.ui.session import Session
from workbench.ui.widgets.basic import column, described, heading, row, scrolling, show_text, text_label
from workbench.ui.widgets.fields import NUMBER, PERCENT, TEXT, WHOLE, Binding, Choice, Field, optional

_GOALS = {"reliability": "Reliability", "b_life": "B-life", "mean": "Mean life"}
_LIFE_NAMES = {"reliability": "At age", "b_life": "B-life", "mean": "Mean life"}
_FIELDS = {
    "reliability": ("Reliability (%)", "The share of units that must survive.", optional(PERCENT)),
    "percent": ("Failed (%)", "The percent failed at the B-life: 10 for B10.", NUMBER),
    "life": ("Age or life", "The age or life in service. Leave it blank for pass-or-fail trials.", optional(NUMBER)),
    "unit": ("Unit of time", "Such as hours, cycles or km.", TEXT),
    "confidence": ("Confidence (%)", "How sure a pass must make you that the goal is met.", PERCENT),
    "beta": ("Weibull β", "The shape lets you trade units for time. Blank gives the binomial plan.", optional(NUMBER)),
    "true_eta": ("True η", "The η that you expect in service, for the chance of passing.", optional(NUMBER)),
    "time": ("Test time", "How long each unit runs on the test. Blank covers the goal's age.", optional(NUMBER)),
    "units": ("Units", "How many units you can test.", optional(WHOLE)),
    "failures": ("Failures allowed", "The most failures with which the test still passes.", WHOLE),
    "acceleration": ("Acceleration", "How many times as fast as service the test ages a unit.", NUMBER),
    "finished_units": ("Units tested", "Blank means as planned.", optional(WHOLE)),
    "finished_time": ("Time run", "How long each surviving unit ran. Blank means as planned.", optional(NUMBER)),
    "finished_failures": ("Units failed", "Type this once the test is over: 0 if none failed.", optional(WHOLE)),
}
_GROUPS = {
    "Goal": ("goal", "reliability", "percent", "life", "unit", "confidence"),
    "Life distribution": ("source", "beta", "true_eta"),
    "Test": ("solve_for", "time", "units", "failures", "acceleration", "level"),
    "Finished test": ("finished_units", "finished_time", "finished_failures"),
}
_PLOTS = {"Test size": trade_picture, "Chance of passing": passing_picture, "Wrong β": wrong_shape_picture}


class DemonstrationPage(StudyPage[DemonstrationResult]):
    key = "demonstration"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        form = self.form
        self.fields: dict[str, Field] = {
            key: form.field(name, tip, f"demonstration.{key}", notation)
            for key, (name, tip, notation) in _FIELDS.items()
        }
        solving = Binding(lambda: session.project.demonstration.solve_for, self._solving_for)
        self.choices = {
            "goal": form.choice("Show a", "What the test must show.", "demonstration.goal", _GOALS),
            "source": form.choice(
                "Take β from", "A data set's β follows its fit.", "demonstration.source", self._sources
            ),
            "solve_for": form.choice(
                "Solve for", "You give the other one.", solving, {"units": "Units", "time": "Test time"}
            ),
        }
        tip = "Copies the estimated factor of a level of an accelerated test. The Stress tab has its bounds."
        self.choices["level"] = described(Choice(), "Take the acceleration from", tip)
        self.choices["level"].activated.connect(self._take_factor)
        self._inputs: dict[str, QWidget] = {**self.fields, **{k: box.shrinkable() for k, box in self.choices.items()}}
        self._rows = self._input_rows()
        self.headline, self.basis, self.caution = headline_label(), text_label(), tinted_label()
        self.wrong_shape = text_label()
        self.passed, self.not_passed = text_label(), tinted_label()
        self.passed.setObjectName("answer")
        self.passed.setMargin(3)
        self.table = FittedTable("Plans", "Double-click a row, or press Enter on it, to allow that many failures.")
        self.table.activated.connect(lambda index: self._allow(index.row()))
        self.plots = plot_chooser(_PLOTS, self.refresh)
        self.canvas = YieldingCanvas(session, "Test plan", least_height=250)
        side = scrolling(column(self._rows, None, margin=6))
        side.setFixedWidth(self._side_width())
        said = (self.headline, self.passed, self.not_passed, self.caution, self.table, self.basis, self.wrong_shape)
        answers = column(*said, row(self.plots, None), self.canvas, margin=6)
        answers.setStretchFactor(self.canvas, 1)
        self.setLayout(row(side, scrolling(answers)))
        self.setFocusProxy(self.choices["goal"])
        order = [self._inputs[key] for keys in _GROUPS.values() for key in keys]
        order += [self.table, self.plots, self.canvas]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _input_rows(self) -> QFormLayout:
        rows = QFormLayout(verticalSpacing=4, fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for title, keys in _GROUPS.items():
            label = heading(title)
            label.setContentsMargins(0, 8 if rows.rowCount() else 0, 0, 0)
            rows.addRow(label)
            for key in keys:
                if key in ("source", "level"):  # a data set's name needs the whole width
                    rows.addRow(self._inputs[key])
                else:
                    rows.addRow(self._inputs[key].accessibleName(), self._inputs[key])
        return rows

    def _sources(self) -> dict[int | None, str]:
        project = self.session.project
        source, names = project.demonstration.source, {dataset.key: dataset.name for dataset in project.datasets}
        offered: dict[int | None, str] = {None: "β typed, or unknown"}
        offered |= {dataset.key: dataset.name for dataset in project.datasets if len(dataset.sheet)}
        if source is not None:
            offered[source] = names.get(source, "a removed data set")
        elide, room = self.fontMetrics().elidedText, self._side_width() - 65
        return {
            key: name if key is None else elide(f"β from {name}", Qt.TextElideMode.ElideRight, room)
            for key, name in offered.items()
        }

    def _offer_factors(self) -> None:
        """A level stays chosen for as long as the factor is that level's."""
        box, factor = self.choices["level"], self.session.project.demonstration.acceleration
        found = list(level_factors(self.session.analyses().values()))
        offered: dict[LevelFactor | None, str] = {None: "Factor typed, or from a level"}
        offered |= {each: f"{each.level} over {each.use}: ×{number(each.factor)} ({each.dataset})" for each in found}
        box.offer(offered, next((each for each in found if each.factor == factor), None))
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
        self._rows.setRowVisible(box, bool(found))

    def _take_factor(self, place: int) -> None:
        project = self.session.project
        if chosen := self.choices["level"].values[place]:
            inputs = replace(project.demonstration, acceleration=chosen.factor)
            self.session.edit("Change acceleration", replace(project, demonstration=inputs))
        else:
            self.fields["acceleration"].setFocus()
            self.fields["acceleration"].selectAll()

    def _side_width(self) -> int:
        return self.fontMetrics().horizontalAdvance("Failures allowed") + 145

    def _solving_for(self, unknown: str) -> Project:
        """Starts from the plan on show, if the other quantity has not been typed yet."""
        project, plan = self.session.project, self.result.plan if self.result else None
        inputs = project.demonstration
        if unknown == "units":
            return replace(project, demonstration=replace(inputs, solve_for="units"))
        units = inputs.units or (plan.units if plan else None)
        return replace(project, demonstration=replace(inputs, solve_for="time", units=units))

    def _allow(self, place: int) -> None:
        if self.result:
            project, failures = self.session.project, self.result.options[place].failures
            changed = replace(project, demonstration=replace(project.demonstration, failures=failures))
            self.session.edit("Change failures allowed", changed)

    def question(self, project: Project) -> object:
        inputs = project.demonstration
        return inputs, [dataset for dataset in project.datasets if dataset.key == inputs.source]

    @staticmethod
    def work(project: Project, analyses: Mapping[int, Analysis], progress: Progress) -> DemonstrationResult:
        return demonstration_of(project.demonstration, analyses, progress)

    def analyses_in(self, result: DemonstrationResult) -> Iterable[Analysis]:
        return result.analyses

    def picture_of(self, result: DemonstrationResult) -> Picture:
        return list(_PLOTS.values())[self.plots.currentIndex()](result)

    def describe(self, analysis: Analysis) -> None:
        result = self.result
        plan = result.plan if result else None
        passed = bool(result and result.finished and result.claim.is_shown_by(result.finished))
        verdict = words.finished_verdict(result) if result else ""
        show_text(self.headline, words.plan_headline(result) if result else "")
        show_text(self.passed, verdict if passed else "")
        show_text(self.not_passed, "" if passed else verdict)
        show_text(self.caution, words.plan_caution(result) if result else "")
        show_text(self.basis, words.plan_basis(result) if result else "")
        show_text(self.wrong_shape, words.wrong_shape_words(result) if result else "")
        self.table.show_table(words.options_table(result) if result and plan else None)
        self.table.setVisible(bool(plan))
        self.plots.setVisible(bool(plan))
        self._describe_inputs()
        self._offer_factors()

    def _describe_inputs(self) -> None:
        inputs, plan = self.session.project.demonstration, self.result.plan if self.result else None
        applies = {
            "reliability": inputs.goal == "reliability",
            "percent": inputs.goal == "b_life",
            "beta": inputs.source is None,
            "time": inputs.solve_for == "units",
            "units": inputs.solve_for == "time",
        }
        for key, shown in applies.items():
            self._rows.setRowVisible(self.fields[key], shown)
        if isinstance(label := self._rows.labelForField(self.fields["life"]), QLabel):
            label.setText(_LIFE_NAMES[inputs.goal])
        time = time_to_run(inputs, plan) if plan else None
        hints = {
            "beta": "unknown",
            "true_eta": "optional",
            "time": number(time, 10) if time else "",
            "finished_time": number(time, 10) if time else "",
            "finished_units": f"{plan.units:,}" if plan else "",
        }
        for key, hint in hints.items():
            self.fields[key].setPlaceholderText(hint)
