"""`workbench fit`: reads each file, prints its analysis, and writes the files that are asked for."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

from workbench.analysis.analysis import Analysis, analyse
from workbench.analysis.pipeline import STAGES, finish, paper_stages
from workbench.cli.fit_options import request_from
from workbench.cli.reading_options import options_from, unused_on_project
from workbench.cli.streams import is_output_lost
from workbench.cli.targets import Targets, is_same_file, planned_targets
from workbench.cli.wildcards import matching_files
from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.project.project import DataSet, Project
from workbench.reports.writers.console import as_json, as_text
from workbench.scripting.fit_request import FitRequest
from workbench.scripting.outputs import write_picture, write_project, write_project_report
from workbench.scripting.running import completed, prepared
from workbench.storage.project_file import SUFFIX, load_project
from workbench.tables import Source, read_strictly


def fit_all(options: argparse.Namespace) -> int:
    """A file that is refused does not stop the others."""
    status, paths = 0, []
    for pattern in options.files:
        try:
            paths += matching_files(pattern)
        except WorkbenchError as error:
            print(f"workbench: {error}", file=sys.stderr)
            status = 2
    # A pattern without a match counts as a file, as in sh, so that it does not change the outputs' names.
    is_batch = max(len(paths), len(options.files)) > 1
    planned = planned_targets(Targets(options.save, options.plot, options.report), paths, is_batch)
    for path, targets in zip(paths, planned, strict=False):
        if is_output_lost() and not any(targets):
            break
        try:
            _fit_file(path, targets, options)
        except WorkbenchError as error:
            print(f"{path}: {error}", file=sys.stderr)
            status = 2
    return status


def _fit_file(path: Path, targets: Targets, options: argparse.Namespace) -> None:
    request = request_from(options)
    notes: list[tuple[Note, ...]] = [()]
    if path.suffix.lower() == SUFFIX:
        project = load_project(path)
        wanted = [project.dataset]
        if unused := unused_on_project(options):
            print(f"{path}: A project is already read, so this has no effect: {', '.join(unused)}.", file=sys.stderr)
    else:
        tables = read_strictly(Source.from_path(path), replace(options_from(options), stresses=tuple(request.stress)))
        wanted = [
            DataSet(key, each.name, each.unit, sheet=each.sheet, chart=each.chart) for key, each in enumerate(tables, 1)
        ]
        project, notes = Project(tuple(wanted)), [table.notes for table in tables]
    if request.exclude and (len(wanted) > 1 or any(note.code == "skipped-rows" for note in notes[0])):
        raise WorkbenchError(
            "--exclude counts the rows of one whole table, and this file is split into several or has rows skipped. "
            "Save it as a project (--save), and exclude the rows there or in the window."
        )
    analyses, problems = {}, []
    for dataset, extra_notes in zip(map(request.applied_to, wanted), notes, strict=True):
        project = project.with_dataset(dataset)
        analysis = ahead = _prepared(dataset, request, options)
        if analysis.result:
            if targets.report and dataset.key == project.current:
                from workbench.cli.second_core import ahead_of_report  # a plain fit does without subprocess

                ahead = ahead_of_report(analysis, partial(_load_report_writer, targets.report))
            analysis = _completed(analysis, ahead, request, options)
        analyses[dataset.key] = analysis.borrowing(ahead)
        if not analysis.result:
            problems.append(f"{dataset.name}: {analysis.problem}" if len(wanted) > 1 else analysis.problem)
        elif options.json:
            print(json.dumps({"file": str(path), **as_json(analysis, extra_notes)}, allow_nan=False), flush=True)
        else:
            print(as_text(analysis, extra_notes), flush=True)
    if problems:
        raise WorkbenchError("\n".join(problems))
    _write_files(project, analyses, targets, notes[0])
    if targets.save and is_same_file(targets.save, path):
        print(f"{path}: The project now holds this analysis in place of the saved one.", file=sys.stderr)


def _prepared(dataset: DataSet, request: FitRequest, options: argparse.Namespace) -> Analysis:
    """The bootstrap takes a second or more, so it runs only for bounds that are asked for, or a verdict to be read."""
    analysis = analyse(dataset)
    if not analysis.result:
        return analysis
    is_reported = bool(options.report)
    return prepared(analysis, request, is_reported or not options.json, rivals=is_reported or request.rank_models)


def _completed(analysis: Analysis, ahead: Analysis, request: FitRequest, options: argparse.Namespace) -> Analysis:
    """Takes from `ahead` only what is printed in any case."""
    analysis = analysis.borrowing(ahead.forgetting(stage for stage in STAGES if not stage.routine))
    of_bounds = request.bounds, request.confidence, request.sides
    wants_bounds = any((*of_bounds, request.at, request.b_life, options.plot, options.report))
    return completed(analysis, request, wants_bounds)


def _load_matplotlib() -> None:
    from workbench.plotting.toolkit.loading import load_without_extras

    load_without_extras()


def _load_report_writer(path: Path) -> None:
    _load_matplotlib()
    import_module("workbench.reports.composition")
    if path.suffix.lower() == ".pdf":
        import_module("workbench.reports.writers.pdf")


def _write_files(project: Project, analyses: dict[int, Analysis], targets: Targets, notes: Sequence[Note]) -> None:
    if targets.save:
        write_project(targets.save, project)
    if targets.plot or targets.report:
        _load_matplotlib()
    if targets.plot:
        from workbench.plotting.paper import paper_picture

        current = analyses[project.current]
        analyses[project.current] = finish(current, paper_stages(current))  # once, for the report as well
        write_picture(targets.plot, paper_picture(analyses[project.current]), project)
    if targets.report:
        write_project_report(targets.report, project, analyses, notes)
