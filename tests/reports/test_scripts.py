"""The user's words in other scripts, as they stand on the printed page."""

import io
import unicodedata
from dataclasses import replace

import numpy as np
import pypdf
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen

from tests.reports.printed import document_of, inked, letters_from_the_left, page_texts, with_blank_plots
from tests.samples import example
from workbench.plotting.toolkit.fonts import fallback_fonts
from workbench.project.data.text_column import TextColumn
from workbench.reports.document import Document, Text
from workbench.reports.writers.html import as_html
from workbench.reports.writers.pdf import as_pdf

PUMP, OLD, ARABIC = "משאבה", "ישנה", "مضخة"


def printed(*texts, typed=()):
    return as_pdf(Document("", (), tuple(map(Text, texts)), (), typed=frozenset(typed), footer=""))


@pytest.mark.parametrize(
    ("text", "typed", "seen"),
    [
        (f"{PUMP}: 38 units", [], f"{PUMP[::-1]}:38units"),
        (f"{PUMP} 12: 38 units", [f"{PUMP} 12"], f"12{PUMP[::-1]}:38units"),
        (f"Of {PUMP} XR7 {OLD}, 3 failed", [f"{PUMP} XR7 {OLD}"], f"Of{OLD[::-1]}XR7{PUMP[::-1]},3failed"),
        (f"{PUMP}, {OLD} and B", [PUMP, OLD], f"{PUMP[::-1]},{OLD[::-1]}andB"),
        (f"From 5 {ARABIC} 7 more", [ARABIC], f"From5{ARABIC[::-1]}7more"),
        ("Lot \u202e12: 38 units", [], "Lot12:38units"),
    ],
)
def test_right_to_left_words_keep_their_order_and_leave_the_sentence_alone(text, typed, seen):
    assert unicodedata.normalize("NFKC", letters_from_the_left(printed(text, typed=typed))[0]) == seen


def test_a_right_to_left_paragraph_starts_at_the_top_right():
    note = f"{PUMP} " + " ".join(f"{OLD} {n}" for n in range(10, 50))
    first, second, *_ = letters_from_the_left(printed(note, typed=[note]))
    assert first.endswith(f"10{OLD[::-1]}{PUMP[::-1]}") and "10" not in second


def test_arabic_letters_are_joined():
    def gaps(text):
        columns = np.flatnonzero(inked(printed(text), 4)[0][:600].any(axis=0))
        return int((np.diff(columns) > 1).sum())

    assert (gaps(ARABIC), gaps("\u200c".join(ARABIC))) == (0, 3)


@pytest.mark.skipif(not fallback_fonts("泵"), reason="needs a Chinese font")
def test_every_field_may_be_in_any_script_and_the_text_after_it_stays_readable():
    analysis = example("magnetron", bootstrap="off", bounds="none", part_names=("早期", OLD, "C"))
    sheet = replace(analysis.dataset.sheet, extras=(TextColumn.of("序号", [f"件 {n}" for n in range(38)]),))
    dataset = replace(analysis.dataset, name="泵", unit="小时", part_number="零件", notes="备注 one", sheet=sheet)
    sections = ["findings", "data"]
    document = document_of(analysis.revised(dataset), sections, analyst="王 Wang", company=f"{PUMP} 12")
    pdf = as_pdf(with_blank_plots(document))
    text = "".join(page_texts(pdf)).replace(" ", "")
    wanted = ("泵:reliabilityanalysis", "The早期partisabout26%", "B10life(小时)", "王Wang", "零件", "备注one", "件37")
    assert [words for words in wanted if words not in text] == []
    assert any(f"12{PUMP[::-1]}" in line for line in letters_from_the_left(pdf))
    assert f"\u2068{PUMP} 12\u2069" in as_html(document).decode()


def test_a_cff_font_shows_its_glyphs_and_a_letter_in_no_font_is_marked(tmp_path, monkeypatch):
    builder, glyphs = FontBuilder(1000, isTTF=False), {}
    for name, side in {".notdef": 10, "unused": 100, "block": 900}.items():
        pen = T2CharStringPen(1000, None)
        pen.moveTo((0, 0))
        for corner in ((side, 0), (side, side), (0, side)):
            pen.lineTo(corner)
        pen.closePath()
        glyphs[name] = pen.getCharString()
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord("一"): "unused", ord("泵"): "block"})
    builder.setupCFF("Blocks", {}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    builder.setupHorizontalHeader(ascent=900, descent=-100)
    builder.setupNameTable({"familyName": "Blocks", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(tmp_path / "blocks.otf")
    fonts = [str(tmp_path / "blocks.otf")]
    monkeypatch.setattr("workbench.reports.writers.pdf.lettering.fallback_fonts", lambda text: fonts * ("泵" in text))
    assert inked(printed("泵"), 4)[0][:600].sum() == pytest.approx((0.9 * 8.5 * 4) ** 2, rel=0.15)
    for font in pypdf.PdfReader(io.BytesIO(printed("泵"))).pages[0]["/Resources"]["/Font"].values():
        embedded = font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile2"]
        assert not embedded.get_data().startswith(b"OTTO")  # which would not be the TrueType that it claims to be
    assert letters_from_the_left(printed("泵 a 阀 b"))[0] == "泵a\ufffdb"
