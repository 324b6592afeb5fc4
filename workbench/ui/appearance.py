"""How the window looks: light or dark, as the platform or the user chooses, and the few things that are styled."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from workbench.plotting.toolkit.theme import DARK, LIGHT
from workbench.ui.widgets.basic import current_theme
from workbench.ui.widgets.icons import tone_colour

THEMES = {"System": Qt.ColorScheme.Unknown, "Light": Qt.ColorScheme.Light, "Dark": Qt.ColorScheme.Dark}


_STYLE = """
#views::tab {{ border: none; border-bottom: 2px solid transparent; padding: 6px {gap}px 5px; color: {muted}; }}
#views::tab:hover {{ color: {ink}; background: rgba(128, 128, 128, 25); }}
#views::tab:selected {{ color: {ink}; border-bottom-color: {accent}; }}
#views::tab:selected:focus {{ background: rgba(60, 140, 220, 40); }}
#slim {{ width: 9px; background: transparent; margin: 4px 2px 4px 0; }}
#slim::handle {{ background: rgba(128, 128, 128, 130); border-radius: 3px; min-height: 30px; }}
#slim::add-line, #slim::sub-line {{ height: 0; }}
#slim::add-page, #slim::sub-page {{ background: none; }}
#banner {{ background: rgba(255, 180, 40, {tint}); }}
#answer {{ background: {paper}; border: 1px solid rgba(128, 128, 128, 70); border-radius: 6px; }}
#warning {{ background: rgba(255, 180, 40, {tint}); border: 1px solid rgba(224, 138, 0, 130); border-radius: 5px; }}
#advice {{ background: rgba(128, 128, 128, 28); border-radius: 5px; }}
QToolButton[fold="true"] {{ border: 1px solid transparent; border-radius: 3px; padding: 1px 0; }}
QToolButton[fold="true"]:hover {{ background: rgba(128, 128, 128, 35); }}
QToolButton[fold="true"]:focus {{ border-color: {accent}; }}
QTableView[entries="true"] {{ background: transparent; selection-background-color: transparent; outline: none; }}
QTableView[entries="true"]::item {{ padding: 0 3px; }}
QTableView[entries="true"]::item:selected {{ background: rgba(60, 140, 220, 55); color: {ink}; }}
QTableView[entries="true"]::item:selected:active {{ background: rgba(60, 140, 220, 75); }}
"""


def style_sheet(narrow: bool) -> str:
    theme, accent = current_theme(), tone_colour("accent")
    return _STYLE.format(
        ink=theme.ink,
        muted=theme.muted,
        paper=theme.background,
        accent=accent,
        tint=24 if theme.is_dark else 45,
        gap=5 if narrow else 12,
    )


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
