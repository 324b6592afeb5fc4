"""Editing a plot where it stands: its commands, its editors and the default look."""
