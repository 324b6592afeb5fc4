"""Builds the one folder under dist/."""

import shutil
import sys
from pathlib import Path

import PyInstaller.__main__

from standalone.platforms import LICENCES, NAME, folder_name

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
    shutil.copy(work / "workbench" / LICENCES, target)
    return target


if __name__ == "__main__":
    print("Building; this takes a few minutes ...", file=sys.stderr)
    made = build()
    print(f"{made.relative_to(ROOT)}: {megabytes(made):.0f} MB")
