"""Brings a file or pasted text through the one reader, asking only where it must."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from workbench.project.project import Project
from workbench.tables import Source, Table, read
from workbench.ui.preferences import load_preferences
from workbench.ui.tasks import wait_for


def read_tables(parent: QWidget, source: Source, always_ask: bool = False) -> tuple[Table, ...]:
    """Empty if the user cancels."""
    from workbench.ui.dialogs.import_dialog import import_tables

    reading = None if always_ask else wait_for(parent, "Reading", lambda _: read(source))
    tables = import_tables(parent, source, reading, always_ask) or ()
    return wait_for(parent, "Reading", lambda _: tuple(map(_ready_to_show, tables)))


def _ready_to_show(table: Table) -> Table:
    """The project and the window would do this as they take it in, but on the GUI thread."""
    return replace(table, sheet=table.sheet.compacted().surveyed())


def with_tables(project: Project, tables: Sequence[Table]) -> Project:
    """A part number that was typed before the data came goes to them."""
    new, part_number = load_preferences().new_dataset, "" if len(project.dataset.sheet) else project.dataset.part_number
    return project.taking_in(
        *(
            new(each.unit, name=each.name, sheet=each.sheet, chart=each.chart, part_number=part_number)
            for each in tables
        )
    )


def reading_message(tables: Sequence[Table]) -> str:
    """Pooled levels are left to the result panel, where their warning stays."""
    return " ".join(dict.fromkeys(note.text for table in tables for note in table.notes if note.code != "pooled"))
