"""The launcher as Windows runs it: with no standard streams, and a stand-in for the system's message box."""

import ctypes
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

import workbench
from tests.samples import censored_weibull
from workbench import cli, launcher
from workbench.tables import Options, Source, read_strictly, write_table

ERROR_ICON, INFORMATION_ICON = 0x10, 0x40


@pytest.fixture
def launch(monkeypatch):
    def launched(*words):
        """The status, and the text and icon of each box."""
        windll = Mock()
        with monkeypatch.context() as patch:
            patch.setattr(ctypes, "windll", windll, raising=False)
            patch.setattr(sys, "platform", "win32")
            patch.setattr(sys, "stdout", None)
            patch.setattr(sys, "stderr", None)
            status = launcher.main(words)
        return status, [(call.args[1], call.args[3]) for call in windll.user32.MessageBoxW.call_args_list]

    return launched


def test_the_version_is_shown(launch):
    assert launch("--version") == (0, [(f"Probability Workbench {workbench.__version__}", INFORMATION_ICON)])


@pytest.mark.parametrize(("words", "named"), [(["--example", "nothing"], "nothing"), (["--colour"], "--colour")])
def test_a_mistake_in_a_shortcut_is_shown(launch, words, named):
    status, [(text, icon)] = launch(*words)
    assert (status, icon) == (2, ERROR_ICON) and named in text


def test_a_library_that_does_not_load_is_shown(launch, monkeypatch):
    monkeypatch.setitem(sys.modules, "workbench.ui.application", None)
    status, [(text, icon)] = launch()
    assert (status, icon) == (1, ERROR_ICON) and "workbench.ui.application" in text


def test_a_window_that_closes_normally_shows_nothing_of_its_warnings(launch, monkeypatch):
    monkeypatch.setattr(cli, "main", lambda words: print("a warning", file=sys.stderr) or 0)
    assert launch() == (0, [])


@pytest.mark.parametrize(("start", "end"), [("program", "home"), ("/", "home"), ("work", "work")])
def test_files_are_not_proposed_in_the_programs_own_folder(launch, monkeypatch, tmp_path, start, end):
    for name in ("program", "home", "work"):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "program" / "workbench-window.exe"))
    monkeypatch.setattr(Path, "home", lambda: tmp_path / "home")
    monkeypatch.setattr(cli, "main", lambda words: 0)
    monkeypatch.chdir(tmp_path / start)
    launch()
    assert Path.cwd() == tmp_path / end


def test_a_long_message_keeps_its_end_and_fits_a_screen(launch, monkeypatch):
    monkeypatch.setattr(cli, "main", lambda words: print("noise " * 9999, "the cause", file=sys.stderr) or 1)
    _, [(text, _)] = launch()
    assert text.endswith("the cause") and len(text) < 2100


@pytest.mark.parametrize("tool", ["osascript", "zenity", "kdialog", "xmessage"])
def test_other_desktops_get_the_text_as_an_argument_never_as_code(monkeypatch, tool):
    monkeypatch.setattr("shutil.which", lambda name: name == tool)
    monkeypatch.setattr("subprocess.run", run := Mock())
    assert launcher.main(["--example", 'a "b"']) == 2
    (command,) = run.call_args.args
    assert command[0] == tool and ['a "b"' in word for word in command] == [False] * (len(command) - 1) + [True]


def test_the_launcher_loads_no_library_before_it_can_report_one():
    script = "import sys, workbench.launcher; print({'numpy', 'PySide6', 'msgspec'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"


def test_the_workbook_reader_asks_windows_for_no_console(monkeypatch, tmp_path):
    write_table(tmp_path / "lot.xlsx", ["time"], [[time] for time in censored_weibull(9).time.tolist()])
    asked, real = [], subprocess.Popen

    def start(*arguments, creationflags=0, **options):
        asked.append(creationflags)
        return real(*arguments, **options)

    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", 0x08000000, raising=False)
    monkeypatch.setattr(subprocess, "Popen", start)
    assert len(read_strictly(Source.from_path(tmp_path / "lot.xlsx"), Options())[0].sheet) == 9
    assert asked == [0x08000000]
