"""Which rows failed and which were suspended, from a column of words or codes."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.project.data.cell_text import LEFT_WORDS, STATE_WORDS, is_error, keyword, parse_plain, plain_precision
from workbench.shells import option_text
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED, States
from workbench.tables.body.table_body import TableBody
from workbench.tables.cells.cell_kinds import is_missing
from workbench.tables.layouts.column_profile import NO, YES, ColumnProfile
from workbench.tables.options import BLANK_CODE, NO_CODE, Options
from workbench.tables.outcome import Ambiguous, Choice, Doubt, Question, listed, quoted

LEFT, UNSTATED, UNREADABLE = 3, 4, 5
"""States used only while reading: left-censored; to be inferred from the interval's ends; not a valid state."""

_LETTERS = {"F": FAILED, "S": SUSPENDED, "I": INTERVAL, "L": LEFT}
_MOST_CODES = 12
_PERHAPS_SUSPENDED = ("0", "s", "none", "ok", "-", "na", "n/a", "*")
_SURVIVAL = re.compile(
    r"\b(suspended|censored|run ?outs?|survived|unfailed|still (in|on|running|work|operat|fitted)|prevent(at)?ive"
    r"|(?<!not )(?<!non )(scheduled|planned)"
    r"|(no|not|without|kein\w*|nicht|sans|pas de|sin|sem) (fail|fault|ausf|ausgef|défaill|panne|fall?[ah]))"
)


@dataclass(frozen=True)
class RowStates:
    values: States
    are_modes: bool = False
    """Whether the failures' codes distinguish failure modes."""
    doubts: tuple[Doubt, ...] = ()


def _code(text: str) -> str:
    number = parse_plain(text)
    if number is None:
        return keyword(text) or text
    return plain_precision(number + 0.0)  # adding 0.0 turns -0 into 0


def _named_codes(suspended: str, codes: list[str]) -> set[str]:
    named = {_code(suspended)} if _code(suspended) in codes else {_code(part) for part in suspended.split(",")}
    named |= {code for code in codes if ", " in code and f",{code}," in f",{suspended},"}  # a remark may hold a comma
    return {"" if code == BLANK_CODE and code not in codes else code for code in named}


def _given_states(options: Options, present: list[str]) -> dict[str, int]:
    given = {_code(code): _LETTERS[letter] for code, letter in options.states.items()}
    if BLANK_CODE in given and BLANK_CODE not in present:
        given[""] = given.pop(BLANK_CODE)
    if given and not given.keys() & set(present):
        raise WorkbenchError(
            f"No row has the state {listed(map(quoted, options.states))}. "
            f"For --states, choose from: {listed(quoted(code or BLANK_CODE) for code in present)}."
        )
    return given


def states_choice(label: str, states: Mapping[str, str]) -> Choice:
    pairs = ",".join(f"{code}={letter}" for code, letter in states.items())
    return Choice(label, option_text("--states", pairs), {"states": states})


def suspended_choice(label: str, codes: Iterable[str]) -> Choice:
    text = ",".join(code or BLANK_CODE for code in codes)
    return Choice(label, option_text("--suspended", text), {"suspended": text})


def survival_codes(texts: Iterable[str]) -> list[str]:
    """The remarks or modes that may say that a unit had not failed."""
    codes = set(map(keyword, set(texts)))
    return sorted(code for code in codes if _SURVIVAL.search(code) or (code != "suspension" and means_suspended(code)))


def _askable(present: list[str]) -> tuple[str, ...]:
    return tuple(code or BLANK_CODE for code in present) if len(present) <= _MOST_CODES else ()


def _several_failure_codes(body: TableBody, place: int, failures: list[str], states: dict[str, int]) -> Doubt:
    """Programs number the kinds of censoring in their own ways, so a second code need not be an exact failure."""
    present = _codes(body, place)[1]
    letters = {state: letter for letter, state in _LETTERS.items()}
    as_read = {code or BLANK_CODE: letters[states[code]] for code in present if states.get(code) in letters}
    choices = [states_choice(f"{quoted(code)} means failed by the time", as_read | {code: "L"}) for code in failures]
    choices.append(states_choice("They are all failures", as_read))
    text = (
        f"The codes {listed(map(quoted, failures))} in {body.title(place)} are all read as failures. "
        "Does one of them mean left-censored?"
    )
    return Doubt(Question(text, "--states", tuple(choices), _askable(present)), "states")


