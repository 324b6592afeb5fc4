"""Reads life data from the tables people have, and writes tables that read back the same."""

from workbench.storage.tables.arguments import add_arguments, options_from
from workbench.storage.tables.options import NO_COLUMN, ROLES, Options
from workbench.storage.tables.reader import read, read_strictly
from workbench.storage.tables.reading import BadRow, Choice, Preview, Question, Reading, Table
from workbench.storage.tables.source import SUFFIXES, Source
from workbench.storage.tables.values import spreadsheet_text
from workbench.storage.tables.writing import write_sheet, write_table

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
    "add_arguments",
    "options_from",
    "read",
    "read_strictly",
    "spreadsheet_text",
    "write_sheet",
    "write_table",
]
