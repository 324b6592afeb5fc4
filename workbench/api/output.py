"""What results, plans and projects share in drawing and in reporting."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from workbench.api import arguments
from workbench.project.project import Project

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from workbench.plotting.pictures import Picture

_TITLE_BLOCK = {
    **dict.fromkeys(("title", "analyst", "company", "date", "notes"), arguments.label),
    "page": arguments.choice(("A4", "Letter")),
}


def with_title_block(project: Project, given: Mapping[str, Any]) -> Project:
    return replace(project, report=replace(project.report, **arguments.checked(_TITLE_BLOCK, given)))


def drawn(picture: "Picture", project: Project, figure: "Figure | None") -> "Figure":
    from matplotlib.figure import Figure

    from workbench.plotting.pictures import styled
    from workbench.plotting.toolkit.theme import LIGHT

    if figure is None:
        figure = Figure(figsize=(8, 6))
    elif not isinstance(figure, Figure):
        raise arguments.refusal("figure", "a whole matplotlib Figure", figure)
    styled(picture, project)(figure, LIGHT)
    return figure
