"""Puts a project's report together from its sections."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from workbench.analysis.analysis import FITTING, Analysis
from workbench.analysis.comparison import chosen_sets
from workbench.analysis.pipeline import finish, paper_stages
from workbench.analysis.uncertainty import BAND
from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.progress import Progress, no_progress
from workbench.project.project import Project
from workbench.reports import summary
from workbench.reports.document import Appendix, Beside, Block, Chapter, Document, Text, appendix_name
from workbench.reports.long_tables import LONGEST_IN_SECTION, LONGEST_TABLE, shortened
from workbench.reports.sections import SECTIONS, Section
from workbench.reports.subject import Subject
from workbench.reports.table import Table

_LONGEST_NOTE = 400  # letters; longer notes would push the results off page 1


def default_title(project: Project) -> str:
    return f"{project.dataset.name}: reliability analysis" if len(project.dataset.sheet) else "Reliability analysis"


def _ticked(project: Project) -> list[Section]:
    return [each for each in SECTIONS if each.is_ticked(project)]


def finished(project: Project, known: Mapping[int, Analysis], progress: Progress = no_progress) -> dict[int, Analysis]:
    """The `known` analyses with whatever they lack for this report."""
    sources = {part.source for part in project.system.parts}
    analyses = {d.key: known[d.key].revised(d) if d.key in known else Analysis(d) for d in project.datasets}
    for key in analyses.keys() & {*sources, project.current}:
        analyses[key] = analyses[key].run(FITTING, progress)
    current = analyses[project.current]
    if not current.result and (len(current.dataset.sheet) or all(each.why_not(project) for each in SECTIONS)):
        raise WorkbenchError(f"There is no model to report. {current.problem}")
    requested = list(paper_stages(current))
    for section in _ticked(project):
        requested += (*section.stages, *section.chosen_stages(current))
    analyses[project.current] = finish(current, requested, progress=progress)
    # The studies would do this themselves, but for every draft anew and with no way to cancel it.
    ticked = {section.key for section in _ticked(project)}
    for dataset in chosen_sets(project) if "comparison" in ticked else ():
        analyses[dataset.key] = finish(analyses[dataset.key], [BAND], progress=progress)
    return {
        key: finish(each, progress=progress) if "system" in ticked and key in sources else each
        for key, each in analyses.items()
    }


def compose(
    project: Project,
    known: Mapping[int, Analysis],
    progress: Progress = no_progress,
    reading_notes: Sequence[Note] = (),
) -> Document:
    """A project with no data reports the sections that need none."""
    options, subject = project.report, Subject(project, finished(project, known, progress), reading_notes)
    has_long_notes = len(options.notes) + 100 * options.notes.count("\n") > _LONGEST_NOTE
    sections: list[Chapter] = [("Notes", (Text(options.notes),))] if has_long_notes else []
    appendices: list[Chapter] = []
    for section in _ticked(project):
        progress(1.0)
        blocks = list(section.blocks(subject))
        if section.is_appendix:
            appendices.append((section.title, _printable(blocks)))
        elif blocks or not section.summary:
            kept = tuple(_sending_long_tables(blocks, appendices))
            sections.append((section.heading or section.title, kept or (Text("There is nothing to show."),)))
    return Document(
        options.title or default_title(project),
        summary.title_fields(subject),
        _first_page(subject, "" if has_long_notes else options.notes, sections),
        tuple(sections),
        tuple(appendices),
        options.page,
        options.analyst,
        options.logo,
        frozenset(_typed(project)),
    )


def leaves(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks in reading order, out of their columns."""
    for block in blocks:
        yield from leaves((*block.left, *block.right)) if isinstance(block, Beside) else [block]


def _first_page(subject: Subject, notes: str, sections: Sequence[Chapter]) -> tuple[Block, ...]:
    has_model = bool(subject.analysis.result)
    blocks: list[Block] = [summary.scope(subject)] if has_model else []
    if notes.strip():
        blocks.append(Text(notes.strip()))
    for section in _ticked(subject.project):
        blocks += section.summary(subject) if section.summary else ()
    names = [each.name for each in subject.project.datasets] + [part.name for part in subject.project.system.parts]
    if warnings := [*(summary.warnings(subject) if has_model else ()), *_section_warnings(sections, names)]:
        blocks += [Text(f"Warnings ({len(warnings)})" if len(warnings) > 1 else "Warning", "heading"), *warnings]
    return tuple(blocks)


def _section_warnings(sections: Sequence[Chapter], names: Iterable[str]) -> Iterator[Text]:
    """Page 1 gives the first sentence of each warning that a section has."""
    dotted = [name for name in names if "." in name]
    for place, (title, blocks) in enumerate(sections, 1):
        for block in leaves(blocks):
            if isinstance(block, Text) and block.kind == "warning":
                # The stop in a name such as "Acme Inc. Pumps" ends no sentence.
                has_name = any(name in block.text for name in dotted)
                gist, *rest = [block.text] if has_name else re.split(r"(?<=\.) (?=[A-Z])", block.text, maxsplit=1)
                yield Text(f"{title}. {gist}" + (f" Section {place} says more." if rest else ""), "warning")


def _printable(blocks: Iterable[Block | Appendix]) -> tuple[Block, ...]:
    inner = (each for block in blocks for each in (block.blocks if isinstance(block, Appendix) else [block]))
    return tuple(shortened(block) if isinstance(block, Table) else block for block in inner)


def _is_long(block: Block) -> bool:
    return isinstance(block, Table) and len(block.rows) > LONGEST_IN_SECTION


def _sending_long_tables(blocks: Iterable[Block | Appendix], appendices: list[Chapter]) -> Iterator[Block]:
    """Adds each long table to `appendices`, with the small print under it, and leaves a line that points there."""
    waiting = list(blocks)
    while waiting:
        block = waiting.pop(0)
        if isinstance(block, Beside) and any(map(_is_long, leaves([block]))):
            waiting[:0] = leaves([block])
            continue
        if isinstance(block, Table) and _is_long(block):
            notes = []
            while waiting and isinstance(note := waiting[0], Text) and note.kind == "small":
                notes.append(note)
                del waiting[0]
            block = Appendix(block.title or "Table", (block, *notes))
        if isinstance(block, Appendix):
            yield Text(f"{block.title}: see {appendix_name(len(appendices))}.", "small")
            appendices.append((block.title, tuple(_without_title(each, block.title) for each in _printable([block]))))
        else:
            yield block


def _without_title(block: Block, heading: str) -> Block:
    return replace(block, title="") if isinstance(block, Table) and block.title == heading else block


def _typed(project: Project) -> Iterator[str]:
    options = project.report
    yield from (options.title, options.analyst, options.company, options.date, options.notes, project.system.unit)
    yield project.demonstration.unit
    yield from (part.name for part in project.system.parts)
    for dataset in project.datasets:
        yield from (dataset.name, dataset.unit, dataset.notes, dataset.part_number, *dataset.settings.fit.part_names)
        yield from (*dataset.sheet.modes[:LONGEST_TABLE], *dataset.sheet.headers.values())
    sheet = project.dataset.sheet
    for extra in sheet.extras:
        yield from (extra.name, *extra.texts(np.flatnonzero(sheet.filled)[:LONGEST_TABLE]))
