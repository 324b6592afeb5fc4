"""What the small editors of a plot share. The plot follows the typing; OK makes one undo step, and Cancel none."""

from collections.abc import Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from workbench.errors import WorkbenchError
from workbench.project.project import Project
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.widgets.basic import column, described, problem_label, show_text, text_label
from workbench.ui.widgets.fields import Choice, read_number

W = TypeVar("W", bound=QWidget)
Buttons = QDialogButtonBox.StandardButton


def number_in(field: QLineEdit) -> float | None:
    try:
        return read_number(field.text()) if field.text().strip() else None
    except WorkbenchError as error:
        raise WorkbenchError(f"{field.accessibleName()}: {error}") from error


class Editor(QDialog):
    """`edited` gives the project as the inputs now have it."""

    def __init__(self, plot: EditedPlot, title: str, step: str) -> None:
        super().__init__(plot.widget.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        plot.session.committing.emit()
        self.plot, self._step = plot, step
        self.base, self._opened = plot.session.project, plot.session.history.mark()
        self.form, self.problem = QFormLayout(), problem_label()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.buttons = QDialogButtonBox(Buttons.Ok | Buttons.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.setLayout(column(self.form, self.problem, self.buttons, margin=12))
        self.setMinimumWidth(340)
        self._typing = QTimer(self, singleShot=True, interval=350)
        self._typing.timeout.connect(lambda: self.apply(quietly=True))

    def edited(self, project: Project) -> Project:
        raise NotImplementedError

    def apply(self, quietly: bool = False) -> bool:
        """Half-typed text is no mistake yet, so while the user types a refusal is not shown."""
        self._typing.stop()
        try:
            project = self.edited(self.base)
        except WorkbenchError as error:
            show_text(self.problem, "" if quietly else str(error))
            return False
        show_text(self.problem, "")
        self.plot.session.edit(self._step, project, target="plot editor")
        return True

    def rebase(self) -> bool:
        """Keeps what has been entered, before the inputs turn to something else."""
        if applied := self.apply():
            self.base = self.plot.session.project
        return applied

    def accept(self) -> None:
        if self.apply():
            self.plot.session.history.end_run()
            super().accept()

    def reject(self) -> None:
        self._typing.stop()
        self.plot.session.return_to(self._opened)
        super().reject()

    def show_near(self, at: QPoint | None) -> None:
        """Beside the place that was clicked, so that what is being changed stays in sight."""
        self.adjustSize()
        if at:
            room, high = self.plot.widget.screen().availableGeometry(), self.height() + 56
            x = min(at.x() + 24, room.right() - self.width())
            y = at.y() + 24 if at.y() + high < room.bottom() else at.y() - high
            self.move(max(x, room.left()), max(y, room.top()))
        self.setModal(True)
        self.show()

    def add(self, name: str, widget: W) -> W:
        self.form.addRow(text_label(name, wrap=False), widget)  # the name may hold the user's unit
        return widget

    def line(self, name: str, tip: str, text: str = "", hint: str = "") -> QLineEdit:
        field = described(QLineEdit(text, placeholderText=hint), name, tip)
        field.textEdited.connect(lambda: self._typing.start())
        return field

    def choice(self, name: str, tip: str, choices: Mapping[Any, str], current: object) -> Choice:
        box = described(Choice(), name, tip)
        box.offer(choices, current)
        box.activated.connect(lambda: self.apply())
        return box

    def check(self, name: str, tip: str, checked: bool) -> QCheckBox:
        box = described(QCheckBox(name), name, tip)
        box.setChecked(checked)
        box.clicked.connect(lambda: self.apply())
        return box
