"""The line for messages above the plot."""

from PySide6.QtWidgets import QFrame, QLabel

from workbench.formatting import without_flags
from workbench.ui.widgets.basic import row, text_label
from workbench.ui.widgets.fold import icon_button
from workbench.ui.widgets.icons import with_icon


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = text_label()
        dismiss = icon_button("Dismiss", "Hides this message.", "x", self.hide)
        words = row(with_icon(QLabel(), "info", "warning"), self.message, dismiss, margin=5)
        words.setStretch(1, 1)
        self.setLayout(words)
        self.tell("")

    def tell(self, message: str) -> None:
        self.message.setText(without_flags(message))
        self.setVisible(bool(message))
