"""Recognises repeated events on the same items, and logs of outages, which are not samples of lives."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.project.data.stress_role import temperature_unit
from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.data.life_data import SUSPENDED
from workbench.tables.cells.units import unit_named
from workbench.tables.layouts.column_profile import sample_rows
from workbench.tables.layouts.data_sets import Draft
from workbench.tables.layouts.named_roles import Roles, column_choice
from workbench.tables.layouts.roles import RoleFinder
from workbench.tables.outcome import Ambiguous, Choice, Doubt, Question
from workbench.tables.readings.lives import MOST_CHOICES, NOT_A_LIFE

_ITEM = re.compile(r"\b(id|serial|sn|unit|item|system|engine|machine|asset|equip\w*|vehicle|tag)\b")
_KIND = re.compile(r"\b(type|model|lot|batch|class|test|site|plant|group)\b")
_STRESS = re.compile(
    r"\b(temp\w*|celsius|kelvin|fahrenheit|deg\w*|volt\w*|kv|stress|load|pressure|humidity|rh|current|amps?|rpm)\b"
)
_IN_A_DAY = {"hours": 24, "minutes": 1440}
_TAG = re.compile(r"[^\W\d]+[-_ ]?\d+\w?")


def _named_as_item(finder: RoleFinder, place: int) -> bool:
    words = finder.body.meanings[place].words
    return bool(_ITEM.search(words)) and not _KIND.search(words)


def _named_as_stress(finder: RoleFinder, place: int) -> bool:
    """A test sorted by level, each ending in a suspension, looks just like the histories of a few items."""
    is_named = _STRESS.search(finder.body.meanings[place].words) or temperature_unit(finder.body.headers[place])
    return bool(is_named) and finder.profiles[place].numeric and not _named_as_item(finder, place)


def _possible_items(finder: RoleFinder, roles: Roles) -> list[int]:
    """The columns of labels in which some recur, those named as items first."""
    if "item" in roles:
        return [roles["item"]]
    places = []
    for place in finder.hinted(roles, finder.spare(roles), "", "label")[:MOST_CHOICES]:
        found = finder.profiles[place]
        labels = not found.dates and (found.whole or not found.numeric) and not finder.body.meanings[place].unit
        labels = labels and not all(len(cell) > 1 and unit_named(cell) for cell in found.cells)
        labels = labels and not _named_as_stress(finder, place)
        if labels and found.distinct <= 0.9 * len(found.cells) and all(found.texts):
            places.append(place)
    return sorted(places, key=lambda place: not _named_as_item(finder, place))


def find_item(finder: RoleFinder, roles: Roles) -> None:
    """For lives between events: a table with no column of items is the history of one."""
    if not finder.is_open(roles, "item"):
        return
    places = _possible_items(finder, roles)
    named = [place for place in finder.spare(roles) if _named_as_item(finder, place)]
    if len(sure := [place for place in places if place in named]) == 1:
        roles["item"] = sure[0]
    elif places := list(dict.fromkeys(places + named)):
        choices = [column_choice(finder.body, finder.body.title(place), {"item": place}) for place in places]
        choices.append(column_choice(finder.body, "None: the events are all on one item", {"item": None}))
        raise Ambiguous("Which column names the item on which each event occurred?", "--columns", choices)


def _between_events(finder: RoleFinder, roles: dict[str, int | None]) -> Choice:
    choice = column_choice(finder.body, "The lives between events", roles)
    settings = {**choice.settings, "between_events": True}
    return replace(choice, argument=f"{choice.argument} --between-events", settings=settings)


def _doubt(finder: RoleFinder, text: str, roles: dict[str, int | None], as_read: str) -> Doubt:
    choices = (_between_events(finder, roles), column_choice(finder.body, as_read, {"item": None}))
    places = tuple(place for place in roles.values() if place is not None)
    return Doubt(Question(text, "--between-events", choices), "repeated-events", places)


def on_repeats(finder: RoleFinder, draft: Draft) -> Iterator[Doubt]:
    roles, sheet, title = draft.roles, draft.built.sheet, finder.body.title
    settled = finder.options.between_events or ("item" in finder.options.columns and "item" not in roles)
    if settled or len(sheet) != len(finder.body.grid):
        return
    rows = sample_rows(len(sheet))
    if (sheet.count[rows] != 1).any() or sheet.has_intervals:
        return
    places = _possible_items(finder, roles)
    if {"installed", "ended"} <= roles.keys():
        begun, ended = (finder.profiles[roles[role]].days for role in ("installed", "ended"))
        for item in (*places, None):
            items = np.zeros(rows.size, np.int64) if item is None else finder.profiles[item].codes
            if _are_outages(items, begun, ended):
                of = "" if item is None else f" of {title(item)}"
                text = f"The rows look like a log of outages{of}. The times read are their durations, not lives."
                yield _doubt(finder, text, {"item": item}, "The durations")
                return
        places = [p for p in places if _same_within(finder.profiles[p].codes, begun)]
    if logs := list(_on_logs(finder, roles, places)):
        yield from logs
        return
    for place in places:
        if "item" in roles or _are_histories(finder, place, sheet.time[rows], sheet.state[rows] == SUSPENDED):
            if finder.profiles[place].distinct < len(finder.profiles[place].cells):
                text = (
                    f"The same items recur in {title(place)}. If the times are their ages at repeated events, "
                    "they are not a sample of lives."
                )
                yield _doubt(finder, text, {"item": place}, "Each row is a life of its own")
            return
    if "time" in roles and "cumul" in finder.body.meanings[roles["time"]].words:
        text = (
            f"If {title(roles['time'])} is one item's age at each of its events, the times are not a sample of lives."
        )
        yield _doubt(finder, text, {"item": None}, "Each row is a life of its own")


def _on_logs(finder: RoleFinder, roles: Roles, places: list[int]) -> Iterator[Doubt]:
    """Dated events, whose column of numbers may be a downtime or a cost."""
    profiles, title = finder.profiles, finder.body.title
    dated = [place for place in finder.spare(roles) if profiles[place].dates]
    if "time" not in roles or "time" in finder.options.columns or not 0 < len(dated) < 3:
        return
    time, meaning = roles["time"], finder.body.meanings[roles["time"]]
    items = [p for p in places if _named_as_item(finder, p) or all(map(_TAG.fullmatch, profiles[p].cells))]
    log: dict[str, int | None] = {"item": items[0] if items else None}
    if len(dated) == 2:
        codes = profiles[items[0]].codes if items else np.zeros(len(profiles[time].texts), np.int64)
        plausible = _are_outages(codes, profiles[dated[0]].days, profiles[dated[1]].days)
        log["installed"] = dated[0]
    else:
        plausible = bool(NOT_A_LIFE.search(meaning.words) or ("state" not in roles and (items or not meaning.role)))
        brief = meaning.unit in _IN_A_DAY and _are_brief(
            profiles[dated[0]].days, profiles[time].values / _IN_A_DAY[meaning.unit]
        )
        plausible = plausible or (brief and "state" not in roles)
    if plausible:
        text = f"The times are read from {title(time)}, but the rows may be a log of events dated in {title(dated[0])}."
        as_read = column_choice(finder.body, title(time), {"time": time, "item": None})
        choices = (_between_events(finder, {**log, "ended": dated[-1]}), as_read)
        yield Doubt(Question(text, "--between-events", choices), "repeated-events", tuple(items[:1]))


def _are_brief(days: Floats, lengths: Floats) -> bool:
    """Whether the rows are in order of date, and each is over long before the next."""
    gaps = np.diff(days)
    in_order = gaps.size > 3 and bool((gaps >= 0).all() or (gaps <= 0).all())
    return in_order and bool(np.median(np.abs(gaps)) > 10 * np.median(lengths))


def _neighbours(items: Ints, within: Floats) -> tuple[Ints, Ints]:
    """Each row that has a later one on the same item, and that later row."""
    order = np.lexsort((within, items))
    same = np.diff(items[order]) == 0
    return order[:-1][same], order[1:][same]


def _same_within(items: Ints, values: Floats) -> bool:
    earlier, later = _neighbours(items, values)
    return bool((values[earlier] == values[later]).all())


def _are_outages(items: Ints, begun: Floats, ended: Floats) -> bool:
    """Spells that seldom overlap, and are short beside the gaps between them."""
    earlier, later = _neighbours(items, begun)
    gaps, lengths = begun[later] - ended[earlier], ended[earlier] - begun[earlier]
    gaps, lengths = gaps[np.isfinite(gaps + lengths)], lengths[np.isfinite(gaps + lengths)]
    return gaps.size > 1 and bool(np.mean(gaps < 0) <= 0.1 and np.median(gaps) > 2 * np.median(lengths))


def _are_histories(finder: RoleFinder, place: int, times: Floats, suspended: Flags) -> bool:
    found = finder.profiles[place]
    items, named = found.codes, _named_as_item(finder, place)
    ends = np.bincount(items, suspended)
    if np.mean(ends > 1) > 0.3:  # an item is last seen once
        return False
    earlier, later = _neighbours(items, times)
    ends_last = not (suspended[earlier] & (times[earlier] < times[later])).any()
    if ends_last and (ends == 1).all() and (named or found.distinct > 2):
        return True
    rising = bool(np.mean(earlier < later) > 0.95)
    if named:
        return rising or (found.distinct > 1 and bool(np.mean(earlier > later) > 0.95))
    sorted_anyway = bool((np.diff(times) >= 0).all())
    kind = _KIND.search(finder.body.meanings[place].words)
    return rising and not (sorted_anyway or kind) and found.distinct > 2 and all(map(_TAG.fullmatch, found.cells))
