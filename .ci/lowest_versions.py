"""Prints each dependency of pyproject.toml pinned to its lower bound, as a constraints file for pip."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"]:
    if not (bound := re.fullmatch(r"([\w.-]+)>=([\d.]+)", requirement)):
        sys.exit(f"Write the dependency '{requirement}' as NAME>=VERSION, so that its lowest version can be tested.")
    print(f"{bound[1]}=={bound[2]}")
