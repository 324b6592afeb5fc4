"""Second readings in which a column that was left over shows which units had not failed."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.tables.layouts.named_roles import Roles, column_choice
from workbench.tables.layouts.roles import RoleFinder
from workbench.tables.layouts.states import states_choice, survival_codes, suspended_choice
from workbench.tables.options import BLANK_CODE
from workbench.tables.outcome import Choice, Doubt, Question, listed, quoted
from workbench.tables.readings.dated import ENDED, INSTALLED
from workbench.tables.readings.not_a_sample import MOST_EXAMINED, REMARKS
from workbench.tables.readings.spare_columns import WITHOUT_STATES


def _together(first: Choice, *others: Choice) -> Choice:
    settings = {name: value for choice in (first, *others) for name, value in choice.settings.items()}
    return replace(first, argument=" ".join(choice.argument for choice in (first, *others)), settings=settings)


def on_marks(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    """A remark such as "test stopped, no failure", or a failure date or claim number that only some rows have."""
    body = finder.body
    if not finder.is_open(roles, "state") or "time" not in roles or finder.options.suspended is not None:
        return
    if not roles.keys() <= WITHOUT_STATES:
        return
    choices, places = [], []
    for place in finder.spare(roles)[:MOST_EXAMINED]:
        found, title = finder.profiles[place], body.title(place)
        if not found.numeric and (codes := survival_codes(found.cells)):
            label = f"{listed(map(quoted, codes), 3)} in {title} means suspended"
            rest = [] if all(found.texts) else [states_choice("", {BLANK_CODE: "F"})]
        elif _only_for_failures(finder, place):
            label, codes, rest = f"Rows with nothing in {title} are suspensions", [BLANK_CODE], []
        else:
            continue
        places.append(place)
        choices.append(_together(column_choice(body, label, {"state": place}), suspended_choice("", codes), *rest))
    if choices:
        text = f"Every unit is read as failed. Does {listed(map(body.title, places))} show that some had not?"
        choices.append(column_choice(body, "No: every unit failed", {"state": None}))
        yield Doubt(Question(text, "--columns", tuple(choices)), places=tuple(places))


def _only_for_failures(finder: RoleFinder, place: int) -> bool:
    found, meaning = finder.profiles[place], finder.body.meanings[place]
    if all(found.texts) or not finder.body.headers[place] or REMARKS.fullmatch(meaning.words):
        return False
    if ENDED.search(meaning.words):
        return meaning.role != "time"
    if found.dates:
        return not INSTALLED.search(meaning.words)
    return not meaning.role and not found.numeric and found.levels


def on_last_seen(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    """Units with no failure date may each have a date of their own, on which they were last seen working."""
    if not {"installed", "ended"} <= roles.keys() or not finder.is_open(roles, "last_seen"):
        return
    body, profiles = finder.body, finder.profiles
    begun, undated = profiles[roles["installed"]].days, np.isnan(profiles[roles["ended"]].days)
    dated = [place for place in finder.spare(roles)[:MOST_EXAMINED] if profiles[place].dates]
    fitting = [place for place in dated if (profiles[place].days >= begun)[undated].all()]
    if undated.any() and (places := [p for p in fitting if (profiles[p].days > begun)[undated].any()]):
        text = (
            "Some rows have no failure date. Does a column give the date on which those units were last seen working?"
        )
        choices = [column_choice(body, body.title(place), {"last_seen": place}) for place in places]
        choices.append(column_choice(body, "None: they ran until the as-of date", {"last_seen": None}))
        question = Question(text, "--columns", tuple(choices))
        yield Doubt(question, places=tuple(places), blocking=finder.options.as_of is None)
