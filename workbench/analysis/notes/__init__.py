"""What the user should know about a result. A warning says that it may mislead."""

from collections.abc import Sequence

from workbench.analysis.analysis import Analysis
from workbench.analysis.notes.on_bounds import on_bounds
from workbench.analysis.notes.on_chart import on_chart
from workbench.analysis.notes.on_data import on_data
from workbench.analysis.notes.on_entry import on_entry
from workbench.analysis.notes.on_model import on_model
from workbench.analysis.notes.on_parts import on_parts
from workbench.analysis.notes.on_sheet import on_sheet
from workbench.analysis.notes.on_stress import on_stress
from workbench.notes import Note

SCOPE = ("weibayes", "one-mode", "excluded", "conditional", "use-level")
"""The notes that say what the results are about."""


def with_reading_notes(analysis: Analysis, reading_notes: Sequence[Note]) -> list[Note]:
    """The reader's own warning of pooled levels names the options, so it takes the place of the data set's."""
    said = {note.code for note in reading_notes} & {"pooled"}
    return [*reading_notes, *(note for note in notes_on(analysis) if note.code not in said)]


def notes_on(analysis: Analysis) -> tuple[Note, ...]:
    """Warnings come first."""
    notes = list(on_data(analysis, analysis.sample)) if analysis.sample else []
    if result := analysis.result:
        about_model = [
            *on_stress(analysis),
            *on_parts(analysis, result),
            *result.estimate.notes,
            *on_model(analysis, result),
        ]
        notes = [*about_model, *notes, *on_bounds(analysis, result)]
    notes += on_chart(analysis.dataset)
    notes += on_sheet(analysis.dataset.sheet)
    notes += on_entry(analysis)
    return tuple(sorted(notes, key=lambda note: note.level != "warning"))


def is_doubted(analysis: Analysis) -> bool:
    """For a study that uses the model. An answer far beyond the data is no concern of a study with other questions."""
    return any(note.level == "warning" and note.code != "extrapolated" for note in notes_on(analysis))
