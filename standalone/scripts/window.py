"""The program `workbench-window`."""

from workbench.launcher import main

raise SystemExit(main())
