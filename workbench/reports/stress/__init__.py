"""The words and tables of a fit of life against stress."""
