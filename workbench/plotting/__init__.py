"""Draws results on a Figure that it is given."""
