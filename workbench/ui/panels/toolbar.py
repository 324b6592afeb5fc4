"""The toolbar: the commonest commands, each with its icon and its label."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QMenu, QToolBar, QToolButton

from workbench.project import edits
from workbench.stats.models.papers import PAPERS
from workbench.ui.session import Session
from workbench.ui.widgets.basic import holding, row, text_label
from workbench.ui.widgets.fields import Form
from workbench.ui.widgets.icons import LARGE, with_icon

_LABELS_AND_ICONS = {
    "Open": ("Open", "folder-open"),
    "Save": ("Save", "save"),
    "Undo": ("Undo", "undo-2"),
    "Redo": ("Redo", "redo-2"),
    "Select": ("Select", "mouse-pointer-2"),
    "Draw lines": ("Draw lines", "pencil-line"),
    "Suggest 3 lines": ("Suggest", "wand-sparkles"),
    "Refine": ("Refine", "crosshair"),
    "Remove lines": ("Remove lines", "eraser"),
    "Export plot": ("Export", "image-down"),
    "Report": ("Report", "file-text"),
}


class Toolbar(QToolBar):
    """The labels stand beside the icons, or under them in a narrow window."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__("Main", movable=False, iconSize=QSize(LARGE, LARGE))
        self.setObjectName("main")
        self.toggleViewAction().setVisible(False)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._full_width = 0
        for name, (label, picture) in _LABELS_AND_ICONS.items():
            with_icon(actions[name], picture, size=LARGE).setIconText(label)
            actions[name].setIconVisibleInMenu(False)
        form = Form(session, self)
        self.paper = form.choice(
            "Paper",
            "The probability paper. A distribution shown on its own paper changes with it.",
            form.on_settings(lambda: session.settings.style.paper, edits.with_paper),
            {name: paper.title for name, paper in PAPERS.items()},
        )
        title = text_label("Paper", wrap=False)
        title.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._paper_layout = row(title, self.paper)
        self._paper_layout.setContentsMargins(2, 0, 2, 0)
        self.paper_row = holding(self._paper_layout)
        self.addActions([actions[name] for name in ("Open", "Save", "Undo", "Redo")])
        self.addSeparator()
        self.addWidget(self.paper_row)
        self.addSeparator()
        self.addActions(
            [actions[name] for name in ("Select", "Draw lines", "Suggest 3 lines", "Refine", "Remove lines")]
        )
        self.addSeparator()
        self.addActions([actions["Export plot"], actions["Report"]])
        suggest = self.widgetForAction(actions["Suggest 3 lines"])
        assert isinstance(suggest, QToolButton)
        choices = QMenu(suggest)
        choices.addActions([actions[f"Suggest {parts} lines"] for parts in (2, 3, 4)])
        suggest.setMenu(choices)
        suggest.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self.suggest = suggest

    def resizeEvent(self, event: QResizeEvent) -> None:
        styles = Qt.ToolButtonStyle
        if self.toolButtonStyle() == styles.ToolButtonTextBesideIcon:
            self._full_width = self.sizeHint().width()
        fits = self.width() >= self._full_width
        self.setToolButtonStyle(styles.ToolButtonTextBesideIcon if fits else styles.ToolButtonTextUnderIcon)
        self._paper_layout.setDirection(QBoxLayout.Direction.LeftToRight if fits else QBoxLayout.Direction.BottomToTop)
        self._paper_layout.setSpacing(5 if fits else 0)
        super().resizeEvent(event)
