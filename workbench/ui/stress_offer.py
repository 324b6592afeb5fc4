"""The remedy for a file whose levels were pooled: giving its columns the role Stress."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from workbench.errors import WorkbenchError
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import stress_numbers, stress_roles, with_stress
from workbench.project.data.stress_role import MAX_STRESSES
from workbench.ui.session import Session

_MOST_OFFERED, _MOST_LETTERS = 6, 24


def _columns_named(sheet: Sheet, warning: str) -> list[int]:
    """The columns of numbers among those that the warning's first sentence names."""
    named, rows = warning.partition(" are pooled")[0], np.flatnonzero(sheet.filled)[:1000]
    return [
        place
        for place, extra in enumerate(sheet.extras)
        if f"“{extra.name}”" in named and np.isfinite(stress_numbers(extra, rows)).mean() > 0.5
    ][:_MOST_OFFERED]


def stress_offers(session: Session, warning: str) -> dict[str, Callable[[], None]]:
    sheet = session.dataset.sheet
    places = [] if stress_roles(sheet) else _columns_named(sheet, warning)
    choices = [*([places] if len(places) == MAX_STRESSES else []), *([place] for place in places)]
    offers: dict[str, Callable[[], None]] = {}
    for chosen in choices:
        names = [sheet.extras[place].name for place in chosen]
        short = (name if len(name) <= _MOST_LETTERS else name[:_MOST_LETTERS] + "…" for name in names)
        offers[f"Fit life against {' and '.join(short)}"] = partial(_give_role, session, names)
    return offers


def _give_role(session: Session, names: Sequence[str]) -> None:
    """By name, since the columns may have been edited while the offer stood."""
    session.committing.emit()
    sheet = session.dataset.sheet
    try:
        for name in names:
            present = [extra.name for extra in sheet.extras]
            if name not in present:
                raise WorkbenchError(f"There is no longer a column “{name}”. Click a header to make it a stress.")
            sheet = with_stress(sheet, present.index(name))
    except WorkbenchError as error:
        return session.told.emit(str(error))
    session.edit_sheet("Change role", sheet)
    stresses = [role.named(sheet.extras[place].name) for place, role in stress_roles(sheet).items()]
    laws = " and ".join(f"the {stress.law.title} law for {stress.title}" for stress in stresses)
    session.told.emit(f"This uses {laws}. The Stress tab changes a law or a unit.")
