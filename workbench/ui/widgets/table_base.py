"""What the window's grids, lists and result tables share."""

from functools import cache

from PySide6.QtCore import QItemSelectionModel, QItemSelectionRange, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from workbench.project.plot_edits import Look
from workbench.ui.session import Session
from workbench.ui.widgets.basic import current_theme

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
ROOT = QModelIndex()


def marker_icon(style: int, look: Look) -> QPixmap:
    theme = current_theme().with_look(look)
    return _marker(theme.glyph(style), theme.colour(style))


@cache
def _marker(glyph: str, colour: str) -> QPixmap:
    picture = QPixmap(36, 36)
    picture.fill(Qt.GlobalColor.transparent)
    picture.setDevicePixelRatio(3)
    with QPainter(picture) as painter:
        font = painter.font()
        font.setPixelSize(12)
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(0, -1, 12, 12, Qt.AlignmentFlag.AlignCenter, glyph)
    return picture


def selected_ranges(view: QTableView) -> list[QItemSelectionRange]:
    selection = view.selectionModel().selection()
    return [selection.at(place) for place in range(selection.count())]


def lighten_headers(view: QTableView) -> None:
    """A stock header asks the model about every selected cell, which freezes a select-all of a million rows."""
    for header in (view.horizontalHeader(), view.verticalHeader()):
        header.setSelectionModel(QItemSelectionModel(view.model(), header))
        header.setHighlightSections(False)
    view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    view.verticalHeader().setMinimumSectionSize(10)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 6)
    view.setWordWrap(False)


class EditableTable(QTableView):
    """An editor writes to whichever data set is on show, so it must not outlast the one it was opened on."""

    def edit_in(self, session: Session) -> None:
        session.committing.connect(self.commit)
        session.switched.connect(self.close_editor)

    def commit(self) -> None:
        if editor := self._open_editor():
            self.commitData(editor)
            self.close_editor()

    def close_editor(self) -> None:
        if editor := self._open_editor():
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _open_editor(self) -> QWidget | None:
        return self.indexWidget(self.currentIndex()) if self.state() == QTableView.State.EditingState else None
