"""Spares the command needless work on memory, such as the collector's passes over loaded modules."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEW_OBJECTS = 500_000  # between passes; by default, 700 or 2,000
_LARGE_BLOCK = 8 << 20  # bytes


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


def keep_freed_memory() -> None:
    """glibc hands memory back to the system after each step of a search, until it has once freed a large block."""
    bytes(_LARGE_BLOCK)
