"""The entry point for reading a table, shared by the window, the command and the API."""

from contextlib import suppress
from dataclasses import replace

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.notes import Note, warning
from workbench.project.data.cell_text import keyword
from workbench.shells import is_portable, option_text
from workbench.tables.body.printed_lists import unwrapped
from workbench.tables.body.table_body import TableBody, find_body
from workbench.tables.charts.reading import chart_preview, find_chart, read_chart
from workbench.tables.formats.cell_grid import CellGrid
from workbench.tables.formats.decoding import to_utf8
from workbench.tables.formats.delimiters import text_grid
from workbench.tables.formats.workbook import likely_sheets, sheet_grid
from workbench.tables.layouts.data_sets import data_sets
from workbench.tables.layouts.named_roles import Roles
from workbench.tables.layouts.roles import RoleFinder
from workbench.tables.layouts.states import means_suspended
from workbench.tables.options import NO_COLUMN, Options
from workbench.tables.outcome import Ambiguous, Choice, Preview, Question, Reading, Table, listed, quoted, tally
from workbench.tables.readings.choosing import choose_reading
from workbench.tables.source import Source

_PREVIEW_ROWS = 100
_BYTES_FOR_OUTCOMES = 100_000_000  # each choice's counts cost one more reading
_BYTES_FOR_ADVICE = 300_000  # a warning must not make a large table slow to read
_DEFAULTS = Options()


def read(source: Source, options: Options = _DEFAULTS) -> Reading:
    try:
        reading = _attempt(source, options, advise=True)
        return replace(reading, questions=tuple(_with_outcomes(q, source, options) for q in reading.questions))
    except MemoryError as error:
        raise WorkbenchError("There is not enough memory for this table. Merge equal times into counts.") from error


def read_strictly(source: Source, options: Options = _DEFAULTS) -> tuple[Table, ...]:
    """Warns of a doubt, and raises an error for a question. Splits by group only if the options name the column."""
    reading = read(source, replace(options, split_named_groups=False, ask_if_in_doubt=False))
    if reading.questions:
        raise WorkbenchError(reading.questions[0].with_advice)
    if reading.bad_rows and not options.skip_bad_rows:
        first, *others = reading.bad_rows
        more = f" Also unreadable, by line: {listed(row.line for row in others)}." if others else ""
        code = " If it is a code, add --suspended CODE or --states CODE=STATE." if first.column == "state" else ""
        # The rows may be sound, and the reading wrong.
        doubts = "".join(f" {note.text}" for note in reading.tables[0].notes if note.code == "check-columns")
        leave = f"To leave out {counted(len(reading.bad_rows), 'row')}, add --skip-bad-rows."
        rows = sum(len(table.sheet) for table in reading.tables)
        if reading.tables[0].chart:
            leave = f"To leave out {counted(len(reading.bad_rows), 'lot')}, add --skip-bad-rows."
        elif first.column == "time" and any(_is_heading(table) for table in reading.tables):
            leave = "A word among the times cannot give the state of other rows. Add a column with F or S in each row."
        elif len(reading.bad_rows) > max(1, rows / 10):
            leave += f" The table has only {rows:,}, so a fit without them may mislead."
        raise WorkbenchError(f"Line {first.line}: {first.reason}{code}{more}{doubts} {leave}")
    return reading.tables


def _is_heading(table: Table) -> bool:
    """Whether a word such as Suspensions stands among the times, and nothing else gives the states."""
    words = [keyword(text).rstrip(":s") for (_, column), text in table.sheet.unread.items() if column == "time"]
    return "state" not in table.columns and any(means_suspended(word) for word in words)


def _with_outcomes(question: Question, source: Source, options: Options) -> Question:
    if question.option in ("--encoding", "--decimal", "--date-order"):  # these change no count
        return question
    if len(source.content) * len(question.choices) > _BYTES_FOR_OUTCOMES and len(question.choices) > 2:
        return question
    choices = []
    for choice in question.choices:
        reading = Reading()
        with suppress(WorkbenchError):
            reading = _attempt(source, replace(choice.applied_to(options), ask_if_in_doubt=False))
        if choice is not question.choices[-1] and _breaks_rows(choice, reading):
            continue
        lost = f", {counted(len(reading.bad_rows), 'row')} unreadable" if reading.bad_rows else ""
        choices.append(replace(choice, outcome=tally(reading.tables) + lost if reading.tables else ""))
    return replace(question, choices=tuple(choices))


