"""The pages, in the order of their tabs. Their code is loaded only after the launch, to keep that short."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name

from workbench.analysis.analysis import Analysis
from workbench.analysis.forecast.expected import has_working_units
from workbench.ui.pages.page import Page


@dataclass(frozen=True)
class PageEntry:
    """`key` is saved in projects. `source` is the page's "module:class", from this package down.

    A study stands in the project list. Any other page is a tab of each data set that it `applies` to.
    """

    key: str
    source: str
    title: str
    tip: str
    applies: Callable[[Analysis], bool] = lambda analysis: True
    is_study: bool = False

    @property
    def module(self) -> str:
        return f"{__package__}.{self.source.partition(':')[0]}"

    def load(self) -> type[Page]:
        page: type[Page] = resolve_name(f"{__package__}.{self.source}")
        return page


PAPER = PageEntry("paper", "paper:PaperPage", "Paper", "The data and the model on probability paper.")
WARRANTY = PageEntry(
    "chart",
    "warranty:WarrantyPage",
    "Warranty",
    "The warranty (Nevada) chart, and its return rates by lot and age.",
    lambda analysis: analysis.dataset.chart is not None,
)
_PAGES = (
    PAPER,
    PageEntry(
        "subpopulations",
        "subpopulations:SubpopulationsPage",
        "Subpopulations",
        "Each segment ranked anew, with its own line.",
        lambda analysis: bool(analysis.cuts),
    ),
    PageEntry(
        "stress",
        "stress:StressPage",
        "Stress",
        "Life against stress, the acceleration factors, and whether the levels follow the law.",
        lambda analysis: analysis.has_stress,
    ),
    PageEntry("fit", "fit:FitPage", "Fit", "The Kolmogorov-Smirnov report."),
    PageEntry("models", "models:ModelsPage", "Models", "Which distribution, and how many parts? Every model, ranked."),
    PageEntry(
        "failure_rate",
        "failure_rate:FailureRatePage",
        "Failure rate",
        "The curves against age, the findings and the life table.",
    ),
    PageEntry(
        "plan", "plan:PlanPage", "Plan", "Burn-in and retirement: the options, their costs and a recommendation."
    ),
    PageEntry(
        "forecast",
        "forecast:ForecastPage",
        "Forecast",
        "The failures to come among the working units, their cost and the spares.",
        lambda analysis: has_working_units(analysis) or analysis.has_stress or analysis.settings.forecast.is_asked,
    ),
    PageEntry("explore", "explore:ExplorePage", "Explore", "Statistics, the histogram and Kaplan-Meier."),
    PageEntry(
        "compare",
        "studies.compare:ComparePage",
        "Compare",
        "Several data sets, and whether they differ.",
        is_study=True,
    ),
    PageEntry("system", "studies.system:SystemPage", "System", "Parts in series.", is_study=True),
    PageEntry(
        "demonstration",
        "studies.demonstration:DemonstrationPage",
        "Test plan",
        "How many units to test, and for how long, to show a goal.",
        is_study=True,
    ),
    WARRANTY,
)

PAGES = {page.key: page for page in _PAGES}
