"""The dialog between a table that raises questions and the data sets it becomes."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QPushButton,
    QRadioButton,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.project.data.cell_text import parse_number
from workbench.tables import NO_COLUMN, Options, Reading, Source, Table, read
from workbench.tables.formats.decoding import CODE_PAGES
from workbench.tables.options import DECIMAL_MARKS, DELIMITERS, parse_states
from workbench.tables.outcome import listed, tally
from workbench.ui.dialogs.import_preview import PreviewTable
from workbench.ui.dialogs.import_question import QuestionPanel
from workbench.ui.tasks import Runner
from workbench.ui.widgets.basic import described, fit_to_screen, text_label

_BYTES_READ_IN_A_BLINK = 300_000
_MOST_LISTED = 1000


def import_tables(
    parent: QWidget, source: Source, reading: Reading | None = None, always_ask: bool = False
) -> tuple[Table, ...] | None:
    """None if the user cancels. Unusable input raises WorkbenchError, unless `always_ask` opens the dialog on it."""
    if reading is None and not always_ask:
        reading = read(source)
    if reading is not None and reading.clean and not always_ask:
        return reading.tables
    dialog = ImportDialog(parent, source, reading)
    try:
        return dialog.reading.tables if dialog.exec() else None
    finally:
        dialog.deleteLater()


def _read_or_refuse(source: Source, options: Options) -> Reading | str:
    try:
        return read(source, options)
    except WorkbenchError as error:
        return str(error)


def _run_out_time(text: str) -> float | None:
    time = parse_number(text)
    if time is None and text.strip():
        raise WorkbenchError("Type the time to suspend from in digits, such as 5000 or 1e7.")
    return time


class ImportDialog(QDialog):
    """`reading` always follows the controls; Import is enabled only while it has tables."""

    def __init__(self, parent: QWidget | None, source: Source, reading: Reading | None = None) -> None:
        super().__init__(parent)
        self.source = source
        self.reading = Reading()
        self.panels: list[QuestionPanel] = []
        self.settings: dict[str, QWidget] = {}
        self._options = Options()
        self._mistyped: dict[str, str] = {}
        self._runner = Runner(self)
        self.setWindowTitle(f"Import {source.name}")

        self.table = PreviewTable()
        self.table.role_chosen.connect(self._give_role)
        self.summary = text_label()
        self.summary.setStyleSheet("font-weight: bold")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.cancel_button = buttons.button(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = QPushButton("&Import", default=True)
        described(self.import_button, "Import", "Add the data as they are counted here")
        described(self.cancel_button, "Cancel", "Close without importing anything")
        buttons.addButton(self.import_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        middle, bottom, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        middle.addWidget(self.table, 5)
        middle.addWidget(self._side(), 3)
        bottom.addWidget(self.summary, 1)
        bottom.addWidget(buttons)
        layout.addLayout(self._format_row())
        layout.addLayout(self._meaning_row())
        layout.addLayout(middle, 1)
        layout.addLayout(bottom)
        fit_to_screen(self, 1240, 660)

        if reading is None:
            self._read()
        else:
            self._show(reading)
        # Not an answer's button: one stray key must not settle a question.
        (self.table if self.panels else self.import_button).setFocus()

    def _add_setting(self, row: QHBoxLayout, field: str, title: str, widget: QWidget, tip: str) -> None:
        label, cell = QLabel(title), QVBoxLayout()
        label.setBuddy(widget)
        described(widget, title.replace("&", ""), tip)
        cell.addWidget(label)
        cell.addWidget(widget)
        row.addLayout(cell)
        self.settings[field] = widget

    def _format_row(self) -> QHBoxLayout:
        row = QHBoxLayout()
        add = partial(self._add_setting, row)

        def add_list(field: str, title: str, values: dict[str, str], tip: str) -> None:
            box = QComboBox()
            box.addItem("Automatic")
            for name, value in values.items():
                box.addItem(name, value)
            box.activated.connect(lambda index: self._set(field, box.itemData(index)))
            add(field, title, box, tip)

        if self.source.is_workbook:
            with suppress(WorkbenchError):  # the reading says why
                add_list("sheet", "&Sheet", {name: name for name in self.source.worksheets}, "The sheet to read")
        else:
            add_list("delimiter", "Columns se&parated by", DELIMITERS, "Aligned means tabs or several spaces")
        add_list("decimal", "&Decimal mark", DECIMAL_MARKS, "Decides whether 1,234 is about one or about a thousand")
        if not (self.source.is_workbook or self.source.pasted):
            pages = {name: name for name in ("utf-8", "utf-16", *CODE_PAGES, "mac-roman")}
            add_list("encoding", "&Encoding", pages, "Change it if names look wrong")
        kinds = {"By calendar period": "calendar", "By age": "ages", "Not a chart": "none"}
        add_list("chart", "&Warranty chart", kinds, "Whether the table is a Nevada chart, and what its periods are")
        header = QSpinBox(minimum=-1, maximum=9999, value=-1)
        header.setSpecialValueText("Automatic")
        header.setKeyboardTracking(False)
        header.valueChanged.connect(lambda line: self._set("header", None if line < 0 else line))
        add("header", "&Header line", header, "The line that names the columns; 0 if none does")
        row.addStretch(1)
        return row

    def _meaning_row(self) -> QHBoxLayout:
        row = QHBoxLayout()
        add = partial(self._add_setting, row)
        codes = QLineEdit(placeholderText="Automatic")
        codes.textEdited.connect(lambda text: self._set("suspended", text.strip() or None))
        add("suspended", "S&uspended codes", codes, "Your own codes for a unit that has not failed, between commas")
        states = QLineEdit(placeholderText="Such as 0=S,2=L")
        states.textEdited.connect(partial(self._typed, "states", parse_states))
        add("states", "Code &meanings", states, "A state for each code: F, S, I, or L for failed by the time")
        limit = QLineEdit(placeholderText="No run-outs")
        limit.textEdited.connect(partial(self._typed, "suspend_from", _run_out_time))
        add("suspend_from", "Suspend &from", limit, "Times of this or more are suspensions")
        between = self.settings["between_events"] = QCheckBox("Lives &between events")
        described(between, "Lives between events", "The lives are the gaps between one item's events")
        between.toggled.connect(partial(self._set, "between_events"))
        row.addWidget(between, alignment=Qt.AlignmentFlag.AlignBottom)
        row.addStretch(1)
        return row

    def _typed(self, field: str, parse: Callable[[str], object], text: str) -> None:
        self._mistyped.pop(field, None)
        try:
            self._set(field, parse(text))
        except WorkbenchError as error:
            self._mistyped[field] = str(error)
            self._read()

    def _side(self) -> QScrollArea:
        self._questions = QVBoxLayout()
        self.bad_rows = QListWidget()
        self.bad_rows.setWordWrap(True)
        self.bad_rows.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.keep_bad, self.skip_bad = QRadioButton("&Keep them, marked"), QRadioButton("&Leave them out")
        described(self.bad_rows, "Rows that cannot be read", "Each row's line in the source, and what is wrong")
        described(self.keep_bad, "Keep them, marked", "Correct the rows in the grid; results wait until you have")
        described(self.skip_bad, "Leave them out", "Import only the rows that can be read")
        self.keep_bad.setChecked(True)
        self.skip_bad.toggled.connect(lambda skip: self._set("skip_bad_rows", skip))
        self._bad_heading, self._bad_part = text_label(), QWidget()
        self._bad_heading.setStyleSheet("font-weight: bold")
        bad = QVBoxLayout(self._bad_part)
        bad.setContentsMargins(0, 0, 0, 6)
        for widget in (self._bad_heading, self.bad_rows, self.keep_bad, self.skip_bad):
            bad.addWidget(widget)
        self.notes = text_label()

        content = QWidget()
        layout = QVBoxLayout(content)
        layout.addLayout(self._questions)
        layout.addWidget(self._bad_part)
        layout.addWidget(self.notes)
        layout.addStretch()
        side = QScrollArea(widgetResizable=True)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side.setWidget(content)
        return side

    def _set(self, field: str, value: Any) -> None:
        self._options = replace(self._options, **{field: value})
        if field in ("sheet", "delimiter", "header", "chart"):  # other columns, so nothing said of the old ones holds
            self._options = replace(self._options, columns={})
            self._drop(
                [
                    p
                    for p in self.panels
                    if p.question.option not in ("--sheet", "--delimiter") or field in ("sheet", "delimiter")
                ]
            )
        answered = (
            ("--suspended", "--states") if field in ("suspended", "states") else (f"--{field.replace('_', '-')}",)
        )
        self._drop([panel for panel in self.panels if panel.question.option in answered])
        self._read()

    def _give_role(self, place: int, role: str) -> None:
        shown = self.table.preview.roles
        if role == shown[place]:
            return
        columns = {name: NO_COLUMN for name, column in self._options.columns.items() if column == NO_COLUMN}
        columns |= {name: str(at + 1) for at, name in enumerate(shown) if name and shown.count(name) == 1}
        if shown[place] in columns:
            columns[shown[place]] = NO_COLUMN
        for rival in {"time": ("installed", "ended"), "installed": ("time",), "ended": ("time",)}.get(role, ()):
            columns.pop(rival, None)
        if role:
            columns[role] = str(place + 1)
        self._options = replace(self._options, columns=columns)
        roles = ["" if name == role else name for name in shown]
        roles[place] = role
        self.table.preview = replace(self.table.preview, roles=tuple(roles))
        outdated = ["--columns", "--between-events", "--suspend-from"]
        if {role, shown[place]} & {"state", "mode", "count"}:
            outdated += ["--suspended", "--states"]
        self._drop([panel for panel in self.panels if panel.question.option in outdated])
        self._read()

    def _answered(self, panel: QuestionPanel) -> None:
        self._drop(self.panels[self.panels.index(panel) + 1 :])
        if panel.question.option in ("--sheet", "--delimiter"):
            self._options = replace(self._options, columns={})
        self._read()

    def _drop(self, panels: list[QuestionPanel]) -> None:
        for panel in panels:
            self.panels.remove(panel)
            panel.hide()
            panel.deleteLater()

    def _read(self) -> None:
        if self._mistyped:
            self._runner.cancel()
            self._show(" ".join(self._mistyped.values()))
            return
        options = self._options
        for panel in self.panels:
            if panel.choice:
                options = panel.choice.applied_to(options)
        if len(self.source.content) <= _BYTES_READ_IN_A_BLINK:
            self._show(_read_or_refuse(self.source, options))
            return
        source = self.source
        self._runner.start(lambda _: _read_or_refuse(source, options), lambda task: self._show(task.result()))
        self.reading = Reading()
        self.import_button.setEnabled(False)
        self.summary.setText("Reading…")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """While a question is open, Enter leads to it."""
        unanswered = [panel for panel in self.panels if panel.choice is None and panel.controls]
        if unanswered and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            unanswered[0].controls[0].setFocus()
        else:
            super().keyPressEvent(event)

    def done(self, result: int) -> None:
        self._runner.cancel()
        super().done(result)

    def _show(self, result: Reading | str) -> None:
        """A refusal leaves the last rows in view, so that the choice behind it can be taken back."""
        reading = self.reading = Reading(preview=self.table.preview) if isinstance(result, str) else result
        self.table.show_rows(reading.preview, {row.line for row in reading.bad_rows})
        self._drop([panel for panel in self.panels if panel.choice is None and panel.question not in reading.questions])
        shown = [panel.question for panel in self.panels if panel.choice is None]
        for question in (question for question in reading.questions if question not in shown):
            panel = QuestionPanel(question)
            panel.answered.connect(self._answered)
            self.panels.append(panel)
            self._questions.addWidget(panel)

        self._bad_part.setVisible(bool(reading.bad_rows) or self.skip_bad.isChecked())
        self.skip_bad.setVisible(not reading.is_chart)  # a lot with a bad cell is always kept, and set aside
        more = f" The first {_MOST_LISTED:,}:" if len(reading.bad_rows) > _MOST_LISTED else ""
        self._bad_heading.setText(f"{counted(len(reading.bad_rows), 'row')} cannot be read.{more}")
        self.bad_rows.clear()
        self.bad_rows.addItems([f"Line {row.line}: {row.reason}" for row in reading.bad_rows[:_MOST_LISTED]])

        tables = reading.tables
        remarks = [f"{table.name}: {tally([table])}" for table in tables if len(tables) > 1]
        remarks += dict.fromkeys(
            note.labelled if note.level == "warning" else note.text for table in tables for note in table.notes
        )
        self.notes.setText(result if isinstance(result, str) else "\n".join(remarks))
        self.summary.setText(_summary(reading))
        self.import_button.setEnabled(bool(tables))

        order = [*self.settings.values(), self.table, *self.table.boxes]
        order += [control for panel in self.panels for control in panel.controls]
        order += [self.bad_rows, self.keep_bad, self.skip_bad, self.import_button, self.cancel_button]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)


def _summary(reading: Reading) -> str:
    tables = reading.tables
    if not tables:
        return "Answer the question to import." if reading.questions else "Nothing can be imported as it is set now."
    units = listed(dict.fromkeys(table.unit[:40] for table in tables if table.unit))
    summary = tally(tables)
    if len(tables) > 1:
        summary += f" in {len(tables)} data sets"
    if units:
        summary += f". Times in {units}"
    return summary + "."
