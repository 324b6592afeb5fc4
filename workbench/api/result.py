"""A fitted model, as the API gives it."""

import re
from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import date
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import FIT, FITTING, STRESS_FIT, Analysis
from workbench.analysis.checks import LIKELIHOOD_CHECK
from workbench.analysis.notes.on_bounds import on_bounds
from workbench.analysis.uncertainty import (
    ANSWERS,
    BOUNDS,
    PARAMETER_BOUNDS,
    Answers,
    resampling_for_bounds,
)
from workbench.api import arguments, notebook, output
from workbench.api.columns import array_of, numbers_of, unit_of_ages
from workbench.api.fit_arguments import fit_request, forecast_request
from workbench.api.memberships import row_memberships
from workbench.api.wording import advising_arguments, in_python, reworded
from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.notes import Note
from workbench.project.forecast_inputs import ForecastInputs
from workbench.project.project import DataSet, Project
from workbench.reports.forecast.output import forecast_json
from workbench.reports.writers import console
from workbench.reports.writers.plain_text import laid_out
from workbench.scripting.fit_request import FitRequest
from workbench.scripting.outputs import write_picture, write_project, write_project_report
from workbench.scripting.running import completed, prepared
from workbench.stats.arrays import Floats
from workbench.stats.inference.confidence.bounds import ConfidenceInterval

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from workbench.plotting.pictures import Picture


