"""How large a table may be. The limit on rows is `MAX_ROWS` in `workbench.project.data.sheet`."""

MAX_BYTES = 500_000_000  # of a file, and of a workbook once unpacked
MAX_CELLS = 60_000_000
MAX_COLUMNS = 1_000
MAX_BAD_ROWS = 100_000
MAX_TABLES = 200
LINES_AROUND_DATA = 1_000  # room for titles, headers and notes in a file that has the most rows allowed
WORKBOOK_CELLS = 20_000_000  # in the rectangle that holds a sheet's values
WORKBOOK_SPARE_TEXT = 50_000_000  # bytes of text that even a tiny workbook may expand to, by repeating cells
WORKBOOK_MEMORY = 1_500_000_000
WORKBOOK_SECONDS = 120
