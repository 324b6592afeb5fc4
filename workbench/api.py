"""The Python API: read data, fit, draw a paper. Everything that `workbench` does not export is internal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import FIT, STRESS_FIT, Analysis, analyse
from workbench.analysis.demonstration.options import planned
from workbench.analysis.demonstration.result import DemonstrationResult
from workbench.analysis.forecast.stages import require_forecast, with_forecast
from workbench.analysis.pipeline import finish, paper_stages
from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import column_of_numbers, held_apart, with_named_stresses
from workbench.project.edits import following_labels, uses_segments, with_families
from workbench.project.fit_options import FitOptions
from workbench.project.forecast_inputs import ForecastInputs
from workbench.project.plot_style import PlotStyle
from workbench.project.project import DataSet, Project
from workbench.project.questions import Questions
from workbench.project.settings import Settings
from workbench.project.warranty.chart import Ageing, Chart, SamePeriod
from workbench.reports.writers.console import as_json, as_text
from workbench.reports.writers.plan_console import plan_as_json, plan_as_text
from workbench.stats.arrays import Floats, floats
from workbench.stats.data.life_data import LifeData
from workbench.tables import Options, Source, read_strictly

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Data:
    """Life data from `read_data` or `life_data`."""

    name: str
    unit: str
    _sheet: Sheet
    _notes: tuple[Note, ...] = ()
    _chart: Chart | None = None


@dataclass(frozen=True)
class Result:
    """A fitted model. Its methods take a number or an array."""

    _analysis: Analysis
    _notes: tuple[Note, ...] = ()

    @property
    def parameters(self) -> dict[str, float]:
        return self._analysis.need(FIT).model.parameters

    @property
    def coefficients(self) -> dict[str, float]:
        """Of each stress, by its column. For a temperature law it is the activation energy in eV."""
        if not (fit := self._analysis.get(STRESS_FIT)):
            return {}
        return dict(zip((stress.name for stress in fit.data.stresses), fit.model.coefficients, strict=True))

    def at_level(self, use: Mapping[str, float]) -> "Result":
        """The same fit of life against stress at another use level."""
        dataset = self._analysis.dataset
        moved = self._analysis.revised(replace(dataset, sheet=with_named_stresses(dataset.sheet, {}, use, {}, {})))
        moved = finish(moved, [RANKING] if self._analysis.get(RANKING) else [])
        moved.need(FIT)
        return Result(moved, self._notes)

    def reliability(self, time: ArrayLike) -> Floats:
        return self._analysis.need(FIT).model.reliability(time)

    def hazard(self, time: ArrayLike) -> Floats:
        return self._analysis.need(FIT).model.hazard(time)

    def b_life(self, percent: ArrayLike) -> Floats:
        return self._analysis.need(FIT).model.quantile(floats(percent) / 100)

    def forecast(
        self,
        length: float,
        periods: int = 1,
        *,
        warranty: float | None = None,
        ship: Sequence[float] = (),
        cost: float | None = None,
        spares: float | None = None,
        as_of: date | None = None,
        back_test: int | None = None,
        bounds: bool = True,
        rivals: bool = False,
    ) -> "Result":
        """The same result with a forecast, which `to_dict` gives under "forecast". docs/forecast.md has the details."""
        dataset, fit = self._analysis.dataset, self._analysis.settings.fit
        inputs = ForecastInputs(length, periods, warranty, tuple(ship), cost, spares, as_of, back_test)
        kind = "none" if not bounds else "auto" if fit.bounds == "none" else fit.bounds
        settings = replace(dataset.settings.with_fit(bounds=kind), forecast=inputs)
        analysis = self._analysis.revised(replace(dataset, settings=settings))
        analysis = with_forecast(analysis, rivals)
        require_forecast(analysis, bool(back_test))
        return Result(finish(analysis), self._notes)

    def to_dict(self) -> dict[str, Any]:
        """What `workbench fit --json` prints."""
        return as_json(self._analysis, self._notes)

    def __str__(self) -> str:
        return as_text(self._analysis, self._notes)


def read_data(
    path: str | Path,
    *,
    columns: Mapping[str, str] | None = None,
    suspended: str | None = None,
    sheet: str | None = None,
    stresses: Sequence[str] = (),
    nevada: Ageing | None = None,
    chart: str | None = None,
    same_period: SamePeriod | None = None,
    chart_counts: str | None = None,
    chart_gaps: str | None = None,
    chart_blanks: str | None = None,
) -> Data:
    """One table, read as the command reads it. The arguments from `nevada` on are for warranty charts."""
    options = Options(columns=columns or {}, suspended=suspended, sheet=sheet, split_named_groups=False)
    options = replace(options, stresses=tuple(stresses))
    options = replace(options, nevada=nevada, chart=chart, same_period=same_period, chart_counts=chart_counts)
    options = replace(options, chart_gaps=chart_gaps, chart_blanks=chart_blanks)
    table, *others = read_strictly(Source.from_path(Path(path)), options)
    if others:
        raise WorkbenchError(
            f"{path} holds {len(others) + 1} data sets. Name one time column, and no group, in `columns`."
        )
    return Data(table.name, table.unit, table.sheet, table.notes, table.chart)


def life_data(
    times: ArrayLike,
    states: Sequence[str] | None = None,
    counts: ArrayLike | None = None,
    starts: ArrayLike | None = None,
    modes: Sequence[str] | None = None,
    *,
    entries: ArrayLike | None = None,
    stresses: Mapping[str, ArrayLike] | None = None,
    name: str = "Data",
    unit: str = "",
) -> Data:
    """Data from columns. States are the letters F, S and I. `entries` are the ages when watching began.

    `stresses` are named columns, to which `fit` can give a law.
    """
    sheet = Sheet.of(LifeData.of(times, states, counts, starts, modes, entries))
    extras = tuple(column_of_numbers(header, values, len(sheet)) for header, values in (stresses or {}).items())
    return Data(name, unit, replace(sheet, extras=extras))


def fit(
    data: Data,
    model: str = "weibull",
    method: str = "rry",
    *,
    ranks: str = "benard",
    ties: str = "each",
    split: Sequence[float] = (),
    parts: int | None = None,
    families: Sequence[str] = (),
    held: Mapping[str, float] | None = None,
    mode: str | None = None,
    grouped: bool = False,
    at: Sequence[float] = (),
    b_life: Sequence[float] = (10,),
    bounds: str = "none",
    confidence: float = 0.9,
    bootstrap: int = 0,
    paper: str | None = None,
    rank_models: bool = False,
    stress: Mapping[str, str] | None = None,
    use: Mapping[str, float] | None = None,
    stress_unit: Mapping[str, str] | None = None,
) -> Result:
    """The arguments are the options of `workbench fit`. Raises WorkbenchError where the command would refuse."""
    sheet = with_named_stresses(data._sheet, stress or {}, use or {}, stress_unit or {}, held or {})
    words: dict[str, Any] = {"method": method, "ranks": ranks, "ties": ties, "bounds": bounds}
    options = FitOptions(
        model=model,
        cuts=tuple(split),
        parts=parts or FitOptions.parts,
        held=held_apart(sheet, held or {})[0],
        mode=mode,
        grouped=grouped,
        confidence=confidence,
        bootstrap="on" if bootstrap else "off",
        resamples=bootstrap or FitOptions.resamples,
        **words,
    )
    settings = Settings(options, Questions(tuple(at), tuple(b_life)), PlotStyle(paper or options.kind.paper))
    if split and not uses_segments(settings):
        raise WorkbenchError(f"`split` cuts the data into parts, which the {model} model does not take. Use summation.")
    settings = following_labels(settings, data._sheet, len(families) or parts)
    if families:
        if isinstance(families, str) or parts not in (None, len(families)):
            raise WorkbenchError('`families` is a list with one name for each part, such as ["weibull", "normal"].')
        settings = with_families(settings, families, data._sheet).with_fit(held=options.held)
        settings = settings.with_style(paper=paper or settings.style.paper)
    analysis = analyse(DataSet(name=data.name, unit=data.unit, sheet=sheet, settings=settings, chart=data._chart))
    analysis.need(FIT)
    return Result(finish(analysis, [RANKING] if rank_models else []), data._notes)


def draw_paper(result: Result, figure: "Figure | None" = None) -> "Figure":
    """Draws the data and the model on `figure`, which is cleared first, or on a new one."""
    from matplotlib.figure import Figure

    from workbench.plotting.paper import PaperPlot
    from workbench.plotting.pictures import Picture, styled
    from workbench.plotting.toolkit.theme import LIGHT

    figure = figure or Figure(figsize=(8, 6))
    analysis = finish(result._analysis, paper_stages(result._analysis))
    picture = Picture("paper", lambda figure, theme: PaperPlot(figure, analysis, theme))
    styled(picture, Project((analysis.dataset,), analysis.dataset.key))(figure, LIGHT)
    return figure


@dataclass(frozen=True)
class DemonstrationPlan:
    """A test plan from `plan_test`. `confidence` is the one reached, and `pass_probability` needs a true η."""

    units: int
    time: float | None
    confidence: float
    pass_probability: float | None
    _result: DemonstrationResult = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What `workbench plan --json` prints."""
        return plan_as_json(self._result)

    def __str__(self) -> str:
        return plan_as_text(self._result)

    def draw(self, kind: str = "size", figure: "Figure | None" = None) -> "Figure":
        """Draws the "size", "passing" or "beta" plot on `figure`, which is cleared first, or on a new one."""
        from matplotlib.figure import Figure

        from workbench.plotting.demonstration import PICTURES
        from workbench.plotting.pictures import styled
        from workbench.plotting.toolkit.theme import LIGHT

        if kind not in PICTURES:
            raise WorkbenchError(f"There is no plot “{kind}”. Choose from: {', '.join(PICTURES)}.")
        figure = figure or Figure(figsize=(8, 6))
        styled(PICTURES[kind](self._result), Project())(figure, LIGHT)
        return figure


def plan_test(
    *,
    reliability: float | None = None,
    b_life: float | None = None,
    mean: float | None = None,
    at: float | None = None,
    confidence: float = 0.9,
    beta: float | None = None,
    failures: int = 0,
    time: float | None = None,
    units: int | None = None,
    acceleration: float = 1.0,
    true_eta: float | None = None,
    failed: int | None = None,
    unit: str = "",
) -> DemonstrationPlan:
    """The arguments are the options of `workbench plan`: `plan_test(reliability=0.9, at=100, beta=2, time=50)`."""
    result = planned(
        reliability=reliability,
        b_life=b_life,
        mean=mean,
        at=at,
        confidence=confidence,
        beta=beta,
        failures=failures,
        time=time,
        units=units,
        acceleration=acceleration,
        true_eta=true_eta,
        failed=failed,
        unit=unit,
    )
    claim, plan = result.claim, result.plan
    assert plan
    return DemonstrationPlan(plan.units, plan.time, claim.confidence(plan), claim.chance_of_passing(plan), result)
