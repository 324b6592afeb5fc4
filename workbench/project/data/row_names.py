"""Which of the user's own columns name a row."""

import re

from workbench.project.data.sheet import Sheet
from workbench.project.data.text_column import TextColumn

_SERIAL = re.compile(r"seri|\bs[/ ]?n\b", re.IGNORECASE)
_IDENTITY = re.compile(r"(\b|_)(id|unit|item|tag|asset|specimen|sample|no|nr|lot|batch)(\b|_)", re.IGNORECASE)


def naming_columns(sheet: Sheet) -> list[TextColumn]:
    """The likeliest serial number first."""
    return sorted(sheet.extras, key=lambda extra: (not _SERIAL.search(extra.name), not _IDENTITY.search(extra.name)))
