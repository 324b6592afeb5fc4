"""Times the workbench beside its peers: python -m tests.benchmarks [SECTION ...] [--cases FOLDER]"""

import argparse
import os
from importlib import import_module
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

SECTIONS = ("fits", "stress", "mixtures", "window", "processes", "large")

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)}; default all")
parser.add_argument("--cases", type=Path, help="a folder that holds mixtures.json and its data; default simulated ones")
options = parser.parse_args()
for section in options.sections or SECTIONS:
    print(f"\n## {section}", flush=True)
    module = import_module(f"tests.benchmarks.{section}")
    module.run(options.cases) if section == "mixtures" else module.run()
