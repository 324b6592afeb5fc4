"""The command-line options for reading data files."""

import argparse
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields
from datetime import date

from workbench.errors import WorkbenchError
from workbench.tables.options import (
    CHART_ANSWERS,
    DATE_ORDERS,
    DECIMAL_MARKS,
    DELIMITERS,
    ROLES,
    Options,
    named_mark,
    parse_columns,
    parse_states,
)

_CHART_HELP = {
    "nevada": "a return at age j failed between j - 1 and j (the default), or at exactly j",
    "chart": "what the chart's periods are; none if the table is no chart",
    "same_period": "the period of shipment is the first age, or its returns are counted with the next period's",
    "chart_counts": "a cell holds one period's returns, or the lot's total so far",
    "chart_gaps": "a period without a column had no returns, or is no period",
    "chart_blanks": "what the empty cells at a lot's end mean",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading data files").add_argument
    add(
        "--columns",
        type=_parsed_by(parse_columns),
        action="extend",
        metavar="ROLE=NAME,...",
        help=f"name columns by header, by number from 1, or as none; the roles are {', '.join(ROLES)}",
    )
    add("--suspended", metavar="CODE", help="the state code that means suspended; also CODE,CODE or blank or nothing")
    add(
        "--states",
        type=_parsed_by(parse_states),
        metavar="CODE=STATE,...",
        help="a state for each code: F, S, I, or L for failed by the time; write --states=-1=L for a negative code",
    )
    add("--suspend-from", type=_time, metavar="T", help="read times of T or more as suspensions (run-outs)")
    add("--between-events", action="store_true", help="the lives are the gaps between one item's events")
    add("--sheet", metavar="NAME", help="the workbook's sheet, by name or by number from 1")
    add("--header", type=int, metavar="LINE", help="the line that holds the column names; 0 for none")
    add("--delimiter", type=_named(DELIMITERS), metavar="|".join(DELIMITERS), help="the column separator")
    add("--decimal", type=_named(DECIMAL_MARKS), metavar="point|comma", help="the decimal mark in 1,234 or 1.234")
    add("--encoding", metavar="NAME", help="the text's encoding, such as cp1251 or shift_jis")
    add("--date-order", choices=tuple(DATE_ORDERS), help="whether 01/02/2024 has the day or the month first")
    add(
        "--as-of",
        type=_date,
        metavar="YYYY-MM-DD",
        help="the date on which units with no failure date were still running",
    )
    add("--side-by-side", action="store_true", help="read each column of times as a data set")
    add("--skip-bad-rows", action="store_true", help="leave out the rows that cannot be read")
    add = parser.add_argument_group("reading warranty (Nevada) charts").add_argument
    for name, answers in CHART_ANSWERS.items():
        add(f"--{name.replace('_', '-')}", choices=answers, help=_CHART_HELP[name])


def options_from(namespace: argparse.Namespace) -> Options:
    given = {
        field.name: value for field in fields(Options) if (value := getattr(namespace, field.name, None)) is not None
    }
    given["columns"] = dict(namespace.columns or ())
    return Options(**given, split_named_groups=False)


def unused_on_project(namespace: argparse.Namespace) -> list[str]:
    """The reading options that were given. A saved chart can still be aged another way, and a forecast dated."""
    given, plain = options_from(namespace), Options(split_named_groups=False)
    names = [field.name for field in fields(Options) if getattr(given, field.name) != getattr(plain, field.name)]
    return [f"--{name.replace('_', '-')}" for name in names if name not in ("nevada", "as_of")]


def _parsed_by(parse: Callable[[str], object]) -> Callable[[str], object]:
    def parsed(text: str) -> object:
        try:
            return parse(text)
        except WorkbenchError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parsed


def _time(text: str) -> float:
    with suppress(ValueError):
        if math.isfinite(time := float(text)):
            return time
    raise argparse.ArgumentTypeError(f"“{text}” is not a time such as 5000 or 1e7")


def _named(marks: dict[str, str]) -> Callable[[str], str]:
    def mark_of(text: str) -> str:
        if (mark := named_mark(marks, text)) is None:
            raise argparse.ArgumentTypeError(f"choose from: {', '.join(marks)}")
        return mark

    return mark_of


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"“{text}” is not a date such as 2024-06-30") from None
