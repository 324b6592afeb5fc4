"""The middle of the window: the tabs, each built when it is first shown, under a line for messages."""

from importlib import import_module

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QStackedWidget, QTabBar, QWidget

from workbench.project.project import View
from workbench.ui.pages.page import Page
from workbench.ui.pages.paper import PaperPage
from workbench.ui.pages.welcome import Welcome
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, row, text_label, without_flags

TABS = {
    "paper": ("Paper", "The data and the model on probability paper."),
    "subpopulations": ("Subpopulations", "Each segment ranked anew, with its own line."),
    "fit": ("Fit", "The Kolmogorov-Smirnov report."),
    "distributions": ("Distributions", "Which distribution? The data on every paper, ranked."),
    "rivals": ("Rivals", "How many subpopulations? The compound models side by side."),
    "failure_rate": ("Failure rate", "The curves, the findings, burn-in and retirement, and the life table."),
    "explore": ("Explore", "Statistics, the histogram and Kaplan-Meier."),
    "compare": ("Compare", "Several data sets, and whether they differ."),
    "system": ("System", "Parts in series."),
}


class Workspace(QWidget):
    tab_built = Signal(object)

    def __init__(self, session: Session, welcome: Welcome) -> None:
        super().__init__()
        self._session, self.welcome = session, welcome
        self.paper = PaperPage(session)
        self.tabs: dict[str, Page] = {"paper": self.paper}
        self.bar = described(QTabBar(expanding=False, documentMode=True), "Views", "")
        for place, (title, tip) in enumerate(TABS.values()):
            self.bar.addTab(title)
            self.bar.setTabToolTip(place, f"{tip} (Ctrl+{place + 1})")
        self._stack = QStackedWidget()
        self._stack.addWidget(welcome)
        self._stack.addWidget(self.paper)
        self.message = text_label()
        self._banner = QFrame()
        self._banner.setObjectName("banner")
        self._banner.setStyleSheet("#banner { background: rgba(255, 190, 60, 70); }")
        words = row(self.message, button("Dismiss", "Hides this message.", self._banner.hide), margin=5)
        words.setStretch(0, 1)
        self._banner.setLayout(words)
        self._banner.hide()
        layout = column(self.bar, self._banner, self._stack)
        layout.setSpacing(0)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.bar.currentChanged.connect(self._switch)
        session.changed.connect(self._show_page)
        session.opened.connect(self._restore_view)
        session.told.connect(self._tell)

    @property
    def key(self) -> str:
        return list(TABS)[self.bar.currentIndex()]

    @property
    def tab(self) -> Page:
        if self.key not in self.tabs:
            # Imported late, to keep the launch short.
            kind = getattr(import_module(f"workbench.ui.pages.{self.key}"), f"{self.key.title().replace('_', '')}Page")
            self.tabs[self.key] = kind(self._session)
            self._stack.addWidget(self.tabs[self.key])
            self.tab_built.emit(self.tabs[self.key])
        return self.tabs[self.key]

    def view(self) -> View:
        return View(self.key, self.paper.canvas.zoom)

    def show_tab(self, key: str) -> None:
        self.bar.setCurrentIndex(list(TABS).index(key) if key in TABS else 0)

    def _switch(self) -> None:
        self._session.committing.emit()
        self._session.want(self.tab.stages())

    def _show_page(self) -> None:
        empty = not len(self._session.dataset.sheet) and self.key not in ("compare", "system")
        page = self.welcome if empty else self.tab
        self._stack.setCurrentWidget(page)
        self.setFocusProxy(page)

    def _restore_view(self) -> None:
        self._tell("")
        self.show_tab(self._session.project.view.tab)
        self.paper.restore_zoom()

    def _tell(self, message: str) -> None:
        self.message.setText(without_flags(message))
        self._banner.setVisible(bool(message))
