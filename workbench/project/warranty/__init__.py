"""Warranty (Nevada) charts: their calendar, their lots, and their edits."""