def _codes(body: TableBody, place: int) -> tuple[list[str], list[str]]:
    """The code of each of the column's distinct texts, and the codes that occur."""
    column = body.columns[place]
    codes = [_code(text) for text in column.distinct[0]]
    blanks = (column.blank & ~body.grid.blank).any()
    return codes, sorted(set(codes if blanks else codes[1:]))


def _which_is_suspended(body: TableBody, place: int, offered: list[str], or_nothing: bool) -> Ambiguous:
    choices = [
        suspended_choice(f"{quoted(code) if code else 'An empty cell'} means suspended", [code])
        for code in offered[:_MOST_CODES]
    ]
    if or_nothing:
        choices.append(suspended_choice("None of them does", [NO_CODE]))
    present = _codes(body, place)[1]
    if set(offered) == {"-1", "0"}:
        choices.append(states_choice("“-1” means failed by the time, as in SurPyval", {"-1": "L", "0": "F"}))
    why = " Minitab and R write 0; JMP and SAS write 1." if set(offered) == {"0", "1"} else ""
    return Ambiguous(
        f"Which code in {body.title(place)} means suspended?{why}", "--suspended", choices, _askable(present)
    )


def _ask_of_strangers(body: TableBody, place: int, options: Options, states: dict[str, int], plain: bool) -> None:
    """A word that recurs, or is the only one that could mean suspended, is a code and not a slip of the keys."""
    codes, present = _codes(body, place)
    strangers = [code for code in present if code not in states and not is_missing(code)]
    if not 0 < len(strangers) <= _MOST_CODES or options.skip_bad_rows or (body.grid.pasted and not body.has_header):
        return
    rows = np.bincount(body.columns[place].distinct[1], minlength=len(codes))
    for code in strangers:
        if rows[[other == code for other in codes]].sum() > 1 or not (plain or SUSPENDED in states.values()):
            choices = [
                states_choice(label, {**options.states, code: letter})
                for letter, label in (("S", "Suspended"), ("F", "Failed"))
            ]
            choices.append(Choice("Leave those rows out", "--skip-bad-rows", {"skip_bad_rows": True}))
            text = f"What does {quoted(code)} in {body.title(place)} mean?"
            raise Ambiguous(text, "--states", choices, _askable(present))


