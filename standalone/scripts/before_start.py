"""Runs first in both programs, before PyInstaller's own hooks load Qt."""

import os
import sys
import traceback

import workbooks  # workbench/tables/formats/workbooks, under the name that lets it load without numpy

if sys.argv[1:2] == [workbooks.READER_FLAG]:
    from workbooks.process import main

    try:
        main(*map(int, sys.argv[2:]))
    except BaseException:  # left to itself, a windowed program would show the error in a box and wait
        traceback.print_exc()
        sys.exit(1)
    sys.exit(0)

if sys.platform == "linux":
    # The loader has read the path to our libraries. A browser or fc-list that we start must not inherit it.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if "LD_LIBRARY_PATH_ORIG" in os.environ:
        os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG")
# So the workbook reader, which is this program again, has to set the path up for itself.
os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
