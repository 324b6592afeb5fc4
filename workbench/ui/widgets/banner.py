"""The line for messages above the plot, with a button where the message has a remedy."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QFrame, QLabel, QMenu

from workbench.formatting import without_flags
from workbench.ui.widgets.basic import button, column, holding, no_mnemonic, row, text_label
from workbench.ui.widgets.fold import icon_button
from workbench.ui.widgets.icons import with_icon


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message, self._offers = text_label(), list[Callable[[], None]]()
        self.remedy = button("Remedy", "", lambda: self._offers[0]())
        self.other_remedies = button("Or…", "The other ways to deal with this.", lambda: None)
        self._menu = QMenu(self)
        self.other_remedies.setMenu(self._menu)
        self._buttons = holding(row(self.remedy, self.other_remedies, None))
        dismiss = icon_button("Dismiss", "Hides this message.", "x", self.hide)
        words = row(with_icon(QLabel(), "info", "warning"), column(self.message, self._buttons), dismiss, margin=5)
        words.setStretch(1, 1)
        self.setLayout(words)
        self.tell("")

    def tell(self, message: str) -> None:
        self.message.setText(without_flags(message))
        self._buttons.hide()
        self.setVisible(bool(message))

    def offer(self, offers: Mapping[str, Callable[[], None]]) -> None:
        """For the message on show. The first gets the button, and the others a menu."""
        self._offers = list(offers.values())
        self._menu.clear()
        for place, (words, act) in enumerate(offers.items()):
            if place:
                self._menu.addAction(no_mnemonic(words)).triggered.connect(lambda _=False, act=act: act())
            else:
                self.remedy.setText(no_mnemonic(words))
                self.remedy.setAccessibleName(words)
        self.other_remedies.setVisible(len(offers) > 1)
        self._buttons.setVisible(bool(offers))
