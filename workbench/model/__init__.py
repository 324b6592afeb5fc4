"""The immutable project, its edits, and data + settings -> result."""
