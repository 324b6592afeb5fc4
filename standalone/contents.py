"""What the build leaves out of all that PyInstaller finds."""

import re
import sys
from importlib import metadata
from pathlib import PurePath

from standalone import elf
from workbench.cli.loading import UNUSED_SOLVERS
from workbench.licences import dependencies

Entry = tuple[str, str, str]
"""A row of PyInstaller's table of contents: the name in the build, the source, and the kind."""

# Libraries import these for features that the program never calls.
UNUSED_MODULES = (
    *("curses", "pydoc_data", "readline", "sqlite3", "tkinter", "matplotlib.pyplot"),
    *("PIL._avif", "PIL._imagingcms", "PIL._imagingft", "PIL._imagingtk", "PIL._webp", "PIL.ImageQt", "PIL.ImageTk"),
    *("PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtOpenGL", "PySide6.QtTest"),
    *("scipy.fft", "scipy.integrate", "scipy.interpolate", "scipy.ndimage", "scipy.spatial", "scipy.stats"),
    *UNUSED_SOLVERS,
)

_UNUSED_FILES = re.compile(
    r"""PySide6/(Qt/)?(
          translations/                                         # the program is in English
        | opengl32sw                                            # nothing is drawn with OpenGL
        | plugins/(egldeviceintegrations|generic|xcbglintegrations|wayland-graphics-integration-client)/
        | plugins/platforms/(lib)?q(direct2d|eglfs|linuxfb|minimal|vkkhrdisplay|vnc)
        | plugins/platformthemes/libqgtk3                       # would bring all of GTK
        | plugins/platforminputcontexts/(lib)?qtvirtualkeyboard
        | plugins/imageformats/(lib)?q(icns|pdf|tga|tiff|wbmp|webp)  # a logo is a PNG, JPEG, SVG, BMP or GIF
      )
    | matplotlib/mpl-data/(images|plot_directive|sample_data)/
    # Every Linux desktop has these, and its graphics drivers and font settings expect its own versions.
    | lib(X11|X11-xcb|Xau|Xdmcp|dbus-1|fontconfig|freetype|gcc_s|glib-2\.0|gthread-2\.0|stdc\+\+|z|zstd)\.so
    # OpenSSL is loaded and never used. The system's copy gets the security updates.
    | lib(crypto|ssl)\.so\.3
    """,
    re.VERBOSE,
)


def excluded_modules() -> list[str]:
    """Includes whatever else is installed here, such as pytest or pandas, which a library may import if it can."""
    needed = {package.name for package in dependencies().values()} | {"probability-workbench", "pyinstaller"}
    strangers = [module for module, owners in metadata.packages_distributions().items() if needed.isdisjoint(owners)]
    return [*UNUSED_MODULES, *filter(str.isidentifier, strangers)]


def without_unused(entries: list[Entry]) -> list[Entry]:
    """Drops the unused files, the libraries that only they load, and the links to those."""
    libraries = {entry: _imported_names(entry[1]) for entry in entries if entry[2] in ("BINARY", "EXTENSION")}
    wanted = [entry for entry in entries if not _UNUSED_FILES.match(PurePath(entry[0]).as_posix())]
    imported = set().union(*libraries.values())
    candidates = [entry for entry in wanted if entry in libraries]
    waiting = [entry for entry in candidates if entry[2] == "EXTENSION" or _file_name(entry[0]) not in imported]
    loaded = set()
    while waiting:
        if (entry := waiting.pop()) not in loaded:
            loaded.add(entry)
            waiting += [other for other in candidates if _file_name(other[0]) in libraries[entry]]
    gone = {_file_name(entry[0]) for entry in libraries} - {_file_name(entry[0]) for entry in loaded}
    return [entry for entry in wanted if entry[2] == "DATA" or _file_name(entry[0]) not in gone]


def _file_name(path: str) -> str:
    return PurePath(path).name.lower()


def _imported_names(library: str) -> set[str]:
    if sys.platform == "linux":  # there PyInstaller's answer includes what the imported libraries import
        return set(map(_file_name, elf.needed_libraries(library)))
    from PyInstaller.depend.bindepend import get_imports

    return {_file_name(name) for name, _ in get_imports(library)}
