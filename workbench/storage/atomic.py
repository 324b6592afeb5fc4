"""Writes a file whole or not at all."""

import errno
import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from workbench.errors import WorkbenchError

_ADVICE = {
    errno.ENOSPC: "The disk is full. Free some space, or choose another disk.",
    errno.ENOENT: "The folder does not exist. Choose another folder.",
    errno.EACCES: "The file or its folder is read-only, or another program holds it. Choose another name or folder.",
    errno.EBUSY: "Another program holds the file. Close it there, or choose another name.",
    errno.EROFS: "The disk is read-only. Choose another folder.",
}
# Antivirus programs, indexers and sync clients hold a file for a moment, and Windows will not swap one that is held.
_HELD = (errno.EACCES, errno.EBUSY)
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.4)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only once all of it is on the disk."""
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = target.parent / f".{target.name[:40]}.{os.urandom(4).hex()}.part"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "That name is not an ordinary file")
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        _retry_while_held(lambda: draft.replace(target))
    except OSError as error:
        advice = _ADVICE.get(error.errno or 0, f"{error.strerror or error}. Choose another name or folder.")
        raise WorkbenchError(f"{path} could not be written. {advice}") from error
    finally:
        with suppress(OSError):
            if draft.exists():
                _retry_while_held(draft.unlink)


def _retry_while_held(act: Callable[[], object]) -> None:
    for pause in _PAUSES:
        try:
            act()
            return
        except OSError as error:
            if error.errno not in _HELD:
                raise
        time.sleep(pause)
    act()
