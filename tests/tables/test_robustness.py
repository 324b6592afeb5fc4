"""Large, absurd and mangled tables."""

import io
import subprocess
import sys
import tracemalloc
import zipfile
from contextlib import suppress
from datetime import date

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.errors import WorkbenchError
from workbench.project.data.sheet import MAX_ROWS
from workbench.tables import ROLES, Options, Source, limits, read, read_strictly

SAMPLES = [
    b"time,state,count,start,mode\n10,F,1,,A\n20,S,3,,\n30,I,2,20,B\n",
    b"Title\n\nHours;Censor;Supplier\n1,5;0;a\n1.200,5;1;b\n7;1;a\n9;0;b\nTotal;;\n",
    b'"lower" "upper" "n"\nNA 4 1\n4 Inf 3\n4 8 2\n',
    b"Installed\tFailed\n01/02/2024\t03/04/2024\n2024-01-05\t\n",
    b"Failures,Suspensions\n10,50\n20,\n",
    b"Time,State,Time,State\n1,F,2,S\n3,S,,\n",
    b"# hours,failures\n0-10,3\n10-20,4\n>20,1\n",
    b"Unit,Start,End,Entry\na,2022-01-01,2022-01-02,1\na,2022-02-01,2022-02-03,\na,2022-04-01,2022-04-02,0\n",
    b"id,built,year,t,rel\n1,1990,2000,5,0.9\n1,1991,2001,10,0.8\n2,1990,,15,0.5\n2,1980,2005,20,0.1\n",
    b"x <- c(1, 2.5,\n30)",
    b"12.5\n13\n20+\n",
]
SCRAPS = [*(bytes([byte]) for byte in b',;\t \n\r"#-+.e019\xff\x00|('), b"", b"NA", b"1e999", b"9" * 400, b"\xc2\xa0"]
OPTIONS = st.builds(
    Options,
    columns=st.dictionaries(st.sampled_from(list(ROLES)), st.sampled_from(["1", "2", "3", "none"]), max_size=2),
    suspended=st.sampled_from([None, "0", "blank"]),
    delimiter=st.sampled_from([None, None, None, ",", " ", "  ", ""]),
    header=st.sampled_from([None, None, None, 0, 2]),
    as_of=st.sampled_from([None, date(2024, 6, 1)]),
    states=st.sampled_from([{}, {}, {}, {"0": "S", "1": "L"}]),
    suspend_from=st.sampled_from([None, None, 10.0]),
    between_events=st.sampled_from([False, False, True]),
    side_by_side=st.booleans(),
    skip_bad_rows=st.booleans(),
)


@st.composite
def mangled(draw):
    content = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 5))):
        at = draw(st.integers(0, len(content)))
        content = content[:at] + draw(st.sampled_from(SCRAPS)) + content[at + draw(st.sampled_from([0, 1, 3, 15])) :]
    return content


def workbook(cells):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for place, value in cells.items():
        book.active[place] = value
    book.save(stream)
    return stream.getvalue()


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(mangled() | st.binary(max_size=30), st.just(Options()) | OPTIONS, st.booleans())
def test_a_mangled_table_gives_a_reading_or_a_message(content, options, pasted):
    with suppress(WorkbenchError):
        reading = read(Source.from_text(content.decode("latin-1")) if pasted else Source("t", content), options)
        assert bool(reading.tables) != bool(reading.questions)
        marked = sum(table.sheet.faulty_rows.size for table in reading.tables)
        assert marked == (0 if options.skip_bad_rows else len(reading.bad_rows))


@pytest.mark.parametrize("damage", ["cut", "overwritten", "old format"])
def test_a_damaged_workbook_gives_a_message(damage):
    whole = workbook({"A1": 1, "A2": 2})
    content = {
        "cut": whole[: len(whole) // 2],
        "overwritten": whole[:40] + b"x" * (len(whole) - 800) + whole[-760:],
        "old format": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + b"\xff" * 2000,
    }[damage]
    with pytest.raises(WorkbenchError, match="damaged"):
        read(Source("book", content))


@pytest.mark.parametrize("far", ["XFD1048576", "Z1000000"])
def test_a_far_away_cell_is_refused(far):
    with pytest.raises(WorkbenchError, match="stray cells"):
        read(Source("book", workbook({"A1": 1, far: 2})))


def test_a_workbook_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 1_000_000)
    stream = io.BytesIO(workbook({"A1": 1}))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2_000_000)
    with pytest.raises(WorkbenchError, match="too large"):
        read(Source("book", stream.getvalue()))


def test_too_many_rows_are_refused_before_they_are_parsed():
    source = Source("long", b"1\n" * (MAX_ROWS + 2000))
    tracemalloc.start()
    try:
        with pytest.raises(WorkbenchError, match=f"{MAX_ROWS:,} rows"):
            read(source)
        assert tracemalloc.get_traced_memory()[1] < len(source.content)
    finally:
        tracemalloc.stop()


def test_a_huge_count_stays_one_row():
    (table,) = read_strictly(Source("t", b"time,state,count\n5,S,900000000000\n"))
    assert (len(table.sheet), table.counts) == (1, (0, 9e11))


@pytest.mark.parametrize("spelling", ["{!r}", "{:.7g}", "{:.3f}", "{:.0f}"])
def test_the_quick_paths_agree_with_the_general_one_and_with_float(spelling):
    random = np.random.default_rng(1)
    times = [spelling.format(time) for time in (10 ** random.uniform(-6, 9, 70_000)).tolist()]
    lines = [f"{time},{state},1,," for time, state in zip(times, random.choice(["F", "S"], len(times)), strict=True)]
    bare = "time,state,count,start,mode\n" + "\n".join(lines)
    (quick,), (general,) = (read_strictly(Source.from_text(text)) for text in (bare, bare.replace(",", ", ")))
    assert quick.sheet == general.sheet
    assert quick.sheet.time.tolist() == list(map(float, times))


def test_reading_text_loads_no_workbook_or_encoding_library():
    script = (
        "import sys; from workbench.tables import *; read(Source.from_text('1'));"
        "print({'openpyxl', 'python_calamine', 'charset_normalizer'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"