def _breaks_rows(choice: Choice, reading: Reading) -> bool:
    """Whether the start or the entry that a choice names contradicts so many rows that it cannot be right."""
    named = {role for role, name in choice.settings.get("columns", {}).items() if name != NO_COLUMN}
    broken = sum(row.column in named & {"start", "entry"} for row in reading.bad_rows)
    return broken > max(1, sum(len(table.sheet) for table in reading.tables) // 4)


def _attempt(source: Source, options: Options, advise: bool = False) -> Reading:
    """With `advise`, the answers that a warning names are tried first."""
    notes: list[Note] = []
    try:
        name, grid = _grid(source, options, notes)
    except Ambiguous as ambiguity:
        return Reading(questions=(ambiguity.question,))
    if block := find_chart(grid, options):
        preview = chart_preview(grid, _PREVIEW_ROWS)
        try:
            table, bad_lots = read_chart(name, block, options, notes)
        except Ambiguous as ambiguity:
            return Reading(questions=(ambiguity.question,), preview=preview)
        return Reading((table,), (), bad_lots, preview, typed=True)
    body = find_body(grid, options.header, source.pasted, notes)
    typed = source.pasted and not body.has_header
    finder = RoleFinder(body, options)
    try:
        drafts, doubts = choose_reading(name, finder, options.ask_if_in_doubt and not typed, notes)
    except Ambiguous as ambiguity:
        return Reading(questions=(ambiguity.question,), preview=_preview(body, finder.sets))
    for doubt in doubts:
        tried = advise and len(source.content) <= _BYTES_FOR_ADVICE
        question = _with_outcomes(doubt.question, source, options) if tried else doubt.question
        notes.append(warning(doubt.code, question.with_advice))
    tables, bad_rows = data_sets(drafts, options, notes)
    return Reading(tables, (), bad_rows, _preview(body, finder.sets), typed)


def _grid(source: Source, options: Options, notes: list[Note]) -> tuple[str, CellGrid]:
    if not source.is_workbook:
        text = to_utf8(source.content, "utf-8" if source.pasted else options.encoding, notes)
        return source.name, text_grid(unwrapped(text, notes), options, source.pasted)
    likely = likely_sheets(source.worksheets)
    sheet = _sheet_with_data(source, likely, options) if options.sheet is None else _named_sheet(source, options.sheet)
    others = [name for name, other in source.worksheets.items() if other.text and name != sheet]
    if others:
        notes.append(Note("other-sheets", f"Read the sheet {quoted(sheet)}, and not {listed(map(quoted, others))}."))
    name = f"{source.name} {sheet}" if others else source.name
    return name, sheet_grid(source.worksheets, sheet, notes)


def _named_sheet(source: Source, wanted: str) -> str:
    names = list(source.worksheets)
    for keys in (names, [name.lower() for name in names], [str(number + 1) for number in range(len(names))]):
        for sought in (wanted, wanted.lower()):
            if sought in keys:
                return names[keys.index(sought)]
    raise WorkbenchError(f"There is no sheet {quoted(wanted)}. Choose from: {listed(map(quoted, names), 20)}.")


def _sheet_with_data(source: Source, filled: list[str], options: Options) -> str:
    if not filled:
        raise WorkbenchError("The workbook is empty. Choose one with a column of times.")
    usable = [name for name in filled if _has_data(source, replace(options, sheet=name))] if len(filled) > 1 else []
    if len(usable) > 1:
        typed = {name: name if is_portable(name) else str(at) for at, name in enumerate(source.worksheets, 1)}
        choices = [Choice(quoted(name), option_text("--sheet", typed[name]), {"sheet": name}) for name in usable]
        raise Ambiguous("Several sheets hold data. Which one should be read?", "--sheet", choices)
    return (usable or filled)[0]


def _has_data(source: Source, options: Options) -> bool:
    try:
        reading = _attempt(source, options)
    except WorkbenchError:
        return False
    return bool(reading.questions) or any(sum(table.counts) for table in reading.tables)


def _preview(body: TableBody, sets: list[Roles]) -> Preview:
    roles = {place: role for found in sets for role, place in found.items()}
    rows = range(min(len(body.grid), _PREVIEW_ROWS))
    return Preview(
        body.headers,
        tuple(roles.get(place, "") for place in range(len(body.columns))),
        tuple(body.grid.lines[:_PREVIEW_ROWS].tolist()),
        tuple(tuple(column.text(row)[:200] for column in body.columns) for row in rows),
    )
