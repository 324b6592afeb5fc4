"""Makes a double-click on a project start this program, for this user alone. On macOS the app declares that itself."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol

from workbench.bundled import NAME, bundled, is_standalone
from workbench.errors import WorkbenchError
from workbench.storage.atomic import replacing
from workbench.storage.project_file import SUFFIX

_SHCNE_ASSOCCHANGED = 0x08000000


class Association(Protocol):
    effect: str
    """What `add` changes, for the user to agree to."""

    def exists(self) -> bool:
        """Also if it starts another copy of the program, or one that has moved."""

    def add(self) -> None: ...

    def remove(self) -> None: ...


def association() -> Association:
    if sys.platform == "win32":
        import ctypes
        import winreg

        return WindowsAssociation(winreg, ctypes.windll.shell32, launch_command(".exe"))
    data_home = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    return FreedesktopAssociation(data_home, launch_command(""))


def launch_command(ending: str) -> list[str]:
    """The program that opens no console. `ending` is that of the platform's programs."""
    running = Path(sys.executable)
    if is_standalone():
        return [str(running.with_name(f"workbench-window{ending}"))]
    windowed = running.with_name(f"pythonw{ending}")
    # -P keeps the project's folder, where the desktop starts the program, out of the search for modules.
    return [str(windowed if windowed.exists() else running), "-P", "-m", "workbench.launcher"]


class WindowsAssociation:
    """`registry` is the module winreg, and `shell` is shell32.dll."""

    effect = "This adds the file type to your own part of the registry, and needs no administrator."
    _TYPE = "ProbabilityWorkbench.Project"
    _TYPE_KEY, _SUFFIX_KEY = rf"Software\Classes\{_TYPE}", rf"Software\Classes\{SUFFIX}"

    def __init__(self, registry: Any, shell: Any, command: list[str]) -> None:
        self._registry, self._shell, self._command = registry, shell, command
        self._user = registry.HKEY_CURRENT_USER

    def exists(self) -> bool:
        return bool(self._read(rf"{self._TYPE_KEY}\shell\open\command"))

    def add(self) -> None:
        program, *arguments = self._command
        self._write(self._TYPE_KEY, f"{NAME} project")
        self._write(rf"{self._TYPE_KEY}\DefaultIcon", f"{program},0")
        self._write(rf"{self._TYPE_KEY}\shell\open\command", " ".join([f'"{program}"', *arguments, '"%1"']))
        self._write(self._SUFFIX_KEY, self._TYPE)
        self._shell.SHChangeNotify(_SHCNE_ASSOCCHANGED, 0, None, None)

    def remove(self) -> None:
        if self._read(self._SUFFIX_KEY) == self._TYPE:  # another program may have claimed it since
            self._write(self._SUFFIX_KEY, "")
        for branch in (r"\shell\open\command", r"\shell\open", r"\shell", r"\DefaultIcon", ""):
            with suppress(FileNotFoundError):
                self._registry.DeleteKey(self._user, self._TYPE_KEY + branch)
        self._shell.SHChangeNotify(_SHCNE_ASSOCCHANGED, 0, None, None)

    def _read(self, key: str) -> str:
        with suppress(OSError):
            return str(self._registry.QueryValue(self._user, key))
        return ""

    def _write(self, key: str, value: str) -> None:
        self._registry.SetValue(self._user, key, self._registry.REG_SZ, value)


class FreedesktopAssociation:
    effect = "This adds the file type and an entry in the applications menu, for you alone."
    _TYPE = "application/x-probability-workbench"

    def __init__(self, data_home: Path, command: list[str]) -> None:
        self._home, self._command = data_home, command
        self._entry = data_home / "applications" / "probability-workbench.desktop"
        self._definition = data_home / "mime" / "packages" / "probability-workbench.xml"
        self._icon = data_home / "icons" / "hicolor" / "scalable" / "apps" / "probability-workbench.svg"

    def exists(self) -> bool:
        return self._entry.exists()

    def add(self) -> None:
        if not shutil.which("update-mime-database"):
            raise WorkbenchError("update-mime-database is missing. Install the package shared-mime-info.")
        icon = (bundled("resources") / "icon.svg").read_text(encoding="utf-8")
        for path, text in (
            (self._icon, icon),
            (self._definition, self._type_text()),
            (self._entry, self._entry_text()),
        ):
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as stream:
                stream.write(text.encode(errors="surrogateescape"))
        self._update_caches()

    def remove(self) -> None:
        for path in (self._entry, self._definition, self._icon):
            path.unlink(missing_ok=True)
        self._update_caches()

    def _type_text(self) -> str:
        return f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{self._TYPE}">
    <comment>{NAME} project</comment>
    <icon name="{self._icon.stem}"/>
    <glob pattern="*{SUFFIX}"/>
  </mime-type>
</mime-info>
"""

    def _entry_text(self) -> str:
        return f"""[Desktop Entry]
Type=Application
Name={NAME}
Comment=Life data on probability paper
Exec={" ".join(map(_exec_argument, self._command))} %f
Icon={self._icon.stem}
MimeType={self._TYPE};
Categories=Science;Engineering;
StartupWMClass=workbench
"""

    def _update_caches(self) -> None:
        for tool, folder in (("update-mime-database", "mime"), ("update-desktop-database", "applications")):
            if shutil.which(tool):
                subprocess.run([tool, self._home / folder], capture_output=True, check=False)


def _exec_argument(word: str) -> str:
    """A desktop entry escapes twice: once inside the quotes, and once more for any value."""
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", word)
    return '"' + quoted.replace("\\", "\\\\").replace("%", "%%") + '"'
