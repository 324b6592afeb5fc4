"""Reads life data from text files and workbooks, and writes tables that can be read back unchanged."""

from workbench.tables.cells.cell_kinds import spreadsheet_text
from workbench.tables.options import NO_COLUMN, ROLES, Options
from workbench.tables.outcome import BadRow, Choice, Preview, Question, Reading, Table
from workbench.tables.reader import read, read_strictly
from workbench.tables.source import SUFFIXES, Source
from workbench.tables.writing import write_sheet, write_table

__all__ = [
    "NO_COLUMN",
    "ROLES",
    "SUFFIXES",
    "BadRow",
    "Choice",
    "Options",
    "Preview",
    "Question",
    "Reading",
    "Source",
    "Table",
    "read",
    "read_strictly",
    "spreadsheet_text",
    "write_sheet",
    "write_table",
]
