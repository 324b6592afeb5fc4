"""Names the files that a command writes, so that none replaces another, or an input."""

import os
import sys
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from workbench.errors import WorkbenchError

_ENDINGS = {
    "save": ("A project cannot be saved", (".ppw",), ".ppw"),
    "plot": ("A plot cannot be written", (".png", ".pdf", ".svg"), ".png, .pdf or .svg"),
    "report": ("A report cannot be written", (".pdf", ".html", ".htm"), ".pdf or .html"),
}


class Targets(NamedTuple):
    """Each field is named after its option."""

    save: Path | None
    plot: Path | None
    report: Path | None

    def given(self) -> dict[str, Path]:
        return {option: path for option, path in self._asdict().items() if path}

    def labelled(self, label: str) -> "Targets":
        return Targets(*(path and path.with_stem(f"{path.stem}-{label}") for path in self))


def planned_targets(asked: Targets, inputs: Sequence[Path], is_batch: bool = False) -> list[Targets]:
    """The targets for each input, checked before any work is done. In a batch, each name includes its input's."""
    for option, path in asked.given().items():
        refusal, endings, advice = _ENDINGS[option]
        if path.suffix.lower() not in endings:
            raise WorkbenchError(f"{refusal} as {path.name}. End its name in {advice}.")
    if not (is_batch and any(asked)):
        _require_apart([asked], inputs, may_update=True)
        return [asked] * max(len(inputs), 1)
    labels = _labels(inputs)
    planned = {path: asked.labelled(label) for path, label in labels.items()}
    _require_apart(planned.values(), inputs, may_update=False)
    for path, label in labels.items():
        if label != path.stem:
            names = ", ".join(map(str, planned[path].given().values()))
            print(f"{path}: Another input has this name, so its output goes to {names}.", file=sys.stderr)
    return [planned[path] for path in inputs]


def _folded(name: str) -> str:
    """Windows and macOS take names that differ only in case, or in how an accent is stored, for one."""
    return unicodedata.normalize("NFC", name).casefold()


def _labels(inputs: Sequence[Path]) -> dict[Path, str]:
    """An input's stem. Where stems clash, with its folder's name, or else its ending, or else a number."""
    distinct = list(dict.fromkeys(inputs))
    spellings = [
        {path: path.stem for path in distinct},
        {path: f"{Path(os.path.abspath(path)).parent.name}-{path.stem}" for path in distinct},
        {path: f"{path.stem}-{path.suffix.removeprefix('.')}" for path in distinct},
    ]
    labels: dict[Path, str] = {}
    taken: set[str] = set()
    for spelling in spellings:
        waiting = {path: label for path, label in spelling.items() if path not in labels}
        uses = Counter(map(_folded, waiting.values()))
        labels |= {
            path: label for path, label in waiting.items() if uses[key := _folded(label)] == 1 and key not in taken
        }
        taken = set(map(_folded, labels.values()))
    for path in distinct:
        number = 1
        while path not in labels:
            if (key := _folded(f"{path.stem}-{number}")) not in taken:
                labels[path] = f"{path.stem}-{number}"
                taken.add(key)
            number += 1
    return {path: labels[path] for path in distinct}


def _identities(path: Path) -> set[Hashable]:
    """Its folded name once links are followed, and its place on the disk if it exists."""
    found: set[Hashable] = {_folded(os.path.realpath(path))}
    with suppress(OSError):
        if (status := path.stat()).st_ino:
            found.add((status.st_dev, status.st_ino))
    return found


def is_same_file(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one.samefile(other)
    return False


def _require_apart(planned: Iterable[Targets], inputs: Sequence[Path], may_update: bool) -> None:
    """With `may_update`, a project that is named as both the input and --save is saved in place."""
    read = {identity: path for path in inputs for identity in _identities(path)}
    written: dict[Hashable, str] = {}
    for targets in planned:
        for option, path in targets.given().items():
            for identity in _identities(path):
                source = read.get(identity)
                is_update = may_update and option == "save" and source and source.suffix.lower() == path.suffix.lower()
                if source and not (is_update and is_same_file(source, path)):
                    raise WorkbenchError(f"--{option} would write {path} over the input {source}. Choose another name.")
                if identity in written:
                    raise WorkbenchError(
                        f"{written[identity]} and --{option} {path} would be one file. Choose another name for one."
                    )
                written[identity] = f"--{option} {path}"
