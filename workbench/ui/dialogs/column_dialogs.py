"""The questions about a column of the sheet: its name, and what its state codes mean."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QInputDialog, QWidget

from workbench.tables.outcome import quoted
from workbench.ui.widgets.basic import column, described, text_label

MOST_CODES = 12
_STATES = {"Choose…": "", "Failed": "F", "Suspended": "S", "Interval": "I"}
_Button = QDialogButtonBox.StandardButton


def ask_name(parent: QWidget, title: str, name: str) -> str:
    """Blank if the user cancels."""
    typed, accepted = QInputDialog.getText(parent, title, "The column's name:", text=name)
    return typed.strip() if accepted else ""


class StatesDialog(QDialog):
    """Offers no default, since 0 and 1 are each used for a failure."""

    def __init__(self, parent: QWidget, name: str, codes: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("State codes")
        self.boxes: dict[str, QComboBox] = {}
        form = QFormLayout()
        for code in sorted(codes):
            words = quoted(code) if code else "A blank cell"
            box = self.boxes[code] = described(QComboBox(), words, "")
            box.addItems(list(_STATES))
            box.currentIndexChanged.connect(self._refresh)
            form.addRow(text_label(words, wrap=False), box)
        self._buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        question = text_label(f"What does each code in {quoted(name)} mean?", wrap=False)
        self.setLayout(column(question, form, self._buttons, margin=10))
        self._refresh()

    def meanings(self) -> dict[str, str]:
        return {code: _STATES[box.currentText()] for code, box in self.boxes.items()}

    def _refresh(self) -> None:
        self._buttons.button(_Button.Ok).setEnabled(all(self.meanings().values()))


def ask_states(parent: QWidget, name: str, codes: Sequence[str]) -> dict[str, str] | None:
    """The letter of each code's state; None if the user cancels."""
    dialog = StatesDialog(parent, name, codes)
    meanings = dialog.meanings() if dialog.exec() else None
    dialog.deleteLater()
    return meanings
