"""Tries the Linux build in dist/ as a user would: copied elsewhere, with a new home folder and nothing on the PATH.

python3 run.py test tests/standalone_smoke.py
"""

import json
import os
import pickle
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import openpyxl
import pytest
from matplotlib.image import imread
from pypdf import PdfReader

from standalone.platforms import LICENCES, folder_name
from tests.tables.test_workbooks import Page, ods, xls, xlsx
from tests.virtual_screen import running, virtual_screen, wait_until
from workbench.bundled import bundled
from workbench.cli import main
from workbench.cli.command import BOUNDS_FLAG
from workbench.examples import open_example
from workbench.plotting.toolkit.theme import LIGHT
from workbench.reports.writers.pdf.pen import ACCENT
from workbench.storage.project_file import load_project

EXAMPLES = bundled("resources") / "examples"
LOT = Page([["hours", "state"], *([time, "F"] for time in (16, 34, 53, 75, 93, 120)), [150, "S"]])
MAIN_WINDOW = "– Probability Workbench$"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    copy = tmp_path_factory.mktemp("away") / "Müller 张三丰"
    yield shutil.copytree(Path(__file__).parents[1] / "dist" / folder_name(), copy, symlinks=True)
    shutil.rmtree(copy)


@pytest.fixture
def home(tmp_path):
    (tmp_path / "lot.xlsx").write_bytes(xlsx(LOT))
    return tmp_path


def environment(home, **more):
    return {"HOME": str(home), "PATH": str(home / "no programs"), "LANG": "C.UTF-8", **more}


@pytest.fixture
def command(build, home):
    def run(*words, status=0):
        done = subprocess.run([build / "workbench", *words], cwd=home, env=environment(home), capture_output=True)
        assert done.returncode == status and b"Traceback" not in done.stderr, done.stderr.decode()
        return (done.stderr if status else done.stdout).decode()

    return run


@pytest.fixture(scope="module")
def screen():
    with virtual_screen() as made:
        yield made


@pytest.fixture
def window(build, home, screen):
    @contextmanager
    def opened(program, *words):
        own = environment(home, DISPLAY=screen.display)
        with (
            (home / "errors").open("w") as errors,
            running([build / program, *words], cwd=home, env=own, stderr=errors) as process,
        ):
            try:
                screen.focus(MAIN_WINDOW)
                yield process
            finally:
                screen.picture().save(home / "last screen.png")
                assert not screen.windows("Unexpected error")
                assert "Traceback" not in (home / "errors").read_text()
        wait_until(lambda: not screen.windows(MAIN_WINDOW), "the window stayed")

    return opened


def pdf_text(path):
    return "".join(page.extract_text() for page in PdfReader(path).pages)


def test_it_is_under_250_megabytes_and_no_link_leads_outside(build):
    files = [path for path in build.rglob("*") if not path.is_dir()]
    assert sum(path.lstat().st_size for path in files) < 250e6
    assert [path for path in files if not (path.exists() and path.resolve().is_relative_to(build))] == []


def test_every_library_from_the_system_and_every_large_work_has_its_licence(build):
    text = (build / LICENCES).read_text(encoding="utf-8")
    libraries = [path.name for path in (build / "_internal").glob("lib*.so*") if not path.is_symlink()]
    assert libraries and [name for name in libraries if name not in text and "libpython" not in name] == []
    for words in ("PYTHON SOFTWARE FOUNDATION", "LESSER GENERAL PUBLIC", "Lucide", "Bitstream", "OpenBLAS", "PDFium"):
        assert words in text


@pytest.mark.parametrize("kind", [xlsx, xls, ods])
def test_a_workbook_is_read(command, home, capsys, kind):
    (path := home / f"lot.{kind.__name__}").write_bytes(kind(LOT))
    assert main(["fit", str(path), "--json"]) == 0
    assert json.loads(command("fit", path, "--json")) == json.loads(capsys.readouterr().out)


def test_a_damaged_workbook_is_refused(command, home):
    (home / "cut.xls").write_bytes(xls(LOT)[:900])
    assert "damaged" in command("fit", "cut.xls", status=2)


@pytest.mark.parametrize(
    "words",
    [
        "fit magnetron.csv --rank-models",
        "fit magnetron.csv --model summation --split 36.7,1630 --method mle --b-life 10",
        "fit ten_machines.csv --method mle --bounds likelihood --b-life 10",
        "fit warranty_returns.csv --forecast 6",
    ],
)
def test_the_numbers_are_those_of_the_checkout(command, capsys, words):
    words = [str(EXAMPLES / word) if word.endswith(".csv") else word for word in [*words.split(), "--json"]]
    assert main(words) == 0
    assert json.loads(command(*words)) == json.loads(capsys.readouterr().out)


