"""The licences of the other people's work that the program uses."""

import json
import platform
import re
import sys
import sysconfig
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from workbench.bundled import bundled, is_standalone

SAVED_NOTICES = "notices.json"
"""In the resources of a standalone build, which has no package metadata to read."""

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT_PACKAGE, _QT_SUPPORT_PACKAGE = "pyside6-essentials", "shiboken6"


@dataclass(frozen=True)
class Notice:
    title: str
    text: str


def notices() -> list[Notice]:
    if is_standalone():
        return [Notice(**each) for each in json.loads((bundled("resources") / SAVED_NOTICES).read_bytes())]
    packages = dependencies()
    others = [package for name, package in sorted(packages.items()) if name not in (_QT_PACKAGE, _QT_SUPPORT_PACKAGE)]
    icons = Notice("Lucide icons", _read(bundled("resources") / "icons" / "LICENSE"))
    fonts = Notice("DejaVu and STIX fonts", joined(_font_licences(packages["matplotlib"])))
    return [_python_notice(), _qt_notice(packages[_QT_PACKAGE]), icons, fonts, *map(package_notice, others)]


def dependencies() -> dict[str, metadata.Distribution]:
    """The installed packages that the program needs, directly or through another, by their normalised names."""
    found: dict[str, metadata.Distribution] = {}
    waiting = list(metadata.requires("probability-workbench") or ())
    while waiting:
        requirement = waiting.pop()
        name = re.sub(r"[-_.]+", "-", re.split(r"[^\w.-]", requirement)[0]).lower()
        if name in found or re.search(r"\bextra\s*==", requirement):
            continue
        for package in metadata.distributions(name=name):  # none, if it is for another platform
            found.setdefault(name, package)
            waiting += package.requires or ()
    return found


def package_notice(package: metadata.Distribution) -> Notice:
    files = [
        Path(str(file.locate()))
        for file in package.files or ()
        if _LICENCE_FILE.search(str(file)) and file.suffix not in (".py", ".pyc") and "mpl-data" not in file.parts
    ]
    # Some distributions of Linux remove the files, and leave only the licence's name in the metadata.
    named = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or ()
    return Notice(f"{package.name} {package.version}", joined(files) or "\n".join(named))


def joined(files: Iterable[Path]) -> str:
    return "\n\n".join(f"--- {file.name} ---\n\n{_read(file)}" for file in files if file.is_file())


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace").strip("\n")


def _font_licences(matplotlib: metadata.Distribution) -> list[Path]:
    return sorted(Path(str(matplotlib.locate_file("matplotlib/mpl-data/fonts/ttf"))).glob("LICENSE*"))


def _python_notice() -> Notice:
    text = joined(Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    return Notice(f"Python {platform.python_version()}", text or "See https://docs.python.org/3/license.html")


def _qt_notice(package: metadata.Distribution) -> Notice:
    """Its wheels hold no licence text."""
    folder = bundled("resources") / "third-party"
    texts = joined([folder / "Qt-LGPL-3.0.txt", folder / "Qt-GPL-3.0.txt"])
    return Notice(f"Qt and PySide6 {package.version}", f"{_read(folder / 'Qt-notice.txt')}\n\n{texts}")
