"""Light or dark: the platform's choice, unless the user makes another."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from workbench.plotting.toolkit.theme import DARK, LIGHT
from workbench.ui.widgets.basic import current_theme

THEMES = {"System": Qt.ColorScheme.Unknown, "Light": Qt.ColorScheme.Light, "Dark": Qt.ColorScheme.Dark}


def chosen_theme() -> str:
    name = str(QSettings().value("theme", "System"))
    return name if name in THEMES else "System"


def choose_theme(name: str) -> None:
    QSettings().setValue("theme", name)
    QApplication.setPalette(QPalette())
    QApplication.styleHints().setColorScheme(THEMES[name])
    theme = DARK if name == "Dark" else LIGHT
    if name != "System" and current_theme() != theme:  # a bare X server has no schemes to switch between
        palette = QPalette(
            QColor("#363b43" if theme == DARK else "#efefef"), QColor("#2a2e34" if theme == DARK else "#efefef")
        )
        roles = QPalette.ColorRole
        for role, colour in (
            (roles.Base, theme.background),
            (roles.PlaceholderText, theme.muted),
            (roles.Link, theme.colour(1)),
            (roles.Highlight, "#2a6db5"),
        ):
            palette.setColor(role, QColor(colour))
        if theme == DARK:  # outlines are drawn in a darker Window colour, and must show against the Base
            palette.setColor(roles.Window, QColor("#3a3f47"))
        for role in (roles.Text, roles.WindowText, roles.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#7d848e"))
        QApplication.setPalette(palette)
