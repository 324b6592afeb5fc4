"""How grips look. No handle has a closed outline on the plot, so none can be taken for a data point."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from workbench.plotting.toolkit.theme import Theme

_ROUND = Qt.PenCapStyle.RoundCap


def paint_end(painter: QPainter, colour: QColor, at: QPointF, along: QPointF, size: float) -> None:
    """A crossbar on the end of a line that runs `along`. It is open in the middle, where a point often stands."""
    length = math.hypot(along.x(), along.y())
    across = QPointF(-along.y(), along.x()) / length if length else QPointF(0, 1)
    painter.setPen(QPen(colour, size / 5, c=_ROUND))
    for side in (across, -across):
        painter.drawLine(at + side * 6, at + side * size)


def paint_tab(painter: QPainter, theme: Theme, colour: QColor, at: QPointF, active: bool) -> None:
    """A ribbed tab where an upright meets the top of the frame."""
    painter.setPen(QPen(colour, 1))
    painter.setBrush(colour if active else QColor(theme.background))
    painter.drawRoundedRect(QRectF(at.x() - 8, at.y() - 4.5, 16, 9), 2, 2)
    painter.setPen(QPen(QColor(theme.background) if active else colour, 1))
    for offset in (-3, 0, 3):
        painter.drawLine(at + QPointF(offset, -2), at + QPointF(offset, 2))


def paint_glow(painter: QPainter, colour: QColor, ends: Sequence[QPointF]) -> None:
    """Marks the line that is chosen or under the mouse."""
    faint = QColor(colour)
    faint.setAlpha(60)
    painter.setPen(QPen(faint, 8, c=_ROUND))
    painter.drawLine(ends[0], ends[1])


def paint_hint(painter: QPainter, theme: Theme, text: str, frame: QRectF, refusal: bool) -> None:
    """A few words just above the plot's frame, where they cover no point."""
    flags = Qt.TextFlag.TextWordWrap.value | Qt.AlignmentFlag.AlignHCenter.value
    box = painter.boundingRect(QRectF(0, 0, frame.width(), 1), flags, text)
    box.moveTo(frame.center().x() - box.width() / 2, max(frame.top() - box.height() - 9, 4))
    painter.setClipping(False)
    painter.setPen(QColor(theme.warning if refusal else theme.muted))
    painter.setBrush(QColor(theme.background))
    painter.drawRoundedRect(box.adjusted(-6, -2, 6, 2), 3, 3)
    painter.setPen(QColor(theme.warning if refusal else theme.ink))
    painter.drawText(box, flags, text)
