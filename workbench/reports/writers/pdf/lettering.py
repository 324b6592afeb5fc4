"""Text in any script: fonts, direction, shaping and line breaks.

fpdf2's own paragraphs lose their font after a fallback font, and order mixed directions wrongly. So it is only
handed runs that have one font and one direction.
"""

import logging
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Literal, cast

from fontTools.ttLib import TTLibError
from fpdf import FPDF
from fpdf.bidi import BidiParagraph
from fpdf.enums import TextDirection
from fpdf.fonts import TTFFont

from workbench.plotting.toolkit.fonts import default_font, fallback_fonts
from workbench.plotting.toolkit.theme import LIGHT
from workbench.reports.direction import END_ISOLATE, FIRST_STRONG_ISOLATE, RIGHT_TO_LEFT
from workbench.reports.writers.pdf.truetype import blocks_of, embeddable

# Subsetting a font logs every table that it drops.
logging.getLogger("fontTools").setLevel(logging.ERROR)

_JOINERS = "\u200c\u200d"
_DIRECTION_MARKS = f"\u200e\u200f{FIRST_STRONG_ISOLATE}{END_ISOLATE}"
_WITHOUT_MARKS = str.maketrans("", "", _DIRECTION_MARKS)
# Accents, and the scripts from Hebrew to Khmer, whose letters change with their neighbours.
_SHAPED = re.compile(f"[\u0300-\u036f\u0590-\u1cff\u3099\u309a\ua800-\uabff{_JOINERS}]|{RIGHT_TO_LEFT.pattern}")
_IDEOGRAPHS = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef"
_WORD = re.compile(f"(?:[{_IDEOGRAPHS}][、。，．）」』！？：；,.:;)]*|[^ {_IDEOGRAPHS}]+) *| +")
_UNKNOWN = "\ufffd"


@dataclass(frozen=True)
class Style:
    """Lengths are in points, here and throughout."""

    size: float
    bold: bool = False
    colour: str = LIGHT.ink

    @property
    def leading(self) -> float:
        return 1.38 * self.size


@dataclass(frozen=True)
class Run:
    """`direction` is None for letters that need no shaping."""

    text: str
    font: str
    direction: Literal["ltr", "rtl"] | None
    width: float


@dataclass(frozen=True)
class Line:
    """`runs` go from left to right."""

    runs: tuple[Run, ...]
    style: Style
    is_right_to_left: bool = False

    @property
    def width(self) -> float:
        return sum(run.width for run in self.runs)


def _printable(text: str) -> str:
    if text.isascii() and text.isprintable():
        return text

    def shown(letter: str) -> str:
        if letter.isprintable() or letter in _JOINERS + _DIRECTION_MARKS:
            return letter
        return {"Cf": "", "Cc": " ", "Zs": " "}.get(unicodedata.category(letter), _UNKNOWN)

    return "".join(map(shown, unicodedata.normalize("NFC", text)))


def _levels(text: str) -> list[int]:
    """Each letter's level by Unicode's bidirectional algorithm. Odd levels run from right to left."""
    levels = [0] * len(text)
    if RIGHT_TO_LEFT.search(text):
        for letter in BidiParagraph(text, TextDirection.LTR).get_characters():
            levels[letter.character_index] = letter.embedding_level
        for place, mark in enumerate(text):
            if place and mark in _JOINERS:  # the algorithm drops these
                levels[place] = levels[place - 1]
    return levels


def _left_to_right(runs: list[tuple[int, Run]]) -> tuple[Run, ...]:
    """Rule L2 of that algorithm: from the highest level down, reverse each stretch at that level or above."""
    for level in range(max((level for level, _ in runs), default=0), 0, -1):
        stretches = groupby([(run[0] >= level, run) for run in runs], itemgetter(0))
        runs = [run for is_turned, group in stretches for _, run in list(group)[:: -1 if is_turned else 1]]
    return tuple(run for _, run in runs)


