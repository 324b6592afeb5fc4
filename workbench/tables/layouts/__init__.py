"""From a table's body to life data: the role of each column, and the rows."""
