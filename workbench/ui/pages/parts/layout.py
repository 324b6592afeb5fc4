"""The widgets and layouts with which a page fits a small window."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QSplitter, QWidget

from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.session import Session
from workbench.ui.widgets.basic import text_label
from workbench.ui.widgets.fields import Field
from workbench.ui.widgets.result_table import ResultTable

_LEAST_ROWS, _MOST_ROWS = 2, 8
_FIELDS_ACROSS = 4


def divided(above: QWidget, below: QWidget, share: int) -> QSplitter:
    """`below` starts with `share` percent of the height."""
    splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
    for place, widget in enumerate((above, below)):
        splitter.addWidget(widget)
        splitter.setStretchFactor(place, 1)
    splitter.setSizes([100 * (100 - share), 100 * share])
    return splitter


class FieldGrid(QGridLayout):
    """Fields in rows, each under its name. `names` holds those labels, by the fields' keys."""

    def __init__(self, fields: Mapping[str, Field]) -> None:
        super().__init__()
        self.setVerticalSpacing(1)
        self.names = {key: text_label(field.accessibleName(), muted=True) for key, field in fields.items()}
        for place, (key, field) in enumerate(fields.items()):
            self.names[key].setAlignment(Qt.AlignmentFlag.AlignBottom)
            line, across = divmod(place, _FIELDS_ACROSS)
            self.addWidget(self.names[key], 2 * line, across)
            self.addWidget(field, 2 * line + 1, across)
            self.setColumnStretch(across, 1)


class YieldingCanvas(Canvas):
    """Shrinks to `least_height` before the scroll area around it starts to scroll."""

    def __init__(self, session: Session, name: str, tip: str = "", least_height: int = 230) -> None:
        super().__init__(session, name, tip)
        self._least_height = least_height

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), self._least_height)


class FittedTable(ResultTable):
    """As tall as its rows, up to a few. Where it is too narrow it scrolls sideways, so no cell is cut short."""

    may_cut_words = False

    def __init__(self, name: str, tip: str) -> None:
        super().__init__(name, tip)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        self.setHorizontalScrollMode(ResultTable.ScrollMode.ScrollPerPixel)
        self.horizontalScrollBar().rangeChanged.connect(self.updateGeometry)

    def _size_for(self, most_rows: int) -> QSize:
        rows = min(len(self.table.rows), most_rows) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar().sizeHint().height() if self.horizontalScrollBar().maximum() else 0
        return QSize(200, rows + bar + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth())

    def sizeHint(self) -> QSize:
        return self._size_for(_MOST_ROWS)

    def minimumSizeHint(self) -> QSize:
        return self._size_for(_LEAST_ROWS)
