"""Makes a CFF font fit to embed. fpdf2 labels one that is not CID-keyed as TrueType, which some readers refuse."""

from pathlib import Path

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

_BLOCK = 256
_FOR_SHAPING = (0x200C, 0x200D, 0x25CC)


def blocks_of(letters: str) -> frozenset[int]:
    return frozenset(ord(letter) // _BLOCK for letter in letters)


def embeddable(path: str, letters: str, copy: Path) -> Path:
    """The font itself, or a TrueType `copy` of the blocks of Unicode that hold `letters`."""
    with TTFont(path, fontNumber=0) as font:
        if "CFF " not in font or hasattr(font["CFF "].cff.topDictIndex[0], "ROS"):
            return Path(path)
        blocks = blocks_of(letters)
        subsetter = subset.Subsetter(subset.Options(notdef_outline=True, hinting=False))
        subsetter.populate(unicodes=[c for c in font.getBestCmap() if c // _BLOCK in blocks or c in _FOR_SHAPING])
        subsetter.subset(font)
        outlines, glyphs = font.getGlyphSet(), {}
        for name in font.getGlyphOrder():
            pen = TTGlyphPen(None)
            outlines[name].draw(Cu2QuPen(pen, max_err=1.0, reverse_direction=True))
            glyphs[name] = pen.glyph()
        del font["CFF "], font["maxp"]
        font.sfntVersion = "\0\1\0\0"
        builder = FontBuilder(font=font)
        builder.isTTF = True
        builder.setupGlyf(glyphs)
        builder.setupMaxp()
        builder.setupHorizontalMetrics(
            {name: (font["hmtx"][name][0], getattr(glyphs[name], "xMin", 0)) for name in glyphs}
        )
        font.save(copy)
    return copy
