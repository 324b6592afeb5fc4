"""The warnings on a result, each with the button that deals with it, and under them the other notes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from workbench.analysis.analysis import Analysis
from workbench.analysis.checks import with_likelier_fit
from workbench.notes import Note
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.stats.estimation.methods import MLE
from workbench.stats.models.structures import COMPETING
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, row, show_text, text_label

_WARNING_STYLE = "#card { background: rgba(255, 190, 60, 60); border-left: 3px solid #e08a00; }"
_NOTE_STYLE = "#card { background: rgba(128, 128, 128, 30); }"


class _Card(QFrame):
    def __init__(self, remedy: QPushButton | None) -> None:
        super().__init__()
        self.setObjectName("card")
        self.text = text_label()
        layout = column(self.text, margin=5)
        self.setLayout(layout)
        if remedy:
            layout.addLayout(row(remedy, None))
            remedy.show()

    def show_note(self, note: Note) -> None:
        style = _WARNING_STYLE if note.level == "warning" else _NOTE_STYLE
        if self.styleSheet() != style:
            self.setStyleSheet(style)
        show_text(self.text, f"⚠ {note.text}" if note.level == "warning" else note.text)
        self.show()


class NotesPanel(QWidget):
    models_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._cards, self._order = session, dict[str, _Card](), list[str]()

        def edit(text: str, tip: str, change: Callable[[Analysis], Settings]) -> QPushButton:
            return button(text, tip, lambda: session.edit_settings(text, change(session.analysis)))

        def see_models() -> QPushButton:
            return button("See the models", "Shows every model, ranked.", self.models_wanted.emit)

        self.remedies = {
            "lines-biased": edit("Take the likelihood fit", "Makes the faint curve the model.", with_likelier_fit),
            "not-supported": see_models(),
            "ks-rejected": see_models(),
            "looks-grouped": edit(
                "Read as ends of intervals",
                "Treats each time as the end of an interval.",
                lambda analysis: analysis.settings.with_fit(grouped=True),
            ),
            "prefer-likelihood": edit(
                "Use maximum likelihood",
                "Changes the method.",
                lambda analysis: analysis.settings.with_fit(method=MLE.name),
            ),
            "cuts-as-given": edit(
                "Use likelihood-ratio bounds",
                "Changes the kind of bounds.",
                lambda analysis: analysis.settings.with_fit(bounds="auto"),
            ),
            "modes-pooled": edit(
                "Fit each mode",
                "Makes the labelled modes the parts of a competing-risks model.",
                lambda analysis: edits.with_model(analysis.settings, COMPETING.name, by_mode=True),
            ),
        }
        for remedy in self.remedies.values():
            remedy.setParent(self)
            remedy.hide()
        self.others = text_label()
        self._layout = column(self.others)
        self.setLayout(self._layout)

    def text(self) -> str:
        return "\n\n".join([*(self._cards[code].text.text() for code in self._order), self.others.text()])

    def show_notes(self, notes: Sequence[Note]) -> None:
        carded: dict[str, Note] = {}
        for note in filter(self._has_card, notes):
            earlier = carded.get(note.code)
            carded[note.code] = replace(note, text=f"{earlier.text} {note.text}") if earlier else note
        for code in self._cards.keys() - carded.keys():
            self._cards[code].hide()
        for place, (code, note) in enumerate(carded.items()):
            if code not in self._cards:
                self._cards[code] = _Card(self.remedies.get(code))
            if self._layout.indexOf(self._cards[code]) != place:
                self._layout.removeWidget(self._cards[code])
                self._layout.insertWidget(place, self._cards[code])
            self._cards[code].show_note(note)
        self._order = list(carded)
        show_text(self.others, "\n\n".join(note.text for note in notes if not self._has_card(note)))

    def _has_card(self, note: Note) -> bool:
        return note.level == "warning" or note.code in self.remedies
