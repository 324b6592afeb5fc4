"""Times the workbench beside its peers: python -m tests.benchmarks [SECTION ...]"""

import argparse
import os
from importlib import import_module
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

SECTIONS = ("fits", "stress", "mixtures", "window", "pauses", "processes", "large", "standalone")

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)}; default all")
parser.add_argument("--cases", type=Path, help="a folder that holds mixtures.json and its data; default simulated ones")
parser.add_argument("--baseline", type=lambda text: Path(text).resolve(), help="an earlier checkout, timed in turns")
options = parser.parse_args()
arguments = {"mixtures": [options.cases], "processes": [options.baseline], "window": [options.baseline]}
for section in options.sections or SECTIONS:
    print(f"\n## {section}", flush=True)
    module = import_module(f"tests.benchmarks.{section}")
    module.run(*arguments.get(section, []))
