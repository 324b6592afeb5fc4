"""From the text of a cell to a number, a date, a range or a unit."""
