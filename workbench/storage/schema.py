"""What `project.json` holds in the current format version. docs/project-format.md describes it.

These records are independent of the classes in `workbench.project`, which may be reorganised freely. Their defaults
belong to the format: a key that a file leaves out keeps its meaning when the program's own defaults change.
"""

from datetime import date

from msgspec import Struct, field

FORMAT = "probability-workbench"
VERSION = 2

COLUMN_TYPES = {
    "time": "<f8",
    "state": "i1",
    "count": "<f8",
    "start": "<f8",
    "mode": "<i4",
    "entry": "<f8",
    "excluded": "u1",
}
"""Each data set's raw columns, with their NumPy types."""

TEXT_TYPES = {"sizes": "<i4", "utf8": "u1"}
"""The two members of each text column: every cell's size in bytes, and the cells end to end."""


def text_member(place: int, part: str) -> str:
    return f"text/{place}/{part}"


def member_type(name: str) -> str:
    return (COLUMN_TYPES | TEXT_TYPES)[name.rpartition("/")[2]]


class SavedSeriesStyle(Struct):
    colour: str = ""
    marker: str = ""
    marker_size: float | None = None
    line_width: float | None = None
    dashes: str = ""


class SavedLook(Struct):
    font_size: float = 9.0
    grid: str = "fine"
    monochrome: bool = False
    title_block: bool = False
    series: dict[str, SavedSeriesStyle] = field(default_factory=dict)


class SavedAxisLimits(Struct):
    quantity: str
    low: float | None = None
    high: float | None = None
    panel: int = 0


class SavedPlotNote(Struct):
    text: str
    x: float
    y: float
    offset: tuple[float, float] = (0.0, 0.0)
    arrow: bool = True
    panel: int = 0


class SavedPlotEdits(Struct):
    title: str = ""
    axis_titles: dict[str, str] = field(default_factory=dict)
    limits: tuple[SavedAxisLimits, ...] = ()
    zoom: tuple[SavedAxisLimits, ...] = ()
    legend: str = "auto"
    legend_at: tuple[float, float] = (0.5, 0.5)
    notes: tuple[SavedPlotNote, ...] = ()


class SavedLine(Struct):
    time1: float
    fraction1: float
    time2: float
    fraction2: float


class SavedPlan(Struct):
    ages: tuple[float, ...] = ()
    percents: tuple[float, ...] = (10.0,)
    mission: float | None = None
    required: float | None = None
    burn_in: float | None = None
    retirement: float | None = None
    cost_per_test_time: float | None = None
    cost_per_test_loss: float | None = None
    cost_planned: float | None = None
    cost_failure: float | None = None
    table_step: float | None = None
    table_at_failures: bool = False


class SavedForecast(Struct):
    length: float | None = None
    periods: int | None = None
    warranty: float | None = None
    shipments: tuple[float, ...] = ()
    cost: float | None = None
    spares_confidence: float | None = None
    as_of: date | None = None
    hidden: int | None = None
    wanted: bool = False


class SavedSettings(Struct):
    grouped: bool = False
    mode: str | None = None
    ranks: str = "benard"
    ties: str = "each"
    model: str = "weibull"
    method: str = "rry"
    held: dict[str, float] = field(default_factory=dict)
    freed: tuple[str, ...] = ()
    lines: tuple[SavedLine, ...] = ()
    lines_paper: str = "weibull"
    cuts: tuple[float, ...] = ()
    parts: int = 3
    max_shape: float = 50.0
    by_mode: bool = False
    part_names: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    alpha: float = 0.05
    bootstrap: str = "auto"
    resamples: int = 999
    bounds: str = "auto"
    confidence: float = 0.9
    sides: str = "two"

    paper: str = "weibull"
    shift_axis: bool = False
    show_band: bool = True
    show_rank_bands: bool = False
    show_modes: bool = False
    show_own_lines: bool = False
    stress_axis: int = 0
    show_predictions: bool = True
    overlays: tuple[str, ...] = ()
    classes: int = 0
    curve: str = "hazard"
    log_time: bool = False
    curve_layers: tuple[str, ...] = ()
    look: SavedLook = field(default_factory=SavedLook)
    plots: dict[str, SavedPlotEdits] = field(default_factory=dict)
    shared_limits: tuple[SavedAxisLimits, ...] = ()

    plan: SavedPlan = field(default_factory=SavedPlan)
    forecast: SavedForecast = field(default_factory=SavedForecast)


