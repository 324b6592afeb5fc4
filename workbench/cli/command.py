"""The `workbench` command: the window, or the same analysis with no display."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from workbench import __version__
from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis, analyse
from workbench.analysis.forecast.stages import require_forecast, with_forecast
from workbench.analysis.pipeline import finish, paper_stages
from workbench.analysis.uncertainty import RESAMPLES, resamples_in_seconds, wants_p_value
from workbench.cli.fit_options import fit_parser, settings_from, with_exclusions, with_stresses
from workbench.cli.reading_options import options_from
from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.project.project import DataSet, Project
from workbench.reports.writers.console import as_json, as_text
from workbench.storage.project_file import SUFFIX, load_project, save_project
from workbench.tables import Source, read_strictly


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console's code page may lack β
            stream.reconfigure(errors="backslashreplace")
    try:
        if words[:1] == ["plan"]:
            from workbench.cli.plan_command import plan_test

            return plan_test(words[1:])
        return _fit_all(words[1:]) if words[:1] == ["fit"] else _open_window(words)
    except WorkbenchError as error:
        print(f"workbench: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        sys.stdout = io.StringIO()  # the reader has gone; Python must not flush to it at exit
        return 1


def _open_window(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="workbench",
        description="Opens the Probability Workbench window.",
        epilog="`workbench fit FILE...` runs the analysis with no display, and `workbench plan` plans a test. "
        "Each has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"Probability Workbench {__version__}")
    start = parser.add_mutually_exclusive_group()
    start.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a project or a data file")
    start.add_argument("--example", metavar="NAME", help="a bundled example: magnetron, klystron, mortality, ...")
    options = parser.parse_args(words)
    from workbench.examples import open_example

    example = open_example(options.example) if options.example else None
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise WorkbenchError("There is no display for the window. Use `workbench fit FILE`, which needs none.")
    from workbench.ui.application import run

    return run(options.file, example)


def _fit_all(words: list[str]) -> int:
    options = fit_parser().parse_args(words)
    status = 0
    for path in options.files:
        try:
            _fit_file(path, options)
        except WorkbenchError as error:
            print(f"{path}: {error}", file=sys.stderr)
            status = 2
    return status


def _fit_file(path: Path, options: argparse.Namespace) -> None:
    notes: list[tuple[Note, ...]] = [()]
    if path.suffix.lower() == SUFFIX:
        project = load_project(path)
        wanted = [project.dataset]
    else:
        reading = replace(options_from(options), stresses=tuple(dict(options.stress or ())))
        tables = read_strictly(Source.from_path(path), reading)
        wanted = [
            DataSet(key, each.name, each.unit, sheet=each.sheet, chart=each.chart) for key, each in enumerate(tables, 1)
        ]
        project, notes = Project(tuple(wanted)), [table.notes for table in tables]
    if options.exclude and (len(wanted) > 1 or any(note.code == "skipped-rows" for note in notes[0])):
        raise WorkbenchError(
            "--exclude counts the rows of one whole table, and this file is split into several or has rows skipped. "
            "Save it as a project (--save), and exclude the rows there or in the window."
        )
    analyses, problems = {}, []
    for dataset, extra_notes in zip(wanted, notes, strict=True):
        if dataset.chart and options.nevada:
            dataset = dataset.with_chart(replace(dataset.chart, ageing=options.nevada))
        dataset = with_stresses(options, with_exclusions(options, dataset))
        dataset = replace(dataset, settings=settings_from(options, dataset))
        project = project.with_dataset(dataset)
        analysis = analyses[dataset.key] = _analyse(dataset, options)
        if not analysis.result:
            problems.append(f"{dataset.name}: {analysis.problem}" if len(wanted) > 1 else analysis.problem)
        elif options.json:
            print(json.dumps({"file": str(path), **as_json(analysis, extra_notes)}, allow_nan=False), flush=True)
        else:
            print(as_text(analysis, extra_notes))
    if problems:
        raise WorkbenchError("\n".join(problems))
    _write_files(project, analyses, path, options, notes[0])


def _analyse(dataset: DataSet, options: argparse.Namespace) -> Analysis:
    """The bootstrap takes a second or more, so it runs only for bounds that are asked for, or a verdict to be read."""
    analysis, fit = analyse(dataset), dataset.settings.fit
    if not analysis.result:
        return analysis
    if options.part_names and len(fit.part_names) != len(analysis.compound.parts if analysis.compound else ()):
        raise WorkbenchError("--part-names needs a compound model, and one name for each of its parts.")
    for_reading = options.report or not options.json
    if fit.bootstrap == "auto" and not (for_reading and resamples_in_seconds(analysis)):
        analysis = analysis.revised(replace(dataset, settings=dataset.settings.with_fit(bootstrap="off")))
    if dataset.settings.forecast.is_asked:
        analysis = with_forecast(analysis, rivals=bool(options.rank_models or options.report))
    if options.forecast or options.back_test:
        require_forecast(analysis, bool(options.back_test))
    predictions = options.at or options.b_life or options.confidence or options.plot or options.report
    asked = predictions or fit.bounds != "auto" or wants_p_value(analysis)
    return finish(analysis, [RANKING] if options.rank_models else [], skipped=[] if asked else [RESAMPLES])


def _write_files(
    project: Project,
    analyses: dict[int, Analysis],
    source: Path,
    options: argparse.Namespace,
    reading_notes: Sequence[Note],
) -> None:
    def target(path: Path) -> Path:
        """In a batch, each file's own name joins the name given."""
        return path.with_stem(f"{path.stem}-{source.stem}") if len(options.files) > 1 else path

    if options.save:
        if target(options.save).suffix.lower() != SUFFIX:
            raise WorkbenchError(f"A project cannot be saved as {options.save.name}. End its name in {SUFFIX}.")
        save_project(project, target(options.save))
    if options.plot or options.report:  # matplotlib is slow to load
        from workbench.plotting.paper import draw_paper
        from workbench.plotting.pictures import Picture, styled
        from workbench.reports.composition import compose
        from workbench.reports.writers.files import write_plot, write_report

        current = analyses[project.current]
        current = finish(current, paper_stages(current))
        if options.plot:
            picture = Picture("paper", lambda figure, theme: draw_paper(figure, current, theme))
            write_plot(target(options.plot), styled(picture, project))
        if options.report:
            write_report(
                target(options.report),
                compose(project, analyses | {project.current: current}, reading_notes=reading_notes),
            )
