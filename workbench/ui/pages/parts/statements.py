"""The ways in which a page states its answer, and chooses among its plots."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QLabel, QSizePolicy, QTabBar

from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.widgets.basic import described, text_label
from workbench.ui.widgets.result_table import ResultTable

PLOT_CHOOSER = "plot_chooser"
_LEAST_ROWS, _MOST_ROWS = 2, 8


def headline_label(scale: float = 1.2) -> QLabel:
    label = text_label(bold=True)
    font = label.font()
    font.setPointSizeF(scale * font.pointSizeF())
    label.setFont(font)
    return label


def tinted_label(is_failure: bool = False) -> QLabel:
    """Looks like the result panel's warnings, but red for a failure."""
    label = text_label()
    label.setObjectName("warning")
    red = "background: rgba(220, 50, 50, 45); border-color: rgba(220, 50, 50, 170);" if is_failure else ""
    label.setStyleSheet(f"#warning {{ padding: 2px; {red} }}")
    label.hide()
    return label


def plot_chooser(titles: Iterable[str], chosen: Callable[[], None]) -> QTabBar:
    bar = described(QTabBar(expanding=False, documentMode=True, drawBase=False), "Plots", "Chooses the plot.")
    bar.setObjectName(PLOT_CHOOSER)  # the workspace saves and restores the choice
    for title in titles:
        bar.addTab(title)
    bar.currentChanged.connect(lambda _: chosen())
    return bar


class YieldingCanvas(Canvas):
    def sizeHint(self) -> QSize:
        """A scroll area grants this much before it scrolls, so it is the least that a plot is of use at."""
        return QSize(320, 230)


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
