"""A heading that shows or hides what is under it, and other flat buttons."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QWidget

from workbench.ui.widgets.basic import described
from workbench.ui.widgets.icons import Tone, with_icon


def icon_button(name: str, tip: str, picture: str, act: Callable[[], object], tone: Tone = "ink") -> QToolButton:
    made = described(with_icon(QToolButton(autoRaise=True), picture, tone), name, tip)
    made.setText(name)
    made.clicked.connect(lambda: act())
    return made


class Fold(QToolButton):
    """Checked while `content` is shown. The caller lays out both."""

    def __init__(self, title: str, tip: str, content: QWidget) -> None:
        super().__init__(autoRaise=True)
        self._content = content
        described(self, title, tip)
        self.setText(title)
        self.setCheckable(True)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setProperty("fold", True)
        self.toggled.connect(self._show)
        self._show(False)

    def _show(self, shown: bool) -> None:
        self._content.setVisible(shown)
        with_icon(self, "chevron-down" if shown else "chevron-right", "muted")
