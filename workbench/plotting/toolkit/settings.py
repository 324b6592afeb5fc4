"""Keeps a user's matplotlibrc, style sheet or notebook settings out of our plots."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib

_NOT_ABOUT_LOOKS = ("backend", "interactive", "toolbar", "webagg.", "keymap.", "savefig.directory")
_DEFAULTS: Any = matplotlib.rcParamsDefault
_OURS = {key: _DEFAULTS[key] for key in _DEFAULTS if not key.startswith(_NOT_ABOUT_LOOKS)} | {"pdf.fonttype": 42}


def _differing() -> Any:
    current: Any = matplotlib.rcParams
    return {key: value for key, value in _OURS.items() if current[key] != value}


@contextmanager
def own_settings() -> Iterator[None]:
    """matplotlib reads its settings both as artists are made and as they are drawn, so both happen in here."""
    if differing := _differing():
        with matplotlib.rc_context(differing):
            yield
    else:
        yield


def adopt_own_settings() -> None:
    """For the window, which has the process to itself."""
    matplotlib.rcParams.update(_differing())
