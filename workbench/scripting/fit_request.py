"""The options of a fit, and the one place where they become settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.project import edits
from workbench.project.data.stress_columns import held_apart, with_named_stresses
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.project.warranty.chart import Ageing
from workbench.stats.estimation.model_kinds import model_kind
from workbench.stats.models.structures import COMPETING, SUMMATION

_FIT_OPTIONS = ("method", "ranks", "ties", "mode", "bounds", "confidence", "sides", "alpha", "max_shape", "parts")
_QUESTIONS = {"at": "ages", "b_life": "percents", "mission": "mission", "required": "required"}
_FORECAST_INPUTS = {
    "forecast": "length",
    "periods": "periods",
    "warranty": "warranty",
    "ship": "shipments",
    "failure_cost": "cost",
    "spares": "spares_confidence",
    "back_test": "hidden",
}


@dataclass(frozen=True)
class FitRequest:
    """Each field is an option of `workbench fit`. One that is not given leaves a data set's own setting as it is.

    Messages name the command's options; the API rewords them.
    """

    model: str | None = None
    method: str | None = None
    ranks: str | None = None
    ties: str | None = None
    split: tuple[float, ...] = ()
    parts: int | None = None
    families: tuple[str, ...] = ()
    part_names: tuple[str, ...] = ()
    held: Mapping[str, float] = field(default_factory=dict)
    free: tuple[str, ...] = ()
    max_shape: float | None = None
    mode: str | None = None
    by_mode: bool | None = None
    exclude: tuple[range, ...] = ()
    """Rows of the sheet, counted from 0."""
    grouped: bool | None = None
    nevada: Ageing | None = None

    stress: Mapping[str, str] = field(default_factory=dict)
    use: Mapping[str, float] = field(default_factory=dict)
    stress_unit: Mapping[str, str] = field(default_factory=dict)

    at: tuple[float, ...] | None = None
    b_life: tuple[float, ...] | None = None
    mission: float | None = None
    required: float | None = None
    bounds: str | None = None
    confidence: float | None = None
    sides: str | None = None
    alpha: float | None = None
    bootstrap: int | Literal["auto"] | None = None

    forecast: float | None = None
    periods: int | None = None
    warranty: float | None = None
    ship: tuple[float, ...] | None = None
    failure_cost: float | None = None
    spares: float | None = None
    back_test: int | None = None
    as_of: date | None = None

    rank_models: bool = False
    paper: str | None = None

    def applied_to(self, dataset: DataSet) -> DataSet:
        if dataset.chart and self.nevada:
            dataset = dataset.with_chart(replace(dataset.chart, ageing=self.nevada))
        if self.exclude:
            dataset = _excluding(dataset, self.exclude)
        if self.stress or self.use or self.stress_unit or self.held:
            sheet = with_named_stresses(dataset.sheet, self.stress, self.use, self.stress_unit, self.held)
            dataset = replace(dataset, sheet=sheet)
        return replace(dataset, settings=self._settings_for(dataset))

    def _settings_for(self, dataset: DataSet) -> Settings:
        settings = self._with_model(dataset.settings)
        if self.split and not edits.uses_segments(settings):
            raise WorkbenchError(_why_no_split(settings))
        settings = settings.with_fit(**self._fit_changes())
        if self.model and self.by_mode is None:
            settings = edits.following_labels(settings, dataset.sheet, len(self.families) or self.parts)
        if self.families:
            if self.parts not in (None, len(self.families)):
                raise WorkbenchError("--families must name one family for each of the --parts. Leave --parts out.")
            settings = edits.with_families(settings, self.families, dataset.sheet)
        if self.free:
            settings = edits.releasing(settings, self.free).with_fit(freed=self.free)
        if self.held:
            settings = edits.holding(settings, held_apart(dataset.sheet, self.held)[0])
        if asked := self._given(_QUESTIONS):
            settings = settings.with_questions(**asked)
        settings = self._with_forecast(settings)
        return settings.with_style(paper=self.paper) if self.paper else settings

    def _given(self, names: Mapping[str, str]) -> dict[str, Any]:
        return {name: value for option, name in names.items() if (value := getattr(self, option)) is not None}

    def _with_model(self, settings: Settings) -> Settings:
        """The model that is named, or that `by_mode`, `split` or `families` implies."""
        if self.by_mode and self.model not in (None, COMPETING.name):
            raise WorkbenchError("--by-mode goes with --model competing. Leave one of them out.")
        model = COMPETING.name if self.by_mode else self.model
        if (self.split or self.families) and not model and not settings.fit.kind.structure:
            model = SUMMATION.name
        if model is not None:
            settings, paper = edits.with_model(settings, model, bool(self.by_mode)), model_kind(model).paper
            return settings if paper == settings.style.paper else settings.with_style(paper=paper)
        if self.by_mode is False:
            return edits.with_model(settings, settings.fit.model, by_mode=False)
        return settings

    def _fit_changes(self) -> dict[str, Any]:
        changes: dict[str, Any] = {name: value for name in _FIT_OPTIONS if (value := getattr(self, name)) is not None}
        if self.split or self.parts:
            changes |= {"lines": (), "cuts": self.split}
        if self.grouped is not None:
            changes["grouped"] = self.grouped
        if self.part_names:
            changes["part_names"] = self.part_names
        if self.bootstrap in (0, "auto"):
            changes["bootstrap"] = self.bootstrap or "off"
        elif self.bootstrap:
            changes |= {"bootstrap": "on", "resamples": self.bootstrap}
        return changes

    def _with_forecast(self, settings: Settings) -> Settings:
        given = self._given(_FORECAST_INPUTS)
        if not given:
            return settings
        if not settings.forecast.is_asked:
            if self.forecast is None:
                stray = next(option for option, name in _FORECAST_INPUTS.items() if name in given)
                raise WorkbenchError(
                    f"--{stray.replace('_', '-')} belongs to a forecast. Add --forecast with a period's length."
                )
            given.setdefault("periods", 1)
        return settings.with_forecast(**given, **self._given({"as_of": "as_of"}))


def _why_no_split(settings: Settings) -> str:
    if settings.fit.by_mode:
        return (
            "--split cuts the data into parts, but the parts of this model are the labelled failure modes. "
            "Use --no-by-mode, or --model summation."
        )
    return (
        f"--split cuts the data into parts, which the {settings.fit.model} model does not take. Use --model summation."
    )


def _excluding(dataset: DataSet, ranges: tuple[range, ...]) -> DataSet:
    sheet = dataset.sheet
    if dataset.chart:
        raise WorkbenchError("--exclude does not apply to a warranty chart. Leave lots out in the window, or the file.")
    if (last := max(rows.stop for rows in ranges)) > len(sheet):
        raise WorkbenchError(
            f"--exclude names row {last:,}, but the data have {counted(len(sheet), 'row')}. Correct it."
        )
    excluded = sheet.excluded.copy()
    for rows in ranges:
        excluded[rows.start : rows.stop] = True
    return replace(dataset, sheet=replace(sheet, excluded=excluded))