def read_states(body: TableBody, place: int, options: Options, plain: bool, notes: list[Note]) -> RowStates:
    codes, present = _codes(body, place)
    suspended, given = options.suspended, _given_states(options, present)
    filled = [code for code in present if not is_missing(code)]
    named = set() if suspended is None else _named_codes(suspended, present)
    known = {code: LEFT if code in LEFT_WORDS else STATE_WORDS[code] for code in filled if code in STATE_WORDS}
    if set(filled) - {"f"} and set(filled) <= YES | NO and not (plain and "f" in filled):
        known = _yes_and_no(body.meanings[place].role, body.meanings[place].words, filled)
    unknown = [code for code in filled if code not in known and code not in given]
    numeric = [code for code in unknown if parse_plain(code) is not None]
    some_failed = any(state != SUSPENDED for code, state in known.items() if code not in named)
    typos = plain and bool(known) and not numeric and suspended is None
    failures = [] if some_failed or typos else [code for code in numeric or unknown if code not in named]

    if suspended is None and failures and given:
        choice = states_choice("They are failures", {**options.states, **dict.fromkeys(failures[:_MOST_CODES], "F")})
        text = f"No state is given for {listed(map(quoted, failures))} in {body.title(place)}."
        raise Ambiguous(text, "--states", [choice], _askable(present))
    if suspended is None and failures:
        lone_flag = failures in (["0"], ["1"]) and not known
        if lone_flag:
            offered = ["0", "1"]
        elif "" in present and not numeric:
            offered = [*failures, ""]
        else:
            offered = failures
        raise _which_is_suspended(body, place, offered, not lone_flag and (bool(known) or len(offered) != 2))
    if suspended is None and "" in present and "" not in given and not plain and set(known.values()) == {FAILED}:
        raise _which_is_suspended(body, place, [""], True)
    if len(failures) > 1 and not named & {*present, NO_CODE} and not (numeric and "0" in named and "0" not in present):
        raise WorkbenchError(
            f"No row has the state {quoted(suspended or '')}. "
            f"For --suspended, choose from: {listed(map(quoted, filled))}."
        )

    states = known | dict.fromkeys(failures, FAILED) | dict.fromkeys(named, SUSPENDED) | given
    _ask_of_strangers(body, place, options, states, plain)
    doubts = []
    if named == {""} and _are_references(body, place, failures):
        failures = []
    elif named == {"1"} and "-1" in failures:
        states["-1"] = LEFT
        notes.append(Note("states", "The state -1 is read as left-censored, as SurPyval writes it."))
    elif 1 < len(failures) <= _MOST_CODES and numeric:
        doubts.append(_several_failure_codes(body, place, failures, states))
    elif len(failures) > 1:
        notes.append(Note("states", f"The states {listed(map(quoted, failures))} are all read as failures."))
    marks_only_suspensions = all(state == SUSPENDED for state in states.values()) and not numeric
    states.setdefault("", UNSTATED if plain or marks_only_suspensions or NO_CODE in named else UNREADABLE)
    values = np.array([states.get(code, UNREADABLE) for code in codes], np.int8)[body.columns[place].distinct[1]]
    kinds = failures + [code for code, state in given.items() if state == FAILED and code in filled]
    return RowStates(values, len(kinds) > 1 and "-1" not in failures, tuple(doubts))


def _are_references(body: TableBody, place: int, codes: list[str]) -> bool:
    """Dates, claim numbers or costs: they show that a unit failed, and not how."""
    found = ColumnProfile(body.columns[place])
    return found.dates or (found.varied and all(re.search(r"\d\d", code) for code in codes))


def _yes_and_no(hint: str, words: str, codes: list[str]) -> dict[str, int]:
    """Yes means failed under Failed, and suspended under Censored. Under Status or Censor it is ambiguous."""
    if hint not in ("failures", "suspensions") and words != "is censored":
        return {}
    return {code: FAILED if (code in YES) == (hint == "failures") else SUSPENDED for code in codes}


def means_suspended(mode: str) -> bool:
    """In a column of failure modes, C may be the third mode and Right a side."""
    return STATE_WORDS.get(keyword(mode)) == SUSPENDED and len(mode) > 2 and keyword(mode) != "right"


def states_from_modes(body: TableBody, place: int, options: Options, plain: bool) -> RowStates:
    codes, present = _codes(body, place)
    suspended, given = options.suspended, _given_states(options, present)
    named = {code for code in present if means_suspended(code)}
    if suspended is not None:
        named |= _named_codes(suspended, present)
    elif not named and not given:
        doubtful = [code for code in present if code in _PERHAPS_SUSPENDED or (not code and not plain)]
        if doubtful and len(present) > 1:
            raise _which_is_suspended(body, place, doubtful, True)
    states = np.array([given.get(code, SUSPENDED if code in named else UNSTATED) for code in codes], np.int8)
    states[[is_error(text) for text in body.columns[place].distinct[0]]] = UNREADABLE
    doubts = []
    unsure = [code for code in survival_codes(present) if code not in named and code not in given]
    if unsure and suspended is None and not plain:
        text = f"{listed(map(quoted, unsure), 3)} in {body.title(place)} is read as a failure. Had those units failed?"
        choices = (suspended_choice("No: they are suspensions", unsure), suspended_choice("Yes", [NO_CODE]))
        doubts.append(Doubt(Question(text, "--suspended", choices), "states"))
    return RowStates(states[body.columns[place].distinct[1]], True, tuple(doubts))
