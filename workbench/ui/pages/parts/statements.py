"""The ways in which a page states its answer, and chooses among its plots."""

from collections.abc import Callable, Iterable

from PySide6.QtWidgets import QLabel, QTabBar

from workbench.ui.widgets.basic import described, scaled, text_label

PLOT_CHOOSER = "plot_chooser"


def headline_label(scale: float = 1.2) -> QLabel:
    return scaled(text_label(bold=True), scale)


def tinted_label(is_failure: bool = False) -> QLabel:
    """Looks like the result panel's warnings, but red for a failure."""
    label = text_label()
    label.setObjectName("warning")
    red = "background: rgba(220, 50, 50, 45); border-color: rgba(220, 50, 50, 170);" if is_failure else ""
    label.setStyleSheet(f"#warning {{ padding: 2px; {red} }}")
    label.hide()
    return label


def plot_chooser(titles: Iterable[str], chosen: Callable[[], None]) -> QTabBar:
    bar = described(QTabBar(expanding=False, documentMode=True, drawBase=False), "Plots", "Chooses the plot.")
    bar.setObjectName(PLOT_CHOOSER)  # the workspace saves and restores the choice
    for title in titles:
        bar.addTab(title)
    bar.currentChanged.connect(lambda _: chosen())
    return bar
