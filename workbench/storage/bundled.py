"""The files that ship with the program: examples, the icon and the manual."""

import tomllib
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import msgspec

from workbench.model.project import DataSet, Project, Published, System, View
from workbench.model.settings import Settings
from workbench.stats.messages import WorkbenchError
from workbench.storage.tables import Options, Source, read_strictly


def bundled(folder: str) -> Path:
    """`resources` or `docs`: inside an installed wheel, or at the top of a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "_bundled" / folder if (package / "_bundled").is_dir() else package.parent / folder


@dataclass(frozen=True)
class Example:
    title: str
    about: str
    credit: str
    unit: str = "hours"
    settings: Settings = field(default_factory=Settings)
    published: Published | None = None
    system: System | None = None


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
    (table,) = read_strictly(Source.from_path(bundled("resources") / "examples" / f"{name}.csv"), Options())
    return Project((replace(dataset, sheet=table.sheet, published=example.published),))
