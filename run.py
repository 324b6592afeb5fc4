#!/usr/bin/env python3
"""Sets up Probability Workbench in .venv and runs it. Needs only Python 3.11 or later.

python3 run.py [FILE | fit ... | plan ...]         the window, or any `workbench` command
python3 run.py test [PYTEST OPTIONS]               the tests, with no display
python3 run.py lint                                ruff, mypy and import-linter
python3 run.py bundle                              a folder under dist/ that runs without Python
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
LINTERS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])

# Debian names a library's package after the library and its version, but for these.
IRREGULAR_PACKAGES = {"libglib-2.0": "libglib2.0-0", "libgthread-2.0": "libglib2.0-0", "libz": "zlib1g"}


def fail(message: str) -> None:
    sys.exit(f"run.py: {message}")


def succeeds(command: list[str]) -> bool:
    try:
        return subprocess.run(command, capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def install_system_packages(reason: str, commands: list[list[str]]) -> None:
    """Directly as root; otherwise through sudo, after asking."""
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    commands = [command if root else ["sudo", *command] for command in commands]
    by_hand = " && ".join(" ".join(f"'{word}'" if "(" in word else word for word in command) for command in commands)
    print(f"{reason}\nThis installs what is needed: {by_hand}", file=sys.stderr)
    if not root and not (sys.stdin.isatty() and input("Run it now? [y/N] ").strip().lower().startswith("y")):
        fail("nothing was installed. Run that command, then run.py again.")
    for command in commands:
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        if not shutil.which(command[0]) or subprocess.call(command, env=environment, stdout=sys.stderr):
            fail(f"`{' '.join(command)}` failed. Install the packages by hand, then run run.py again.")


def apt(packages: list[str]) -> list[list[str]]:
    return [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]]


def create_environment() -> None:
    if succeeds([str(PYTHON), "-m", "pip", "--version"]):
        return
    if not succeeds([sys.executable, "-c", "import ensurepip"]) and shutil.which("apt-get"):
        package = f"python3.{sys.version_info.minor}-venv"
        install_system_packages("This Python cannot make a virtual environment.", apt([package]))
    print("Making .venv ...", file=sys.stderr)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        fail(
            "the virtual environment could not be made. Install Python's venv module, "
            "and check that this folder can be written."
        )


def install(extra: str) -> None:
    """Once for each state of pyproject.toml, and again if the folder has moved."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed-{extra or 'program'}"
    if stamp.exists() and stamp.read_text() == wanted and PYTHON.exists():
        return
    create_environment()
    print("Installing the dependencies; the first time takes a minute or two ...", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"]
    if subprocess.call([*pip, f".[{extra}]" if extra else "."], cwd=ROOT, stdout=sys.stderr):
        fail("pip could not install the dependencies. Check the network connection and pip's message above.")
    make_path_file_relative()
    stamp.write_text(wanted)


def make_path_file_relative() -> None:
    """pip writes this folder's path in UTF-8, and Python before 3.12.4 reads it back in the local code page.

    From a folder such as Müller the program is then not found, or Python cannot start. A relative path is plain ASCII.
    """
    for packages in (VENV / "Lib" / "site-packages", *VENV.glob("lib/python*/site-packages")):
        for file in packages.glob("*probability_workbench.pth"):
            file.write_text(os.path.relpath(ROOT, packages) + "\n", encoding="ascii")


def missing_libraries(for_x11: bool) -> list[str]:
    plugins = ["libqoffscreen.so", *(["libqxcb.so"] if for_x11 else [])]
    files = [
        str(path) for name in plugins for path in VENV.glob(f"lib/*/site-packages/PySide6/Qt/plugins/platforms/{name}")
    ]
    if not (files and shutil.which("ldd")):
        return []
    listing = subprocess.run(["ldd", *files], capture_output=True, errors="replace", check=False).stdout
    return sorted(set(re.findall(r"(\S+) => not found", listing)))


def debian_package(library: str) -> str:
    name, _, version = library.lower().partition(".so.")
    return IRREGULAR_PACKAGES.get(name) or f"{name}{'-' * name[-1].isdigit()}{version}"


def provide_qt_libraries(for_x11: bool) -> None:
    if not (missing := missing_libraries(for_x11)):
        return
    reason = f"Qt needs system libraries that are missing: {', '.join(missing)}"
    manager = next(filter(shutil.which, ("apt-get", "dnf", "zypper")), None)
    if manager == "apt-get":
        install_system_packages(reason, apt(sorted({*map(debian_package, missing), "fonts-dejavu-core"})))
    elif manager:
        install_system_packages(reason, [[manager, "install", "-y", *(f"{name}()(64bit)" for name in missing)]])
    if missing := missing_libraries(for_x11):
        fail(f"Qt still lacks {', '.join(missing)}. Install them with your package manager.")


def provide_binutils() -> None:
    """PyInstaller reads Linux libraries with objdump, and adds to its programs with objcopy."""
    if all(map(shutil.which, ("objdump", "objcopy", "strip"))):
        return
    reason = "The build needs objdump, objcopy and strip, from the package binutils."
    if not shutil.which("apt-get"):
        fail(f"{reason} Install it with your package manager.")
    install_system_packages(reason, apt(["binutils"]))


def provide_python_library() -> None:
    """The build carries Python as a shared library, which Debian packages apart and some builds of Python lack."""
    find = "from PyInstaller.depend.bindepend import get_python_library_path as path; assert path()"
    if succeeds([str(PYTHON), "-c", find]):
        return
    reason = "The build needs Python's shared library, libpython."
    if sys.base_prefix != "/usr" or not shutil.which("apt-get"):
        fail(f"{reason} Install it with your package manager, or use a Python built with --enable-shared.")
    install_system_packages(reason, apt([f"libpython3.{sys.version_info.minor}"]))


def bundle() -> int:
    if sys.platform == "linux":
        provide_qt_libraries(for_x11=True)  # the build copies them
        provide_binutils()
        provide_python_library()
    return subprocess.call([str(PYTHON), "-m", "standalone"], cwd=ROOT)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        fail(f"Python 3.11 or later is needed, and this is {sys.version.split()[0]}. Get it from python.org.")
    task = arguments[0] if arguments else ""
    install(task if task in ("test", "lint", "bundle") else "")
    if task == "bundle":
        return bundle()
    if task == "lint":
        return max([subprocess.call([str(SCRIPTS / tool), *options], cwd=ROOT) for tool, *options in LINTERS])
    if sys.platform == "linux" and task not in ("fit", "plan"):
        provide_qt_libraries(for_x11=task != "test" or bool(shutil.which("Xvfb")))
    if task == "test":
        return subprocess.call([str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT)
    return subprocess.call([str(PYTHON), "-m", "workbench", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
