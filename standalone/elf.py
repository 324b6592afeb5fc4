"""Linux's libraries: what each one loads, and how to make them smaller."""

import filecmp
import os
import re
import subprocess
from pathlib import Path

_LOAD_SEGMENT = re.compile(r"LOAD off\s+(0x\w+) vaddr (0x\w+) paddr \w+ align 2\*\*(\d+)")


def needed_libraries(library: str) -> list[str]:
    return re.findall(r"NEEDED\s+(\S+)", _headers(library))


def shrink(folder: Path) -> None:
    """Strips the symbol tables, and links the libraries that two wheels both carry. Qt is left unmodified."""
    by_name: dict[str, Path] = {}
    for library in sorted(folder.rglob("*.so*")):
        if library.is_symlink() or library.relative_to(folder).parts[0] in ("PySide6", "shiboken6"):
            continue
        _strip(library)
        twin = by_name.setdefault(library.name, library)
        if twin != library and filecmp.cmp(twin, library, shallow=False):
            library.unlink()
            library.symlink_to(os.path.relpath(twin, library.parent))


def _strip(library: Path) -> None:
    """strip can misalign a library that patchelf has rewritten, as in many wheels. Such a one stays as it was."""
    copy = library.with_name(f"{library.name}.stripped")
    done = subprocess.run(["strip", "--strip-unneeded", "-o", copy, library], capture_output=True, check=False)
    if not (done.returncode or done.stderr) and _is_aligned(copy):
        copy.replace(library)
    copy.unlink(missing_ok=True)


def _is_aligned(library: Path) -> bool:
    segments = _LOAD_SEGMENT.findall(_headers(library))
    return bool(segments) and all(
        (int(address, 16) - int(offset, 16)) % 2 ** int(power) == 0 for offset, address, power in segments
    )


def _headers(library: str | Path) -> str:
    return subprocess.run(["objdump", "-p", library], capture_output=True, errors="replace", check=True).stdout
