"""Confidence bounds: Fisher, likelihood-ratio and bootstrap."""
