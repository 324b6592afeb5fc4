"""Messages advise the command's options. This rewords that advice as Python arguments."""

import functools
import json
import re
import shlex
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import ParamSpec, TypeVar

from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.tables.options import parse_columns, parse_states

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

RENAMED = {"set": "held", "failure_cost": "cost", "forecast": "length"}
"""Any other option is the argument of its own name, with _ for -."""

_SWITCHES = {"between_events", "side_by_side", "skip_bad_rows", "grouped", "rank_models", "by_mode"}
_WORDS = {
    *("model", "method", "bounds", "mode", "suspended", "sheet", "delimiter", "decimal", "encoding", "date_order"),
    *("as_of", "nevada", "chart", "same_period", "chart_counts", "chart_gaps", "chart_blanks"),
}
_NUMBERS = {"suspend_from", "header", "bootstrap", "back_test"}
_PAIRS = {"columns", "states", "set", "stress", "use", "stress_unit"}
_OTHERS = {
    *("split", "parts", "families", "part_names", "exclude", "forecast", "periods", "warranty", "ship", "failure_cost"),
    *("spares", "at", "b_life", "reliability", "mean", "beta", "failed"),
}
_ADVISED = _SWITCHES | _WORDS | _NUMBERS | _PAIRS | _OTHERS | {"no_by_mode"}
_PLACEHOLDERS = {"NAME", "CODE", "STATE", "COLUMN", "VALUE", "LAW", "LABEL", "N"}

# The user's own text stands in curly quotes, and is left alone.
_OPTION = re.compile(r"“[^”]*”|(?<![\w-])--([a-z]+(?:-[a-z]+)*)")
_VALUE = re.compile(r"""[ =]((?:"(?:\\"|[^"])*"|'[^']*')+|(?!--)[\w@%+=:,./-]*[\w@%+=/-](?:,\.\.\.)?|[.,](?= \())""")


def in_python(message: str) -> str:
    """Gives `Add decimal="comma"` for `Add --decimal comma`."""
    pieces: list[str] = []
    done = 0
    for found in _OPTION.finditer(message):
        option = (found[1] or "").replace("-", "_")
        if option not in _ADVISED or found.start() < done:
            continue
        argument, end = _argument(option, message, found.end())
        between = message[done : found.start()]
        pieces += [", " if pieces and between == " " else between, argument]
        done = end
    return "".join(pieces) + message[done:]


def _argument(option: str, message: str, end: int) -> tuple[str, int]:
    """The argument for an option that ends at `end`, and where the option's value ends."""
    name = RENAMED.get(option, option)
    if option.removeprefix("no_") in _SWITCHES:
        return f"{option.removeprefix('no_')}={not option.startswith('no_')}", end
    with suppress(ValueError):
        if (found := _VALUE.match(message, end)) and (value := _value(option, shlex.split(found[1])[0])):
            return f"{name}={value}", found.end()
    return f"`{name}`", end


def _value(option: str, text: str) -> str | None:
    """None if the text is no value of this option, but the rest of the sentence."""
    if option in _WORDS:
        return _literal(text)
    if option in _NUMBERS and re.fullmatch(r"[\d.e+-]+|N", text):
        return text
    if option == "exclude" and (rows := re.fullmatch(r"(\d+)(?:-(\d+))?", text)):
        return f"range({rows[1]}, {int(rows[2]) + 1})" if rows[2] else f"[{rows[1]}]"
    if option not in _PAIRS or "=" not in text:
        return None
    text, more = text.removesuffix(",..."), ", ..." if text.endswith(",...") else ""
    pairs: Iterable[tuple[str, str]] = [text.rpartition("=")[::2]]
    if option == "columns":
        pairs = parse_columns(text)
    elif option == "states" and text != "CODE=STATE":
        pairs = parse_states(text).items()
    written = (f"{_literal(key)}: {value if option in ('set', 'use') else _literal(value)}" for key, value in pairs)
    return f"{{{', '.join(written)}{more}}}"


def _literal(text: str) -> str:
    return text if text in _PLACEHOLDERS else json.dumps(text, ensure_ascii=False)


def reworded(notes: Iterable[Note]) -> tuple[Note, ...]:
    return tuple(replace(note, text=in_python(note.text)) for note in notes)


def advising_arguments(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Rewords the errors of a public function."""

    @functools.wraps(function)
    def advising(*positional: Arguments.args, **named: Arguments.kwargs) -> Value:
        try:
            return function(*positional, **named)
        except WorkbenchError as error:
            error.args = (in_python(str(error)),)
            raise

    return advising