class Result:
    """A fitted model, from `fit` or `Project.result`. Printing it gives the command's summary.

    Bounds, notes and the ranking are worked out when first asked for. A pickled result holds its data, its options
    and its parameters, and repeats the fit when it is first asked for more.

    >>> result = fit(life_data([16, 34, 53, 75, 93, 120]), method="mle", bounds="fisher")
    >>> print(f"{result.b_life(10):.1f}")
    22.9
    """

    def __init__(
        self,
        dataset: DataSet,
        request: FitRequest,
        reading_notes: tuple[Note, ...],
        project: Project | None,
        rivals: bool,
        earlier: Analysis | None = None,
    ) -> None:
        self._dataset, self._request, self._reading_notes = dataset, request, reading_notes
        self._opened, self._rivals = project, rivals
        self._stages: Analysis | None = self._started(earlier)
        fitted = self._stages.need(FIT)
        self._model, self._method = fitted.model.name, fitted.estimate.method.name
        self._parameters = fitted.model.parameters

    @staticmethod
    def _fitted(
        dataset: DataSet,
        given: Mapping[str, Any],
        reading_notes: tuple[Note, ...],
        project: Project | None = None,
        earlier: Analysis | None = None,
    ) -> "Result":
        request, dataset = fit_request(dataset, given)
        if request.stress:
            reading_notes = tuple(note for note in reading_notes if not _is_answered(note, request))
        return Result(dataset, request, reading_notes, project, request.rank_models, earlier)

    def _started(self, earlier: Analysis | None = None) -> Analysis:
        analysis = (earlier.revised(self._dataset) if earlier else Analysis(self._dataset, is_lazy=True)).run(FITTING)
        analysis.need(FIT)
        return prepared(analysis, self._request, wants_verdict=True, rivals=self._rivals)

    @property
    def _analysis(self) -> Analysis:
        """With the stages that have been run so far."""
        if self._stages is None:
            self._stages = self._started()
        return self._stages

    def _completed(self) -> Analysis:
        self._stages = completed(self._analysis, self._request)
        return self._stages

    def _shown(self) -> Analysis:
        """Without a ranking that only `ranking` asked for, so that the summary does not depend on earlier calls."""
        analysis = self._completed()
        is_extra = RANKING in analysis.outcomes and not (self._request.rank_models or self._rivals)
        return analysis.forgetting([RANKING]) if is_extra else analysis

    @property
    def _project(self) -> Project:
        dataset = self._dataset
        project = self._opened.with_dataset(dataset) if self._opened else Project((dataset,), dataset.key)
        return replace(project, current=dataset.key)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_stages": None}  # the stages hold functions

    @property
    def name(self) -> str:
        """The data set's name."""
        return self._dataset.name

    @property
    def model(self) -> str:
        """The model's name, as `fit` takes it."""
        return self._model

    @property
    def method(self) -> str:
        """The method that was used, which for "auto" is the one chosen."""
        return self._method

    @property
    def parameters(self) -> dict[str, float]:
        """By name. Parts are numbered from the earliest: "weight1", "beta1", "eta1"."""
        return dict(self._parameters)

    @property
    def coefficients(self) -> dict[str, float]:
        """Of each stress, by its column. For a temperature law it is the activation energy in eV."""
        if not (fitted := self._analysis.get(STRESS_FIT)):
            return {}
        return dict(zip((stress.name for stress in fitted.data.stresses), fitted.model.coefficients, strict=True))

    @property
    def mean(self) -> float:
        """The mean life, which may be infinite."""
        return float(self._analysis.need(FIT).model.mean())

    @property
    def notes(self) -> tuple[Note, ...]:
        """Each has a `code`, a `text` and a `level`, which is "warning" if the result may mislead, or else "info"."""
        return reworded(console.all_notes(self._shown(), self._reading_notes))

    @property
    def forecast_periods(self) -> list[dict[str, Any]]:
        """After `forecast`, a dict for each period, with the keys of the JSON's "forecast"."""
        return list(forecast_json(self._analysis).get("forecast", ()))

    def _ages(self, time: ArrayLike) -> Floats:
        """Durations must be in the data's unit."""
        values = array_of("time", time)
        ages = numbers_of("time", values)
        unit_of_ages([values], self._dataset.unit)
        return ages

    def reliability(self, time: ArrayLike) -> Floats:
        """The fraction of new units that last until an age.

        Args:
            time: An age, or an array of them.
        """
        return self._analysis.need(FIT).model.reliability(self._ages(time))

    def hazard(self, time: ArrayLike) -> Floats:
        """The failure rate.

        Args:
            time: An age, or an array of them.
        """
        return self._analysis.need(FIT).model.hazard(self._ages(time))

    def b_life(self, percent: ArrayLike) -> Floats:
        """The age by which a percentage of the units has failed.

        Args:
            percent: 10 for the B10 life, or an array of percentages.
        """
        percents = numbers_of("percent", percent)
        if ((percents < 0) | (percents > 100)).any():
            raise arguments.refusal("percent", "from 0 to 100", percent)
        return self._analysis.need(FIT).model.quantile(percents / 100)

    def _bounded(self) -> Analysis:
        analysis = self._analysis
        if PARAMETER_BOUNDS not in analysis.outcomes:
            if analysis.settings.fit.bounds == "none":
                raise WorkbenchError("No bounds were asked for. Fit with --bounds auto, or name their kind.")
            sources = resampling_for_bounds(analysis)
            analysis = self._stages = analysis.run([LIKELIHOOD_CHECK, *sources, BOUNDS, PARAMETER_BOUNDS])
        if analysis.get(PARAMETER_BOUNDS) is None:
            if analysis.need(FIT).estimate.method.gives_bound:
                raise WorkbenchError("A Weibayes line is itself a lower bound on life, so it has no further bounds.")
            reasons = [note.text for note in on_bounds(analysis, analysis.need(FIT))]
            problem = analysis.why_not(PARAMETER_BOUNDS) or analysis.why_not(BOUNDS) or "Its `notes` say more."
            raise WorkbenchError(f"This fit has no bounds. {' '.join(reasons) or problem}")
        return analysis

    @advising_arguments
    def parameter_bounds(self) -> dict[str, tuple[float, float]]:
        """The low and the high bound of each estimated parameter. An end is NaN if it is open or was not asked for.

        >>> result = fit(life_data([16, 34, 53, 75, 93, 120]), method="mle", bounds="fisher")
        >>> [round(end, 2) for end in result.parameter_bounds()["beta"]]
        [1.11, 3.36]
        """
        found = self._bounded().need(PARAMETER_BOUNDS)
        return {name: (float(ends.low[0]), float(ends.high[0])) for name, ends in found.items()}

    def _answers(self, name: str, question: str, values: Floats) -> Answers:
        analysis = self._bounded()
        try:
            asked = {"ages": (), "percents": (), question: tuple(values.ravel().tolist())}
            settings = analysis.settings.with_questions(**asked)
        except WorkbenchError as error:
            raise WorkbenchError(f"`{name}`: {error}") from None
        return analysis.revised(replace(analysis.dataset, settings=settings)).run([ANSWERS]).need(ANSWERS)

    @advising_arguments
    def reliability_bounds(self, time: ArrayLike) -> tuple[Floats, Floats]:
        """The low and the high bound of `reliability`, with NaN as in `parameter_bounds`.

        Args:
            time: An age, or an array of up to 1,000.
        """
        ages = self._ages(time)
        return _ends(self._answers("time", "ages", ages).reliability, ages)

    @advising_arguments
    def hazard_bounds(self, time: ArrayLike) -> tuple[Floats, Floats]:
        """The low and the high bound of `hazard`, with NaN as in `parameter_bounds`.

        Args:
            time: An age, or an array of up to 1,000.
        """
        ages = self._ages(time)
        return _ends(self._answers("time", "ages", ages).hazard, ages)

    @advising_arguments
    def b_life_bounds(self, percent: ArrayLike) -> tuple[Floats, Floats]:
        """The low and the high bound of `b_life`, with NaN as in `parameter_bounds`.

        Args:
            percent: 10 for the B10 life, or an array of up to 1,000 percentages.
        """
        percents = numbers_of("percent", percent)
        return _ends(self._answers("percent", "percents", percents).b_lives, percents)

    @advising_arguments
    def ranking(self) -> list[dict[str, Any]]:
        """Every model at its best fit, best first by BIC, with the keys of the JSON's "models". It can take seconds."""
        self._stages = self._analysis.run([RANKING])
        return console.ranking_json(self._stages.need(RANKING))

    @advising_arguments
    def memberships(self) -> dict[str, Floats]:
        """By the name of each part, the probability for each row of the data that it belongs to that part.

        A failure belongs to the part that caused it. A suspended unit belongs to a subpopulation of "summation" or
        "defective", given that it lasted so long; where parts compete it has NaN. So has a row that was left out.

        >>> result = fit(life_data([1, 2, 3, 5, 90, 100, 105, 110]), "summation", split=[5])
        >>> result.memberships()["Early"].round(2).tolist()
        [1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0]
        """
        return row_memberships(self._analysis)

    @advising_arguments
    def refit(self, **options: Any) -> "Result":
        """The same analysis with some options changed. What they do not affect is not worked out again.

        Args:
            options: Those of `fit`. None or an empty `split` changes nothing. `held` and `exclude` add to those in
                force, and another model releases what was held.

        >>> fit(life_data([16, 34, 53, 75, 93, 120]), method="mle").refit(model="exponential")
        <Result 'Data': exponential by mle, mttf=65.17>
        """
        given = {"rank_models": self._request.rank_models} | options
        return Result._fitted(self._dataset, given, self._reading_notes, self._opened, self._stages)

    @advising_arguments
    def at_level(self, use: Mapping[str, float]) -> "Result":
        """The same fit of life against stress at another use level.

        Args:
            use: Column -> the level of that stress.
        """
        return self.refit(use=use)

    @advising_arguments
    def forecast(
        self,
        length: float,
        periods: int = 1,
        *,
        warranty: float | None = None,
        ship: ArrayLike = (),
        cost: float | None = None,
        spares: float | None = None,
        as_of: date | str | None = None,
        back_test: int | None = None,
        bounds: bool = True,
        rivals: bool = False,
    ) -> "Result":
        """The same result with a forecast of the working units' failures, which `forecast_periods` gives.

        Args:
            length: The length of a period, in the data's unit.
            periods: The number of periods.
            warranty: The age past which failures do not count.
            ship: The units shipped in each coming period. The last repeats.
            cost: The cost of one failure.
            spares: The confidence that the spares are enough; by default the fit's.
            as_of: The date of the units' ages, for data without one, so that the periods have dates.
            back_test: The number of a warranty chart's last periods to hide and to forecast.
            bounds: Whether to give prediction bounds.
            rivals: Whether to rank the models and forecast with the best other one, which can take seconds.

        >>> result = fit(life_data([10, 30, 50], "FFS", [4, 4, 200]), "exponential", "mle")
        >>> round(result.forecast(50, bounds=False).forecast_periods[0]["expected"], 1)
        7.7
        """
        given: dict[str, Any] = {"length": length, "periods": periods, "warranty": warranty, "ship": ship, "cost": cost}
        given |= {"spares": spares, "as_of": as_of, "back_test": back_test}
        settings = replace(self._dataset.settings, forecast=ForecastInputs())
        own = "auto" if settings.fit.bounds == "none" else settings.fit.bounds
        kind = own if arguments.flag("bounds", bounds) else "none"
        request, dataset = forecast_request(replace(self._dataset, settings=settings), given, kind)
        request = replace(request, rank_models=self._request.rank_models)
        rivals = arguments.flag("rivals", rivals) or request.rank_models
        return Result(dataset, request, self._reading_notes, self._opened, rivals, self._stages)

    def _picture(self, kind: str) -> "Picture":
        from workbench.scripting.pictures import PICTURES

        return PICTURES[arguments.choice(PICTURES)("kind", kind)](self._completed())

    @advising_arguments
    def draw(self, kind: str = "paper", figure: "Figure | None" = None) -> "Figure":
        """Draws a plot, and returns its matplotlib Figure.

        Args:
            kind: "paper", "reliability", "hazard", "density", "mission", "ks" or "ranking". With segments, "segments".
                With a forecast, "forecast", "forecast_by_period" or "back_test". With stress, "stress", "stress2" for
                the second, or "residuals".
            figure: The Figure to clear and draw on; by default a new one.
        """
        return output.drawn(self._picture(kind), self._project, figure)

    @advising_arguments
    def write_plot(self, path: str | PathLike[str], kind: str = "paper") -> None:
        """Writes a plot as the command does.

        Args:
            path: A .png, .pdf or .svg file.
            kind: As for `draw`.
        """
        write_picture(arguments.file_path("path", path), self._picture(kind), self._project)

    @advising_arguments
    def write_report(self, path: str | PathLike[str], **title_block: str) -> None:
        """Writes the report.

        Args:
            path: A .pdf or .html file.
            title_block: `title`, `analyst`, `company`, `date`, `notes`, and `page`, which is "A4" or "Letter".
        """
        file, project = arguments.file_path("path", path), output.with_title_block(self._project, title_block)
        write_project_report(file, project, {project.current: self._completed()}, self._reading_notes)

    @advising_arguments
    def save(self, path: str | PathLike[str]) -> None:
        """Saves a project that the window opens. A result from a project saves all of it, with this analysis.

        Args:
            path: A .ppw file.
        """
        write_project(arguments.file_path("path", path), self._project)

    def to_dict(self) -> dict[str, Any]:
        """What `workbench fit --json` prints, without "file". Its notes advise Python arguments."""
        found = console.as_json(self._shown(), self._reading_notes)
        return found | {"notes": [asdict(note) for note in reworded(Note(**note) for note in found["notes"])]}

    def __str__(self) -> str:
        return laid_out(console.summary(self._shown(), self._reading_notes), in_python)

    def __repr__(self) -> str:
        values = [f"{name}={number(value).replace(',', '')}" for name, value in self._parameters.items()]
        shown = ", ".join(values if len(values) <= 4 else [f"{len(values)} parameters"])
        return f"<Result {notebook.short(self.name)}: {self.model} by {self.method}, {shown}>"

    def _repr_html_(self) -> str:
        return notebook.as_html(console.summary(self._shown(), self._reading_notes))


def _ends(found: ConfidenceInterval, asked: Floats) -> tuple[Floats, Floats]:
    return np.reshape(found.low, asked.shape)[()], np.reshape(found.high, asked.shape)[()]


def _is_answered(note: Note, request: FitRequest) -> bool:
    """Whether the reader warned of pooling in columns that are all stresses now."""
    columns = set(re.findall("“([^”]*)”", note.text.casefold()))
    return note.code == "pooled" and bool(columns) and columns <= {name.casefold() for name in request.stress}


def draw_paper(result: Result, figure: "Figure | None" = None) -> "Figure":
    """Draws the data and the model on probability paper, and returns the matplotlib Figure.

    Args:
        result: From `fit`.
        figure: The Figure to clear and draw on; by default a new one.

    >>> draw_paper(fit(life_data([16, 34, 53, 75, 93, 120]))).savefig("paper.png")
    """
    if not isinstance(result, Result):
        raise arguments.refusal("result", "what `fit` returns", result)
    return result.draw("paper", figure)
