"""The System page: parts in series, each typed or taken live from a data set."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QFormLayout, QMenu, QPushButton

from workbench.analysis.analysis import Analysis
from workbench.analysis.system import SystemResult, checked_system, system_of
from workbench.errors import WorkbenchError
from workbench.formatting import named, number
from workbench.plotting.pictures import Picture
from workbench.plotting.system import system_picture
from workbench.progress import Progress
from workbench.project.project import DataSet, Part, Project
from workbench.reports.studies.system import SYSTEM_BASIS, system_cautions, system_figures, system_table, system_verdict
from workbench.reports.table import Cell, Column, Table, exact
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.parts.layout import FittedTable
from workbench.ui.pages.parts.statements import headline_label, tinted_label
from workbench.ui.pages.studies.study_page import StudyPage
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, no_mnemonic, row, show_text, text_label
from workbench.ui.widgets.fields import NUMBER, PERCENT, TEXT, WHOLE, optional

_five = partial(number, digits=5)
_INPUTS = {
    "name": (Column("Part", None), TEXT),
    "quantity": (Column("Qty", exact), WHOLE),
    "beta": (Column("β", _five), NUMBER),
    "eta": (Column("η", _five), NUMBER),
    "gamma": (Column("γ", _five), optional(NUMBER, 0.0)),
    "confidence": (Column("Conf. %", PERCENT.show), optional(PERCENT)),
}
_WEIBULL = ("beta", "eta", "gamma")


class SystemPage(StudyPage[SystemResult]):
    key = "system"
    check = checked_system

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.figures = [(text_label(muted=True), headline_label(1.4)) for _ in range(3)]
        self.verdict, self.cautions, self.basis = text_label(), tinted_label(), text_label(muted=True)
        self.table = FittedTable(
            "System parts",
            "Type in the first six columns. With a confidence for every part, Johnson's superposition is shown.",
        )
        self.table.edit_in(session)
        self.target = self.form.field("Target time", "The time at which the system is judged.", "system.target")
        unit = self.form.field(
            "System unit", "The unit of time, which the parts' data sets must share.", "system.unit", TEXT
        )
        self.percent = self.form.field(
            "B-life percent", "The percent of systems failed at the B-life: 10 for B10.", "system.percent"
        )
        self.add = described(
            QPushButton("Add part"),
            "Add part",
            "Adds a part with typed parameters, or one that follows a data set's model.",
        )
        self._sources = QMenu(self.add)
        self._sources.aboutToShow.connect(self._list_sources)
        self.add.setMenu(self._sources)
        self.remove = button("Remove part", "Removes the selected part.", self._remove)
        inputs = QFormLayout()
        for name, field in (("Target time", self.target), ("Unit", unit), ("B-life (%)", self.percent)):
            inputs.addRow(name, field)
        answers = column(inputs, margin=4)
        answers.setSpacing(10)
        for figure in self.figures:
            pair = column(*figure)
            pair.setSpacing(0)
            answers.addLayout(pair)
        answers.addLayout(column(self.cautions, self.verdict, self.basis, None))
        self.lay_out_study(Canvas(session, "System reliability"), row(self.add, self.remove, None), answers, self.table)
        self.setFocusProxy(self.add)

    def question(self, project: Project) -> object:
        return project.datasets, project.system

    @staticmethod
    def work(project: Project, analyses: Mapping[int, Analysis], progress: Progress) -> SystemResult:
        return system_of(project, analyses, progress)

    def analyses_in(self, result: SystemResult) -> Iterable[Analysis]:
        return result.analyses

    def picture_of(self, result: SystemResult) -> Picture:
        return system_picture(result)

    def _describe_answers(self, result: SystemResult) -> None:
        for labels, texts in zip(self.figures, system_figures(result), strict=True):
            for label, text in zip(labels, texts, strict=True):
                label.setText(text)
        show_text(self.verdict, system_verdict(result))
        show_text(self.cautions, " ".join(system_cautions(result)))
        show_text(self.basis, self.with_checking(SYSTEM_BASIS) if result.series else "")

    def describe(self, analysis: Analysis) -> None:
        project = self.session.project
        parts, names = project.system.parts, {dataset.key: dataset.name for dataset in project.datasets}
        result = self.result or SystemResult(project.system, (), None)
        self._describe_answers(result)
        results = system_table(result)
        rows: list[list[Cell]] = []
        editors: dict[tuple[int, int], Callable[[str], None]] = {}
        for place, part in enumerate(parts):
            typed = [key for key in _INPUTS if part.source is None or key not in _WEIBULL]
            source = "" if part.source is None else names.get(part.source, "removed")
            figures = results.rows[place][2:] if len(results.rows) else [None] * 3
            fitted = result.series.parts[place].parameters if result.series else {}
            rows.append(
                [*(getattr(part, key) if key in typed else fitted.get(key, "") for key in _INPUTS), *figures, source]
            )
            editors |= {(place, at): partial(self._type, place, key) for at, key in enumerate(_INPUTS) if key in typed}
        if parts:
            rows.append(["System", *[""] * 5, *(results.rows[-1][2:] if len(results.rows) else [None] * 3), ""])
        self.table.results.editors = editors
        columns = [*(each for each, _ in _INPUTS.values()), *results.columns[2:], Column("Data set", None)]
        if all(part.source is None for part in parts):
            columns, rows = columns[:-1], [cells[:-1] for cells in rows]
        styles = {place: place for place in range(len(parts))}
        self.table.show_table(Table(results.title, columns, rows, len(parts) if parts else None, styles))
        self.table.setVisible(bool(parts))
        self.remove.setEnabled(bool(parts))

    def _edit(self, name: str, parts: list[Part], **changes: Any) -> None:
        project = self.session.project
        self.session.edit(name, replace(project, system=replace(project.system, parts=tuple(parts), **changes)))

    def _type(self, place: int, key: str, text: str) -> None:
        parts = list(self.session.project.system.parts)
        try:
            parts[place] = replace(parts[place], **{key: _INPUTS[key][1].parse(text)})
        except WorkbenchError as error:
            return self.session.told.emit(f"{named('Part', parts[place].name)}: {error}")
        self._edit("Edit part", parts)

    def _list_sources(self) -> None:
        self._sources.clear()
        self._sources.addAction("With typed parameters").triggered.connect(lambda: self._add(None))
        for dataset in self.session.project.datasets:
            if len(dataset.sheet):
                self._sources.addAction(f"From {no_mnemonic(dataset.name)}").triggered.connect(
                    lambda _=False, d=dataset: self._add(d)
                )

    def _add(self, source: DataSet | None) -> None:
        system = self.session.project.system
        part = Part(source.name, source=source.key) if source else Part(f"Part {len(system.parts) + 1}")
        self._edit("Add part", [*system.parts, part], unit=source.unit if source and not system.parts else system.unit)
        self.table.setCurrentIndex(self.table.results.index(len(system.parts), 0))
        self.table.setFocus()

    def _remove(self) -> None:
        self.table.commit()
        parts, place = list(self.session.project.system.parts), self.table.currentIndex().row()
        del parts[place if 0 <= place < len(parts) else -1]
        self._edit("Remove part", parts)
