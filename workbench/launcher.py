"""`workbench-window`: the command for a desktop icon, where there is no console to read.

At the top it needs nothing beyond the standard library, so that it can report a library that fails to load.
"""

import io
import os
import shutil
import subprocess
import sys
import traceback
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path

from workbench.bundled import NAME

_MOST_LETTERS = 2000
_MB_ICONERROR, _MB_ICONINFORMATION = 0x10, 0x40


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the `workbench` command, and shows in a message box what that would have printed."""
    words = sys.argv[1:] if arguments is None else arguments
    if not words:
        _leave_system_folder()
    # Without a console Windows sets both streams to None, and the other desktops lead them where no user looks.
    output, errors = io.StringIO(), io.StringIO()
    with redirect_stdout(output), redirect_stderr(errors):
        status = _run_command(words)
    if text := (errors if status else output).getvalue().strip():
        _show_message(text if len(text) <= _MOST_LETTERS else f"…{text[-_MOST_LETTERS:]}", failed=bool(status))
    return status


def _leave_system_folder() -> None:
    """A desktop starts a program in its own folder, or at the root. The first Save should propose neither."""
    with suppress(OSError):
        if (here := Path.cwd()) in (Path(here.anchor), Path(sys.executable).parent):
            os.chdir(Path.home())


def _run_command(words: Sequence[str]) -> int:
    try:
        from workbench import cli

        return cli.main(words)
    except SystemExit as stop:  # argparse has printed the help, the version or a mistake
        return 2 if stop.code else 0
    except Exception:
        traceback.print_exc(limit=-3)
        print("\nThe program could not start. If one of its files is missing, install it again.", file=sys.stderr)
        return 1


def _show_message(text: str, failed: bool) -> None:
    """With the system's own message box, since Qt may be what failed."""
    if sys.stderr:
        with suppress(OSError, UnicodeError):
            print(text, file=sys.stderr)
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, NAME, _MB_ICONERROR if failed else _MB_ICONINFORMATION)
        return
    alert = ["-e", "on run argv", "-e", "display alert (item 1 of argv) message (item 2 of argv)", "-e", "end run"]
    for command in (
        ["osascript", *alert, NAME, text],
        ["zenity", "--error" if failed else "--info", "--no-markup", f"--title={NAME}", f"--text={text}"],
        ["kdialog", "--title", NAME, "--error" if failed else "--msgbox", text],
        ["xmessage", "-center", f"{NAME}\n\n{text}"],
    ):
        if shutil.which(command[0]):
            subprocess.run(command, capture_output=True, check=False)
            return


if __name__ == "__main__":
    raise SystemExit(main())
