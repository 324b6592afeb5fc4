"""Undo and redo, as snapshots that share whatever an edit left alone."""

from dataclasses import replace

from workbench.project.data.cell_text import COLUMNS
from workbench.project.data.sheet import held_bytes
from workbench.project.project import Project

MAX_BYTES = 512 * 2**20
MAX_STEPS = 1000

Step = tuple[str, Project]
Mark = tuple[Project, list[Step], list[Step]]


class History:
    """The oldest steps are forgotten once the snapshots hold more than `max_bytes` beyond the project itself."""

    def __init__(self, project: Project, max_bytes: int = MAX_BYTES) -> None:
        self.project = project
        self._max_bytes = max_bytes
        self._past: list[Step] = []
        self._future: list[Step] = []
        self._run: tuple[str, int] | None = None

    @property
    def undo_name(self) -> str | None:
        return self._past[-1][0] if self._past else None

    @property
    def redo_name(self) -> str | None:
        return self._future[-1][0] if self._future else None

    def apply(self, name: str, project: Project, target: str | None = None) -> bool:
        """An unbroken run of edits of one `target`, such as nudges of one line, is one step.

        False if nothing changed.
        """
        if project == self.project:
            return False
        run = None if target is None else (target, project.current)
        if run is None or run != self._run:
            self._past.append((name, self.project))
        self._run = run
        new_columns = _columns(project).keys() - _columns(self.project).keys()
        self.project = project
        self._future.clear()
        del self._past[:-MAX_STEPS]
        if new_columns:
            self._forget_oldest()
        return True

    def mark(self) -> Mark:
        """For `return_to`."""
        return self.project, list(self._past), list(self._future)

    def return_to(self, mark: Mark) -> None:
        """Abandons the edits since the mark: they cannot be redone, and what could be redone then can be again."""
        self.end_run()
        self.project, self._past, self._future = mark

    def end_run(self) -> None:
        """Makes the next edit a step of its own."""
        self._run = None

    def look_at(self, key: int) -> None:
        self.end_run()
        self.project = replace(self.project, current=key)

    def undo(self) -> None:
        self._move(self._past, self._future)

    def redo(self) -> None:
        self._move(self._future, self._past)

    def _move(self, source: list[Step], destination: list[Step]) -> None:
        self.end_run()
        if source:
            name, project = source.pop()
            destination.append((name, self.project))
            self.project = project

    def _forget_oldest(self) -> None:
        counted, total = set(_columns(self.project)), 0
        for age, (_, project) in enumerate(reversed(self._past)):
            columns = _columns(project)
            total += sum(size for identity, size in columns.items() if identity not in counted)
            counted |= columns.keys()
            if total > self._max_bytes and age:  # the latest edit can always be undone
                del self._past[:-age]
                return


def _columns(project: Project) -> dict[int, int]:
    """The size in bytes of each column, by its identity."""
    sizes = {}
    for sheet in (dataset.sheet for dataset in project.datasets):
        arrays = [sheet.column(name) for name in (*COLUMNS, "excluded")]
        for extra in sheet.extras:
            arrays += [extra.starts, extra.sizes]
            sizes[id(extra.buffer)] = len(extra.buffer)
        sizes |= {id(values): held_bytes(values) for values in arrays}
        sizes[id(sheet.unread)] = 200 * len(sheet.unread)
    return sizes
