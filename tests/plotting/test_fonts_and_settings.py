import io
import os
import re
import zlib

import matplotlib
import numpy as np
import pypdf
import pytest
from fontTools.ttLib import TTFont
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from tests.samples import example
from workbench.plotting.paper import draw_paper
from workbench.plotting.pictures import Picture, styled
from workbench.plotting.return_rates import draw_return_rates
from workbench.plotting.toolkit import fonts
from workbench.plotting.toolkit.images import Size, image
from workbench.plotting.toolkit.theme import LIGHT
from workbench.project.plot_edits import Look, PlotEdits, PlotNote
from workbench.project.project import DataSet, Project
from workbench.project.warranty import editing
from workbench.tables import Source, read

HOSTILE = {
    "text.usetex": True,
    "font.family": "serif",
    "font.size": 30,
    "font.weight": "bold",
    "lines.linewidth": 6,
    "lines.marker": "x",
    "patch.force_edgecolor": True,
    "path.sketch": (3, 50, 2),
    "legend.shadow": True,
    "axes.grid": True,
    "figure.autolayout": True,
    "figure.facecolor": "pink",
    "savefig.bbox": "tight",
    "savefig.transparent": True,
    "text.hinting": "no_hinting",
    "pdf.use14corefonts": True,
}


def paper_with(**edits):
    analysis = example("magnetron", look=Look(title_block=True), plots={"paper": PlotEdits(**edits)})
    project = Project((analysis.dataset,), analysis.dataset.key)
    return styled(Picture("paper", lambda figure, theme: draw_paper(figure, analysis, theme)), project)


def pixels_of(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.array(canvas.buffer_rgba())


def test_a_users_settings_change_no_plot_and_are_left_as_they_were():
    draw, size = paper_with(notes=(PlotNote("Seal", 100, 30, (-40, 40)),)), Size(6, 5, 60)

    def pictures():
        figure = Figure(figsize=(6, 5), dpi=60)
        draw(figure, LIGHT)
        return image(draw, "png", size), pixels_of(figure).tobytes()  # a notebook draws the figure later

    usual = pictures()
    with matplotlib.rc_context(HOSTILE):
        before = dict(dict.items(matplotlib.rcParams))
        assert [one == other for one, other in zip(pictures(), usual, strict=True)] == [True, True]
        assert "Seal" in pypdf.PdfReader(io.BytesIO(image(draw, "pdf"))).pages[0].extract_text()
        assert dict(dict.items(matplotlib.rcParams)) == before


def letters_from_the_left(words):
    text = Figure().text(0, 0, "")
    fonts.set_typed(text, words)
    font = matplotlib.font_manager.get_font(fonts.default_font())
    names = [
        font.get_glyph_name(item.glyph_index)
        for item in font._layout(text.get_text(), matplotlib.ft2font.LoadFlags.DEFAULT)
    ]
    by_name = {font.get_glyph_name(glyph): chr(code) for code, glyph in font.get_charmap().items()}
    return "".join(by_name.get(name, "") for name in names).replace(" ", "")


@pytest.mark.parametrize(
    ("words", "seen"),
    [
        ("אבג דה", "הדגבא"),
        ("אבג (12 of 20)", "גבא(12of20)"),
        ("אבג 2: 30%, β = 1.5", "2גבא:30%,β=1.5"),
        ("Time (אבג)", "Time(גבא)"),
        ("بيت: paper", "\ufe96\ufef4\ufe91:paper"),  # the final, medial and initial forms
    ],
)
def test_hebrew_and_arabic_read_from_the_right_and_leave_the_english_in_order(words, seen):
    assert letters_from_the_left(words) == seen


def test_a_font_with_postscript_outlines_is_not_embedded_as_truetype(monkeypatch):
    found = [path for path in fonts._system_fonts() if "notosanscjk" in path.lower()]
    if not found and not os.environ.get("CI"):
        pytest.skip("Noto Sans CJK is not installed")
    monkeypatch.setattr(fonts, "_system_fonts", lambda: found)

    def embedded(title):
        page = pypdf.PdfReader(io.BytesIO(image(paper_with(title=title), "pdf"))).pages[0]
        return [font.get_object() for font in page["/Resources"]["/Font"].values()]

    assert {font["/Subtype"] for font in embedded("Pump")} == {"/Type0"}
    outlined = embedded("泵")
    assert {font["/Subtype"] for font in outlined} == {"/Type3"}
    assert any("CJK" in font["/BaseFont"] and font["/CharProcs"] for font in outlined)


def test_a_lots_name_on_an_axis_is_drawn_as_typed_in_a_font_that_has_its_letters():
    if not fonts.fallback_fonts("泵") and not os.environ.get("CI"):
        pytest.skip("no CJK font is installed")
    text = "lot\tshipped\t2024-02\t2024-03\n2024-01\t200\t4\t3\n2024-02\t300\t\t3\n"
    chart = read(Source.from_text(text)).tables[0].chart
    dataset = DataSet().with_chart(editing.with_name(editing.with_name(chart, 0, "泵"), 1, r"$a\$b$"))
    svg = image(lambda figure, theme: draw_return_rates(figure, dataset, theme), "svg").decode()
    assert r">$a\$b$<" in svg
    assert fonts._family_of(fonts.fallback_fonts("泵")[0]) in next(line for line in svg.splitlines() if ">泵<" in line)


def test_a_pdf_embeds_its_font_without_the_tables_for_layout():
    pdf = image(lambda figure, theme: figure.text(0.1, 0.5, "AVerage first"), "pdf")
    streams = [zlib.decompressobj().decompress(each) for each in re.findall(rb"stream\n(x.*?)\nendstream", pdf, re.S)]
    fonts = [TTFont(io.BytesIO(each)) for each in streams if each.startswith(b"\0\1\0\0")]
    assert fonts and all("glyf" in font and "GPOS" not in font for font in fonts)
