"""`workbench plan`: a demonstration test, from options alone. Its --help loads no numerical code."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.cli.loading import defer_unused_modules
from workbench.cli.targets import Targets, planned_targets
from workbench.errors import WorkbenchError

if TYPE_CHECKING:
    from workbench.analysis.demonstration.result import DemonstrationResult


def _number(text: str) -> float:
    from workbench.project.data.cell_text import parse_plain

    if (value := parse_plain(text)) is None:
        raise argparse.ArgumentTypeError(f"“{text}” is not a plain number, such as 0.9, 1500 or 2e6")
    return value


def _whole(text: str) -> int:
    if (value := _number(text)) != int(value):
        raise argparse.ArgumentTypeError(f"{text} is not a whole number")
    return int(value)


def plan_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="workbench plan",
        description="Works out how many units to test, or for how long, to show a goal.",
        epilog="Example: workbench plan --reliability 0.9 --at 1000 --beta 2 --time 1500",
    )
    add = parser.add_argument_group("the goal").add_argument
    add("--reliability", type=_number, metavar="R", help="a fraction, such as 0.9")
    add("--b-life", type=_number, metavar="PERCENT", help="10 for a B10 life of the age given by --at")
    add("--at", type=_number, metavar="T", help="the age of the reliability or the B-life")
    add("--mean", type=_number, metavar="M", help="a mean life; needs --beta")
    add("--confidence", type=_number, default=0.9, metavar="C", help="default 0.9")
    add("--unit", default="", metavar="NAME", help="the unit of time, such as hours")
    add = parser.add_argument_group("the test").add_argument
    add("--beta", type=_number, metavar="B", help="the Weibull shape; without it, the plan is binomial")
    add("--failures", type=_whole, default=0, metavar="N", help="the failures allowed; default 0")
    add("--time", type=_number, metavar="T", help="each unit's test time, to solve for the units")
    add("--units", type=_whole, metavar="N", help="the units on test, to solve for the time")
    add("--acceleration", type=_number, default=1.0, metavar="A", help="service time per unit of test time")
    add("--true-eta", type=_number, metavar="ETA", help="gives the chance of passing at this true scale")
    add("--failed", type=_whole, metavar="N", help="judges a finished test of --units and --time")
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="one line of JSON")
    add("--plot", type=Path, metavar="OUT", help="a .png, .pdf or .svg file")
    add("--plot-kind", choices=("size", "passing", "beta"), default="size", help="which plot; default size")
    add("--report", type=Path, metavar="OUT", help="a .pdf or .html file")
    add("--save", type=Path, metavar="OUT", help="a .ppw project")
    return parser


def run_plan(words: list[str]) -> int:
    options = vars(plan_parser().parse_args(words))
    defer_unused_modules()
    as_json, plot, kind, report, save = map(options.pop, ("json", "plot", "plot_kind", "report", "save"))
    if options["unit"].isdecimal():
        raise WorkbenchError(f"--unit names the unit of time. For {options['unit']} units on test, use --units.")
    if kind == "beta" and options["beta"] is None:
        raise WorkbenchError("The plot of a wrong β needs --beta.")
    (targets,) = planned_targets(Targets(save, plot, report), [])

    from workbench.analysis.demonstration.options import planned
    from workbench.reports.writers.plain_text import laid_out
    from workbench.reports.writers.plan_console import plan_as_json, plan_summary

    result = planned(**options)
    print(json.dumps(plan_as_json(result), allow_nan=False) if as_json else laid_out(plan_summary(result)), flush=True)
    if any(targets):
        _write_files(result, targets, kind)
    return 0


def _write_files(result: "DemonstrationResult", targets: Targets, kind: str) -> None:
    from workbench.scripting import outputs

    project = outputs.plan_project(result)
    if targets.save:
        outputs.write_project(targets.save, project)
    if targets.plot:
        outputs.write_picture(targets.plot, outputs.plan_picture(result, kind), project)
    if targets.report:
        outputs.write_project_report(targets.report, project, {})
