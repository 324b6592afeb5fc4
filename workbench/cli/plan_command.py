"""`workbench plan`: a demonstration test, from options alone."""

import argparse
import json
from pathlib import Path

from workbench.analysis.demonstration.options import planned
from workbench.analysis.demonstration.result import DemonstrationResult
from workbench.errors import WorkbenchError
from workbench.project.data.cell_text import parse_plain
from workbench.project.project import Project, View
from workbench.reports.writers.plan_console import plan_as_json, plan_as_text
from workbench.storage.project_file import SUFFIX, save_project


def _number(text: str) -> float:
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
    add("--save", type=Path, metavar="OUT", help=f"a {SUFFIX} project")
    return parser


def plan_test(words: list[str]) -> int:
    options = vars(plan_parser().parse_args(words))
    as_json, plot, kind, report, save = map(options.pop, ("json", "plot", "plot_kind", "report", "save"))
    if options["unit"].isdecimal():
        raise WorkbenchError(f"--unit names the unit of time. For {options['unit']} units on test, use --units.")
    if save and save.suffix.lower() != SUFFIX:
        raise WorkbenchError(f"A project cannot be saved as {save.name}. End its name in {SUFFIX}.")
    if kind == "beta" and options["beta"] is None:
        raise WorkbenchError("The plot of a wrong β needs --beta.")
    result = planned(**options)
    print(json.dumps(plan_as_json(result), allow_nan=False) if as_json else plan_as_text(result), flush=True)
    project = Project(demonstration=result.claim.inputs, view=View("demonstration"))
    if save:
        save_project(project, save)
    if plot or report:
        _draw(result, project, plot, kind, report)
    return 0


def _draw(result: DemonstrationResult, project: Project, plot: Path | None, kind: str, report: Path | None) -> None:
    # matplotlib is slow to load.
    from workbench.plotting.demonstration import PICTURES
    from workbench.plotting.pictures import styled
    from workbench.reports.composition import compose
    from workbench.reports.writers.files import write_plot, write_report

    if plot:
        write_plot(plot, styled(PICTURES[kind](result), project))
    if report:
        write_report(report, compose(project, {}))
