"""Probability Workbench: life data on probability paper."""

__version__ = "0.1.0"
