"""Reads the sheets of a workbook, in a process of its own.

These modules import nothing else from the package, and each other by relative name, so that the process starts at once.
"""

READER_FLAG = "--read-workbook"
"""Makes a standalone build, which has no Python to start, act as that process."""
