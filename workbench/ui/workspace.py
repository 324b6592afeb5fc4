"""The middle of the window: a data set's tabs or a study, each built when first shown, under a line for messages."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QTabBar, QWidget

from workbench.project.project import View
from workbench.ui.pages.page import Page
from workbench.ui.pages.paper import PaperPage
from workbench.ui.pages.parts.statements import PLOT_CHOOSER
from workbench.ui.pages.registry import PAGES, PAPER, WARRANTY
from workbench.ui.pages.welcome import Welcome
from workbench.ui.session import Session
from workbench.ui.tasks import Stepper
from workbench.ui.widgets.banner import Banner
from workbench.ui.widgets.basic import column, described, heading, holding, row, text_label
from workbench.ui.widgets.result_table import ResultTable


def studies() -> list[str]:
    return [key for key, page in PAGES.items() if page.is_study]


def page_shortcut(key: str) -> str:
    place = list(PAGES).index(key) + 1
    return f"Ctrl+{place}" if place < 10 else ""


class Workspace(QWidget):
    """`key` is that of the page on show. `tabs` are the keys of the bar's tabs, hidden or not."""

    page_built = Signal(object)

    def __init__(self, session: Session, welcome: Welcome) -> None:
        super().__init__()
        self._session, self.welcome = session, welcome
        self.paper = PaperPage(session)
        self.pages: dict[str, Page] = {PAPER.key: self.paper}
        self.key = self._last_tab = PAPER.key
        self._known_keys: set[int] = set()
        self.tabs = [key for key in PAGES if key not in studies()]
        self.bar = described(QTabBar(expanding=False, documentMode=True, drawBase=False), "Views", "")
        self.bar.setObjectName("views")
        self.bar.setElideMode(Qt.TextElideMode.ElideNone)
        self.bar.setUsesScrollButtons(True)
        for place, key in enumerate(self.tabs):
            self.bar.addTab(PAGES[key].title)
            self.bar.setTabToolTip(place, f"{PAGES[key].tip} ({page_shortcut(key)})".removesuffix(" ()"))
        self._study_title, self._study_tip = heading(""), text_label(muted=True)
        words = row(self._study_title, self._study_tip, margin=7)
        words.setSpacing(10)
        words.setStretch(1, 1)
        self._study_heading = holding(words)
        self._stack = QStackedWidget()
        self._stack.addWidget(welcome)
        self._stack.addWidget(self.paper)
        self._banner = Banner()
        self.message = self._banner.message
        layout = column(self.bar, self._study_heading, self._banner, self._stack)
        layout.setSpacing(0)
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.bar.currentChanged.connect(lambda place: self.show_page(self.tabs[place]))
        session.changed.connect(self._show_current)
        session.opened.connect(self._restore_view)
        session.switched.connect(self._banner.hide)
        session.told.connect(self._banner.tell)

    @property
    def study(self) -> str:
        """The key of the study on show, or blank."""
        return "" if self.key in self.tabs else self.key

    @property
    def is_empty(self) -> bool:
        return PAGES[self.key].load().needs_data and not len(self._session.dataset.sheet)

    @property
    def page(self) -> Page:
        if self.key not in self.pages:
            self.pages[self.key] = PAGES[self.key].load()(self._session)
            self._stack.addWidget(self.pages[self.key])
            self._restore_plot(self.pages[self.key])
            self.page_built.emit(self.pages[self.key])
        return self.pages[self.key]

    def load_pages(self) -> None:
        """A page in each turn of the event loop, so that the first click on a tab need not wait for its code."""

        def loading() -> Iterator[None]:
            for entry in PAGES.values():
                entry.load()
                yield
            self.window().windowHandle()  # PySide6 builds a class at its first use, which the first plot would wait for

        Stepper(self, lambda: None).start(loading())

    def view(self) -> View:
        choosers = {key: page.findChild(QTabBar, PLOT_CHOOSER) for key, page in self.pages.items()}
        chosen = {key: bar.tabText(bar.currentIndex()) for key, bar in choosers.items() if bar}
        return View(self.key, self._session.project.view.plots | chosen)

    def _restore_plot(self, page: Page) -> None:
        if bar := page.findChild(QTabBar, PLOT_CHOOSER):
            title = self._session.project.view.plots.get(page.key)
            bar.setCurrentIndex(next((place for place in range(bar.count()) if bar.tabText(place) == title), 0))

    def offers(self, key: str) -> bool:
        """While the fit is awaited, it is not known which tabs apply, so they stay as they were."""
        if key not in self.tabs:
            return True
        analysis = self._session.analysis
        awaited = self._session.busy and not (analysis.result or analysis.problem)
        stays = awaited and (key == self.key or self.bar.isTabVisible(self.tabs.index(key)))
        return stays or PAGES[key].applies(analysis)

    def show_page(self, key: str) -> None:
        key = key if key in PAGES else PAPER.key
        if key != self.key:
            self._session.committing.emit()
            if self.study or key not in self.tabs:  # the message was about what is being left
                self._banner.hide()
            self._turn_to(key)

    def _turn_to(self, key: str) -> None:
        self.key = key
        self._session.want(PAGES[key].load().stages)

    def leave_study(self) -> None:
        if self.study:
            self.show_page(self._last_tab)

    def _wants_chart(self) -> bool:
        """A warranty chart is shown when it arrives, and while it gives no life data."""
        dataset, known = self._session.dataset, self._known_keys
        self._known_keys = {each.key for each in self._session.project.datasets}
        return bool(dataset.chart) and self.key != WARRANTY.key and (dataset.key not in known or self.is_empty)

    def _show_current(self) -> None:
        if self._wants_chart():
            return self._turn_to(WARRANTY.key)
        if not self.offers(self.key):
            return self._turn_to(PAPER.key)
        self._show_heading()
        page = self.welcome if self.is_empty else self.page
        if (before := self._stack.currentWidget()) and before is not page:
            # A stack is otherwise as large as the largest page that it has ever shown.
            before.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            page.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
            self._stack.setCurrentWidget(page)
        self.setFocusProxy(page)
        if isinstance(page, Page):
            for table in page.findChildren(ResultTable):
                table.show_look(page.picture().look(self._session.project))

    def _show_heading(self) -> None:
        self.bar.setVisible(not (self.study or self.is_empty))
        self._study_heading.setVisible(bool(self.study))
        if self.study:
            self._study_title.setText(PAGES[self.key].title)
            return self._study_tip.setText(PAGES[self.key].tip)
        self._last_tab = self.key
        self.bar.blockSignals(True)
        for place, key in enumerate(self.tabs):
            # Setting a tab to what it already is would cancel the layout that another tab's change has asked for.
            if self.bar.isTabVisible(place) != self.offers(key):
                self.bar.setTabVisible(place, self.offers(key))
        self.bar.setCurrentIndex(self.tabs.index(self.key))
        self.bar.blockSignals(False)

    def _restore_view(self) -> None:
        self._banner.tell("")
        self._last_tab = PAPER.key
        for page in self.pages.values():
            self._restore_plot(page)
        self.show_page(self._session.project.view.tab)