class SavedPublished(Struct):
    cuts: tuple[float, ...]
    parameters: dict[str, float]


class SavedStress(Struct, forbid_unknown_fields=True):
    law: str
    unit: str = ""
    use: float | None = None
    coefficient: float | None = None


class SavedTextColumn(Struct, forbid_unknown_fields=True):
    """`size` is that of all its cells together, in bytes."""

    name: str
    size: int
    stress: SavedStress | None = None
    holds_levels: bool = False


class SavedDating(Struct):
    as_of: date
    order: str = "dmy"


class SavedSheet(Struct, forbid_unknown_fields=True):
    """`unread` holds the row, the column and the text of each cell that is not a valid value."""

    rows: int
    modes: tuple[str, ...]
    unread: list[tuple[int, str, str]]
    extras: tuple[SavedTextColumn, ...] = ()
    headers: dict[str, str] = field(default_factory=dict)
    dating: SavedDating | None = None


class SavedCalendar(Struct):
    step: str = "period"
    origin: int = 1


class SavedLot(Struct):
    period: int
    shipped: int | str | None = None
    returns: tuple[int | str | None, ...] = ()
    name: str = ""
    left_out: bool = False


class SavedChart(Struct):
    calendar: SavedCalendar = field(default_factory=SavedCalendar)
    periods: int = 1
    lots: tuple[SavedLot, ...] = ()
    ageing: str = "interval"
    same_period: str = "ask"
    age_limit: int | None = None


class SavedDataSet(Struct, kw_only=True):
    key: int = 1
    name: str = "Data set 1"
    unit: str = "hours"
    notes: str = ""
    part_number: str = ""
    settings: SavedSettings = field(default_factory=SavedSettings)
    published: SavedPublished | None = None
    chart: SavedChart | None = None
    sheet: SavedSheet


class SavedPart(Struct):
    name: str = "Part"
    quantity: int = 1
    source: int | None = None
    beta: float = 1.0
    eta: float = 1000.0
    gamma: float = 0.0
    confidence: float | None = None


class SavedSystem(Struct):
    parts: tuple[SavedPart, ...] = ()
    target: float = 1000.0
    unit: str = "hours"
    percent: float = 10.0


class SavedDemonstration(Struct):
    goal: str = "reliability"
    reliability: float | None = None
    percent: float = 10.0
    life: float | None = None
    unit: str = "hours"
    confidence: float = 0.9
    failures: int = 0
    beta: float | None = None
    source: int | None = None
    solve_for: str = "units"
    time: float | None = None
    units: int | None = None
    acceleration: float = 1.0
    true_eta: float | None = None
    finished_units: int | None = None
    finished_time: float | None = None
    finished_failures: int | None = None


class SavedReport(Struct):
    title: str = ""
    analyst: str = ""
    company: str = ""
    logo: bytes = b""
    date: str = ""
    notes: str = ""
    page: str = "A4"
    left_out: tuple[str, ...] = ()


class SavedView(Struct):
    tab: str = "paper"
    plots: dict[str, str] = field(default_factory=dict)


class SavedProject(Struct, kw_only=True):
    format: str
    version: int
    written_by: str = ""
    current: int = 1
    not_compared: tuple[int, ...] = ()
    system: SavedSystem = field(default_factory=SavedSystem)
    demonstration: SavedDemonstration = field(default_factory=SavedDemonstration)
    report: SavedReport = field(default_factory=SavedReport)
    looks: dict[str, SavedLook] = field(default_factory=dict)
    plots: dict[str, SavedPlotEdits] = field(default_factory=dict)
    shared_limits: tuple[SavedAxisLimits, ...] = ()
    view: SavedView = field(default_factory=SavedView)
    datasets: tuple[SavedDataSet, ...]
