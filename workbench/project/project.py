"""The project: an immutable value that holds all the user's work."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from workbench.formatting import unused_name
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import level_codes
from workbench.project.demonstration import Demonstration
from workbench.project.fit_options import FitOptions
from workbench.project.plot_edits import AxisLimits, Look, PlotEdits
from workbench.project.settings import Settings
from workbench.project.validation import require, require_amount, require_b_life_percent
from workbench.project.warranty.chart import Chart
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.methods import AUTO
from workbench.stats.models.parameters import check_value

FOLLOWS_CHART = "These rows follow from the warranty chart. Edit them on the Warranty tab."


@dataclass(frozen=True)
class Published:
    """An example's split and parameters as its source printed them."""

    cuts: tuple[float, ...]
    parameters: dict[str, float]


@dataclass(frozen=True)
class DataSet:
    """`key` identifies a data set within its project, whatever it is renamed to.

    With a warranty `chart`, the sheet is the one that follows from it.
    """

    key: int = 1
    name: str = "Data set 1"
    unit: str = "hours"
    notes: str = ""
    part_number: str = ""
    sheet: Sheet = field(default_factory=Sheet.blank)
    settings: Settings = field(default_factory=Settings)
    published: Published | None = None
    chart: Chart | None = None

    def __post_init__(self) -> None:
        require(self.chart is None or self.sheet == self.chart.sheet, FOLLOWS_CHART)

    def with_chart(self, chart: Chart) -> "DataSet":
        return replace(self, chart=chart, sheet=chart.sheet)

    @staticmethod
    def new(**given: Any) -> "DataSet":
        """As the window starts one: with the method chosen to suit the data."""
        return DataSet(settings=Settings(FitOptions(method=AUTO.name)), **given)

    def life_data(self) -> LifeData:
        """All modes together, with grouped times as intervals."""
        sheet = self.sheet
        if not self.settings.fit.grouped:
            return sheet.life_data
        data, levels = sheet.life_data, level_codes(sheet)
        # A row that is left out still marks an inspection, and each level of stress has inspections of its own.
        left_out, state, start = ~sheet.analysed & np.isfinite(sheet.time), data.state.copy(), data.start.copy()
        for level in np.unique(levels[data.row]):
            places = np.flatnonzero(levels[data.row] == level)
            part = data.take(places).grouped(sheet.time[left_out & (levels == level)])
            state[places], start[places] = part.state, part.start
        return replace(data, state=state, start=start)

    def sheet_as_analysed(self) -> Sheet:
        """With grouped times written out as intervals, so that an exported table means the same anywhere."""
        sheet = self.sheet
        if not (self.settings.fit.grouped and sheet.analysed.any()):
            return sheet
        data = self.life_data()
        return sheet.with_rows(data.row, Sheet.of(data))


@dataclass(frozen=True)
class Part:
    """One kind of part in a series system: the live model of the data set `source`, or a typed Weibull."""

    name: str = "Part"
    quantity: int = 1
    source: int | None = None
    beta: float = 1.0
    eta: float = 1000.0
    gamma: float = 0.0
    confidence: float | None = None

    def __post_init__(self) -> None:
        require(1 <= self.quantity <= 10**9, "A quantity must be a whole number from 1 to 1,000,000,000.")
        require(self.confidence is None or 0 < self.confidence < 1, "A confidence must lie between 0% and 100%.")
        check_value("beta", self.beta)
        check_value("eta", self.eta)
        require_amount(self.gamma, "γ")


@dataclass(frozen=True)
class System:
    parts: tuple[Part, ...] = ()
    target: float = 1000.0
    unit: str = "hours"
    percent: float = 10.0

    def __post_init__(self) -> None:
        require_amount(self.target, "The target time", above_zero=True)
        require_b_life_percent(self.percent)


@dataclass(frozen=True)
class ReportOptions:
    """A blank title means the data set's name, and a blank date the day of writing. `logo` is a PNG file's bytes.

    The title block of a plot shows the same analyst, company, date and logo.
    """

    title: str = ""
    analyst: str = ""
    company: str = ""
    logo: bytes = field(default=b"", repr=False)
    date: str = ""
    notes: str = ""
    page: Literal["A4", "Letter"] = "A4"
    left_out: tuple[str, ...] = ()


@dataclass(frozen=True)
class View:
    """Where the user was looking. `plots` gives the title of the plot chosen on each page that has several."""

    tab: str = "paper"
    plots: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Project:
    """`looks` and `plots` are those of the studies' plots. `shared_limits` hold for every plot in the project."""

    datasets: tuple[DataSet, ...] = field(default_factory=lambda: (DataSet.new(),))
    current: int = 1
    not_compared: tuple[int, ...] = ()
    system: System = System()
    demonstration: Demonstration = field(default_factory=Demonstration)
    report: ReportOptions = ReportOptions()
    looks: dict[str, Look] = field(default_factory=dict)
    plots: dict[str, PlotEdits] = field(default_factory=dict)
    shared_limits: tuple[AxisLimits, ...] = ()
    view: View = field(default_factory=View)

    def __post_init__(self) -> None:
        keys = {dataset.key for dataset in self.datasets}
        require(len(keys) == len(self.datasets), "Two data sets have the same key.")
        require(self.current in keys, "The current data set is not in the project.")

    @property
    def dataset(self) -> DataSet:
        return next(dataset for dataset in self.datasets if dataset.key == self.current)

    def with_dataset(self, changed: DataSet) -> "Project":
        return replace(self, datasets=tuple(changed if old.key == changed.key else old for old in self.datasets))

    def adding(self, *datasets: DataSet) -> "Project":
        """Gives each new data set its own key and name, and makes the first current."""
        # A key that a system part or the test plan still points to is never given out again.
        used = [*(old.key for old in self.datasets), *(part.source or 0 for part in self.system.parts)]
        used.append(self.demonstration.source or 0)
        first = max(used + list(self.not_compared)) + 1
        grown = list(self.datasets)
        for key, dataset in enumerate(datasets, first):
            name = unused_name(dataset.name, {old.name for old in grown})
            grown.append(replace(dataset, key=key, name=name))
        return replace(self, datasets=tuple(grown), current=first)

    def taking_in(self, *datasets: DataSet) -> "Project":
        """Like `adding`, but the data take the place of a current data set that is still empty."""
        grown = self.adding(*(replace(dataset, sheet=dataset.sheet.compacted()) for dataset in datasets))
        if len(self.dataset.sheet) or self.dataset.notes or self.dataset.chart:
            return grown
        return replace(grown, datasets=tuple(dataset for dataset in grown.datasets if dataset.key != self.current))

    def without_current(self) -> "Project":
        project = self if len(self.datasets) > 1 else self.adding(DataSet.new(name="New data set"))
        place = project.datasets.index(self.dataset)
        rest = project.datasets[:place] + project.datasets[place + 1 :]
        return replace(project, datasets=rest, current=rest[min(place, len(rest) - 1)].key)
