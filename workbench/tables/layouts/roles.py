"""Decides what each column is: from the options, then the headers, then the cells."""

import re
import shlex
from functools import partial

from workbench.errors import WorkbenchError
from workbench.tables import limits
from workbench.tables.cells.dates import is_date
from workbench.tables.layouts.column_profile import ColumnProfile
from workbench.tables.layouts.named_roles import Roles, named_roles
from workbench.tables.layouts.table_body import TableBody
from workbench.tables.options import NO_COLUMN, Options
from workbench.tables.outcome import Ambiguous, Choice

_INSTALLED = re.compile(r"install|in ?service|start|commission|ship|sold|sale|deliver|purchas|entry|begin|\bin\b")
_ENDED = re.compile(r"fail|return|remov|\bend|repair|claim|replac|event|stop|exit|\bout\b")
_MOST_CHOICES = 12


class RoleFinder:
    """`sets` grows as roles are found, so that a preview can show them when a question cuts the search short."""

    def __init__(self, body: TableBody, options: Options) -> None:
        self.body, self.options = body, options
        dated = any(is_date(text) for column in body.columns for text in column.sample[:3])
        self.profiles = [ColumnProfile(column, dated) for column in body.columns]
        self.sets: list[Roles] = []

    def find(self) -> list[Roles]:
        """The roles of each data set in the table."""
        roles = named_roles(self.body, self.options)
        self.sets = [roles]
        places = [place for place, found in enumerate(self.profiles) if not found.empty or self.body.headers[place]]
        if not self.body.has_header and self._by_position(roles):
            return self.sets
        if "time" not in roles and not self._find_dates(roles, places):
            times = self._time_candidates(roles, places)
            if len(times) > 1 and (self.options.side_by_side or self._repeats(times)):
                return self._side_by_side(times, places)
            if len(times) > 1:
                raise self._which_time(times)
            roles["time"] = times[0]
        self._complete(roles, places)
        return self.sets

    def _open(self, roles: Roles, role: str) -> bool:
        return role not in roles and role not in self.options.columns

    def _hinted(self, roles: Roles, places: list[int], *hints: str) -> list[int]:
        """The unused columns whose headers match a hint: highest rank first, then nearest after the time column."""
        time, meanings = roles.get("time", 0), self.body.meanings
        found = [place for place in places if meanings[place].role in hints and place not in roles.values()]
        return sorted(found, key=lambda place: (-meanings[place].rank, place < time, abs(place - time)))

    def _by_position(self, roles: Roles) -> bool:
        """Without a header: the plain layout's first columns, or times and counts."""
        first = next((place for place, found in enumerate(self.profiles) if not found.empty), 0)
        time, *rest = self.profiles[first:]
        if self.options.side_by_side or (rest and not time.numeric and time.cells and not rest[0].states):
            return False
        if len(rest) > 4 or not all(found.numeric or not found.cells for found in rest[1:3]):
            return False
        if (
            not rest
            or rest[0].states
            or rest[0].empty
            or (len(rest) == 1 and rest[0].binary and set(rest[0].numbers) != {1})
        ):
            layout = ["time", "state", "count", "start", "mode"]
            if rest[1:] and rest[1].numeric and not rest[1].whole:
                return False
        elif len(rest) == 1 and rest[0].whole and not _second_is_later(time, rest[0]):
            layout = ["time", "count"]
        else:
            return False
        found = dict(zip(layout, range(first, len(self.profiles)), strict=False))
        if any(found.get(role) != place for role, place in roles.items()) or (time.dates and not rest):
            return False
        roles.update({role: place for role, place in found.items() if self._open(roles, role)})
        return "time" in roles

    def _find_dates(self, roles: Roles, places: list[int]) -> bool:
        meanings = self.body.meanings
        dated = [p for p in places if self.profiles[p].dates or meanings[p].role == "date"]
        if "installed" not in roles and "ended" not in roles:
            timed = [p for p in self._hinted(roles, places, "time", "end") if self.profiles[p].numeric]
            if not dated or (timed and self._open(roles, "time")):
                return False
        dated += [p for p in places if self.profiles[p].empty and p not in dated]
        for role, words in (("ended", _ENDED), ("installed", _INSTALLED)):
            fitting = [p for p in dated if p not in roles.values() and words.search(meanings[p].words)]
            if self._open(roles, role) and len(fitting) == 1:
                roles[role] = fitting[0]
        free = [p for p in dated if p not in roles.values() and not self.profiles[p].empty]
        for role, what in (("installed", "the unit went into service"), ("ended", "it failed")):
            if self._open(roles, role) and free and len(dated) > 1:
                choices = [self._choice(role, place) for place in free[:_MOST_CHOICES]]
                raise Ambiguous(f"Which column has the date on which {what}?", "--columns", choices)
        if "installed" in roles and ("ended" in roles or "installed" in self.options.columns):
            return True
        if "ended" in self.options.columns and "ended" in roles:
            raise WorkbenchError("A failure date needs an in-service date. Name its column (--columns installed=NAME).")
        roles.pop("installed", None)
        roles.pop("ended", None)
        return False

    def _time_candidates(self, roles: Roles, places: list[int]) -> list[int]:
        if "time" in self.options.columns:
            raise WorkbenchError("No column is the time. Choose one, or an in-service date and a failure date.")
        meanings = self.body.meanings
        free = [place for place in places if place not in roles.values()]
        numeric = [place for place in free if self.profiles[place].numeric]
        if "start" in roles or any(self.profiles[p].numbers for p in self._hinted(roles, free, "start")):
            ends = [p for p in self._hinted(roles, free, "end") if p in numeric or not self.profiles[p].cells]
            if ends:
                return ends[:1]
        named = [place for place in self._hinted(roles, free, "time") if place in numeric]
        if named and self.options.side_by_side:
            named += [place for place in numeric if not meanings[place].role]
        elif named:
            named = [place for place in named if meanings[place].rank == meanings[named[0]].rank]
        unnamed = [p for p in numeric if meanings[p].role in ("", "end") and not self.profiles[p].binary]
        for candidates in (
            named,
            [
                place
                for place in self._hinted(roles, free, "time")
                if meanings[place].rank == 4 and not self.profiles[place].dates
            ],
            [place for place in unnamed if not self.profiles[place].row_numbers],
            [place for place in numeric if meanings[place].role == "failures"],
            unnamed,
            [place for place in numeric if meanings[place].role not in ("date", "state", "count")],
            [place for place in numeric if len(places) == 1 and meanings[place].role != "date"],
        ):
            if candidates:
                return sorted(candidates)
        raise WorkbenchError(
            "No column holds times. The table needs a column of numbers, or an in-service date and a failure date. "
            "If it has them, name them (--columns time=NAME) or give the column separator (--delimiter)."
        )

    def _repeats(self, times: list[int]) -> bool:
        """Whether the headers repeat, as in Time, State, Time, State."""
        names = {self.body.meanings[place].words for place in times}
        return len(names) == 1 and bool(self.body.meanings[times[0]].role)

    def _side_by_side(self, times: list[int], places: list[int]) -> list[Roles]:
        if len(times) > limits.MAX_TABLES:
            raise WorkbenchError(f"At most {limits.MAX_TABLES} data sets are read at once. Remove some columns.")
        lead = len([p for p in places if p < times[0] and self.body.meanings[p].role in ("state", "count", "start")])
        starts = [time - lead for time in times]
        self.sets = [{"time": time} for time in times]
        for roles, start, end in zip(self.sets, starts, [*starts[1:], len(self.profiles)], strict=True):
            self._complete(roles, [place for place in places if start <= place < end and place not in times])
        return self.sets

    def _choice(self, role: str, place: int) -> Choice:
        header = self.body.headers[place]
        usable = header and self.body.headers.count(header) == 1 and not header.isdigit() and len(header) < 40
        argument = "--columns " + shlex.quote(f"{role}={header if usable else place + 1}")
        title = self.body.title(place)
        return Choice(title[0].upper() + title[1:], argument, {"columns": {role: str(place + 1)}})

    def _without(self, role: str, label: str) -> Choice:
        return Choice(label, f"--columns {role}={NO_COLUMN}", {"columns": {role: NO_COLUMN}})

    def _which_time(self, times: list[int]) -> Ambiguous:
        choices = [self._choice("time", place) for place in times[:_MOST_CHOICES]]
        if len(times) == 2 and _second_is_later(*(self.profiles[place] for place in times)):
            start, time = (str(place + 1) for place in times)
            settings = {"columns": {"start": start, "time": time}}
            choices.append(Choice("Both, as start and end", f"--columns start={start},time={time}", settings))
        if sum(found.role == "state" for found in self.body.meanings) != 1:  # one state for all: the same units
            choices.append(Choice("Each is a data set", "--side-by-side", {"side_by_side": True}))
        return Ambiguous("Several columns could hold the times. Which one does?", "--columns", choices)

    def _give(self, roles: Roles, role: str, candidates: list[int]) -> None:
        free = [place for place in candidates if place not in roles.values()]
        if free and self._open(roles, role):
            roles[role] = free[0]

    def _numeric(self, roles: Roles, places: list[int], *hints: str) -> list[int]:
        return [place for place in self._hinted(roles, places, *hints) if self.profiles[place].numeric]

    def _complete(self, roles: Roles, places: list[int]) -> None:
        """The other roles, once the time or the dates are known."""
        self._find_state(roles, places)
        if "time" in roles:
            self._find_start(roles, places)
        if "time" in roles and "state" not in roles:
            self._find_suspensions(roles, places)
        self._find_count(roles, places)
        self._give(roles, "mode", self._hinted(roles, places, "mode"))
        if self.options.split_named_groups:
            self._give(roles, "group", [p for p in self._hinted(roles, places, "group") if self._forms_groups(p)])
        self._resolve_ambiguities(roles, places)

    def _find_state(self, roles: Roles, places: list[int]) -> None:
        profiles, meanings = self.profiles, self.body.meanings
        hinted = partial(self._hinted, roles, [place for place in places if profiles[place].cells])
        outcomes = hinted("failures", "suspensions")
        in_words = [place for place in hinted("state") + outcomes if profiles[place].states]
        unnamed = [place for place in hinted("", "label", "group") + hinted("mode") if profiles[place].only_states]
        in_codes = [p for p in hinted("state") if meanings[p].rank > 1 or profiles[p].binary or profiles[p].few_codes]
        flags = [place for place in outcomes if self._is_flag(place, alone=len(outcomes) == 1)]
        candidates = in_words + unnamed + in_codes
        if flags == outcomes:  # beside a column of counts, a column of 0 and 1 holds counts too
            candidates += flags
        self._give(roles, "state", candidates)

    def _is_flag(self, place: int, alone: bool) -> bool:
        """Whether a column headed Failed or Censored says yes or no, rather than how many."""
        found, meaning = self.profiles[place], self.body.meanings[place]
        if meaning.words == "failures":
            return found.binary and 0 in found.numbers
        return found.binary or not found.numeric or (alone and meaning.words == "censored" and found.few_codes)

    def _find_start(self, roles: Roles, places: list[int]) -> None:
        profiles, meanings = self.profiles, self.body.meanings
        starts = [p for p in self._hinted(roles, places, "start") if profiles[p].numeric or not profiles[p].cells]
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
        named = self._hinted(roles, places, "count")
        sure = [place for place in named if meanings[place].rank > 1]
        likely = [p for p in named if profiles[p].whole and (meanings[p].words == "n" or not profiles[p].row_numbers)]
        # Case weights, unlike masses, are whole and include 1.
        weights = [p for p in self._hinted(roles, places, "weight") if profiles[p].whole and 1 in profiles[p].numbers]
        self._give(roles, "count", sure + self._numeric(roles, places, "failures") + likely + weights)

    def _forms_groups(self, place: int) -> bool:
        column = self.body.columns[place]
        groups = len(column.distinct[0]) - 1
        return not column.blank.any() and 1 < groups <= min(len(column) // 2, limits.MAX_TABLES)

    def _resolve_ambiguities(self, roles: Roles, places: list[int]) -> None:
        meanings = self.body.meanings
        if self._open(roles, "state") and not roles.keys() & {
            "start",
            "installed",
            "suspended_time",
            "suspended_count",
        }:
            unnamed = [p for p in places if p not in roles.values() and meanings[p].role in ("", "state")]
            flags = [p for p in unnamed if self.profiles[p].binary and len(set(self.profiles[p].cells)) > 1]
            if len(flags) == 1 and self.options.suspended is not None:
                roles["state"] = flags[0]
            elif flags and (self.options.suspended is not None or "time" not in self.options.columns):
                choices = [self._choice("state", place) for place in flags[:_MOST_CHOICES]]
                choices.append(self._without("state", "None: every unit failed"))
                raise Ambiguous(
                    "Does a column with two values distinguish failures from suspensions?", "--columns", choices
                )
        if "start" in roles and "state" in roles and "start" not in self.options.columns:
            start = roles["start"]
            if meanings[roles["time"]].words in ("stop", "tstop") and self.profiles[roles["state"]].binary:
                raise Ambiguous(
                    f"Did each failure occur some time after {self.body.title(start)}, or did observation begin then? "
                    "Late entry (left truncation) is not modelled.",
                    "--columns",
                    [self._choice("start", start), self._without("start", "Leave the column out")],
                )


def _second_is_later(first: ColumnProfile, second: ColumnProfile) -> bool:
    """Whether the second column looks like interval ends, or times beside row numbers, rather than counts."""
    starts, ends = first.numbers, second.numbers
    if len(starts) != len(ends) or len(ends) < 2:
        return False
    return all(start <= end for start, end in zip(starts, ends, strict=True)) and (
        ends == sorted(ends) or min(ends) > 2 * max(starts) or max(ends) < 3 * max(starts)
    )
