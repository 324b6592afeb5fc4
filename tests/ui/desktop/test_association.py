import json
import os
import shutil
import subprocess
import sys
from unittest.mock import Mock

import pytest

from workbench.examples import open_example
from workbench.storage.project_file import save_project
from workbench.ui.desktop.association import FreedesktopAssociation, WindowsAssociation, launch_command

needs_freedesktop = pytest.mark.skipif(
    not (shutil.which("update-mime-database") and shutil.which("gio")) and not os.environ.get("CI"),
    reason="needs shared-mime-info and gio",
)
PROGRAM = r"C:\Users\Jörg Müller\Workbench\workbench-window.exe"


class Registry:
    """winreg's default values. As there, writing makes the parent keys, and a key with subkeys cannot be deleted."""

    HKEY_CURRENT_USER, REG_SZ = "HKCU", 1

    def __init__(self):
        self.values = {r"HKCU\Software": "", r"HKCU\Software\Classes": ""}

    def SetValue(self, root, key, kind, value):
        parts = [root, *key.split("\\")]
        for depth in range(2, len(parts)):
            self.values.setdefault("\\".join(parts[:depth]), "")
        self.values["\\".join(parts)] = value

    def QueryValue(self, root, key):
        if f"{root}\\{key}" not in self.values:
            raise FileNotFoundError(2, "The system cannot find the file specified")
        return self.values[f"{root}\\{key}"]

    def DeleteKey(self, root, key):
        self.QueryValue(root, key)
        if any(other.startswith(f"{root}\\{key}\\") for other in self.values):
            raise PermissionError(13, "Access is denied")
        del self.values[f"{root}\\{key}"]


def test_on_windows_the_suffix_leads_to_a_quoted_command_and_removal_leaves_no_value():
    registry, shell = Registry(), Mock()
    claim = WindowsAssociation(registry, shell, [PROGRAM])
    assert not claim.exists()
    claim.add()
    kind = registry.values[r"HKCU\Software\Classes\.ppw"]
    assert registry.values[rf"HKCU\Software\Classes\{kind}\shell\open\command"] == f'"{PROGRAM}" "%1"'
    assert claim.exists()
    claim.remove()
    assert not claim.exists() and not any(kind in key or value for key, value in registry.values.items())
    assert shell.SHChangeNotify.call_count == 2


def test_on_windows_removal_spares_a_later_claim_by_another_program():
    registry = Registry()
    claim = WindowsAssociation(registry, Mock(), [PROGRAM])
    claim.add()
    registry.values[r"HKCU\Software\Classes\.ppw"] = "Another.Document"
    claim.remove()
    assert registry.values[r"HKCU\Software\Classes\.ppw"] == "Another.Document"


def test_the_desktop_starts_the_program_that_has_no_console(monkeypatch, tmp_path):
    (tmp_path / "pythonw.exe").touch()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python.exe"))
    assert launch_command(".exe") == [str(tmp_path / "pythonw.exe"), "-P", "-m", "workbench.launcher"]
    monkeypatch.setattr(sys, "executable", str(tmp_path / "workbench.exe"))
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert launch_command(".exe") == [str(tmp_path / "workbench-window.exe")]


@pytest.fixture
def data_home(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    return tmp_path / "share"


def gio(*words):
    return subprocess.run(["gio", *words], capture_output=True, text=True, check=True).stdout


@needs_freedesktop
def test_gnome_reads_the_entry_and_passes_awkward_names_whole(data_home, tmp_path):
    awkward, project = 'a "b" $HOME `c` \\ 100%f', tmp_path / "my lot.ppw"
    echo = "import json, sys; print(json.dumps(sys.argv[1:]))"
    FreedesktopAssociation(data_home, [sys.executable, "-c", echo, awkward]).add()
    (entry,) = data_home.glob("applications/*.desktop")
    assert json.loads(gio("launch", entry, project)) == [awkward, str(project)]


@needs_freedesktop
def test_the_user_is_asked_first_and_can_take_it_back(user, data_home):
    def answer(words):
        with user.answering(words):
            user.menu("File", "Associate")
        return "application/x-probability-workbench" in gio("info", "-a", "standard::content-type", project)

    save_project(open_example("magnetron"), project := user.folder / "lot.ppw")
    assert not answer("Cancel") and not data_home.exists()
    assert answer("Associate") and "are associated" in user.window.statusBar().currentMessage()
    assert not answer("Remove association") and not list(data_home.rglob("*probability-workbench.*"))


@needs_freedesktop
def test_a_refusal_by_the_system_is_explained(user, data_home):
    data_home.write_text("a file, where a folder should be")
    with user.answering("Associate", "OK"):
        user.menu("File", "Associate")
    assert "refused the change" in user.messages[1]
