"""Spares the command the garbage collector's passes over loaded modules, which last as long as the process."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEW_OBJECTS = 500_000  # between passes; by default, 700 or 2,000


@contextmanager
def loading() -> Iterator[None]:
    """What is made in this block is never collected."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def collect_rarely() -> None:
    """For a process that prints its results and ends. A long batch still has its garbage collected."""
    gc.set_threshold(_NEW_OBJECTS)
    atexit.register(gc.freeze)
