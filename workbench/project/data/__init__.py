"""The rows and columns of a data set, and the text of their cells."""
