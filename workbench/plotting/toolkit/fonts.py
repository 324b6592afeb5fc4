"""Keeps the user's text as typed: no maths markup, and a font for letters that the default lacks."""

import logging
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib import font_manager, get_data_path
from matplotlib.ft2font import FaceFlags, FT2Font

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


def as_typed(text: str) -> dict[str, Any]:
    """The text properties for any label that holds the user's words."""
    return {"parse_math": False, "fontfamily": [DEFAULT_FAMILY, *map(_family_of, fallback_fonts(text))]}
