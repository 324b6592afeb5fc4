"""Each layout proposes where the lives are: in a column of times, between two ends, or between two dates."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from workbench.errors import WorkbenchError
from workbench.tables.cells.units import unit_named
from workbench.tables.layouts.named_roles import Roles, column_choice
from workbench.tables.layouts.roles import RoleFinder, second_is_later
from workbench.tables.outcome import Choice
from workbench.tables.readings import evidence

MOST_CHOICES = 12
_FILLERS = re.compile(r"hundreds?|thousands?|millions?|of|in|n|t|k|x|\d+")
NOT_A_LIFE = re.compile(r"repair|down|outage|restor")


@dataclass(frozen=True)
class Proposal:
    label: str
    roles: Mapping[str, int | None]
    """None keeps a role empty."""
    leads: bool = False
    """Whether the headers and the values single it out."""
    plausible: bool = True
    """Whether it is worth raising against a reading that leads. If none leads, every proposal is offered."""

    def choice(self, finder: RoleFinder) -> Choice:
        return column_choice(finder.body, self.label, self.roles)


def named_times(finder: RoleFinder, roles: Roles) -> list[int]:
    """The columns whose headers have the best claim to the times."""
    meanings, profiles = finder.body.meanings, finder.profiles
    free = [place for place in finder.places if place not in roles.values()]
    numeric = [place for place in free if profiles[place].numeric]
    named = [place for place in finder.hinted(roles, free, "time") if place in numeric]
    named = [place for place in named if not _calendar_years(finder, place)] or named
    if "start" in roles or any(profiles[p].numbers for p in finder.hinted(roles, free, "start")):
        ends = [p for p in finder.hinted(roles, free, "end") if p in numeric or not profiles[p].cells]
        # Upper Temperature must not displace Hours.
        if ends and (meanings[ends[0]].rank or unit_named(meanings[ends[0]].unit) or not named):
            return ends[:1]
    if named and finder.options.side_by_side:
        named += [place for place in numeric if not meanings[place].role]
    elif named:
        named = [place for place in named if meanings[place].rank == meanings[named[0]].rank]
    unnamed = [p for p in numeric if meanings[p].role in ("", "end") and not profiles[p].binary]
    for candidates in (
        named,
        [p for p in finder.hinted(roles, free, "time") if meanings[p].rank == 4 and not profiles[p].dates],
        [place for place in unnamed if not profiles[place].row_numbers],
        [place for place in numeric if meanings[place].role == "failures"],
        unnamed,
        [place for place in numeric if meanings[place].role not in ("date", "state", "count")],
        [place for place in numeric if len(finder.places) == 1 and meanings[place].role != "date"],
    ):
        if candidates:
            return sorted(candidates)
    return []


def _calendar_years(finder: RoleFinder, place: int) -> bool:
    return finder.body.meanings[place].unit == "years" and finder.profiles[place].years


def possible_times(finder: RoleFinder, roles: Roles) -> list[int]:
    """Every column whose values could be lives, unless its header gives it another part."""
    places = []
    for place in finder.spare(roles):
        found, meaning = finder.profiles[place], finder.body.meanings[place]
        constant = found.distinct < 2 and all(found.texts)
        if not found.numeric or found.binary or found.row_numbers or constant or _calendar_years(finder, place):
            continue
        if meaning.role == "count":  # N is also the number of cycles
            fits = meaning.rank == 1 and float(np.median(found.numbers)) >= 200
        elif meaning.role == "label":
            fits = found.varied and not evidence.serial_numbers(found)
        else:
            fits = meaning.role in ("", "time", "end")
        if fits:
            places.append(place)
    return places


def from_times(finder: RoleFinder, roles: Roles, best: list[int]) -> Iterator[Proposal]:
    """One column of times, or two columns that go together."""
    title, meanings, profiles = finder.body.title, finder.body.meanings, finder.profiles
    others = [place for place in possible_times(finder, roles) if place not in best]
    if meanings[best[0]].role == "time":  # beside a named time, an unnamed setting of the test is not worth listing
        others = [place for place in others if profiles[place].varied or meanings[place].role]
    others.sort(key=lambda place: not profiles[place].varied)
    places = sorted([*best, *others][:MOST_CHOICES])
    pairs = list(_pairs(finder, roles, places, best))
    paired = {place for pair in pairs if pair.plausible for place in pair.roles.values()}
    for place in places:
        rival = len(best) != 1 or _rivals(finder, place, best[0])
        alone = {"start": None} if place in paired and finder.is_open(roles, "start") else {}
        yield Proposal(title(place), {"time": place, **alone}, [place] == best, rival)
    yield from pairs
    starts, ends = (finder.hinted(roles, finder.spare(roles), hint) for hint in ("start", "end"))
    if starts and ends and ends[0] not in best and finder.is_open(roles, "start"):
        low, high = starts[0], ends[0]
        if evidence.never_above(profiles[low].values, profiles[high].values):
            yield Proposal(f"Intervals from {title(low)} to {title(high)}", {"start": low, "time": high})


def _pairs(finder: RoleFinder, roles: Roles, places: list[int], best: list[int]) -> Iterator[Proposal]:
    body, profiles = finder.body, finder.profiles
    if not (finder.is_open(roles, "start") and finder.is_open(roles, "entry")):
        return
    if len(best) == 1 and body.meanings[best[0]].role == "end":
        return
    for first, second in permutations(places, 2):
        low, high = profiles[first].values, profiles[second].values
        a, b = body.title(first), body.title(second)
        if len(best) == 1 and best[0] not in (first, second):
            continue
        split = evidence.complementary(low, high)
        if split:
            roles_apart = {"time": first, "suspended_time": second, "state": None}
            yield Proposal(f"Failures in {a}, suspensions in {b}", roles_apart)
        if split and first > second:
            continue
        bound = evidence.bound_together(low, high)
        in_order = second_is_later(profiles[first], profiles[second]) or evidence.never_above(low, high)
        if bound or (places == [first, second] and in_order):
            sure = len(best) > 1 and body.has_header and second == first + 1 and evidence.chained(low, high)
            yield Proposal(f"Intervals from {a} to {b}", {"start": first, "time": second}, sure, bound)
        if bound and not split:
            yield Proposal(f"{b}, with late entry at {a}", {"entry": first, "time": second})
            if np.isnan(low).any() and not np.isnan(high).any():
                yield Proposal(
                    f"Failures in {a}, the others last seen at {b}",
                    {"time": first, "last_seen": second},
                    plausible=False,
                )
            elif not evidence.chained(low, high):
                yield Proposal(f"The difference from {a} to {b}", {"origin": first, "time": second}, plausible=False)


def _rivals(finder: RoleFinder, place: int, leader: int) -> bool:
    """Whether a column is a plausible time although another's header has the better claim."""
    found, meaning = finder.profiles[place], finder.body.meanings[place]
    led, claim = finder.profiles[leader], finder.body.meanings[leader]
    only_a_unit = all(unit_named(word) or _FILLERS.fullmatch(word) for word in claim.words.split())
    plain = claim.role == "end" or claim.rank == 4 or (claim.rank == 2 and only_a_unit)
    plain = plain and not NOT_A_LIFE.search(claim.words)
    if evidence.proportional(found.values, led.values):
        return False
    if evidence.running_total(led.values, found.values):  # the gaps between one item's events
        return found.varied
    if found.levels and not led.levels and (plain or meaning.role not in ("time", "end")):
        return False
    if claim.role not in ("time", "end"):
        return True
    if meaning.role == "time" and (meaning.rank > 1 or claim.rank < 3 or not plain):
        return True
    if meaning.role == "label" or (meaning.unit and not unit_named(meaning.unit)):
        return False
    is_setting = led.levels and led.distinct <= 4 and claim.role != "end"
    return found.varied and (is_setting or not plain)


