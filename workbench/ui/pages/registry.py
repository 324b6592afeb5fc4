"""The pages, in the order of their tabs."""

from workbench.ui.pages.explore import ExplorePage
from workbench.ui.pages.failure_rate import FailureRatePage
from workbench.ui.pages.fit import FitPage
from workbench.ui.pages.forecast import ForecastPage
from workbench.ui.pages.models import ModelsPage
from workbench.ui.pages.page import Page
from workbench.ui.pages.paper import PaperPage
from workbench.ui.pages.plan import PlanPage
from workbench.ui.pages.stress import StressPage
from workbench.ui.pages.studies.compare import ComparePage
from workbench.ui.pages.studies.demonstration import DemonstrationPage
from workbench.ui.pages.studies.system import SystemPage
from workbench.ui.pages.subpopulations import SubpopulationsPage
from workbench.ui.pages.warranty import WarrantyPage

_PAGES: tuple[type[Page], ...] = (
    PaperPage,
    SubpopulationsPage,
    StressPage,
    FitPage,
    ModelsPage,
    FailureRatePage,
    PlanPage,
    ForecastPage,
    ExplorePage,
    ComparePage,
    SystemPage,
    DemonstrationPage,
    WarrantyPage,
)

PAGES = {page.key: page for page in _PAGES}
