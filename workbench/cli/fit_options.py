"""The options of `workbench fit`, and the settings that they stand for."""

import argparse
import re
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from workbench.cli.forecast_options import add_forecast_arguments, with_forecast_options
from workbench.cli.reading_options import add_arguments
from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.project import edits
from workbench.project.data.stress_columns import held_apart, with_named_stresses
from workbench.project.fit_options import BoundsKind
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.stats.estimation.methods import METHODS
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.inference.confidence.bounds import Sides
from workbench.stats.models.life_stress import LAWS
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.part_families import PART_FAMILIES
from workbench.stats.models.structures import COMPETING, SUMMATION
from workbench.stats.nonparametric.ranks import RankRule, TieRule

_AS_GIVEN = ("method", "ranks", "ties", "mode", "bounds", "confidence", "sides", "alpha", "max_shape", "parts")


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(word) for word in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"“{text}” is not a list of numbers such as 10,50") from None


def _names(text: str) -> tuple[str, ...]:
    return tuple(word.strip().lower() for word in text.split(","))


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


def _row_ranges(text: str) -> list[range]:
    ranges = []
    for word in text.split(","):
        found = re.fullmatch(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", word, re.ASCII)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
            raise argparse.ArgumentTypeError(f"“{text}” is not a list of rows, counted from 1, such as 3,37-46")
        ranges.append(range(int(found[1]) - 1, int(found[2] or found[1])))
    return ranges


def fit_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="workbench fit", description="Fits life data, with no display.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="data files, or projects (.ppw)")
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
        type=_names,
        metavar="F,...",
        help=f"the family of each part, earliest first, which also gives their number: {', '.join(PART_FAMILIES)}",
    )
    add("--part-names", metavar="NAME,...", help="your own names for the parts, earliest first")
    add("--set", type=_assignments, action="extend", metavar="NAME=VALUE,...", help="hold values, such as beta=2")
    add("--free", metavar="NAME,...", help="estimate a parameter that is otherwise 0: gamma1 to gamma4, or phi")
    add("--max-shape", type=float, metavar="BETA", help="the limit on β in compound models; default 50")
    add("--mode", metavar="LABEL", help="analyse one failure mode, with the others suspended")
    add(
        "--by-mode",
        action=argparse.BooleanOptionalAction,
        help="competing parts are the labelled modes; default if all failures have one",
    )
    add("--exclude", type=_row_ranges, metavar="3,37-46", help="leave these data rows, counted from 1, out")
    add("--grouped", action="store_true", help="times are the ends of consecutive intervals")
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
        help="default: likelihood for parts or a fitted γ, Fisher for other likelihood fits, otherwise the bootstrap",
    )
    add("--confidence", type=float, metavar="C", help="default 0.9")
    add("--sides", choices=get_args(Sides), help="default two")
    add("--alpha", type=float, metavar="A", help="the level of the KS test; default 0.05")
    add("--bootstrap", type=int, metavar="N", help="the KS p-value from N seeded resamples")
    add_forecast_arguments(parser, _numbers)
    add = parser.add_argument_group("output").add_argument
    add("--rank-models", action="store_true", help="rank every single distribution and compound form by BIC")
    add("--json", action="store_true", help="one JSON object a file, a line each")
    add("--paper", choices=PAPERS, metavar="P", help="the paper to plot on; default the model's own")
    add("--plot", type=Path, metavar="OUT.png|pdf|svg", help="write the probability plot")
    add("--report", type=Path, metavar="OUT.pdf|html", help="write the report")
    add("--save", type=Path, metavar="OUT.ppw", help="write a project")
    add_arguments(parser)
    return parser


def settings_from(options: argparse.Namespace, dataset: DataSet) -> Settings:
    """Only the options that were given change the settings, so that a project's own analysis is repeated."""
    settings = _with_model(options, dataset.settings)
    if options.split and not edits.uses_segments(settings):
        raise WorkbenchError(_why_no_split(settings))
    settings = settings.with_fit(**_fit_changes(options))
    if options.model and options.by_mode is None:
        settings = edits.following_labels(settings, dataset.sheet, len(options.families or ()) or options.parts)
    if options.families:
        if options.parts not in (None, len(options.families)):
            raise WorkbenchError("--families must name one family for each of the --parts. Leave --parts out.")
        settings = edits.with_families(settings, options.families, dataset.sheet)
    if options.free:
        settings = settings.with_fit(freed=tuple(name.strip() for name in options.free.split(",")))
    settings = edits.holding(settings, held_apart(dataset.sheet, dict(options.set or ()))[0])
    asked = {"ages": options.at, "percents": options.b_life, "mission": options.mission, "required": options.required}
    settings = settings.with_questions(**{name: value for name, value in asked.items() if value is not None})
    settings = with_forecast_options(options, settings)
    if options.paper:
        settings = settings.with_style(paper=options.paper)
    return settings


def _with_model(options: argparse.Namespace, settings: Settings) -> Settings:
    """The model that is named, or that --by-mode, --no-by-mode, --split or --families implies."""
    if options.by_mode and options.model not in (None, COMPETING.name):
        raise WorkbenchError("--by-mode goes with --model competing. Leave one of them out.")
    model = COMPETING.name if options.by_mode else options.model
    if (options.split or options.families) and not model and not settings.fit.kind.structure:
        model = SUMMATION.name
    if model:
        return edits.with_model(settings, model, bool(options.by_mode)).with_style(paper=MODEL_KINDS[model].paper)
    if options.by_mode is False:
        return edits.with_model(settings, settings.fit.model, by_mode=False)
    return settings


def _why_no_split(settings: Settings) -> str:
    if settings.fit.by_mode:
        return (
            "--split cuts the data into parts, but the parts of this model are the labelled failure modes. "
            "Use --no-by-mode, or --model summation."
        )
    return (
        f"--split cuts the data into parts, which the {settings.fit.model} model does not take. Use --model summation."
    )


def _fit_changes(options: argparse.Namespace) -> dict[str, Any]:
    changes: dict[str, Any] = {name: value for name in _AS_GIVEN if (value := getattr(options, name)) is not None}
    if options.split or options.parts:
        changes |= {"lines": (), "cuts": options.split or ()}
    if options.grouped:
        changes["grouped"] = True
    if options.part_names:
        changes["part_names"] = tuple(name.strip() for name in options.part_names.split(","))
    if options.bootstrap:
        changes |= {"bootstrap": "on", "resamples": options.bootstrap}
    elif options.bootstrap == 0:
        changes["bootstrap"] = "off"
    return changes


def with_stresses(options: argparse.Namespace, dataset: DataSet) -> DataSet:
    laws, use, units, held = (
        dict(each or ()) for each in (options.stress, options.use, options.stress_unit, options.set)
    )
    return replace(dataset, sheet=with_named_stresses(dataset.sheet, laws, use, units, held))


def with_exclusions(options: argparse.Namespace, dataset: DataSet) -> DataSet:
    sheet = dataset.sheet
    if not options.exclude:
        return dataset
    if dataset.chart:
        raise WorkbenchError("--exclude does not apply to a warranty chart. Leave lots out in the window, or the file.")
    if (last := max(rows.stop for rows in options.exclude)) > len(sheet):
        raise WorkbenchError(
            f"--exclude names row {last:,}, but the data have {counted(len(sheet), 'row')}. Correct it."
        )
    excluded = sheet.excluded.copy()
    for rows in options.exclude:
        excluded[rows.start : rows.stop] = True
    return replace(dataset, sheet=replace(sheet, excluded=excluded))
