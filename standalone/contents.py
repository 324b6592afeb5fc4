"""What the build leaves out of all that PyInstaller finds."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path, PurePath

from PyInstaller.depend.bindepend import get_imports

from workbench.licences import dependencies

Entry = tuple[str, str, str]
"""A row of PyInstaller's table of contents: the name in the build, the source, and the kind."""

# Libraries import these for features that the program never calls.
_UNUSED_MODULES = """
    curses readline sqlite3 tkinter
    matplotlib.pyplot mpl_toolkits
    PIL._avif PIL._imagingcms PIL._imagingft PIL._imagingtk PIL._webp PIL.ImageQt PIL.ImageTk
    PySide6.QtDBus PySide6.QtNetwork PySide6.QtOpenGL PySide6.QtTest
    scipy.integrate scipy.interpolate scipy.ndimage scipy.stats
""".split()  # noqa: SIM905

_UNUSED_QT_FILES = re.compile(
    r"""PySide6/(Qt/)?(
        translations/                                           # the program is in English
      | opengl32sw                                              # nothing is drawn with OpenGL
      | plugins/(egldeviceintegrations|generic|xcbglintegrations|wayland-graphics-integration-client)/
      | plugins/platforms/(lib)?q(direct2d|eglfs|linuxfb|minimal|vkkhrdisplay|vnc)
      | plugins/platformthemes/libqgtk3                         # would bring all of GTK; the portal gives file dialogs
      | plugins/platforminputcontexts/(lib)?qtvirtualkeyboard
      | plugins/imageformats/(lib)?qpdf
    )""",
    re.VERBOSE,
)


def excluded_modules() -> list[str]:
    """Includes whatever else is installed here, such as pytest or pandas, which a library may import if it can."""
    needed = {package.name for package in dependencies().values()} | {"probability-workbench", "pyinstaller"}
    strangers = [module for module, owners in metadata.packages_distributions().items() if needed.isdisjoint(owners)]
    return [*_UNUSED_MODULES, *filter(str.isidentifier, strangers)]


def without_unused_files(binaries: list[Entry], data: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Drops the unused parts of Qt, the libraries that only they load, and the links to those."""
    unused = [entry for entry in binaries + data if _UNUSED_QT_FILES.match(PurePath(entry[0]).as_posix())]
    imports = {entry: _imported_names(entry) for entry in binaries if entry[2] != "SYMLINK"}
    orphans = _loaded_by(unused, imports)
    orphans -= _loaded_by([entry for entry in imports if entry not in orphans], imports)
    gone = {PurePath(name).name for name, _, _ in orphans}

    def is_kept(entry: Entry) -> bool:
        is_dead_link = entry[2] == "SYMLINK" and PurePath(entry[1]).name in gone
        return not (entry in unused or entry in orphans or is_dead_link)

    return list(filter(is_kept, binaries)), list(filter(is_kept, data))


def _imported_names(entry: Entry) -> set[str]:
    return {PurePath(name).name.lower() for name, _ in get_imports(entry[1])}


def _loaded_by(roots: Iterable[Entry], imports: dict[Entry, set[str]]) -> set[Entry]:
    """The roots, and every library that they load directly or through another."""
    found, waiting = set(), list(roots)
    while waiting:
        if (entry := waiting.pop()) not in found:
            found.add(entry)
            waiting += [other for other in imports if PurePath(other[0]).name.lower() in imports.get(entry, ())]
    return found


def without_debug_symbols(binaries: list[Entry], work: Path) -> list[Entry]:
    """On Linux, where Python and many wheels ship with them."""
    if sys.platform != "linux" or not shutil.which("strip"):
        return binaries

    def stripped(name: str, source: str, kind: str) -> Entry:
        if kind == "SYMLINK" or not _is_safe_to_strip(name, source):
            return name, source, kind
        copy = work / "stripped" / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(["strip", "--strip-debug", "-o", copy, source], check=True)
        return name, str(copy), kind

    return [stripped(*entry) for entry in binaries]


def _is_safe_to_strip(name: str, source: str) -> bool:
    """strip can corrupt a file that patchelf has rewritten."""
    if name.startswith(("PySide6", "shiboken6")) or ".libs/" in name:
        return False
    return b".libs" not in subprocess.run(["objdump", "-p", source], capture_output=True, check=True).stdout
