"""How long work reports its progress, and how it is cancelled."""

from collections.abc import Callable


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""


Progress = Callable[[float], None]
"""Called with the fraction of the work done. May raise Cancelled."""


def no_progress(fraction: float) -> None:
    """The progress callback of a caller who is not watching."""


def part_of(progress: Progress, done: int, steps: int) -> Progress:
    """The progress of one of several equal steps, after `done` of them."""
    return lambda fraction: progress((done + fraction) / steps)
