"""Builds the one folder under dist/."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import PyInstaller.__main__

from standalone import elf
from standalone.platforms import LICENCES, folder_name
from workbench.bundled import NAME

ROOT = Path(__file__).resolve().parents[1]


def megabytes(folder: Path) -> float:
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir()) / 1e6


def build() -> Path:
    work, target = ROOT / "build" / "standalone", ROOT / "dist" / folder_name()
    shutil.rmtree(work, ignore_errors=True)
    options = ["--noconfirm", "--log-level", "WARN", "--workpath", str(work), "--distpath", str(work / "made")]
    PyInstaller.__main__.run([*options, str(ROOT / "standalone" / "workbench.spec")])
    try:
        if target.exists():
            shutil.rmtree(target)
    except OSError as error:
        sys.exit(f"The last build could not be replaced ({error}). Close the program if it is running, and try again.")
    if sys.platform == "darwin":
        target.mkdir(parents=True)
        shutil.move(work / "made" / f"{NAME}.app", target)
        (target / "workbench").symlink_to(f"{NAME}.app/Contents/MacOS/workbench")
    else:
        target.parent.mkdir(exist_ok=True)
        shutil.move(work / "made" / "programs", target)
    if sys.platform == "linux":
        (target / "workbench-window").symlink_to("workbench")
        elf.shrink(target / "_internal")
    shutil.copy(work / "workbench" / LICENCES, target)
    return target


def try_out(folder: Path) -> None:
    """A new release of a library may need something that the build leaves out."""
    example = ROOT / "resources" / "examples" / "magnetron.csv"
    with tempfile.TemporaryDirectory() as scratch:
        command = [str(folder / "workbench"), "fit", str(example), "--model", "weibull3", "--report", "report.pdf"]
        if subprocess.call(command, cwd=scratch, stdout=subprocess.DEVNULL):
            sys.exit("The build does not run. If a module is missing, see what standalone/contents.py leaves out.")


if __name__ == "__main__":
    print("Building; this takes a few minutes ...", file=sys.stderr)
    made = build()
    try_out(made)
    print(f"{made.relative_to(ROOT)}: {megabytes(made):.0f} MB")
