"""The options of `workbench fit`, and the request that they make."""

import argparse
import re
from dataclasses import fields
from pathlib import Path
from typing import get_args

from workbench.cli.reading_options import add_arguments
from workbench.project.fit_options import BoundsKind
from workbench.scripting.fit_request import FitRequest
from workbench.stats.estimation.methods import METHODS
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.inference.confidence.bounds import Sides
from workbench.stats.models.life_stress import LAWS
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.part_families import PART_FAMILIES
from workbench.stats.nonparametric.ranks import RankRule, TieRule


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(word) for word in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"“{text}” is not a list of numbers such as 10,50") from None


def _names(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(",")) if text else ()


def _lower_names(text: str) -> tuple[str, ...]:
    return _names(text.lower())


def _assignments(text: str) -> list[tuple[str, float]]:
    try:
        return [(name, float(value)) for name, value in _named_words(text)]
    except (ValueError, argparse.ArgumentTypeError):
        raise argparse.ArgumentTypeError(f"“{text}” is not of the form NAME=NUMBER, such as beta=2,eta=500") from None


def _named_words(text: str) -> list[tuple[str, str]]:
    """A column's name may hold a comma, so a pair ends only at the first comma after its equals sign."""
    if not re.fullmatch(r"[^=]+=[^=,]+(,[^=]+=[^=,]+)*", text):
        raise argparse.ArgumentTypeError(f"“{text}” is not of the form COLUMN=VALUE, such as celsius=arrhenius")
    return [(name.strip(), word.strip()) for name, word in re.findall(r"([^=]+)=([^=,]+),?", text)]


def _row_ranges(text: str) -> tuple[range, ...]:
    ranges = []
    for word in text.split(","):
        found = re.fullmatch(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", word, re.ASCII)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
            raise argparse.ArgumentTypeError(f"“{text}” is not a list of rows, counted from 1, such as 3,37-46")
        ranges.append(range(int(found[1]) - 1, int(found[2] or found[1])))
    return tuple(ranges)


def fit_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="workbench fit", description="Fits life data, with no display.")
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="data files or projects (.ppw); * and ? match names"
    )
    add = parser.add_argument_group("the model").add_argument
    add("--model", choices=MODEL_KINDS, metavar="M", help=f"{', '.join(MODEL_KINDS)}; default weibull")
    add(
        "--method",
        choices=METHODS,
        help="default rry; auto is mle with suspensions, intervals or late entry; "
        "summation by regression is the graphical method",
    )
    add("--ranks", choices=get_args(RankRule), help="plotting positions; default benard")
    add("--ties", choices=get_args(TieRule), help="a point for each tied failure (default), or one at the top rank")
    add("--split", type=_numbers, metavar="T1,T2", help="the last time of each segment but the final one")
    add("--parts", type=int, metavar="K", help="without --split: find K parts; default 3")
    add(
        "--families",
        type=_lower_names,
        metavar="F,...",
        help=f"the family of each part, earliest first, which also gives their number: {', '.join(PART_FAMILIES)}",
    )
    add("--part-names", type=_names, metavar="NAME,...", help="your own names for the parts, earliest first")
    add(
        "--set",
        dest="held",
        type=_assignments,
        action="extend",
        metavar="NAME=VALUE,...",
        help="hold values, such as beta=2",
    )
    add(
        "--free",
        type=_names,
        metavar="NAME,...",
        help="estimate a parameter that is otherwise 0: gamma1 to gamma4, or phi",
    )
    add("--max-shape", type=float, metavar="BETA", help="the limit on β in compound models; default 50")
    add("--mode", metavar="LABEL", help="analyse one failure mode, with the others suspended")
    add(
        "--by-mode",
        action=argparse.BooleanOptionalAction,
        help="competing parts are the labelled modes; default if all failures have one",
    )
    add("--exclude", type=_row_ranges, metavar="3,37-46", help="leave out these data rows, counted from 1")
    add("--grouped", action="store_true", default=None, help="times are the ends of consecutive intervals")
    add = parser.add_argument_group("life against stress").add_argument
    laws, units = ", ".join(LAWS), "a temperature's unit: C, K or F; default as its header says, or else C"
    add("--stress", type=_named_words, action="extend", metavar="COLUMN=LAW,...", help=f"one or two stresses: {laws}")
    add("--use", type=_assignments, action="extend", metavar="COLUMN=VALUE,...", help="the level of the results")
    add("--stress-unit", type=_named_words, action="extend", metavar="COLUMN=UNIT,...", help=units)
    add = parser.add_argument_group("predictions and bounds").add_argument
    add("--at", type=_numbers, metavar="T,...", help="reliability and failure rate at these ages")
    add("--b-life", type=_numbers, metavar="PERCENT,...", help="the times by which these percentages fail; default 10")
    add("--mission", type=float, metavar="T", help="the mission length")
    add("--required", type=float, metavar="R", help="the mission reliability that the report plans for, such as 0.8")
    add(
        "--bounds",
        choices=get_args(BoundsKind),
        help="default: likelihood for parts, and for likelihood fits of a γ or a gamma model; "
        "Fisher for other regular likelihood fits; otherwise the bootstrap",
    )
    add("--confidence", type=float, metavar="C", help="default 0.9")
    add("--sides", choices=get_args(Sides), help="default two")
    add("--alpha", type=float, metavar="A", help="the level of the KS test; default 0.05")
    add("--bootstrap", type=int, metavar="N", help="the KS p-value from N seeded resamples")
    add = parser.add_argument_group("the forecast").add_argument
    add("--forecast", type=float, metavar="LENGTH", help="forecast the working units' failures in periods this long")
    add("--periods", type=int, metavar="N", help="the number of periods; default 1")
    add("--warranty", type=float, metavar="AGE", help="failures past this age do not count")
    add("--ship", type=_numbers, metavar="N,...", help="units shipped in each coming period; the last repeats")
    add("--failure-cost", type=float, metavar="COST", help="the cost of one failure")
    add("--spares", type=float, metavar="C", help="the confidence that the spares are enough; default --confidence")
    add("--back-test", type=int, metavar="N", help="hide a warranty chart's last N periods, and forecast them")
    add = parser.add_argument_group("output").add_argument
    add("--rank-models", action="store_true", help="rank every single distribution and compound form by BIC")
    add("--json", action="store_true", help="one line of JSON for each data set")
    add("--paper", choices=PAPERS, metavar="P", help="the paper to plot on; default the model's own")
    add("--plot", type=Path, metavar="OUT.png|pdf|svg", help="write the probability plot")
    add("--report", type=Path, metavar="OUT.pdf|html", help="write the report")
    add("--save", type=Path, metavar="OUT.ppw", help="write a project")
    add_arguments(parser)
    return parser


def request_from(options: argparse.Namespace) -> FitRequest:
    given = {field.name: value for field in fields(FitRequest) if (value := getattr(options, field.name)) is not None}
    for name in ("held", "stress", "use", "stress_unit"):
        given[name] = dict(given.get(name, ()))
    return FitRequest(**given)
