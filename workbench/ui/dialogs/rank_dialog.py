"""The rank table for any sample size and confidence."""

from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QSpinBox, QWidget

from workbench.reports.data_tables import rank_table
from workbench.ui.widgets.basic import button, column, described, fit_to_screen, row, text_label
from workbench.ui.widgets.result_table import ResultTable


class RankDialog(QDialog):
    def __init__(self, parent: QWidget, units: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Rank table")
        self.units = described(QSpinBox(minimum=1, maximum=100_000), "Sample size", "N, the number of units.")
        self.units.setValue(min(units, 1000) or 10)
        self.confidence = described(
            QDoubleSpinBox(minimum=0.01, maximum=99.99, suffix=" %"),
            "Confidence",
            "50% gives median ranks.",
        )
        self.confidence.setValue(50)
        self.table = ResultTable("Ranks", "The row where Johnson's formula errs most is marked.")
        caution = text_label(
            "Johnson's formula is for comparison with old reports. It is never used in place of the exact rank.",
            muted=True,
        )
        save = button("Save table…", "Saves the table as CSV or xlsx.", self.table.save)
        self.setLayout(
            column(row("N", self.units, "Confidence", self.confidence, None, save), self.table, caution, margin=10)
        )
        for box in (self.units, self.confidence):
            box.setKeyboardTracking(False)
            box.valueChanged.connect(self._refresh)
        fit_to_screen(self, 520, 520)
        self._refresh()

    def _refresh(self) -> None:
        self.table.show_table(rank_table(self.units.value(), self.confidence.value() / 100))
