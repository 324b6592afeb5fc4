"""The bundled examples."""

import tomllib
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache

import msgspec

from workbench.bundled import bundled
from workbench.errors import WorkbenchError
from workbench.project.data.stress_role import StressRole
from workbench.project.demonstration import Demonstration
from workbench.project.project import DataSet, Project, Published, System, View
from workbench.project.settings import Settings
from workbench.tables import Options, Source, read_strictly


@dataclass(frozen=True)
class Example:
    title: str
    about: str
    credit: str
    unit: str = "hours"
    settings: Settings = field(default_factory=Settings)
    published: Published | None = None
    system: System | None = None
    as_of: date | None = None
    tab: str = View.tab
    demonstration: Demonstration | None = None
    stresses: dict[str, StressRole] = field(default_factory=dict)


@cache
def examples() -> dict[str, Example]:
    catalogue = (bundled("resources") / "examples" / "catalogue.toml").read_text(encoding="utf-8")
    return msgspec.convert(tomllib.loads(catalogue), dict[str, Example])


def open_example(name: str) -> Project:
    if name not in examples():
        raise WorkbenchError(f"There is no example “{name}”. Choose from: {', '.join(examples())}.")
    example = examples()[name]
    dataset = DataSet(
        1, example.title, example.unit, f"{example.about}\nSource: {example.credit}", settings=example.settings
    )
    if example.system:
        return Project((dataset,), system=example.system, view=View("system"))
    (table,) = read_strictly(
        Source.from_path(bundled("resources") / "examples" / f"{name}.csv"), Options(as_of=example.as_of)
    )
    extras = tuple(replace(extra, stress=example.stresses.get(extra.name)) for extra in table.sheet.extras)
    sheet = replace(table.sheet, extras=extras) if example.stresses else table.sheet
    dataset = replace(dataset, sheet=sheet, chart=table.chart, published=example.published)
    project = Project((dataset,), view=View(example.tab))
    if example.demonstration:
        return replace(project, demonstration=example.demonstration, view=View("demonstration"))
    return project
