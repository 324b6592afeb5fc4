"""What the button on a warning does."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from workbench.analysis.analysis import Analysis
from workbench.project.project import Project
from workbench.ui.session import Change

Place = Literal[
    "models",
    "chart",
    "faulty row",
    "parameters",
    "families",
    "calculator",
    "bounds",
    "limit on shape",
    "resume",
    "stress",
    "paper",
    "use level",
]


class Remedy(NamedTuple):
    """It makes a `change`, takes the user to the `place` where the choice is theirs, or both."""

    label: str
    tip: str
    change: Callable[[Analysis], Change] | None = None
    place: Place | None = None
    edit: Callable[[Project], Project] | None = None
    """For a change that reaches beyond the current data set."""
    says: str = ""
    """What was chosen on the user's behalf."""
    others: "tuple[Remedy, ...]" = ()
