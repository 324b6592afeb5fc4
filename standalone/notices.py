"""Gathers the licences of everything in the build, for its folder and for its About box."""

import json
import re
import shutil
import subprocess
import sys
from collections import defaultdict
from dataclasses import asdict
from importlib import metadata
from pathlib import Path

from standalone.contents import Entry
from workbench.licences import Notice, dependencies, joined, notices, package_notice

_PREFACE = """Third-party licences

Probability Workbench includes the works listed here. Each licence applies to the work that it stands under, and none
is a licence for Probability Workbench itself."""
_COMMON_LICENCE = re.compile(r"/usr/share/common-licenses/[\w.+-]*\w")


def all_notices(binaries: list[Entry]) -> list[Notice]:
    loader = package_notice(metadata.distribution("pyinstaller"))
    return [*notices(), *_crate_notices(), loader, *_system_notices(binaries)]


def as_json(found: list[Notice]) -> str:
    return json.dumps([asdict(notice) for notice in found])


def as_text(found: list[Notice]) -> str:
    contents = "\n".join(f"    {notice.title}" for notice in found)
    texts = (f"{'=' * 79}\n{notice.title}\n{'=' * 79}\n\n{notice.text}" for notice in found)
    return "\n\n".join([_PREFACE, contents, *texts]) + "\n"


def _crate_notices() -> list[Notice]:
    """The Rust libraries compiled into the workbook reader, which its wheel lists without their texts."""
    lines = [
        f"{crate['name']} {crate['version']}: {', '.join(each['expression'] for each in crate.get('licenses', ()))}"
        + (f"\n    {crate['author']}" if "author" in crate else "")
        for file in dependencies()["python-calamine"].files or ()
        if file.name.endswith(".cyclonedx.json")
        for crate in json.loads(file.read_binary())["components"]
    ]
    return [Notice("Rust libraries in python-calamine", "\n".join(lines))] if lines else []


def _system_notices(binaries: list[Entry]) -> list[Notice]:
    """For the libraries taken from this machine. The notices of Python and of the wheels cover their own."""
    libraries: dict[Path, list[str]] = defaultdict(list)
    unknown = []
    for name, source, kind in binaries:
        if kind == "BINARY" and not _comes_with_python(Path(source)):
            files = _licence_files(Path(source))
            for file in files:
                libraries[file].append(name)
            if not files:
                unknown.append(source)
    if unknown:
        print(f"No licence was found for these. Add theirs before you pass the build on: {', '.join(unknown)}")
    found = [
        Notice(file.parent.name, f"Applies to {', '.join(sorted(names))}.\n\n{joined([file])}")
        for file, names in sorted(libraries.items())
    ]
    common = sorted({Path(path) for notice in found for path in _COMMON_LICENCE.findall(notice.text)})
    return [*found, Notice("Texts in /usr/share/common-licenses", joined(common))] if common else found


def _comes_with_python(library: Path) -> bool:
    own_folders = {Path(sys.prefix), Path(sys.base_prefix)} - {Path("/usr")}
    return library.name.startswith("libpython") or any(map(library.is_relative_to, own_folders))


def _licence_files(library: Path) -> list[Path]:
    def answer(*command: str) -> list[str]:
        if not shutil.which(command[0]):
            return []
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        return [] if done.returncode else done.stdout.splitlines()

    real = library.resolve()
    # dpkg may know the file under /lib or under /usr/lib.
    owners = answer("dpkg-query", "--search", f"*/{real.parent.name}/{real.name}")
    files = [Path("/usr/share/doc", line.partition(":")[0], "copyright") for line in owners]
    files = files or [Path(line) for line in answer("rpm", "--query", "--licensefiles", "--file", str(real))]
    return [file for file in files if file.is_file()]
