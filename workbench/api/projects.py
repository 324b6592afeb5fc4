"""Projects, as the API gives them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

from workbench.api import arguments, notebook, output
from workbench.api.data import Data
from workbench.api.result import Result
from workbench.api.wording import advising_arguments
from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.notes import Note
from workbench.project import project as stored
from workbench.scripting.outputs import write_project, write_project_report
from workbench.storage.project_file import load_project


@dataclass(frozen=True, repr=False, eq=False)
class Project:
    """Data sets with their analyses, from `open_project`, `open_example` or `make_project`.

    It keeps all that the window saved, such as drawn lines, plot styles and a series system.

    >>> project = open_example("magnetron")
    >>> project.result().model, project.result(model="lognormal").model
    ('summation', 'lognormal')
    """

    _project: stored.Project
    _reading_notes: Mapping[int, tuple[Note, ...]] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        """The names of its data sets."""
        return [dataset.name for dataset in self._project.datasets]

    def _named(self, name: str | None) -> stored.DataSet:
        if name is None:
            return self._project.dataset
        return self._project.datasets[self.names.index(arguments.choice(self.names)("name", name))]

    def data(self, name: str | None = None) -> Data:
        """A data set's rows, with its exclusions and stresses but without its model, for a fresh `fit`.

        Args:
            name: One of `names`; by default the current data set.
        """
        dataset = self._named(name)
        return Data(dataset.name, dataset.unit, dataset.sheet, self._reading_notes.get(dataset.key, ()), dataset.chart)

    @advising_arguments
    def result(self, name: str | None = None, **options: Any) -> Result:
        """Repeats a data set's saved analysis, as `workbench fit PROJECT` does.

        Args:
            name: One of `names`; by default the current data set.
            options: Those of `fit`, which change the saved settings.
        """
        dataset = self._named(name)
        return Result._fitted(dataset, options, self._reading_notes.get(dataset.key, ()), self._project)

    @advising_arguments
    def write_report(self, path: str | PathLike[str], **title_block: str) -> None:
        """Writes the report of the current data set, with the comparison of the data sets and the other studies.

        Args:
            path: A .pdf or .html file.
            title_block: As for `Result.write_report`.
        """
        file, project = arguments.file_path("path", path), output.with_title_block(self._project, title_block)
        write_project_report(file, project, {}, self._reading_notes.get(project.current, ()))

    @advising_arguments
    def save(self, path: str | PathLike[str]) -> None:
        """Saves the project.

        Args:
            path: A .ppw file.
        """
        write_project(arguments.file_path("path", path), self._project)

    def __repr__(self) -> str:
        return f"<Project: {counted(len(self.names), 'data set')}, current {notebook.short(self._named(None).name)}>"

    def _repr_html_(self) -> str:
        rows = [[each.name, f"{len(each.sheet):,}", each.settings.fit.model] for each in self._project.datasets]
        return notebook.as_html([f"A project of {counted(len(rows), 'data set')}", [["Name", "Rows", "Model"], *rows]])


@advising_arguments
def open_project(path: str | PathLike[str]) -> Project:
    """Opens a project that the window, the command or the API saved.

    Args:
        path: A .ppw file.

    >>> fit(life_data([16, 34, 53, 75, 93, 120], name="Seals")).save("seals.ppw")
    >>> open_project("seals.ppw")
    <Project: 1 data set, current 'Seals'>
    """
    return Project(load_project(arguments.file_path("path", path)))


def open_example(name: str) -> Project:
    """Opens a bundled example.

    Args:
        name: Such as "magnetron", "klystron" or "mortality". The error for any other name lists them all.

    >>> len(open_example("magnetron").data())
    38
    """
    from workbench import examples

    return Project(examples.open_example(arguments.choice(examples.examples())("name", name)))


def make_project(results: Iterable[Result]) -> Project:
    """Puts several analyses in one project, to save them together or to compare them in a report.

    Args:
        results: From `fit`. The first is the current data set. A repeated name gets a number.

    >>> make_project(fit(life_data(times)) for times in ([16, 34, 53], [75, 93, 120])).names
    ['Data', 'Data (2)']
    """
    chosen = arguments.several(_result)("results", results)
    if not chosen:
        raise WorkbenchError("`results` is empty. Give at least one.")
    project = stored.Project((replace(chosen[0]._dataset, key=1),))
    if others := [result._dataset for result in chosen[1:]]:
        project = replace(project.adding(*others), current=project.current)
    notes = {dataset.key: result._reading_notes for dataset, result in zip(project.datasets, chosen, strict=True)}
    return Project(project, notes)


def _result(name: str, value: Any) -> Result:
    if not isinstance(value, Result):
        raise arguments.refusal(name, "what `fit` returns", value)
    return value
