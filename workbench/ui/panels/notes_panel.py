"""What stands against a result: a card for each warning, with its remedy, and the other notes folded away."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QPushButton, QWidget

from workbench.analysis.analysis import Analysis
from workbench.analysis.notes.headlines import headline
from workbench.errors import WorkbenchError
from workbench.formatting import counted, without_flags
from workbench.notes import Note
from workbench.ui.panels.remedies import remedy_for
from workbench.ui.panels.remedy import Remedy
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, holding, no_mnemonic, row, text_label
from workbench.ui.widgets.fold import Fold
from workbench.ui.widgets.icons import with_icon

_NEVER_FOLDED = ("prefer-likelihood", "modes-pooled", "bootstrap-used", "likelihood-used")
"""Plain notes that offer a better way, or say that the user did not get what they chose."""


class Card(QFrame):
    remedy_chosen = Signal(int)
    """0 for the button's remedy, and from 1 for the others."""

    def __init__(self, is_warning: bool) -> None:
        super().__init__()
        self.setObjectName("warning" if is_warning else "advice")
        self.remedy: Remedy | None = None
        self.headline, self.details = text_label(), text_label()
        self.button = button("", "", lambda: self.remedy_chosen.emit(0))
        self.other_ways = described(QPushButton("Other ways"), "Other ways", "The other ways to deal with this.")
        self.menu = QMenu(self)
        self.other_ways.setMenu(self.menu)
        self.why = Fold("Why", "Shows the whole of this note.", self.details)
        sign = with_icon(QLabel(), "triangle-alert", "warning") if is_warning else with_icon(QLabel(), "info", "muted")
        sign.setAccessibleName("Warning" if is_warning else "Note")
        words = row(sign, self.headline)
        words.setAlignment(sign, Qt.AlignmentFlag.AlignTop)
        self._buttons, self._more = holding(row(self.button, None, self.why)), holding(row(self.other_ways, None))
        self.setLayout(column(words, self._buttons, self._more, self.details, margin=6))

    def show_note(self, short: str, whole: str, remedy: Remedy | None) -> None:
        self.remedy, has_more = remedy, short != whole
        self.headline.setText(without_flags(short))
        self.details.setText(without_flags(whole))
        self.why.setChecked(has_more and self.why.isChecked())
        self.why.setVisible(has_more)
        self.button.setVisible(bool(remedy))
        self._buttons.setVisible(has_more or bool(remedy))
        if remedy:
            described(self.button, remedy.label, remedy.tip).setText(no_mnemonic(remedy.label))
        self._offer([other.label for other in remedy.others] if remedy else [])
        self.show()

    def _offer(self, labels: list[str]) -> None:
        self._more.setVisible(bool(labels))
        texts = [*map(no_mnemonic, labels)]
        if texts != [action.text() for action in self.menu.actions()]:  # the menu may be open
            self.menu.clear()
            for place, text in enumerate(texts, 1):
                self.menu.addAction(text).triggered.connect(lambda _=False, place=place: self.remedy_chosen.emit(place))


class NotesPanel(QWidget):
    """`cards` are those on show, and `remedies` every card's button so far, by the note's code."""

    place_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._made = session, dict[tuple[str, str], Card]()
        self.cards: dict[str, Card] = {}
        self.remedies: dict[str, QPushButton] = {}
        self.others = text_label(muted=True)
        self.show_others = Fold("Notes", "Shows how the data were read and how the result was reached.", self.others)
        self._layout = column(self.show_others, self.others)
        self.setLayout(self._layout)

    def text(self) -> str:
        """All that is said, folded or not."""
        return "\n\n".join([*(card.details.text() for card in self.cards.values()), self.others.text()])

    def show_notes(self, analysis: Analysis, notes: Sequence[Note]) -> None:
        carded: dict[str, list[Note]] = {}
        for note in filter(_has_card, notes):
            carded.setdefault(note.code, []).append(note)
        self.cards = {code: self._card(alike[0]) for code, alike in carded.items()}
        for card in set(self._made.values()) - set(self.cards.values()):
            card.hide()
        for place, (code, card) in enumerate(self.cards.items()):
            if self._layout.indexOf(card) != place:
                self._layout.removeWidget(card)
                self._layout.insertWidget(place, card)
            note = replace(carded[code][0], text=" ".join(each.text for each in carded[code]))
            card.show_note(headline(analysis, note), note.text, remedy_for(analysis, note))
            self.remedies[code] = card.button
        folded = [without_flags(note.text) for note in notes if not _has_card(note)]
        self.others.setText("\n\n".join(folded))
        self.others.setVisible(bool(folded) and self.show_others.isChecked())
        self.show_others.setText(counted(len(folded), "note"))
        self.show_others.setVisible(bool(folded))

    def _card(self, note: Note) -> Card:
        if (key := (note.code, note.level)) not in self._made:
            card = self._made[key] = Card(note.level == "warning")
            card.remedy_chosen.connect(partial(self._apply, card))
        return self._made[key]

    def _apply(self, card: Card, place: int) -> None:
        session = self._session
        session.committing.emit()
        if not (card.remedy and card.isVisible() and place <= len(card.remedy.others)):
            return  # what was being typed has dealt with it
        remedy = (card.remedy, *card.remedy.others)[place]
        try:
            if remedy.change:
                session.make(remedy.label, remedy.change(session.analysis))
            if remedy.edit:
                session.edit(remedy.label, remedy.edit(session.project))
        except WorkbenchError as error:
            return session.told.emit(str(error))
        if remedy.says:
            session.told.emit(remedy.says)
        if remedy.place:
            self.place_wanted.emit(remedy.place)


def _has_card(note: Note) -> bool:
    return note.level == "warning" or note.code in _NEVER_FOLDED
