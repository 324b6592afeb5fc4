"""Signs that the rows are not one plain sample: run-outs, a curve, pooled levels, units that were never counted."""

import re
from collections.abc import Collection, Iterator

import numpy as np

from workbench.formatting import counted
from workbench.notes import Note, warning
from workbench.project.data.cell_text import plain_precision
from workbench.shells import is_portable, option_text
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import FAILED
from workbench.tables.cells.units import unit_named
from workbench.tables.layouts.data_sets import Draft
from workbench.tables.layouts.life_table import TOTALS
from workbench.tables.layouts.named_roles import Roles, column_choice, column_name
from workbench.tables.layouts.roles import RoleFinder
from workbench.tables.options import NO_CODE
from workbench.tables.outcome import Choice, Doubt, Question, listed
from workbench.tables.readings import evidence
from workbench.tables.readings.totals import is_life_table, possible_totals

REMARKS = re.compile(r"remarks?|notes?|comments?")
MOST_EXAMINED = 50  # spare columns


def on_run_outs(finder: RoleFinder, draft: Draft) -> Iterator[Doubt]:
    """A test that is stopped leaves its survivors at one time, the longest."""
    sheet, options = draft.built.sheet, finder.options
    if "state" in draft.roles or options.suspended == NO_CODE or options.suspend_from is not None:
        return
    longest = float(np.fmax.reduce(sheet.time, initial=0))
    last = sheet.time == longest
    pile = float(sheet.count[last].sum())
    if pile < 2 or not longest or (sheet.state != FAILED).any():
        return
    below = sheet.time < longest
    times, tie = np.unique(sheet.time[below], return_inverse=True)
    if times.size < 3:
        return
    most_tied = np.bincount(tie, sheet.count[below]).max()
    strikingly_round = _digits(longest) <= 2 < np.median([_digits(time) for time in times[-50:].tolist()]) + 0.5
    if pile > 2 * most_tied or (strikingly_round and pile > most_tied):
        limit = plain_precision(longest)
        text = (
            f"{counted(pile, 'failure')} lie at exactly {limit}, the longest time. "
            "Are they run-outs, still working when the test was stopped?"
        )
        choices = (
            Choice("They are suspensions", f"--suspend-from {limit}", {"suspend_from": longest}),
            Choice("They failed", f"--suspended {NO_CODE}", {"suspended": NO_CODE}),
        )
        yield Doubt(Question(text, "--suspend-from", choices), "run-outs")


def _digits(value: float) -> int:
    """The number of significant digits."""
    return len(f"{abs(value):.9e}".partition("e")[0].replace(".", "").rstrip("0"))


def curves(finder: RoleFinder, roles: Roles) -> list[tuple[int, int]]:
    """Pairs of columns of which the second is a function of the first, in a table with no states or counts."""
    if roles.keys() - {"group", "suspended_count"} != {"time"} or is_life_table(finder, roles):
        return []
    profiles, time = finder.profiles, roles["time"]
    if "suspended_count" in roles:  # numbers of survivors that only fall, with no numbers of failures
        survivors = profiles[roles["suspended_count"]].values
        return [(time, roles["suspended_count"])] if survivors.size > 3 and (np.diff(survivors) < 0).all() else []
    numeric = [place for place in finder.spare(roles)[:MOST_EXAMINED] if profiles[place].numeric]
    pairs = [(time, place) for place in numeric]
    # A header such as Survival may have made the curve itself the time.
    if not unit_named(finder.body.meanings[time].unit):
        pairs += [(place, time) for place in numeric if finder.body.meanings[place].role == "time"]
    return [(x, y) for x, y in pairs if _is_curve(profiles[x].values, profiles[y].values, profiles[y].whole)][:1]


def _is_curve(times: Floats, values: Floats, whole: bool) -> bool:
    if np.unique(times).size < times.size:
        return False
    values = values[np.argsort(times)]
    if not (np.isfinite(values).all() and values.min() >= 0 and values.max() <= 100 and np.unique(values).size > 3):
        return False
    steps, on_a_grid = np.diff(values), evidence.evenly_spaced(times)
    if not on_a_grid and np.ptp(steps) <= 0.15 * np.abs(steps).max():  # the plotting positions of a true sample
        return False
    turns = np.count_nonzero(np.diff(np.sign(steps[steps != 0])))
    if values.max() <= 1:
        return bool(turns == 0 or (turns == 1 and on_a_grid))
    falls_from_the_top = values[0] == 100 or (on_a_grid and values[0] >= 90)
    return bool(turns == 0 and (falls_from_the_top or (on_a_grid and not whole)))


def _curve_text(finder: RoleFinder, along: int, curve: int) -> str:
    title = finder.body.title
    return (
        f"The values in {title(curve)} follow {title(along)} like a curve of reliability or "
        "probability. The points of a curve are not a sample: a fit needs the times at which units failed."
    )


def _as_survivors(finder: RoleFinder, time: int, place: int) -> Iterator[Choice]:
    """Numbers of units left, from the start of a test, do give a sample."""
    left = finder.profiles[place]
    if place != time and left.whole and finder.profiles[time].values[0] == 0 and (np.diff(left.values) <= 0).all():
        label = f"{finder.body.title(place)} counts the units left, and the others failed"
        yield column_choice(finder.body, label, {"remaining": place})