class Lettering:
    """`folder` takes converted fonts, and must last until the PDF is written."""

    def __init__(self, pdf: FPDF, isolate: Callable[[str], str], folder: Path) -> None:
        self._pdf, self._isolate, self._folder = pdf, isolate, folder
        self._fonts: dict[str, TTFFont] = {}
        self._whole_fonts: set[str] = set()
        self._tried: set[tuple[str, frozenset[int]]] = set()
        self._add("regular", default_font())
        self._add("bold", default_font(bold=True))

    def lines(self, text: str, style: Style, width: float = float("inf")) -> list[Line]:
        paragraphs = [_printable(each).rstrip(" ") for each in self._isolate(text).splitlines() or [""]]
        return [line for paragraph in paragraphs for line in self._wrapped(paragraph, style, width)]

    def width(self, text: str, style: Style) -> float:
        return max(line.width for line in self.lines(text, style))

    def draw(self, line: Line, left: float, top: float) -> None:
        pdf, size = self._pdf, line.style.size
        baseline = top + line.style.leading / 2 + 0.34 * size
        pdf.set_text_color(line.style.colour)
        for run in line.runs:
            pdf.set_font(run.font, size=size)
            if run.direction:
                with self._shaping(run.direction):
                    pdf.set_xy(left, baseline - 0.8 * size)
                    pdf.cell(run.width, size, run.text)
            else:
                pdf.text(left, baseline, run.text)
            left += run.width

    def close(self) -> None:
        for font in self._fonts.values():
            font.ttfont.close()

    def _add(self, name: str, path: Path) -> None:
        self._pdf.add_font(name, "", path)
        self._fonts[name] = cast(TTFFont, self._pdf.fonts[name])

    def _font_for(self, letters: str, bold: bool) -> str | None:
        codes = {ord(letter) for letter in letters if letter not in _JOINERS}

        def first_that_has_all() -> str | None:
            names = ["bold" if bold else "regular", *(name for name in self._fonts if name != "bold")]
            return next((name for name in names if codes <= self._fonts[name].cmap.keys()), None)

        if found := first_that_has_all():
            return found
        for path in fallback_fonts(letters):
            name, attempt = f"fallback{len(self._fonts)}", (path, blocks_of(letters))
            if path not in self._whole_fonts and attempt not in self._tried:
                self._tried.add(attempt)
                with suppress(OSError, KeyError, NotImplementedError, TTLibError):  # its letters then show as unknown
                    self._add(name, file := embeddable(path, letters, self._folder / f"{name}.ttf"))
                    if file == Path(path):
                        self._whole_fonts.add(path)
                    else:  # a reader may take two fonts of one name for the same
                        self._fonts[name].name += f"-{name}"
        return first_that_has_all()

    def _in_fonts(self, text: str, bold: bool) -> Iterator[tuple[str, str]]:
        """A word stays in one font if it can, or its letters would not join."""
        for word in re.findall("[ -~]+|[^ -~]+", text):
            if font := self._font_for(word, bold):
                yield font, word
                continue
            for letter in word:
                font = self._font_for(letter, bold)
                yield (font, letter) if font else ("regular", _UNKNOWN)

    @contextmanager
    def _shaping(self, direction: str) -> Iterator[None]:
        self._pdf.set_text_shaping(True, direction=direction)
        yield
        self._pdf.set_text_shaping(False)

    def _run(self, text: str, font: str, level: int, size: float) -> Run:
        if not (level % 2 or _SHAPED.search(text)):
            widths = self._fonts[font].cw
            return Run(text, font, None, sum(widths[ord(letter)] for letter in text) * size / 1000)
        direction: Literal["ltr", "rtl"] = "rtl" if level % 2 else "ltr"
        self._pdf.set_font(font, size=size)
        with self._shaping(direction):
            return Run(text, font, direction, self._pdf.get_string_width(text))

    def _runs(self, text: str, levels: list[int], style: Style) -> tuple[Run, ...]:
        if text.isascii() and not any(levels):
            return (self._run(text, "bold" if style.bold else "regular", 0, style.size),) if text else ()
        runs = []
        for level, letters in groupby(zip(levels, text, strict=True), itemgetter(0)):
            stretch = "".join(letter for _, letter in letters).translate(_WITHOUT_MARKS)
            for font, words in groupby(self._in_fonts(stretch, style.bold), itemgetter(0)):
                runs.append((level, self._run("".join(word for _, word in words), font, level, style.size)))
        return _left_to_right(runs)

    def _wrapped(self, text: str, style: Style, width: float) -> Iterator[Line]:
        levels = _levels(text)
        is_one_isolate = text.startswith(FIRST_STRONG_ISOLATE) and text.find(END_ISOLATE) == len(text) - 1
        is_right_to_left = is_one_isolate and min(levels[1:-1], default=0) == 1

        def line(start: int, end: int) -> Line:
            return Line(self._runs(text[start:end], levels[start:end], style), style, is_right_to_left)

        def trimmed(start: int, end: int) -> Line:
            return line(start, start + len(text[start:end].rstrip(" ")))

        if (whole := trimmed(0, len(text))).width <= width + 0.01:
            yield whole
            return
        start, used = 0, 0.0
        for word in _WORD.finditer(text):
            pieces = [word.span()]
            if trimmed(*word.span()).width > width + 0.01:
                pieces = [(place, place + 1) for place in range(*word.span())]
            for first, last in pieces:
                if first > start and used + trimmed(first, last).width > width + 0.01:
                    yield trimmed(start, first)
                    start, used = first, 0.0
                used += line(first, last).width
        yield trimmed(start, len(text))
