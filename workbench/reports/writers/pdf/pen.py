"""The PDF that is being drawn on."""

from pathlib import Path

from fpdf import FPDF

from workbench.plotting.formula import Outline
from workbench.plotting.toolkit.theme import LIGHT
from workbench.reports.direction import isolator
from workbench.reports.document import Document
from workbench.reports.writers.pdf.drawings import Slot
from workbench.reports.writers.pdf.lettering import Lettering, Style

ACCENT, RULE, FAINT_RULE, SHADE = "#12518a", "#aeb6c1", "#dde2e8", "#edf1f6"
BODY = Style(8.5)
SMALL = Style(7.2, colour=LIGHT.muted)


class Pen(FPDF):
    """Lengths are in points from the top left. The plots are left out, and their places noted in `slots`."""

    def __init__(self, document: Document, font_folder: Path) -> None:
        super().__init__(unit="pt", format=document.page)
        self.set_auto_page_break(False)
        self.alias_nb_pages("")  # or a {nb} in the user's text would become the page count
        self.c_margin = 0
        self.letters = Lettering(self, isolator(document.typed), font_folder)
        self.slots: list[Slot] = []

    def box(self, left: float, top: float, width: float, height: float, colour: str) -> None:
        self.set_fill_color(colour)
        self.rect(left, top, width, height, "F")

    def rule(self, left: float, top: float, width: float, colour: str = RULE, weight: float = 0.5) -> None:
        self.box(left, top - weight / 2, width, weight, colour)

    def bookmark(self, title: str, top: float) -> None:
        self.set_y(top)
        self.start_section(title)

    def fill_outline(self, outline: Outline, left: float, baseline: float) -> None:
        # fpdf2's path objects take ten times as long as writing the operators.
        operators = [f"q 1 0 0 -1 {left:.2f} {self.h - baseline:.2f} cm"]
        at: tuple[float, ...] = (0, 0)
        for command, values in outline.steps:
            if command == "Q":  # PDF has only cubic curves
                (x, y), end = values[:2], values[2:]
                values = ((at[0] + 2 * x) / 3, (at[1] + 2 * y) / 3, (end[0] + 2 * x) / 3, (end[1] + 2 * y) / 3, *end)
            operator = {"M": "m", "L": "l", "Z": "h"}.get(command, "c")
            operators.append(" ".join([*(f"{value:.2f}" for value in values), operator]))
            at = values[-2:]
        self.set_fill_color(LIGHT.ink)
        self._out(" ".join([*operators, "f Q"]))
