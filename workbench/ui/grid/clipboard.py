"""Copying cells from the data grid, and pasting cells and tables into it."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtWidgets import QApplication, QWidget

from workbench.errors import WorkbenchError
from workbench.project.data import blocks
from workbench.project.data.sheet import ColumnKey, Sheet
from workbench.project.project import FOLLOWS_CHART
from workbench.project.validation import require
from workbench.reports.table import clipboard_cell
from workbench.stats.arrays import Ints
from workbench.tables import Source
from workbench.tables.cells.cell_kinds import unguarded
from workbench.ui.dialogs.importing import read_tables, reading_message, with_tables
from workbench.ui.session import Session
from workbench.ui.tasks import wait_for

_ROWS_AT_ONCE = 50_000


@dataclass(frozen=True)
class _Copied:
    """What the grid last copied. Text alone would lose the names of the columns, and which rows are excluded."""

    text_hash: int
    sheet: Sheet
    rows: Ints
    columns: Sequence[ColumnKey]

    def table(self) -> tuple[Sheet, list[str]]:
        roles = [column for column in self.columns if isinstance(column, str)]
        extras = tuple(self.sheet.extras[column] for column in self.columns if isinstance(column, int))
        block = replace(self.sheet, extras=extras).take(self.rows)
        table = Sheet.blank(len(block)).with_rows(np.arange(len(block)), block, roles)
        headers = {role: header for role, header in block.headers.items() if role in roles and not header.isdecimal()}
        return replace(table, extras=block.extras, excluded=block.excluded, headers=headers), roles


def _is_plain(text: str) -> bool:
    """A quick test that passes most text, which then needs no quotes or apostrophe."""
    return not text or (text[0].isalnum() and text.isprintable() and '"' not in text)


def _as_text(sheet: Sheet, rows: Ints, columns: Sequence[ColumnKey]) -> str:
    mistyped, pieces = set(sheet.unread.values()), []
    for first in range(0, rows.size, _ROWS_AT_ONCE):
        cells = [sheet.texts(rows[first : first + _ROWS_AT_ONCE], column) for column in columns]
        for column, texts in zip(columns, cells, strict=True):
            if isinstance(column, int) or column == "mode":
                texts[:] = [text if _is_plain(text) else clipboard_cell(text) for text in texts]
            elif mistyped:
                texts[:] = [clipboard_cell(text) if text in mistyped else text for text in texts]
        pieces.append("".join("\t".join(line) + "\n" for line in zip(*cells, strict=True)))
    return "".join(pieces)


def as_cells(text: str) -> list[list[str]]:
    try:
        lines = csv.reader(io.StringIO(text, newline=None), delimiter="\t")
        return [[unguarded(cell) for cell in line] or [""] for line in lines]
    except csv.Error as error:
        raise WorkbenchError(f"The clipboard holds no table ({error}). Copy cells from a spreadsheet.") from error


def _is_one_cell(text: str, column: ColumnKey) -> bool:
    """In the time column, spaces and commas may separate the items of a list."""
    if "\n" in text.strip() or "\t" in text.strip():
        return False
    return column != "time" or (len(text.split()) == 1 and "," not in text)


class GridClipboard:
    def __init__(self, grid: QWidget, session: Session) -> None:
        self._grid, self._session = grid, session
        self._copied: _Copied | None = None

    def copy(self, rows: Ints, columns: Sequence[ColumnKey]) -> None:
        sheet = self._session.dataset.sheet
        if rows.size and columns:
            text = wait_for(self._grid, "Copying", lambda _: _as_text(sheet, rows, columns), can_cancel=False)
            QApplication.clipboard().setText(text)
            self._copied = _Copied(hash(text), sheet, rows, columns) if columns[0] == "time" else None

    def paste(self, top: int, columns: Sequence[ColumnKey], selected: Ints, everything: bool) -> None:
        """`columns` start at the one pasted into. With `everything` selected, a table takes the sheet's place."""
        text, sheet = QApplication.clipboard().text(), self._session.dataset.sheet
        if not text.strip():
            self._session.told.emit("The clipboard holds no text. Copy a column of times first.")
        elif self._session.dataset.chart:
            self._paste_table(text, top, everything)
        elif selected.size > 1 and columns and _is_one_cell(text, columns[0]):
            one = sheet.take(selected[:1]).with_texts([(0, columns[0], as_cells(text.strip())[0][0])])
            self._session.edit_sheet("Paste", blocks.filled_with(sheet, selected, one, 0, columns[:1]))
        elif not columns or columns[0] != "time":
            self._paste_cells(text, top, columns)
        elif self._copied and self._copied.text_hash == hash(text):
            self._join(top, *self._copied.table(), "", everything)
        else:
            self._paste_table(text, top, everything)

    def _paste_cells(self, text: str, top: int, columns: Sequence[ColumnKey]) -> None:
        """Beside the time column, a block goes in cell for cell."""
        sheet = self._session.dataset.sheet

        def pasted() -> Sheet:
            lines = as_cells(text)
            if any("".join(line[len(columns) :]).strip() for line in lines):
                raise WorkbenchError(
                    "The block is wider than the columns from here on. Paste it into the time column, or add columns."
                )
            return sheet.with_texts(
                (row, column, cell)
                for row, line in enumerate(lines, top)
                for column, cell in zip(columns, line, strict=False)
            )

        self._session.edit_sheet("Paste", wait_for(self._grid, "Pasting", lambda _: pasted()))

    def _paste_table(self, text: str, top: int, everything: bool) -> None:
        session = self._session
        tables = read_tables(self._grid, Source.from_text(text))
        if len(tables) == 1 and not tables[0].chart:
            notes = reading_message(tables)
            return self._join(top, tables[0].sheet, tables[0].columns, tables[0].unit, everything, notes)
        if tables:
            session.edit("Paste", with_tables(session.project, tables))
        session.told.emit(reading_message(tables))

    def _join(self, top: int, table: Sheet, roles: Sequence[str], unit: str, everything: bool, notes: str = "") -> None:
        session, dataset = self._session, self._session.dataset
        require(dataset.chart is None, FOLLOWS_CHART)
        sheet = Sheet.blank() if everything else dataset.sheet
        if len(sheet) and unit and dataset.unit and unit.casefold() != dataset.unit.casefold():
            raise WorkbenchError(
                f"The pasted times are in {unit}, but this data set is in {dataset.unit}. "
                "Add a data set for them, or change the unit."
            )
        pasted = wait_for(self._grid, "Pasting", lambda _: blocks.with_table(sheet, top, table, roles).surveyed())
        dataset = replace(dataset, unit=unit or dataset.unit)
        if blocks.covers(sheet, top, len(table)):
            session.replace_data("Paste", dataset, pasted, notes)
        else:
            session.edit_dataset("Paste", replace(dataset, sheet=pasted))
            session.told.emit(notes)