def on_curves(finder: RoleFinder, roles: Roles) -> Iterator[Doubt]:
    if "time" not in finder.options.columns and (pairs := curves(finder, roles)):
        time, (along, curve) = roles["time"], pairs[0]
        choice = column_choice(finder.body, f"{finder.body.title(time)} does hold failure times", {"time": time})
        choices = (*_as_survivors(finder, time, curve), choice)
        question = Question(_curve_text(finder, along, curve), "--columns", choices)
        yield Doubt(question, "curve", pairs[0], evidence.evenly_spaced(finder.profiles[along].values))


def cautions(finder: RoleFinder, roles: Roles) -> Iterator[Note]:
    """Warnings that no other reading would lift."""
    body = finder.body
    if "time" in finder.options.columns and (pairs := curves(finder, roles)):
        yield warning("curve", _curve_text(finder, *pairs[0]))
    spare = _spare(finder, roles)
    offered = possible_totals(finder, roles)
    for place in spare:
        named = any(word in body.meanings[place].words for word in ("at risk", "inspected", "on test"))
        if named and place not in offered and roles.keys().isdisjoint(TOTALS):
            text = f"The survivors that {body.title(place)} implies are not counted. Add them as rows with state S."
            yield warning("survivors-left-out", text)
    truncation = [p for p in spare if body.meanings[p].role == "entry" and not finder.profiles[p].row_numbers]
    if truncation and finder.is_open(roles, "entry"):
        text = (
            f"The results do not allow for truncation recorded in {listed(map(body.title, truncation))}. "
            "For late entry, name the column of ages (--columns entry=NAME). Right truncation is not modelled."
        )
        yield warning("truncation", text)
    units = [place for place in spare[:MOST_EXAMINED] if _holds_units(finder, place)] if "time" in roles else []
    if units:
        text = (
            f"The times are read as they stand, although {body.title(units[0])} gives them different units. "
            "Convert them to one unit."
        )
        yield warning("mixed-units", text)
    if "time" in roles and _ends_on_total(finder, roles):
        text = (
            f"The last time, on line {body.grid.lines[-1]:,}, is the sum of the others, but is read as a life. "
            f"If it is a total, delete it or exclude it (--exclude {len(body.grid)})."
        )
        yield warning("total-row", text)


def level_columns(finder: RoleFinder, roles: Roles, explained: Collection[int]) -> list[int]:
    """Those that look like groups or levels of a stress. `explained` columns are the subject of a doubt already."""
    unexplained = [p for p in _spare(finder, roles)[:MOST_EXAMINED] if p not in explained]
    levels = [p for p in unexplained if not _holds_units(finder, p) and _holds_levels(finder, roles, p)]
    # A life table's other numbers are worked out from its counts.
    if levels and (possible_totals(finder, roles) or not roles.keys().isdisjoint(TOTALS)):
        return [place for place in levels if not finder.profiles[place].numeric]
    return levels


def _spare(finder: RoleFinder, roles: Roles) -> list[int]:
    return [place for place in finder.spare(roles) if not any(place in other.values() for other in finder.sets)]


def _holds_units(finder: RoleFinder, place: int) -> bool:
    found = finder.profiles[place]
    if found.numeric or all(len(cell) == 1 and cell.isupper() for cell in found.cells):  # S, D and H may be codes
        return False
    units = set(map(unit_named, set(found.cells)))
    return len(units) > 1 and all(units)


def _ends_on_total(finder: RoleFinder, roles: Roles) -> bool:
    times = finder.profiles[roles["time"]].values
    if not 5 < times.size == len(finder.body.grid) or roles.keys() - {"time", "count"}:
        return False
    return bool(np.isclose(times[-1], times[:-1].sum(), rtol=1e-6, atol=0) and times[-1] > 2 * times[:-1].max())


def _holds_levels(finder: RoleFinder, roles: Roles, place: int) -> bool:
    found, meaning = finder.profiles[place], finder.body.meanings[place]
    if meaning.role == "group":
        return found.distinct > 1
    if meaning.role not in ("", "label", "time", "weight") or found.dates or REMARKS.fullmatch(meaning.words):
        return False
    measured = found.numeric and not found.whole and found.distinct > 3
    if measured and np.ptp(found.numbers) < 0.05 * abs(np.median(found.numbers)):  # scatter about one nominal size
        return False
    if found.levels:
        states = finder.profiles[roles["state"]].texts if "state" in roles else found.codes.tolist()
        repeats_the_state = "state" in roles and len(set(zip(states, found.texts, strict=True))) == len(set(states))
        return not repeats_the_state and not found.only_states
    # A stress that was set anew for each unit shows in shorter lives.
    if meaning.role or "time" not in roles or len(found.numbers) < 10 or evidence.serial_numbers(found):
        return False
    return evidence.rank_correlation(found.values, finder.profiles[roles["time"]].values) < -0.6


def on_pooling(finder: RoleFinder, roles: Roles, places: list[int]) -> Note:
    body, profiles = finder.body, finder.profiles
    columns = listed(map(body.title, places))
    text = f"Units that differ in {columns} are pooled. They may be groups or stress levels."
    if numeric := [place for place in places if profiles[place].numeric and body.headers[place]]:
        header = body.headers[numeric[0]]
        argument = option_text("--stress", f"{header if is_portable(header) else 'COLUMN'}=LAW")
        text += f" To fit life against a stress, give its column that role and a law ({argument})."
    if splits := [place for place in places if profiles[place].levels or body.meanings[place].role == "group"]:
        argument = option_text("--columns", f"group={column_name(body, splits[0])}")
        text += f" To separate them, make the column the group ({argument})."
        if not profiles[splits[0]].numeric and not body.meanings[splits[0]].role and roles.keys() == {"time"}:
            text += " If it names items that failed repeatedly, make it the item and add --between-events."
    return warning("pooled", text)
