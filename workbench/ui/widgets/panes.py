"""Three panes side by side, whose widths only the user and the window's size change."""

import numpy as np
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

_WINDOW_WIDTHS = (900, 1366, 1920)
_LEFT_WIDTHS, _RIGHT_WIDTHS = (190, 256, 320), (272, 308, 350)
_LEAST_MIDDLE = 420


class Panes(QSplitter):
    """`dragged` holds the widths of the two sides, once the user has moved a divider."""

    def __init__(self, left: QWidget, middle: QWidget, right: QWidget) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=5)
        self.dragged: tuple[int, int] | None = None
        self._left, self._right = left, right
        # A stated minimum overrides that of the contents, which would push the dividers about as results change.
        for pane, least in ((left, _LEFT_WIDTHS[0]), (middle, _LEAST_MIDDLE), (right, _RIGHT_WIDTHS[0])):
            pane.setMinimumWidth(least)
            self.addWidget(pane)
        self.setStretchFactor(1, 1)
        self.splitterMoved.connect(self._remember)

    def show_sides(self, left: bool, right: bool) -> None:
        if (left, right) != (not self._left.isHidden(), not self._right.isHidden()):
            self._left.setVisible(left)
            self._right.setVisible(right)
            self._share_width()

    def _side_widths(self) -> tuple[int, int]:
        left, right = (int(np.interp(self.width(), _WINDOW_WIDTHS, each)) for each in (_LEFT_WIDTHS, _RIGHT_WIDTHS))
        return self.dragged or (left, right)

    def _remember(self) -> None:
        (left, _, right), before = self.sizes(), self._side_widths()
        self.dragged = left or before[0], right or before[1]

    def _share_width(self) -> None:
        left, right = self._side_widths()
        taken = sum(
            width + self.handleWidth()
            for pane, width in ((self._left, left), (self._right, right))
            if not pane.isHidden()
        )
        self.setSizes([left, max(self.width() - taken, _LEAST_MIDDLE), right])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()
