"""Gives the other columns their roles once the lives are found: from the options, the headers, then the cells."""

import re
from functools import partial

import numpy as np

from workbench.errors import WorkbenchError
from workbench.project.data.cell_text import COLUMNS, keyword
from workbench.tables import limits
from workbench.tables.body.table_body import TableBody
from workbench.tables.cells.dates import is_date
from workbench.tables.layouts.column_profile import ColumnProfile
from workbench.tables.layouts.life_table import SURVIVOR_ROLES, TOTALS
from workbench.tables.layouts.named_roles import Roles, stress_places
from workbench.tables.options import Options


class RoleFinder:
    """`sets` grows as roles are found, so that a preview can show them when a question cuts the search short."""

    def __init__(self, body: TableBody, options: Options) -> None:
        self.body, self.options = body, options
        dated = any(is_date(text) for column in body.columns for text in column.sample[:3])
        self.profiles = [ColumnProfile(column, dated) for column in body.columns]
        present = [place for place, found in enumerate(self.profiles) if not found.empty or body.headers[place]]
        stresses = stress_places(body, options)
        self.places = [place for place in present if place not in stresses]
        self.sets: list[Roles] = []

    @property
    def is_export(self) -> bool:
        """Whether the table starts with the whole plain layout, which leaves no doubt about the columns after it."""
        return tuple(found.words for found in self.body.meanings[:5]) == COLUMNS[:5]

    def spare(self, roles: Roles) -> list[int]:
        return [place for place in self.places if place not in roles.values() and self.profiles[place].cells]

    def is_open(self, roles: Roles, role: str) -> bool:
        return role not in roles and role not in self.options.columns

    def hinted(self, roles: Roles, places: list[int], *hints: str) -> list[int]:
        """The unused columns whose headers match a hint: highest rank first, then nearest after the time column."""
        time, meanings = roles.get("time", 0), self.body.meanings
        found = [place for place in places if meanings[place].role in hints and place not in roles.values()]
        return sorted(found, key=lambda place: (-meanings[place].rank, place < time, abs(place - time)))

    def by_position(self, roles: Roles) -> bool:
        """Without a header: the plain layout's first columns, or times and counts."""
        first = next((place for place, found in enumerate(self.profiles) if not found.empty), 0)
        time, *rest = self.profiles[first:]
        if self.options.side_by_side or (rest and not time.numeric and time.cells and not rest[0].states):
            return False
        if len(rest) > 5 or not all(found.numeric or not found.cells for found in rest[1:3]):
            return False
        if (
            not rest
            or rest[0].states
            or rest[0].empty
            or (len(rest) == 1 and rest[0].binary and set(rest[0].numbers) != {1})
        ):
            layout = list(COLUMNS)
            if rest[4:] and (not rest[4].numeric or (rest[4].values > time.values).any()):
                return False
            if rest[1:] and rest[1].numeric and not rest[1].whole:
                return False
        elif len(rest) == 1 and rest[0].whole and not second_is_later(time, rest[0]):
            layout = ["time", "count"]
        else:
            return False
        found = dict(zip(layout, range(first, len(self.profiles)), strict=False))
        if any(found.get(role) != place for role, place in roles.items()) or (time.dates and not rest):
            return False
        roles.update({role: place for role, place in found.items() if self.is_open(roles, role)})
        return "time" in roles

    def side_by_side(self, times: list[int], places: list[int]) -> list[Roles]:
        if len(times) > limits.MAX_TABLES:
            raise WorkbenchError(f"At most {limits.MAX_TABLES} data sets are read at once. Remove some columns.")
        lead = len([p for p in places if p < times[0] and self.body.meanings[p].role in ("state", "count", "start")])
        starts = [time - lead for time in times]
        self.sets = [{"time": time} for time in times]
        for roles, start, end in zip(self.sets, starts, [*starts[1:], len(self.profiles)], strict=True):
            self.complete(roles, [place for place in places if start <= place < end and place not in times])
        return self.sets

    def _give(self, roles: Roles, role: str, candidates: list[int]) -> None:
        free = [place for place in candidates if place not in roles.values()]
        if free and self.is_open(roles, role):
            roles[role] = free[0]

    def _numeric(self, roles: Roles, places: list[int], *hints: str) -> list[int]:
        return [place for place in self.hinted(roles, places, *hints) if self.profiles[place].numeric]

    def complete(self, roles: Roles, places: list[int]) -> None:
        """The other roles, once the time or the dates are known."""
        self._find_state(roles, places)
        if "time" in roles and "origin" not in roles:
            self._find_start(roles, places)
        self._find_entry(roles, places)
        if "time" in roles and roles.keys().isdisjoint(("state", *TOTALS)):
            self._find_suspensions(roles, places)
        if "cumulative" not in roles:
            self._find_count(roles, places)
        self._give(roles, "mode", self.hinted(roles, places, "mode"))
        if self.options.split_named_groups:
            self._give(roles, "group", [p for p in self.hinted(roles, places, "group") if self._forms_groups(p)])
        flags = self.flags(roles, places)
        if len(flags) == 1 and (self.options.suspended is not None or self.options.states):
            roles["state"] = flags[0]

    def _find_state(self, roles: Roles, places: list[int]) -> None:
        profiles, meanings = self.profiles, self.body.meanings
        hinted = partial(self.hinted, roles, [place for place in places if profiles[place].cells])
        outcomes = hinted("failures", "suspensions")
        in_words = [place for place in hinted("state") + outcomes if profiles[place].states]
        unnamed = [place for place in hinted("", "label", "group") + hinted("mode") if profiles[place].only_states]
        in_codes = [p for p in hinted("state") if meanings[p].rank > 1 or profiles[p].binary or profiles[p].few_codes]
        flags = [place for place in outcomes if self._is_flag(place, alone=len(outcomes) == 1)]
        candidates = in_words + unnamed + in_codes
        if not roles.keys().isdisjoint(SURVIVOR_ROLES):
            flags = [place for place in flags if not profiles[place].numeric]
        if flags == outcomes:  # beside a column of counts, a column of 0 and 1 holds counts too
            candidates += flags
        self._give(roles, "state", candidates)

    def _is_flag(self, place: int, alone: bool) -> bool:
        """Whether a column headed Failed or Censored says yes or no, rather than how many."""
        found, meaning = self.profiles[place], self.body.meanings[place]
        if found.dates:
            return False
        if meaning.words == "failures":
            return found.binary and 0 in found.numbers
        return found.binary or not found.numeric or (alone and meaning.words == "censored" and found.few_codes)

    def _find_start(self, roles: Roles, places: list[int]) -> None:
        profiles, meanings = self.profiles, self.body.meanings
        starts = [p for p in self.hinted(roles, places, "start") if profiles[p].numeric or not profiles[p].cells]
        has_end = meanings[roles["time"]].role == "end"  # without one, L or Left may mean anything
        self._give(roles, "start", [place for place in starts if has_end or meanings[place].rank > 1])

    def _find_suspensions(self, roles: Roles, places: list[int]) -> None:
        """A Suspensions column holds times if the failures are given as times, and counts if they are counts."""
        numeric = partial(self._numeric, roles, places)
        lists_times = "fail" in self.body.meanings[roles["time"]].words and not numeric("failures")
        suspension_times = numeric("suspended_time")
        if lists_times:
            suspension_times += numeric("suspensions")
        self._give(roles, "suspended_time", suspension_times)
        self._give(roles, "suspended_count", numeric("suspended_count", "suspensions"))

    def _find_count(self, roles: Roles, places: list[int]) -> None:
        profiles, meanings = self.profiles, self.body.meanings
        named = self.hinted(roles, places, "count")
        measured = [p for p in named if "freq" in meanings[p].words and profiles[p].levels and not profiles[p].whole]
        numbering = [
            p for p in named if re.search(r"\w (number|no|num)$", meanings[p].words) and profiles[p].row_numbers
        ]
        named = [place for place in named if place not in numbering]
        sure = [place for place in named if meanings[place].rank > 1 and place not in measured]
        likely = [p for p in named if profiles[p].whole and (meanings[p].words == "n" or not profiles[p].row_numbers)]
        # Case weights, unlike masses, are whole and include 1.
        weights = [p for p in self.hinted(roles, places, "weight") if profiles[p].whole and 1 in profiles[p].numbers]
        failures = [p for p in self._numeric(roles, places, "failures") if not self._numbers_failures(p)]
        self._give(roles, "count", sure + failures + likely + weights)

    def _numbers_failures(self, place: int) -> bool:
        """Failure 1, Failure 2 and so on."""
        return self.body.meanings[place].words == "failure" and self.profiles[place].row_numbers

    def _forms_groups(self, place: int) -> bool:
        column = self.body.columns[place]
        groups = len(column.distinct[0]) - 1
        return not column.blank.any() and 1 < groups <= min(len(column) // 2, limits.MAX_TABLES)

    def flags(self, roles: Roles, places: list[int]) -> list[int]:
        """The unnamed columns of 0 and 1, or yes and no, in a table that has nothing else to mark suspensions."""
        if not self.is_open(roles, "state") or roles.keys() & {"start", "installed", "last_seen", *SURVIVOR_ROLES}:
            return []
        unnamed = self.hinted(roles, places, "", "state")
        return sorted(place for place in unnamed if self.profiles[place].binary and self.profiles[place].distinct > 1)

    def _find_entry(self, roles: Roles, places: list[int]) -> None:
        """A column named for truncation is the entry unless it, or a column beside it, speaks of the right side."""
        profiles, named = self.profiles, self.hinted(roles, places, "entry")
        sides = {word for p in named for word in self.body.meanings[p].words.split()}
        sides |= {keyword(cell) for p in named if not profiles[p].numeric for cell in profiles[p].cells}
        if sides & {"right", "interval"}:
            return
        for place in named:
            found = profiles[place]
            if self.body.meanings[place].words == "entry" and (self.is_export or not found.cells):
                self._give(roles, "entry", [place])
            elif found.numeric and not found.row_numbers and not (found.binary and found.distinct > 1):
                ends = profiles[roles["time"]].values if "time" in roles else np.inf
                if np.count_nonzero(found.values > ends) <= max(1, found.values.size // 10):
                    self._give(roles, "entry", [place])


def second_is_later(first: ColumnProfile, second: ColumnProfile) -> bool:
    """Whether the second column looks like interval ends, or times beside row numbers, rather than counts."""
    starts, ends = first.numbers, second.numbers
    if len(starts) != len(ends) or len(ends) < 2:
        return False
    return all(start <= end for start, end in zip(starts, ends, strict=True)) and (
        ends == sorted(ends) or min(ends) > 2 * max(starts) or max(ends) < 3 * max(starts)
    )
