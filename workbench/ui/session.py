"""The open project: the one way in for edits, and the analysis that follows them."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from workbench.analysis.alternatives import MEMBERSHIPS
from workbench.analysis.analysis import FITTING, Analysis, Stage
from workbench.analysis.notes import notes_on
from workbench.analysis.pipeline import Stages, next_stage, paper_stages, wanted_stages
from workbench.analysis.preview import Preview
from workbench.progress import Progress
from workbench.project.data.sheet import Sheet
from workbench.project.edits import with_new_data
from workbench.project.history import History, Mark
from workbench.project.project import FOLLOWS_CHART, DataSet, Project, View
from workbench.project.settings import Settings
from workbench.stats.arrays import Ints
from workbench.ui.preferences import load_preferences
from workbench.ui.tasks import Runner, Stepper, Task

CANCELLED = "Cancelled. Choose Analysis > Resume to finish the work."
_BROKEN = "An unexpected error stopped this step. Your work is intact and can be saved."

Change = Settings | Sheet
"""What a drag or a remedy makes of the current data set."""


def _cancelled_in(analysis: Analysis) -> list[Stage[Any]]:
    return [stage for stage in analysis.outcomes if analysis.why_not(stage) == CANCELLED]


def _run_ahead(analysis: Analysis, stage: Stage[Any], wanted: Stages, progress: Progress) -> Analysis:
    """On the worker: the stage, and then what its arrival would otherwise leave for the GUI thread to work out."""
    analysis = analysis.run([stage], progress)
    with suppress(Exception):  # the GUI thread will meet it again, and report it against the step that raised it
        for later in wanted:
            if analysis.awaits(later) and later.is_quick(analysis):
                analysis = analysis.run([later], progress)
        notes_on(analysis)  # for the scores that it caches, and the parts of SciPy that it loads
    return analysis


class Session(QObject):
    changed = Signal()
    opened = Signal()
    previewed = Signal(object)
    selection_changed = Signal()
    told = Signal(str)
    committing = Signal()
    """Asks open editors to hand in what has been typed."""
    switched = Signal()
    """Another data set or project is on show, so editors must drop whatever they still hold."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.runner = Runner(self)
        self.running: Stage[Any] | None = None
        self.selected_rows: Ints = np.empty(0, np.int64)
        self._preview: Preview | None = None
        self._wanted: Stages = ()
        self._running_inputs: object = None
        self._shown_key: int | None = None
        self._pause = QTimer(self, singleShot=True, interval=120)
        self._pause.timeout.connect(self._start_next)
        self.committing.connect(self._end_run)  # every command starts with this signal
        self.open(load_preferences().new_project())

    def open(self, project: Project, path: Path | None = None, saved: bool = True) -> None:
        self.history, self.path = History(project), path
        self._saved = project if saved else None
        self._analyses: dict[int, Analysis] = {}
        self._shown_key = None
        self.selected_rows = np.empty(0, np.int64)
        self._follow()
        self.opened.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved, self.path = project, path
        self._end_run()
        self.changed.emit()

    def _end_run(self) -> None:
        self.history.end_run()

    @property
    def project(self) -> Project:
        return self.history.project

    @property
    def dataset(self) -> DataSet:
        return self.project.dataset

    @property
    def settings(self) -> Settings:
        return self.dataset.settings

    @property
    def analysis(self) -> Analysis:
        return self._analyses[self.project.current]

    @property
    def modified(self) -> bool:
        def content(project: Project) -> Project:
            return replace(project, current=project.datasets[0].key, view=View())

        return self._saved is None or content(self._saved) != content(self.project)

    @property
    def dragging(self) -> bool:
        return self._preview is not None

    @property
    def busy(self) -> bool:
        return bool(self.running) or self._pause.isActive()

    def analyses(self) -> dict[int, Analysis]:
        """Every data set's analysis, as far as it is known."""
        known = (self._analyses.get(d.key, Analysis(d)).revised(d) for d in self.project.datasets)
        return {each.dataset.key: each.forgetting(_cancelled_in(each)) for each in known}

    def edit(self, name: str, project: Project, target: str | None = None) -> None:
        if self.history.apply(name, project, target):
            self._follow()

    def edit_dataset(self, name: str, dataset: DataSet, target: str | None = None) -> None:
        self.edit(name, self.project.with_dataset(dataset), target)

    def edit_settings(self, name: str, settings: Settings, target: str | None = None) -> None:
        self.edit_dataset(name, replace(self.dataset, settings=settings), target)

    def make(self, name: str, change: Change, target: str | None = None) -> None:
        self.edit_dataset(name, self._after(change), target)

    def _after(self, change: Change) -> DataSet:
        if isinstance(change, Sheet):
            return replace(self.dataset, sheet=change)
        return replace(self.dataset, settings=change)

    def edit_sheet(self, name: str, sheet: Sheet) -> None:
        if self.dataset.chart:
            self.told.emit(FOLLOWS_CHART)
        elif len(self.dataset.sheet) and not len(sheet):
            self.replace_data(name, self.dataset, replace(sheet, headers={}))
        elif np.isnan(sheet.time).all() and not np.isnan(self.dataset.sheet.time).all():
            self.replace_data(name, self.dataset, sheet)
        else:
            self.edit_dataset(name, replace(self.dataset, sheet=sheet))

    def replace_data(self, name: str, dataset: DataSet, sheet: Sheet, message: str = "") -> None:
        """For an edit that leaves none of the old times. Says what no longer applies."""
        if dataset.chart:
            return self.told.emit(FOLLOWS_CHART)
        changed = with_new_data(dataset, sheet)
        before, after = dataset.settings.fit, changed.settings.fit
        if (before.cuts, before.lines) != (after.cuts, after.lines):
            message += " The lines and cuts were removed, since they belonged to the earlier data."
        if before.mode != after.mode:
            message += f" No failure has the mode “{before.mode}” now, so all modes are analysed."
        self.edit_dataset(name, changed)
        self.told.emit(message.strip())

    def exclude(self, rows: Ints, excluded: bool) -> None:
        self.edit_sheet(
            "Exclude rows" if excluded else "Include rows", self.dataset.sheet.with_excluded(rows, excluded)
        )

    def undo(self) -> None:
        self._step(self.history.undo)

    def redo(self) -> None:
        self._step(self.history.redo)

    def return_to(self, mark: Mark) -> None:
        self._step(lambda: self.history.return_to(mark))

    def look_at(self, key: int) -> None:
        self._step(lambda: self.history.look_at(key))

    def _step(self, move: Callable[[], None]) -> None:
        if not self.dragging:
            self.committing.emit()
            move()
            self._follow()

    def select_rows(self, rows: Ints) -> None:
        self.selected_rows = rows
        self.selection_changed.emit()

    def want(self, stages: Stages) -> None:
        """The stages that the visible page needs beyond the routine ones."""
        self._wanted = stages
        self._follow()

    def preview(self, change: Change) -> Analysis:
        """The result of a drag so far, which changes nothing."""
        self._stop()
        self._preview = self._preview or Preview(self.analysis)
        analysis = self._preview.of(self._after(change))
        self.previewed.emit(analysis)
        return analysis

    def end_preview(self, name: str = "", change: Change | None = None) -> None:
        """Makes the drag one edit, or abandons it."""
        self._preview = None
        if change:
            self.history.apply(name, self.project.with_dataset(self._after(change)))
        self._follow()

    def cancel(self) -> None:
        self._stop()
        while stage := self._next_stage():
            self._analyses[self.project.current] = self.analysis.with_outcome(stage, problem=CANCELLED)
        self.changed.emit()

    def cancelled_stages(self) -> list[Stage[Any]]:
        return _cancelled_in(self.analysis)

    def resume(self) -> None:
        self._analyses[self.project.current] = self.analysis.forgetting(self.cancelled_stages())
        self._follow()

    def close(self) -> None:
        self._stop()
        Task.stop_all()

    def _stop(self) -> None:
        self._pause.stop()
        self.runner.cancel()
        self.running = None

    def _next_stage(self) -> Stage[Any] | None:
        return next_stage(self.analysis, self._requested())

    def _follow(self, pause: int = 120) -> None:
        """Drops what an edit outdated, does what is quick, and leaves the rest to the background."""
        key, keys = self.project.current, {dataset.key for dataset in self.project.datasets}
        before = self._analyses.get(key) or Analysis(self.dataset)
        self._analyses = {other: analysis for other, analysis in self._analyses.items() if other in keys}
        self._analyses[key] = before.revised(self.dataset)
        for stage in wanted_stages(self._requested()):
            if self.analysis.awaits(stage) and stage.is_quick(self.analysis):
                self._record(stage, partial(self.analysis.run, [stage]))
                self._analyses[key] = self.analysis.borrowing(before)
        following = self._next_stage()
        if not (following and following is self.running and following.inputs(self.analysis) == self._running_inputs):
            self._stop()
            if following:
                self._pause.start(0 if following in FITTING else pause)
        if key != self._shown_key:
            self._shown_key = key
            self.switched.emit()
        self.changed.emit()

    def _record(self, stage: Stage[Any], finish: Callable[[], Analysis]) -> None:
        key = self.project.current
        try:
            self._analyses[key] = self.analysis.borrowing(finish())
        except Exception as error:  # reported, not raised, so that the edit that led here still completes
            self._analyses[key] = self.analysis.with_outcome(stage, problem=_BROKEN)
            sys.excepthook(type(error), error, error.__traceback__)

    def _start_next(self) -> None:
        analysis, stage = self.analysis, self._next_stage()
        if stage is None:
            return
        if stage not in FITTING and Stepper.any_at_work():  # a worker would halve the speed of the plot being drawn
            return self._pause.start(5)

        def deliver(task: Task[Analysis]) -> None:
            self.running = None
            self._record(stage, task.result)
            self._follow(pause=0)

        self.running, self._running_inputs = stage, stage.inputs(analysis)
        self.runner.start(partial(_run_ahead, analysis, stage, wanted_stages(self._requested())), deliver)

    def _requested(self) -> Stages:
        return [*self._wanted, *paper_stages(self.analysis), MEMBERSHIPS]
