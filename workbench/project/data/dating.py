"""What ties ages that were worked out from dates to the calendar."""

from dataclasses import dataclass
from datetime import date
from typing import Literal


@dataclass(frozen=True)
class Dating:
    """The working units had their ages on the day `as_of`. `order` is that of the in-service dates."""

    as_of: date
    order: Literal["dmy", "mdy"] = "dmy"
