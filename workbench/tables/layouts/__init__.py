"""From a grid of cells to life data: the header, the role of each column, and the rows."""
