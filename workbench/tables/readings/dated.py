"""Finds the dates of a table whose ages come from dates."""

import re

from workbench.errors import WorkbenchError
from workbench.tables.layouts.named_roles import Roles, column_choice
from workbench.tables.layouts.roles import RoleFinder
from workbench.tables.outcome import Ambiguous
from workbench.tables.readings.lives import MOST_CHOICES, possible_times

INSTALLED = re.compile(r"install|in ?service|start|commission|ship|sold|sale|deliver|purchas|entry|begin|\bin\b")
ENDED = re.compile(r"fail|return|remov|\bend|repair|claim|replac|event|stop|exit|\bout\b")
_WATCHED = re.compile(r"entry|(observ|monitor|record|study|watch).*(start|begin|began|from|since)|start of obs")


def find_dates(finder: RoleFinder, roles: Roles) -> bool:
    """Whether the ages come from dates. If so, `roles` gains their columns."""
    meanings, profiles, options, places = finder.body.meanings, finder.profiles, finder.options, finder.places
    dated = [p for p in places if profiles[p].dates or meanings[p].role == "date"]
    if "installed" not in roles and "ended" not in roles:
        timed = [p for p in finder.hinted(roles, places, "time", "end") if profiles[p].numeric]
        if not dated or (timed and finder.is_open(roles, "time")):
            return False
    if options.between_events and len(dated) == 1 and "installed" not in roles:
        roles.setdefault("ended", dated[0])
        return True
    hints = [("entry", _WATCHED)] if len(dated) > 2 else []
    dated += [p for p in places if profiles[p].empty and p not in dated]
    for role, words in (*hints, ("ended", ENDED), ("installed", INSTALLED)):
        fitting = [p for p in dated if p not in roles.values() and words.search(meanings[p].words)]
        if finder.is_open(roles, role) and len(fitting) == 1:
            roles[role] = fitting[0]
    free = [p for p in dated if p not in roles.values() and not profiles[p].empty]
    for role, what in (("installed", "the unit went into service"), ("ended", "it failed")):
        if finder.is_open(roles, role) and free and len(dated) > 1:
            raise _which_date(finder, roles, role, what, free)
    if "installed" in roles and ("ended" in roles or "installed" in options.columns):
        return True
    if "ended" in options.columns and "ended" in roles:
        if options.between_events:
            return True
        raise WorkbenchError(
            "A failure date needs an in-service date. Name its column (--columns installed=NAME), "
            "or add --between-events for the lives between one item's events."
        )
    roles.pop("installed", None)
    roles.pop("ended", None)
    return False


def _which_date(finder: RoleFinder, roles: Roles, role: str, what: str, free: list[int]) -> Ambiguous:
    body = finder.body
    choices = [column_choice(body, body.title(place), {role: place}) for place in free[:MOST_CHOICES]]
    if not finder.options.columns.keys() & {"time", "installed", "ended"}:
        times = possible_times(finder, roles)[:MOST_CHOICES]
        choices += [column_choice(body, f"None: the times are in {body.title(p)}", {"time": p}) for p in times]
    outage = " In a log of outages, choose their start." if role == "installed" else ""
    return Ambiguous(f"Which column has the date on which {what}?{outage}", "--columns", choices)
