"""Light or dark: the platform's choice, unless the user makes another."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from workbench.plotting.toolkit.look import DARK, LIGHT
from workbench.ui.widgets.basic import current_look

THEMES = {"System": Qt.ColorScheme.Unknown, "Light": Qt.ColorScheme.Light, "Dark": Qt.ColorScheme.Dark}


def chosen_theme() -> str:
    theme = str(QSettings().value("theme", "System"))
    return theme if theme in THEMES else "System"


def choose_theme(theme: str) -> None:
    QSettings().setValue("theme", theme)
    QApplication.setPalette(QPalette())
    QApplication.styleHints().setColorScheme(THEMES[theme])
    look = DARK if theme == "Dark" else LIGHT
    if theme != "System" and current_look() != look:  # a bare X server has no schemes to switch between
        palette = QPalette(
            QColor("#363b43" if look == DARK else "#efefef"), QColor("#2a2e34" if look == DARK else "#efefef")
        )
        roles = QPalette.ColorRole
        for role, colour in (
            (roles.Base, look.background),
            (roles.PlaceholderText, look.muted),
            (roles.Link, look.colour(1)),
            (roles.Highlight, "#2a6db5"),
        ):
            palette.setColor(role, QColor(colour))
        if look == DARK:  # outlines are drawn in a darker Window colour, and must show against the Base
            palette.setColor(roles.Window, QColor("#3a3f47"))
        for role in (roles.Text, roles.WindowText, roles.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#7d848e"))
        QApplication.setPalette(palette)
