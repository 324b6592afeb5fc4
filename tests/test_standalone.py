"""The build's recipe. standalone_smoke.py tries the build itself, which exists for Linux only."""

import ast
import plistlib
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from PIL import Image

import workbench
from standalone import contents, notices

FOLDER = Path(contents.__file__).parent


@pytest.fixture
def spec_for(monkeypatch, tmp_path, qapp):
    """Runs the spec with stand-ins for PyInstaller's steps, which record what they are given."""

    def run(platform):
        hooks = [(name, "", "PYSOURCE") for name in ("before_start", "pyi_rth_mplconfig", "start")]
        steps = {
            "Analysis": Mock(return_value=SimpleNamespace(binaries=[], datas=[], pure=[], scripts=hooks)),
            "EXE": lambda *_, **options: options,
            **{name: Mock() for name in ("PYZ", "COLLECT", "BUNDLE")},
        }
        with monkeypatch.context() as patch:
            patch.setattr(notices, "all_notices", lambda files: [])
            patch.setattr(contents, "excluded_modules", list)
            patch.setattr(sys, "platform", platform)
            runpy.run_path(str(FOLDER / "workbench.spec"), {"SPECPATH": FOLDER, "workpath": tmp_path, **steps})
        return SimpleNamespace(**steps)

    return run


def test_windows_gets_a_console_program_and_a_windowed_one_with_the_icon(spec_for):
    made = spec_for("win32")
    *programs, _ = made.COLLECT.call_args.args
    assert {each["name"]: each["console"] for each in programs} == {"workbench": True, "workbench-window": False}
    assert len(Image.open(programs[1]["icon"]).getcolors(10**6)) > 5 and not made.BUNDLE.called


def test_macos_gets_an_app_that_starts_the_windowed_program_and_owns_projects(spec_for):
    made = spec_for("darwin")
    assert made.BUNDLE.call_args.args[0]["name"] == "workbench-window"
    plist = plistlib.loads(plistlib.dumps(made.BUNDLE.call_args.kwargs["info_plist"]))
    (declared,) = plist["UTExportedTypeDeclarations"]
    (owned,) = [kind for kind in plist["CFBundleDocumentTypes"] if kind["LSHandlerRank"] == "Owner"]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == ["ppw"]
    assert owned["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]


def test_a_library_goes_only_if_nothing_that_stays_loads_it(monkeypatch):
    loads = {
        "PySide6/QtGui.pyd": {"qt6gui.dll"},
        "PySide6/Qt6Gui.dll": {"qt6core.dll"},
        "PySide6/Qt6Core.dll": set(),
        "PySide6/plugins/platforms/qwindows.dll": {"qt6gui.dll"},
        "pypdfium2_raw/pdfium.dll": set(),
        "PySide6/plugins/generic/qtuiotouchplugin.dll": {"qt6network.dll", "qt6core.dll"},
        "PySide6/Qt6Network.dll": {"qt6core.dll"},
        "PySide6/opengl32sw.dll": set(),
    }
    monkeypatch.setattr(contents, "_imported_names", loads.get)
    entries = [(name, name, "EXTENSION" if name.endswith(".pyd") else "BINARY") for name in loads]
    link = ("Qt6Network.dll", "PySide6/Qt6Network.dll", "SYMLINK")
    assert contents.without_unused([*entries, link]) == entries[:5]


def test_the_program_imports_nothing_that_the_build_leaves_out():
    imported = set()
    for path in Path(workbench.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {f"{start}{alias.name}." for alias in node.names}
    solvers = [f"scipy.optimize.{name}" for name in ("linprog", "milp", "shgo")]
    left_out = tuple(f"{name}." for name in (*contents.UNUSED_MODULES, *solvers))
    assert "scipy.special.ndtr." in imported and [name for name in imported if name.startswith(left_out)] == []
