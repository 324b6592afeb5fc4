"""Lets `python -m workbench` stand for the `workbench` command."""

from workbench.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