def test_every_kind_of_file_is_written(command, home):
    shutil.copy(home / "lot.xlsx", home / "משאבה 泵.xlsx")  # needs text shaping, and a font from the system
    command("fit", "משאבה 泵.xlsx", "--report", "report.pdf", "--plot", "plot.png", "--save", "lot.ppw")
    command("fit", "lot.ppw", "--report", "report.html", "--plot", "plot.svg")
    command("fit", "lot.ppw", "--plot", "plot.pdf")
    assert all(words in pdf_text(home / "report.pdf") for words in ("B10", "泵"))
    assert "Weibull" in pdf_text(home / "plot.pdf") and imread(home / "plot.png").std() > 0.05
    assert "Weibull" in (home / "plot.svg").read_text() and "B10" in (home / "report.html").read_text()


def test_the_build_acts_as_the_second_process_of_a_report(build, home):
    question = pickle.dumps(open_example("magnetron").dataset)
    done = subprocess.run(
        [build / "workbench", BOUNDS_FLAG], input=question, env=environment(home), capture_output=True
    )
    assert pickle.loads(done.stdout)[0]["eta1"].low[0] == pytest.approx(0.69, abs=0.05), done.stderr.decode()


def save_as(screen, path):
    screen.press("ctrl+a")
    screen.type(path.name)
    screen.press("Return")
    wait_until(path.exists, f"{path.name} was not written")


def test_the_window_takes_a_workbook_to_a_report(window, screen, home):
    with window("workbench-window", "lot.xlsx") as process:
        screen.focus(rf"\* {MAIN_WINDOW}")  # unsaved, so the workbook is in
        screen.summon("^Report$", "ctrl+p", MAIN_WINDOW)
        wait_until(lambda: screen.pixels_of(ACCENT) > 100, "the preview showed no page")
        screen.summon("^Save report", "alt+s", "^Report$")
        save_as(screen, home / "report.pdf")
        wait_until(lambda: not screen.windows("^Report$"), "the dialog stayed")
        screen.summon("^Export data", "alt+f d", MAIN_WINDOW)
        save_as(screen, home / "out.xlsx")
        screen.summon("^Save project", "ctrl+s", MAIN_WINDOW)
        save_as(screen, home / "lot.ppw")
        screen.focus(f"^lot.ppw {MAIN_WINDOW}")

        def has_quit():
            for main_window in screen.windows(MAIN_WINDOW):
                screen.xdotool("windowfocus", main_window, "sleep", "0.3", "key", "ctrl+q", check=False)
            return process.poll() is not None

        wait_until(has_quit, "Ctrl+Q did not end the program", pause=1)
        assert process.returncode == 0
    assert "B10" in pdf_text(home / "report.pdf") and len(load_project(home / "lot.ppw").dataset.sheet) == 7
    assert [row[0] for row in openpyxl.load_workbook(home / "out.xlsx").active.values][1:3] == [16, 34]


def test_an_example_shows_its_tabs_the_manual_and_the_licences(window, screen, home):
    def tab_bar():
        return screen.picture().crop((280, 50, 1000, 80))

    with window("workbench", "--example", "magnetron"):
        wait_until(lambda: screen.pixels_of(LIGHT.colours[0]) > 30, "the lines were not drawn")
        screen.focus(MAIN_WINDOW)
        for number in "2456791":  # 3 and 8 are tabs that these data do not have
            before = tab_bar()
            screen.press(f"ctrl+{number}")
            wait_until(lambda before=before: tab_bar() != before, f"Ctrl+{number} changed nothing")
        for keys, title in (("F1", "help$"), ("alt+h a", "^About")):
            screen.summon(title, keys, MAIN_WINDOW)
            screen.press("Escape")


def test_the_launcher_shows_an_error_at_start_up(build, home):
    (tools := home / "tools").mkdir()
    (tools / "zenity").write_text('#!/bin/sh\necho "$LD_LIBRARY_PATH|$*" > shown\n')
    (tools / "zenity").chmod(0o755)
    own = environment(home, PATH=os.fspath(tools))
    assert subprocess.run([build / "workbench-window", "--example", "nothing"], cwd=home, env=own).returncode == 2
    inherited_libraries, _, words = (home / "shown").read_text().partition("|")
    assert "nothing" in words and not inherited_libraries
