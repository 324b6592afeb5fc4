"""Keeps the user's text as typed: no maths markup, and a font for letters that the default lacks."""

import logging
import re
from contextlib import suppress
from functools import cache
from pathlib import Path

from matplotlib import font_manager, get_data_path
from matplotlib.ft2font import FaceFlags, FT2Font
from matplotlib.patheffects import Normal
from matplotlib.text import Text

DEFAULT_FAMILY = "DejaVu Sans"
_PREFERRED = (
    "msyh",
    "yugoth",
    "malgun",
    "pingfang",
    "hiragino",
    "arial unicode",
    "wqy",
    "droidsansfallback",
    "notosanscjk-r",
)
_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RIGHT_TO_LEFT_RUN = re.compile(
    rf"[{_RIGHT_TO_LEFT}](?:[{_RIGHT_TO_LEFT}\d '\".,:/-]*[{_RIGHT_TO_LEFT}])?(?:[ -]?\d+)?"
)
_LEFT_TO_RIGHT_MARK = "\u200e"


def default_font(bold: bool = False) -> Path:
    return Path(get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


@cache
def _letters_of(path: str) -> frozenset[int]:
    with suppress(RuntimeError, OSError):
        font = FT2Font(path)
        drawable = font.scalable and FaceFlags.COLOR not in font.face_flags
        return frozenset(font.get_charmap() if drawable else ())
    return frozenset()


@cache
def _system_fonts() -> list[str]:
    # Searched for directly, since matplotlib's cache misses fonts installed after it was built.
    def preference(path: str) -> tuple[int, bool, str]:
        name = Path(path).name.lower()
        return next((rank for rank, key in enumerate(_PREFERRED) if key in name), 99), "bold" in name, name

    return sorted(font_manager.findSystemFonts(), key=preference)


def missing_letters(text: str) -> set[int]:
    return set() if text.isascii() else {ord(c) for c in text if c.isprintable()} - _letters_of(str(default_font()))


def fallback_fonts(text: str) -> list[str]:
    """Font files that between them have the letters of `text` that the default font lacks."""
    missing = missing_letters(text)
    if not missing:
        return []
    found = []
    for path in _system_fonts():
        if missing & _letters_of(path):
            found.append(path)
            missing -= _letters_of(path)
        if not missing:
            break
    return found


@cache
def _family_of(path: str) -> str:
    font_manager.fontManager.addfont(path)
    # Such a font seldom has a bold face, and matplotlib would say so on the console for each title.
    logging.getLogger(font_manager.__name__).addFilter(lambda record: "font weight" not in str(record.msg))
    return FT2Font(path).family_name


def has_used_fallback_fonts() -> bool:
    return bool(_family_of.cache_info().currsize)


def has_cff_outlines(text: Text) -> bool:
    """Whether it needs a PostScript-flavoured font, which matplotlib cannot embed in a PDF as it does TrueType."""
    paths = [font_manager.findfont(font_manager.FontProperties(family=[name])) for name in text.get_fontfamily()[1:]]
    return any(font_manager.get_font(path).get_sfnt_table("maxp")["version"][0] == 0 for path in paths)  # type: ignore[index]


def _in_reading_order(words: str) -> str:
    """A Hebrew or Arabic name in an English line is fenced in, or it would turn the line and its numbers around."""
    if not any(letter.isalpha() for letter in _RIGHT_TO_LEFT_RUN.sub("", words)):
        return words
    return _RIGHT_TO_LEFT_RUN.sub(rf"{_LEFT_TO_RIGHT_MARK}\g<0>{_LEFT_TO_RIGHT_MARK}", words)


def set_typed(text: Text, words: str) -> None:
    """The way to give any label words that may be the user's."""
    text.set_parse_math(False)
    text.set_fontfamily([DEFAULT_FAMILY, *map(_family_of, fallback_fonts(words))])
    text.set_text(words if words.isascii() else _in_reading_order(words))
    # matplotlib's PDF writer misplaces the letters around an invisible mark, so such a line is drawn as outlines.
    text.set_path_effects([Normal()] if _LEFT_TO_RIGHT_MARK in text.get_text() else [])
