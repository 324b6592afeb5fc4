"""The `workbench` command: the window, or the same analysis with no display. Each part loads only when it is run."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from workbench import __version__
from workbench.cli.garbage import collect_rarely, keep_freed_memory, loading
from workbench.cli.loading import defer_unused_modules
from workbench.cli.streams import guarded_streams
from workbench.cli.wildcards import matching_files
from workbench.errors import WorkbenchError

BOUNDS_FLAG = "--search-for-bounds"
"""Makes this the second process of `second_core.py`."""


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status is 2 for a refusal or a failed write, 1 if the output's reader has gone, and 130 after Ctrl+C."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if arguments is None and words[:1] in (["fit"], ["plan"], [BOUNDS_FLAG]):  # the process is the command's own
        collect_rarely()
        keep_freed_memory()
    if words == [BOUNDS_FLAG]:
        from workbench.cli.second_core import search_for_bounds

        defer_unused_modules()
        search_for_bounds()
    with guarded_streams() as output:
        try:
            status = _run(words)
        except WorkbenchError as error:
            print(f"workbench: {error}", file=sys.stderr)
            status = 2
        except KeyboardInterrupt:
            status = 130
        except SystemExit as stop:  # argparse has printed help or a refusal
            raise SystemExit(stop.code or output.exit_status()) from None
        return max(status, output.exit_status())


def _run(words: list[str]) -> int:
    if words[:1] == ["plan"]:
        from workbench.cli.plan_command import run_plan

        return run_plan(words[1:])
    if words[:1] == ["fit"]:
        from workbench.cli.fit_options import fit_parser

        options = fit_parser().parse_args(words[1:])
        from workbench.cli.fit_command import fit_all

        defer_unused_modules()
        return fit_all(options)
    return _open_window(words)


def _open_window(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="workbench",
        description="Opens the Probability Workbench window.",
        epilog="`workbench fit FILE...` runs the analysis with no display, and `workbench plan` plans a test. "
        "Each has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"Probability Workbench {__version__}")
    start = parser.add_mutually_exclusive_group()
    start.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a project or a data file")
    start.add_argument("--example", metavar="NAME", help="a bundled example: magnetron, klystron, mortality, ...")
    options = parser.parse_args(words)
    file, *others = matching_files(options.file) if options.file else [None]
    if others:
        raise WorkbenchError(f"{options.file} matches {len(others) + 1} files, and the window opens one. Name it.")
    with loading():
        from workbench.examples import open_example

    example = open_example(options.example) if options.example else None
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise WorkbenchError("There is no display for the window. Use `workbench fit FILE`, which needs none.")
    with loading():
        from workbench.plotting.toolkit.loading import load_without_extras

        load_without_extras()
        defer_unused_modules()
        # Once PySide6 is loaded, it reads the source of every further module, so the bulk goes first.
        import_module("workbench.plotting.paper")
        from workbench.ui.application import run

    return run(file, example)
