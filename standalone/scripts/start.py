"""Both programs. The name says which one this is."""

import sys
from pathlib import Path

if sys.stderr is None or Path(sys.argv[0]).stem == "workbench-window":
    from workbench.launcher import main
else:
    from workbench.cli import main

raise SystemExit(main())
