"""Finds the table in a grid of cells, apart from the titles, comments and totals around it."""
