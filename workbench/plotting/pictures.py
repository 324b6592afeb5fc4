"""A plot together with the key under which the user's changes to it are saved."""

from dataclasses import dataclass

from workbench.plotting.toolkit.images import Draw


@dataclass(frozen=True)
class Picture:
    """Changes to the plot are saved under `key`, with the data set or, if `of_project`, the project."""

    key: str
    draw: Draw
    of_project: bool = False
