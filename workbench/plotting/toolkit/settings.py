"""Keeps a user's matplotlibrc, style sheet or notebook settings out of our plots."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import matplotlib

# The settings for fonts in files are chosen for each file.
_LEFT_ALONE = (
    "backend",
    "interactive",
    "toolbar",
    "webagg.",
    "keymap.",
    "savefig.directory",
    "pdf.fonttype",
    "svg.font",
)
_DEFAULTS: Any = matplotlib.rcParamsDefault
_CURRENT: Any = matplotlib.rcParams
_OURS = {key: _DEFAULTS[key] for key in _DEFAULTS if not key.startswith(_LEFT_ALONE)}


def _differing() -> dict[str, Any]:
    # The plain dictionary is read, as this runs for every panel of every frame.
    return {key: value for key, value in _OURS.items() if dict.get(_CURRENT, key) != value}


@contextmanager
def changed_settings(changes: dict[str, Any]) -> Iterator[None]:
    """Unlike rc_context it puts back only what it changed, so it cannot undo another thread's change."""
    before = {key: _CURRENT[key] for key in changes}
    _CURRENT.update(changes)
    try:
        yield
    finally:
        _CURRENT.update(before)


def own_settings() -> AbstractContextManager[None]:
    """matplotlib reads its settings both as artists are made and as they are drawn, so both happen in here."""
    return changed_settings(_differing())


def adopt_own_settings() -> None:
    """For the window, which has the process to itself."""
    _CURRENT.update(_differing())
