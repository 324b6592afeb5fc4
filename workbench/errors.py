"""The error for input that cannot be used."""


class WorkbenchError(ValueError):
    """Input that cannot be used. The text is for the user: it names the cause and the way out."""
