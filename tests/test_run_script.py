import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import run


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-icccm.so.4", "libxcb-icccm4"),
        ("libxcb-cursor.so.0", "libxcb-cursor0"),
        ("libEGL.so.1", "libegl1"),
        ("libdbus-1.so.3", "libdbus-1-3"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
    ],
)
def test_a_library_is_traced_to_its_debian_package(library, package):
    assert run.debian_package(library) == package


def test_an_ordinary_user_is_told_what_is_missing_and_nothing_is_installed_unasked(monkeypatch, capsys):
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr("subprocess.call", pytest.fail)
    monkeypatch.setattr(run, "missing_libraries", lambda for_x11: ["libxcb-icccm.so.4"])
    with pytest.raises(SystemExit, match="nothing was installed"):
        run.provide_qt_libraries(for_x11=True)
    said = capsys.readouterr().err
    assert "libxcb-icccm.so.4" in said and "sudo apt-get install" in said


@pytest.mark.parametrize("name", ["Müller", "张三丰"])
def test_the_program_is_found_from_any_folder_under_a_legacy_code_page(monkeypatch, tmp_path, name):
    """As on Windows, file names are Unicode and the locale's encoding is not. pip's part is played by hand."""
    root = tmp_path / name
    venv.create(root / ".venv", symlinks=os.name != "nt")
    shutil.copy(run.ROOT / "pyproject.toml", root)
    (root / "program.py").touch()
    python = root / run.PYTHON.relative_to(run.ROOT)
    (packages,) = {path.resolve() for path in (root / ".venv").rglob("site-packages")}
    (real_path_file,) = Path(sysconfig.get_path("purelib")).glob("*workbench*.pth")

    def pip(*_, **__):
        (packages / real_path_file.name).write_bytes(str(root).encode())
        return 0

    def finds_program():
        legacy = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "1"}
        return subprocess.run([python, "-P", "-c", "import program"], env=legacy, capture_output=True).returncode == 0

    pip()
    if sys.version_info < (3, 12, 4):
        assert not finds_program(), "the simulation does not show the fault"
    for key, value in {"ROOT": root, "VENV": root / ".venv", "PYTHON": python, "create_environment": str}.items():
        monkeypatch.setattr(run, key, value)
    monkeypatch.setattr("subprocess.call", pip)
    run.install("")
    assert finds_program()


def test_a_build_without_binutils_names_the_package(monkeypatch):
    monkeypatch.setattr("shutil.which", lambda name: None)
    with pytest.raises(SystemExit, match="binutils"):
        run.provide_binutils()
