"""Makes the standalone build with PyInstaller. `python3 run.py bundle` runs `__main__.py`, which runs the spec."""
