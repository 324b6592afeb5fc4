"""Decisions from a fitted model: burn-in, retirement and replacement."""
