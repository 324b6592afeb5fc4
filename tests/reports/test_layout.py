import io
import re
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pypdf
import pytest

from tests.reports.printed import document_of, inked, page_lines, page_texts, with_blank_plots
from tests.samples import analysis_of, censored_weibull, every_kind_of_row, example
from workbench.notes import warning
from workbench.project.questions import Questions
from workbench.reports.composition import leaves
from workbench.reports.document import Document, Plot, Text
from workbench.reports.table import Column, Table
from workbench.reports.writers.pdf import as_pdf
from workbench.reports.writers.pdf.pages import FOOT, SIDE, TOP

QUICK = {"bootstrap": "off", "bounds": "none"}
MANY_QUESTIONS = Questions(ages=tuple(range(10, 130, 10)), percents=(1, 5, 10, 50), mission=5, required=0.9)
CASES = {
    "three parts": lambda: example("magnetron", **QUICK),
    "five times": lambda: example("lecture_weibull_5", method="mle", bootstrap="off"),
    "many questions": lambda: analysis_of(every_kind_of_row(), method="mle", bootstrap="off", questions=MANY_QUESTIONS),
    "long tables": lambda: analysis_of(censored_weibull(290), model="lognormal", **QUICK),
}


@cache
def report(case):
    return with_blank_plots(document_of(CASES[case]()))


@pytest.mark.parametrize("size", ["A4", "Letter"])
@pytest.mark.parametrize("case", CASES)
def test_pages_are_full_and_nothing_is_stranded(case, size):
    document = replace(report(case), page=size)
    pdf = as_pdf(document)
    pages, lines = inked(pdf), page_lines(pdf)
    for ink in pages[:-1]:
        body = ink[int(TOP) : -int(FOOT)]
        assert np.flatnonzero(body.any(axis=1))[-1] > 0.7 * len(body)
    for ink in pages:
        assert not ink[:, : int(SIDE) - 1].any() and not ink[:, -int(SIDE) + 2 :].any()
        assert not ink[-int(FOOT) + 2 : -int(FOOT) + 10].any()
    assert lines[1][0] == document.chapters[0][0] and "Key results" in page_texts(pdf)[0]

    reader = pypdf.PdfReader(io.BytesIO(pdf))
    assert [mark.title for mark in reader.outline] == ["Summary", *dict(document.chapters)]
    for mark in reader.outline[1:]:
        assert mark.title in lines[reader.get_destination_page_number(mark)] and mark.top > FOOT + 40
    assert f"Page {len(pages)} of {len(pages)}" in reader.pages[-1].extract_text()


@pytest.mark.parametrize("case", CASES)
def test_nothing_is_said_twice_and_long_tables_are_at_the_end(case):
    document = report(case)
    body = list(leaves([*document.summary, *(block for _, blocks in document.sections for block in blocks)]))
    said = Counter(block.text for block in body if isinstance(block, Text) and block.kind != "small")
    assert max(said.values()) == 1
    assert max(len(block.rows) for block in body if isinstance(block, Table)) <= 32
    assert 1 <= sum(isinstance(block, Text) and block.kind == "bullet" for block in leaves(document.summary)) <= 5
    for block in body:
        if isinstance(block, Text) and (pointer := re.fullmatch(r"(.*): see (Appendix .)\.", block.text)):
            assert f"{pointer[2]}. {pointer[1]}" in dict(document.chapters)


def test_no_answer_is_lost_between_page_1_and_the_appendix():
    text = " ".join(page_texts(as_pdf(report("many questions"))))
    assert [text.count(f"Reliability at {age} hours") for age in MANY_QUESTIONS.ages] == [1] * 12


@pytest.mark.parametrize("filler", range(48, 58, 3))
def test_a_table_breaks_with_its_header_and_several_rows_on_each_page(filler):
    table = Table("", [Column("Words", None), Column("Value")], [[f"row {n} " + "wide " * 12, n] for n in range(64)])
    sections = (("Before", (Text("line\n" * filler),)), ("Table", (table,)))
    pages = page_lines(as_pdf(Document("Title", (), (), sections)))
    rows = [[line for line in lines if line.startswith("row")] for lines in pages]
    assert [int(row.split()[1]) for page in rows for row in page] == list(range(64))
    for lines, page in zip(pages, rows, strict=True):
        assert not page or (len(page) >= 5 and "Words Value" in lines)
        assert page or "2. Table" not in lines


def test_a_very_wide_table_keeps_every_number_inside_the_margins():
    table = Table("Wide", [Column(f"c{n}") for n in range(40)], [[100_000 + n for n in range(40)]])
    pdf = as_pdf(Document("Title", (), (table,), ()))
    assert all(f"100,0{n:02}" in page_texts(pdf)[0] for n in range(40)) and not inked(pdf)[0][:, -int(SIDE) + 2 :].any()


@pytest.mark.parametrize("count", [3, 25, 70])
def test_no_warning_is_lost_and_page_1_says_how_many_follow(count):
    notes = [warning("doubt", f"Doubt number {n}.") for n in range(count)]
    document = document_of(CASES["five times"](), ["paper", "findings"], notes)
    first, *later = page_texts(as_pdf(with_blank_plots(document)))
    assert all((first + "".join(later)).count(note.text) == 1 for note in notes)
    assert "Key results" in first and "Doubt number 2." in first
    following = "".join(later).count("⚠")
    assert (f"{following} more warnings follow" in first) == (count > 3) == bool(later)


def test_page_1_keeps_its_warnings_and_its_scope_with_no_section_ticked():
    analysis = CASES["five times"]()
    sheet = replace(analysis.dataset.sheet, excluded=np.arange(5) < 2, headers={"time": "Hours run"})
    document = document_of(analysis.revised(replace(analysis.dataset, sheet=sheet)), ["none"])
    (page,) = page_texts(as_pdf(document))
    assert all(words in page for words in ("2 rows", "time from “Hours run”", "⚠"))


def test_long_notes_do_not_push_the_results_off_page_1():
    document = document_of(CASES["five times"](), ["paper", "findings"], notes="A long story. " * 400)
    first, *later = page_texts(as_pdf(with_blank_plots(document)))
    assert "Key results" in first and "".join(later).count("story") == 400
    assert any(isinstance(block, Plot) for block in document.summary)
