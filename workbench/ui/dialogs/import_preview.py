"""The first rows of a table being imported, under a choice of role for each column."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QTableWidget,
    QTableWidgetItem,
)

from workbench.tables import ROLES, Preview
from workbench.ui.widgets.basic import described

_BAD_ROW_TINT = QColor(220, 50, 50, 60)


class PreviewTable(QTableWidget):
    """The source's first rows, under a row of boxes that give each column its role."""

    role_chosen = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.preview = Preview()
        self.boxes: list[QComboBox] = []
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        described(self, "Preview", "The first rows, by line number. Rows that cannot be read are marked with !")

    def show_rows(self, preview: Preview, bad_lines: set[int]) -> None:
        self.preview = preview
        self.setRowCount(len(preview.rows) + 1)
        self.setColumnCount(len(preview.headers))
        for place in range(len(preview.roles), min(len(self.boxes), len(preview.headers))):
            self.removeCellWidget(0, place)
        del self.boxes[len(preview.roles) :]
        self.setRowHidden(0, not preview.roles)
        titles = [header[:40] or f"Column {place + 1}" for place, header in enumerate(preview.headers)]
        self.setHorizontalHeaderLabels(titles)
        self.setVerticalHeaderLabels(
            ["Role", *(f"{line} !" if line in bad_lines else str(line) for line in preview.lines)]
        )
        for place, role in enumerate(preview.roles):
            if place == len(self.boxes):
                self._add_box(place)
            box = self.boxes[place]
            box.setCurrentIndex(box.findData(role))
            described(box, f"Role of {titles[place]}", "What this column holds")
            self.setColumnWidth(place, max(box.sizeHint().width(), self.horizontalHeader().sectionSizeHint(place)))
        for row, (line, cells) in enumerate(zip(preview.lines, preview.rows, strict=True), 1):
            for place, text in enumerate(cells):
                item = QTableWidgetItem(text)
                if line in bad_lines:
                    item.setBackground(_BAD_ROW_TINT)
                self.setItem(row, place, item)
        if not self.currentIndex().isValid():
            self.setCurrentCell(1, 0)  # else the focus falls into the first box, where a stray key changes a role

    def _add_box(self, place: int) -> None:
        box = QComboBox(maxVisibleItems=len(ROLES) + 1)
        for role, name in {"": "Plain text", **ROLES}.items():
            box.addItem(name, role)
        box.activated.connect(partial(self._chosen, place))
        self.setCellWidget(0, place, box)
        self.boxes.append(box)

    def _chosen(self, place: int, index: int) -> None:
        self.role_chosen.emit(place, self.boxes[place].itemData(index))
