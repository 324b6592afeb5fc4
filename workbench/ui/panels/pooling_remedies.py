"""The ways to deal with pooled levels: fit life against them, split the data by them, or call them alike."""

from functools import partial, reduce

from workbench.analysis.analysis import Analysis
from workbench.project.data.columns import split_by
from workbench.project.data.pooled_levels import could_be_stress, marking_levels, pooled_columns
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import stress_roles, with_stress
from workbench.project.data.stress_role import MAX_STRESSES
from workbench.ui.panels.remedy import Remedy

_MOST_OFFERED, _MOST_LETTERS = 4, 14


def for_pooled_levels(analysis: Analysis) -> Remedy:
    sheet = analysis.dataset.sheet
    pooled, room = pooled_columns(sheet), MAX_STRESSES - len(stress_roles(sheet))
    stresses = [place for place in pooled[:_MOST_OFFERED] if room and could_be_stress(sheet, place)]
    together = [stresses] if len(stresses) == room > 1 else []
    first, *others = (
        *(_as_stresses(sheet, places) for places in (*together, *([place] for place in stresses))),
        *(_splitting(sheet, place) for place in pooled[:_MOST_OFFERED]),
        Remedy(
            "Keep them pooled",
            "Takes the units to be alike, and removes this warning.",
            lambda _: marking_levels(sheet, pooled, False),
        ),
    )
    return first._replace(others=tuple(others))


def _as_stresses(sheet: Sheet, places: list[int]) -> Remedy:
    changed = reduce(with_stress, places, sheet)
    stresses = [stress_roles(changed)[place].named(sheet.extras[place].name) for place in places]
    laws = " and ".join(f"the {stress.law.words} for {stress.title}" for stress in stresses)
    return Remedy(
        f"Fit against {_short_name(sheet, places[0]) if len(places) == 1 else 'both'}",
        f"Fits life against stress, with {laws}.",
        lambda _: changed,
        says=f"This uses {laws}. The Stress tab changes a law or a unit.",
    )


def _splitting(sheet: Sheet, place: int) -> Remedy:
    label = f"Split by {_short_name(sheet, place)}"
    return Remedy(label, "Adds a data set for each value in the column.", edit=partial(split_by, column=place))


def _short_name(sheet: Sheet, place: int) -> str:
    name = sheet.extras[place].name
    return name if len(name) <= _MOST_LETTERS else name[:_MOST_LETTERS] + "…"