def beside_dates(finder: RoleFinder, roles: Roles) -> Iterator[Proposal]:
    """The dates that were found, and any column that grows with the age between them, as usage does."""
    if not {"installed", "ended"} <= roles.keys():
        return
    ages = finder.profiles[roles["ended"]].days - finder.profiles[roles["installed"]].days
    for place in possible_times(finder, roles)[:MOST_CHOICES]:
        found = finder.profiles[place]
        if evidence.rank_correlation(found.values, ages) > 0.6 and not evidence.proportional(found.values, ages):
            yield Proposal(finder.body.title(place), {"time": place})
    yield replace(_dates(finder, roles["installed"], roles["ended"]), leads=True)


def from_dates(finder: RoleFinder, roles: Roles, best: list[int]) -> Iterator[Proposal]:
    """Pairs of dates in a table that has a column of times as well."""
    profiles = finder.profiles
    dated = [place for place in finder.spare(roles) if profiles[place].dates or profiles[place].years][:4]
    for first, second in permutations(dated, 2):
        ages = profiles[second].days - profiles[first].days
        alike = profiles[first].years == profiles[second].years
        if alike and evidence.never_above(profiles[first].days, profiles[second].days):
            same = len(best) == 1 and evidence.proportional(ages, profiles[best[0]].values)
            if same:
                return
            yield _dates(finder, first, second)


def _dates(finder: RoleFinder, installed: int, ended: int) -> Proposal:
    label = f"The age from {finder.body.title(installed)} to {finder.body.title(ended)}"
    return Proposal(label, {"installed": installed, "ended": ended})


def no_times() -> WorkbenchError:
    return WorkbenchError(
        "No column holds times. The table needs a column of numbers, or an in-service date and a failure date. "
        "If it has them, name them (--columns time=NAME) or give the column separator (--delimiter). "
        "For a log with one date for each event, add --between-events."
    )
