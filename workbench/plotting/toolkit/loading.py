"""A quicker load of matplotlib, for a process that is the program's own."""

import matplotlib.artist


def skip_property_docs() -> None:
    """matplotlib writes a table of properties into each artist's docstrings as it loads. Only `help` reads them."""
    matplotlib.artist.kwdoc = lambda artist: ""
