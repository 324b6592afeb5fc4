"""The project list: the data sets with their sizes, and under them the studies that span them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QFrame, QHeaderView, QMenu, QTableView, QWidget

from workbench.project.project import DataSet
from workbench.ui.preferences import load_preferences
from workbench.ui.session import Session
from workbench.ui.widgets.basic import column, described, heading, row, tooltip
from workbench.ui.widgets.fold import icon_button
from workbench.ui.widgets.icons import icon
from workbench.ui.widgets.table_base import RIGHT, EditableTable

_STUDY_ICONS = {"compare": "git-compare-arrows", "system": "network"}
_LINE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class Entry(NamedTuple):
    key: Any
    name: str
    icon: str
    tip: str
    size: str = ""


class EntryList(EditableTable):
    """Says what the user picks; `show_entries` alone decides what is shown as picked."""

    picked = Signal(object)
    renamed = Signal(str)
    passed_end = Signal(int)
    """The arrow keys went past the top, -1, or the bottom, 1."""
    removal_wanted = Signal()

    def __init__(self, name: str, editable: bool) -> None:
        super().__init__()
        self.cells = QStandardItemModel(0, 2, self)
        self.setModel(self.cells)
        self.entries: Sequence[Entry] = ()
        self._flags, self._showing = (_LINE | Qt.ItemFlag.ItemIsEditable if editable else _LINE), False
        described(self, name, "")
        self.setProperty("entries", True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.verticalScrollBar().setObjectName("slim")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableView.EditTrigger.DoubleClicked | QTableView.EditTrigger.EditKeyPressed)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.selectionModel().selectionChanged.connect(self._pick)
        self.cells.itemChanged.connect(self._rename)

    def show_entries(self, entries: Sequence[Entry], picked: object) -> None:
        self._showing, self.entries = True, entries
        self.cells.setRowCount(len(entries))
        for place, entry in enumerate(entries):
            name, size = self._cell(place, 0, self._flags), self._cell(place, 1, _LINE)
            name.setText(entry.name)
            name.setToolTip(tooltip(entry.tip))
            if name.icon().cacheKey() != icon(entry.icon, "muted").cacheKey():
                name.setIcon(icon(entry.icon, "muted"))
            size.setText(entry.size)
            size.setTextAlignment(RIGHT)
        keys = [entry.key for entry in entries]
        if picked not in keys:
            self.clearSelection()
        elif self._picked_row() != keys.index(picked):
            self._move_to(keys.index(picked))
        self._showing = False

    def show_rows(self, most: int) -> None:
        """It gives up all but two of them where the window is short of room."""
        height, rows = self.verticalHeader().defaultSectionSize(), min(len(self.entries), most)
        self.setMinimumHeight(min(rows, 2) * height)
        self.setMaximumHeight(rows * height)

    def _cell(self, place: int, side: int, flags: Qt.ItemFlag) -> QStandardItem:
        if not (cell := self.cells.item(place, side)):
            cell = QStandardItem()
            cell.setFlags(flags)
            self.cells.setItem(place, side, cell)
        return cell

    def _picked_row(self) -> int | None:
        return next((index.row() for index in self.selectedIndexes()), None)

    def _move_to(self, place: int) -> None:
        # setCurrentIndex would heed a shortcut's Ctrl, which is still down.
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(self.cells.index(place, 0), flags.ClearAndSelect | flags.Rows)

    def start_renaming(self) -> None:
        if (place := self._picked_row()) is not None:
            self.setFocus()
            self._move_to(place)
            self.edit(self.currentIndex())

    def _pick(self) -> None:
        if not self._showing and (place := self._picked_row()) is not None:
            self.picked.emit(self.entries[place].key)

    def _rename(self, cell: QStandardItem) -> None:
        if not self._showing:
            self.renamed.emit(cell.text())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}.get(Qt.Key(event.key()), 0)
        if step and not 0 <= self.currentIndex().row() + step < len(self.entries):
            self.passed_end.emit(step)
        elif event.key() == Qt.Key.Key_Delete and self.selectedIndexes():
            self.removal_wanted.emit()
        elif event.key() == Qt.Key.Key_F2 and self._flags != _LINE:
            self.start_renaming()
        else:
            super().keyPressEvent(event)


class ProjectList(QWidget):
    """`studies` holds each study's title and tip under its key."""

    study_wanted = Signal(object)
    dataset_wanted = Signal()
    """The current data set should come on show, in place of any study."""
    added = Signal()

    def __init__(self, session: Session, studies: Mapping[str, tuple[str, str]]) -> None:
        super().__init__()
        self._session, self._study = session, ""
        self._studies = [
            Entry(key, title, _STUDY_ICONS.get(key, "flask-conical"), tip) for key, (title, tip) in studies.items()
        ]
        self.datasets, self.studies = EntryList("Data sets", editable=True), EntryList("Studies", editable=False)
        self.datasets.edit_in(session)
        self.datasets.picked.connect(self._look_at)
        self.datasets.renamed.connect(self._rename)
        self.datasets.removal_wanted.connect(self.remove_dataset)
        self.studies.picked.connect(self.study_wanted)
        for each in (self.datasets, self.studies):
            each.passed_end.connect(self._cross)
        self.menu = QMenu(self)
        self.add = icon_button("Add data set", "Adds an empty data set (Ctrl+T).", "plus", self.add_dataset)
        self.more = icon_button("More", "Renames, duplicates or removes the data set.", "ellipsis", self._show_menu)
        layout = column(row(heading("Project"), None, self.add, self.more), self.datasets, self.studies)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.show_project("")

    def offer(self, actions: Sequence[QAction]) -> None:
        self.menu.addActions(actions)
        self.datasets.addActions(actions)
        self.datasets.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def _show_menu(self) -> None:
        self.menu.popup(self.more.mapToGlobal(self.more.rect().bottomLeft()))

    def show_project(self, study: str) -> None:
        """`study` is the key of the study on show, or blank."""
        project, self._study = self._session.project, study
        self.datasets.show_entries([_entry(each) for each in project.datasets], None if study else project.current)
        self.studies.show_entries(self._studies, study)
        self.studies.show_rows(len(self._studies))
        self.fit_height()
        self.setFocusProxy(self.studies if study else self.datasets)

    def fit_height(self) -> None:
        """The data sets scroll once they would take over a fifth of the window from the grid."""
        self.datasets.show_rows(max(self.window().height() // 5 // self.datasets.rowHeight(0), 2))

    def _cross(self, step: int) -> None:
        if step > 0 and not self._study:
            self.studies.setFocus()
            self.study_wanted.emit(self._studies[0].key)
        elif step < 0 and self._study:
            self.datasets.setFocus()
            self._look_at(self._session.project.datasets[-1].key)

    def _look_at(self, key: int) -> None:
        self._session.look_at(key)
        self.dataset_wanted.emit()

    def _rename(self, name: str) -> None:
        if name := " ".join(name.split()):
            self._session.edit_dataset("Rename data set", replace(self._session.dataset, name=name))
        self.show_project(self._study)

    def add_dataset(self) -> None:
        self._session.committing.emit()
        project = self._session.project
        dataset = load_preferences().new_dataset(name=f"Data set {len(project.datasets) + 1}")
        self._session.edit("Add data set", project.adding(dataset))
        self.dataset_wanted.emit()
        self.added.emit()

    def duplicate_dataset(self) -> None:
        project, dataset = self._session.project, self._session.dataset
        original = re.sub(r" \(\d+\)$", "", dataset.name)
        if any(each.name == original for each in project.datasets):  # a copy of A (2) is A (3)
            dataset = replace(dataset, name=original)
        self._session.edit("Duplicate data set", project.adding(dataset))

    def remove_dataset(self) -> None:
        project = self._session.project
        if len(project.datasets) == 1:
            project = replace(
                project.adding(load_preferences().new_dataset(name="New data set")), current=project.current
            )
        self._session.edit("Remove data set", project.without_current())

    def next_dataset(self) -> None:
        keys = [dataset.key for dataset in self._session.project.datasets]
        step = 0 if self._study else 1  # from a study, back to the data set that was on show
        self._look_at(keys[(keys.index(self._session.project.current) + step) % len(keys)])


def _entry(dataset: DataSet) -> Entry:
    sheet = dataset.sheet
    tip = f"{dataset.name}\nThe number is that of the units analysed. Double-click the name to change it."
    return Entry(dataset.key, dataset.name, "table-2", tip, f"{sheet.analysed_units:,.0f}" if len(sheet) else "empty")
