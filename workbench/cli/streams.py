"""Standard output and error: their encoding, and what happens when they cannot be written."""

import codecs
import errno
import io
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

_READER_GONE = (errno.EPIPE, errno.EINVAL)  # Windows reports a closed pipe as EINVAL
_SIGNS = {
    **dict.fromkeys("−–—·", "-"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’", "'"),
    "λ": "lambda",  # its Unicode name has no b
    "Λ": "Lambda",
    "\N{MICRO SIGN}": "u",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "×": "x",
    "±": "+/-",
    "∞": "inf",
    "°": "deg ",
    "→": "->",
    "√": "sqrt",
}


def _spelled(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if (name := unicodedata.name(character, "")).startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        letter = name.partition(" WITH ")[0].split()[-1]
        return letter.lower() if character.islower() else letter.capitalize()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def _choose_encoding(stream: TextIO | None) -> None:
    """A file or a pipe gets UTF-8, unless the user has chosen otherwise. What an encoding lacks is spelled out."""
    if isinstance(stream, io.TextIOWrapper):
        # Read here, because the standalone build's Python ignores the variable.
        chosen = os.environ.get("PYTHONIOENCODING", "").partition(":")[0] or "utf-8"
        codecs.register_error("workbench-spell-out", _spell_out)
        with suppress(LookupError):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else chosen)
        stream.reconfigure(errors="workbench-spell-out")


class GuardedStream:
    """Once a write fails, it drops the rest, so that the files that were asked for are still written."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream  # None in a program without a console
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        if self._stream and not self.failure:
            with self._noting_failure(self._stream):
                self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        if self._stream and not self.failure:
            with self._noting_failure(self._stream):
                self._stream.flush()

    @contextmanager
    def _noting_failure(self, stream: TextIO) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.failure = error
            # Python flushes the stream as it exits, and would complain again.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())

    def exit_status(self) -> int:
        """0 if all was written. A reader that has gone, as `head` does, needs no message."""
        self.flush()
        if not self.failure:
            return 0
        if self.failure.errno in _READER_GONE:
            return 1
        reason = "The disk is full" if self.failure.errno == errno.ENOSPC else self.failure.strerror
        print(f"workbench: The output could not be written. {reason}. Send it somewhere else.", file=sys.stderr)
        return 2


def is_output_lost() -> bool:
    return getattr(sys.stdout, "failure", None) is not None


@contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """Guards both streams, and gives standard output."""
    _choose_encoding(sys.stdout)
    _choose_encoding(sys.stderr)
    output = GuardedStream(sys.stdout)
    with redirect_stdout(output), redirect_stderr(GuardedStream(sys.stderr)):
        yield output
