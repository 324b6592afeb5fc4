"""Second readings in which a column that was left over has a role: the state, the count, a start or the entry."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from workbench.project.data.cell_text import parse_state
from workbench.stats.data.life_data import SUSPENDED
from workbench.tables.layouts.data_sets import Draft
from workbench.tables.layouts.named_roles import Roles, column_choice
from workbench.tables.layouts.roles import RoleFinder
from workbench.tables.outcome import Doubt, Question, listed
from workbench.tables.readings import evidence
from workbench.tables.readings.lives import MOST_CHOICES
from workbench.tables.readings.totals import possible_totals

_FEW_COLUMNS = 4
WITHOUT_STATES = {"time", "count", "entry", "group", "origin"}
"""A table with only these roles is read as all failures."""
_CURRENCY = re.compile(r"[$€£¥₹]|\b(USD|EUR|GBP|CHF)\b")

Answers = Mapping[str, Mapping[str, int | None]]
"""Label -> the roles that it gives."""


def _doubt(finder: RoleFinder, text: str, answers: Answers, places: list[int], blocking: bool = False) -> Doubt:
    choices = tuple(column_choice(finder.body, label, roles) for label, roles in answers.items())
    return Doubt(Question(text, "--columns", choices), places=tuple(places), blocking=blocking)


def _could_be(finder: RoleFinder, role: str, places: list[int], text: str, none: str, blocking: bool = False) -> Doubt:
    places = places[:MOST_CHOICES]
    answers: Answers = {**{finder.body.title(place): {role: place} for place in places}, none: {role: None}}
    return _doubt(finder, text, answers, places, blocking)


def on_states(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    options, profiles, meanings = finder.options, finder.profiles, finder.body.meanings
    if flags := finder.flags(roles, finder.places):
        text = "Does a column with two values distinguish failures from suspensions?"
        blocking = options.suspended is not None or bool(options.states) or "time" not in options.columns
        yield _could_be(finder, "state", flags, text, "None: every unit failed", blocking)
    elif "state" in roles and "state" not in options.columns and profiles[roles["state"]].states:
        chosen = _suspensions(finder, roles["state"])
        named = [p for p in finder.hinted(roles, finder.spare(roles), "state") if meanings[p].rank > 1]
        if rivals := [p for p in named if profiles[p].only_states and _suspensions(finder, p) != chosen]:
            text = f"The states are read from {finder.body.title(roles['state'])}, but another column differs from it."
            answers = {finder.body.title(place): {"state": place} for place in (*rivals, roles["state"])}
            yield _doubt(finder, text, answers, rivals)
    elif finder.is_open(roles, "state") and "time" in roles and roles.keys() <= WITHOUT_STATES:
        unnamed = finder.hinted(roles, finder.spare(roles), "", "state", "label")
        if found := [place for place in unnamed if _like_states(finder, place, roles["time"])]:
            text = "Every unit is read as failed. Does a column distinguish failures from suspensions?"
            yield _could_be(finder, "state", found, text, "None: every unit failed")


def _suspensions(finder: RoleFinder, place: int) -> list[bool]:
    return [parse_state(text) == SUSPENDED for text in finder.profiles[place].texts]


def _like_states(finder: RoleFinder, place: int, time: int) -> bool:
    """Two or three codes that are mixed through the table, or of which one marks the longest times."""
    found, times = finder.profiles[place], finder.profiles[time].values
    kinds = int(found.codes.max()) + 1
    if not 2 <= kinds <= min(3, times.size - 1) or found.dates or (found.numeric and not found.few_codes):
        return False
    if not found.numeric and any(len(cell) > 1 and parse_state(cell) is not None for cell in found.cells):
        return True
    if finder.body.meanings[place].role == "label":
        return False
    codes = found.codes[np.argsort(times, kind="stable")]
    if kinds == 3:
        return 0 in found.numbers and found.distinct == 3 and not evidence.in_blocks(found.codes)
    return not evidence.in_blocks(found.codes) or evidence.in_blocks(codes)


def on_counts(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    if "cumulative" in roles:
        return
    body, profiles = finder.body, finder.profiles
    times = profiles[roles["time"]].values if "time" in roles else np.zeros(0)
    unnamed = finder.hinted(roles, finder.spare(roles), "", "weight", "count", "failures")
    unitless = [p for p in unnamed if not body.meanings[p].unit or 1 in profiles[p].numbers]
    like_counts = [p for p in unitless if evidence.like_counts(profiles[p], times) and (p or body.headers[p])]
    if "count" in roles:
        like_counts = [p for p in like_counts if not _adds_up(finder, p, roles["count"])]
    elif "time" in roles:
        like_counts = [p for p in like_counts if not _adds_up(finder, roles["time"], p)]
    if sum(profiles[place].numeric for place in finder.spare(roles)) > _FEW_COLUMNS:
        # Rows that carry many measurements are single units, unless a column is mostly 1.
        like_counts = [place for place in like_counts if np.mean(profiles[place].values == 1) > 0.3]
    if "count" not in roles:
        if like_counts and finder.is_open(roles, "count"):
            text = "Each row is read as one unit. Does a column give the number of units?"
            counts = {body.title(p): {"count": p} for p in like_counts[:MOST_CHOICES]}
            rising = [p for p in like_counts[:MOST_CHOICES] if (np.diff(profiles[p].values) >= 0).all()]
            totals = {f"{body.title(p)} is a running total": {"cumulative": p} for p in rising}
            yield _doubt(finder, text, {**counts, **totals, "None: each row is one unit": {"count": None}}, like_counts)
        return
    place = roles["count"]
    found, meaning = profiles[place], body.meanings[place]
    loosely_named = meaning.role in ("", "count") and (meaning.rank < 2 or "freq" in meaning.words)
    if loosely_named and "count" not in finder.options.columns and found.numbers and min(found.numbers) > 1:
        settings = len(found.cells) > 3 and not found.varied
        if settings or (meaning.rank == 1 and (evidence.serial_numbers(found) or np.median(found.numbers) >= 200)):
            text = f"The numbers of units are read from {body.title(place)}, whose values may be something else."
            answers: Answers = {"Each row is one unit": {"count": None}, "They are counts": {"count": place}}
            yield _doubt(finder, text, answers, [place])
    unexplained = like_counts and not possible_totals(finder, roles)
    if unexplained and roles.keys() == {"time", "count"} and finder.is_open(roles, "suspended_count"):
        text = "Every unit is read as failed. Does a column give the number suspended?"
        yield _could_be(finder, "suspended_count", like_counts, text, "None: every unit failed")


def _adds_up(finder: RoleFinder, total: int, parts: int) -> bool:
    return evidence.running_total(finder.profiles[total].values, finder.profiles[parts].values)


def on_starts(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    """A column that stays below the time is an interval's start or the entry; one above it is an interval's end."""
    body, profiles, named = finder.body, finder.profiles, finder.options.columns
    if "time" not in roles or "entry" in roles or "entry" in named or ("start" in named and "start" not in roles):
        return
    if "origin" in roles:
        return
    time, times = roles["time"], profiles[roles["time"]].values
    lows = profiles[roles["start"]].values if "start" in roles else times
    spare = finder.hinted(roles, finder.spare(roles), "", "time", "start", "end")
    spare = [p for p in spare if profiles[p].numeric and not (profiles[p].row_numbers or profiles[p].binary)]
    spare = [p for p in spare if not _CURRENCY.search(body.headers[p]) and not _adds_up(finder, time, p)]
    spare = [p for p in spare if "count" not in roles or not _adds_up(finder, p, roles["count"])]
    answers: dict[str, Mapping[str, int | None]] = {}
    places = []
    for place in spare[:MOST_CHOICES]:
        values, title = profiles[place].values, body.title(place)
        # A header that names a time needs less proof than one that could be anything.
        named_below = body.meanings[place].role and evidence.never_above(values, lows) and profiles[place].varied
        if evidence.bound_together(values, lows) or (named_below and not evidence.proportional(values, lows)):
            places.append(place)
            answers[f"{title} is the age at entry"] = {"entry": place}
            if "start" not in roles:
                answers[f"Intervals start at {title}"] = {"start": place, "time": time}
                if body.meanings[place].role:
                    answers[f"{title} is the meter at installation"] = {"origin": place}
        elif "start" not in roles and evidence.bound_together(times, values):
            places.append(place)
            answers[f"Intervals end at {title}"] = {"start": time, "time": place}
    if places:
        text = f"The values in {listed(map(body.title, places))} keep to one side of the times. What are they?"
        yield _doubt(finder, text, {**answers, "Something else": {"entry": None}}, places)


def on_entry_dates(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    if not {"installed", "ended"} <= roles.keys() or not finder.is_open(roles, "entry"):
        return
    begun, ended = (finder.profiles[roles[role]].days for role in ("installed", "ended"))
    years = finder.profiles[roles["installed"]].years
    spare = {place: finder.profiles[place] for place in finder.spare(roles)}
    dated = {place: found.days for place, found in spare.items() if (found.years if years else found.dates)}
    places = [p for p, days in dated.items() if (days > begun).any() and (days < ended).any()]
    if places := [place for place in places if not (dated[place] > ended).any()]:
        text = "Every unit is read as watched from new. Does a column give the date of entry, when observation began?"
        yield _could_be(finder, "entry", places, text, "None: watched from new")


def on_start_and_stop(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    """Start, stop and an event flag is how R and lifelines write late entry."""
    if not {"start", "state"} <= roles.keys() or finder.options.columns.keys() & {"start", "entry"}:
        return
    start, title = roles["start"], finder.body.title(roles["start"])
    meaning = finder.body.meanings[roles["time"]]
    if finder.profiles[roles["state"]].binary and (meaning.words in ("stop", "tstop") or meaning.role != "end"):
        text = f"Did each failure occur some time after {title}, or did observation begin then (left truncation)?"
        answers: Answers = {
            f"{title} is the age at entry": {"entry": start, "start": None},
            "Leave the column out": {"start": None},
            f"Intervals start at {title}": {"start": start},
        }
        yield _doubt(finder, text, answers, [start], blocking=meaning.role == "end")


def on_suspensions_with_two_ends(finder: RoleFinder, draft: Draft) -> Iterator[Doubt]:
    """Leaving these rows out as unreadable would lose data that another reading takes in."""
    roles, sheet = draft.roles, draft.built.sheet
    if not {"start", "state"} <= roles.keys():
        return
    clashing = (sheet.state == SUSPENDED) & (sheet.start > 0) & (sheet.start < sheet.time)
    plain = [finder.body.meanings[roles[role]].words for role in ("time", "start")] == ["time", "start"]
    typing_slips = 1 if plain else 0
    if clashing.sum() > typing_slips and not finder.options.skip_bad_rows:
        start, state = finder.body.title(roles["start"]), finder.body.title(roles["state"])
        answers: dict[str, Mapping[str, int | None]] = {"The two ends alone give the state": {"state": None}}
        low, high = (finder.profiles[roles[role]].values for role in ("start", "time"))
        if np.mean(low == high) < 0.1:
            answers[f"{start} is the age at entry"] = {"entry": roles["start"], "start": None}
            answers[f"{start} is the meter at installation"] = {"origin": roles["start"], "start": None}
        text = f"Some rows that {state} marks as suspended have two different ends. What do they mean?"
        yield _doubt(finder, text, answers, [roles["start"]], blocking=True)
