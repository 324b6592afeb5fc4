"""Second readings of a table of counts: a column that numbers the rows, or one that gives the units in all."""

import re
from collections.abc import Iterator

import numpy as np

from workbench.stats.arrays import Floats
from workbench.tables.layouts.life_table import TOTALS, implied_suspensions
from workbench.tables.layouts.named_roles import Roles, column_choice
from workbench.tables.layouts.roles import RoleFinder
from workbench.tables.options import ROLES
from workbench.tables.outcome import Doubt, Question

NAMED_AS_TOTAL = re.compile(r"\b(risk|inspected|on test|tested)\b")
_MOST_COLUMNS = 12


def _counts_down(role: str, totals: Floats, failures: Floats) -> bool:
    """Whether the totals fall by just the failures in most rows, which chance does not do."""
    steps = np.diff(totals)
    falls = failures[:-1] if role == "at_risk" else failures[1:]
    exact = int(np.count_nonzero((steps < 0) & (steps == -falls)))
    return role != "inspected" and exact >= max(2, int(np.count_nonzero(steps)) / 2)


def is_life_table(finder: RoleFinder, roles: Roles) -> bool:
    """Whether two of the columns left over are numbers of failures and the units that remain."""
    whole = [finder.profiles[p].values for p in finder.spare(roles)[:_MOST_COLUMNS] if finder.profiles[p].whole]
    return any(_counts_down(role, totals, failures) for role in TOTALS for totals in whole for failures in whole)


def possible_totals(finder: RoleFinder, roles: Roles) -> dict[int, list[str]]:
    """For each column that may give the units in all, the roles that its values allow."""
    named = finder.options.columns.keys()
    if not {"time", "count"} <= roles.keys() or "state" in roles or named & {*TOTALS, "suspended_count"}:
        return {}
    failures, found = finder.profiles[roles["count"]].values, {}
    # Survivors is the usual header both of the units withdrawn and of the units left.
    for place in [roles["suspended_count"]] if "suspended_count" in roles else finder.spare(roles)[:_MOST_COLUMNS]:
        totals = finder.profiles[place].values
        if not finder.profiles[place].whole:
            continue
        fitting = [role for role in TOTALS if (implied_suspensions(role, totals, failures) >= 0).all()]
        if not NAMED_AS_TOTAL.search(finder.body.meanings[place].words):
            fitting = [role for role in fitting if _counts_down(role, totals, failures)]
        if fitting:
            found[place] = sorted(fitting, key=lambda role: not _counts_down(role, totals, failures))
    return found


def on_totals(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    body = finder.body
    for place, fitting in possible_totals(finder, roles).items():
        totals, failures = (finder.profiles[p].values for p in (place, roles["count"]))
        withdrawn = roles.get("suspended_count") == place
        if not withdrawn and fitting[0] != "inspected" and not implied_suspensions(fitting[0], totals, failures).any():
            continue  # every unit failed, as read
        choices = [column_choice(body, ROLES[role], {role: place}) for role in fitting]
        if withdrawn:
            text = f"{body.title(place)} is read as the units withdrawn at each time, but it looks like a total."
            choices.append(column_choice(body, ROLES["suspended_count"], {"suspended_count": place}))
        else:
            text = f"Only the failures are counted, but {body.title(place)} may imply survivors."
            choices.append(column_choice(body, "None: every unit failed", {"suspended_count": None}))
        yield Doubt(Question(f"{text} What does it give?", "--columns", tuple(choices)), places=(place,))
        return


def on_row_numbers(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    """1, 2, 3 and so on is seldom a column of counts, or of lives."""
    body, named = finder.body, finder.options.columns
    numbering = [role for role, p in roles.items() if finder.profiles[p].row_numbers and len(body.grid) > 3]
    if "count" in numbering and "count" not in named:
        place = roles["count"]
        text = f"The numbers of units are read from {body.title(place)}, which may only number the rows."
        choices = (
            column_choice(body, "Each row is one unit", {"count": None}),
            column_choice(body, "They are counts", {"count": place}),
        )
        yield Doubt(Question(text, "--columns", choices), places=(place,))
    if "time" in numbering and "time" not in named and roles.keys() == {"time"} and finder.spare(roles):
        place = roles["time"]
        if body.meanings[place].role not in ("time", "end"):
            text = f"The times are read from {body.title(place)}, which may only number the rows."
            choice = column_choice(body, "They are failure times", {"time": place})
            yield Doubt(Question(text, "--columns", (choice,)), places=(place,))
