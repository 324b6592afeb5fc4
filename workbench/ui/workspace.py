"""The middle of the window: the pages, each built when it is first shown, under a line for messages."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QStackedWidget, QTabBar, QWidget

from workbench.formatting import without_flags
from workbench.project.project import View
from workbench.ui.pages.page import Page
from workbench.ui.pages.paper import PaperPage
from workbench.ui.pages.registry import PAGES
from workbench.ui.pages.welcome import Welcome
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, row, text_label


class Workspace(QWidget):
    page_built = Signal(object)

    def __init__(self, session: Session, welcome: Welcome) -> None:
        super().__init__()
        self._session, self.welcome = session, welcome
        self.paper = PaperPage(session)
        self.pages: dict[str, Page] = {"paper": self.paper}
        self.bar = described(QTabBar(expanding=False, documentMode=True), "Views", "")
        for place, page in enumerate(PAGES.values()):
            self.bar.addTab(page.title)
            self.bar.setTabToolTip(place, f"{page.tip} (Ctrl+{place + 1})")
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
        session.changed.connect(self._show_current)
        session.opened.connect(self._restore_view)
        session.told.connect(self._tell)

    @property
    def key(self) -> str:
        return list(PAGES)[self.bar.currentIndex()]

    @property
    def page(self) -> Page:
        if self.key not in self.pages:
            self.pages[self.key] = PAGES[self.key](self._session)
            self._stack.addWidget(self.pages[self.key])
            self.page_built.emit(self.pages[self.key])
        return self.pages[self.key]

    def view(self) -> View:
        return View(self.key, self.paper.canvas.zoom)

    def show_page(self, key: str) -> None:
        self.bar.setCurrentIndex(list(PAGES).index(key) if key in PAGES else 0)

    def _switch(self) -> None:
        self._session.committing.emit()
        self._session.want(self.page.stages)

    def _show_current(self) -> None:
        empty = not len(self._session.dataset.sheet) and PAGES[self.key].needs_data
        page = self.welcome if empty else self.page
        self._stack.setCurrentWidget(page)
        self.setFocusProxy(page)

    def _restore_view(self) -> None:
        self._tell("")
        self.show_page(self._session.project.view.tab)
        self.paper.restore_zoom()

    def _tell(self, message: str) -> None:
        self.message.setText(without_flags(message))
        self._banner.setVisible(bool(message))
