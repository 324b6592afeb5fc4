"""Typed and pasted numbers under the formats of several countries."""

import numpy as np
import pytest

from workbench.errors import WorkbenchError
from workbench.project.data.cell_text import full_precision, parse_number
from workbench.project.data.number_format import NumberFormat, use_format
from workbench.project.data.number_list import parse_list
from workbench.tables import Source, read

FORMATS = {
    "none": None,
    "english": NumberFormat.of(".", ","),
    "german": NumberFormat.of(",", "."),
    "french": NumberFormat.of(",", "\u202f"),
    "swiss": NumberFormat.of(".", "’"),
}


@pytest.fixture(autouse=True)
def no_format_afterwards():
    yield
    use_format(None)


@pytest.mark.parametrize(
    ("system", "text", "value"),
    [
        ("none", "1,500", None),
        ("english", "1,500", 1500),
        ("english", "12,5", 12.5),
        ("english", "1 500", None),
        ("german", "1.250", 1250),
        ("german", "1,250", 1.25),
        ("german", "-1.234.567,5", -1234567.5),
        ("german", "0.125", 0.125),
        ("german", "12.5", 12.5),
        ("german", "1,5e3", 1500),
        ("german", "1,2,3", None),
        ("french", "1\u202f250,5", 1250.5),
        ("swiss", "1’250.5", 1250.5),
    ],
)
def test_a_typed_number(system, text, value):
    use_format(FORMATS[system])
    assert parse_number(text) == value


@pytest.mark.parametrize("system", FORMATS)
def test_what_is_shown_reads_back(system):
    use_format(FORMATS[system])
    random = np.random.default_rng(3)
    for digits in (2, 4, 6, 17):
        values = tuple(float(f"{value:.{digits}g}") for value in 10 ** random.uniform(-6, 18, 200))
        texts = list(map(full_precision, values))
        assert tuple(map(parse_number, texts)) == values
        assert parse_list("; ".join(texts)) == values
        assert tuple(read(Source.from_text("\n".join(texts))).tables[0].sheet.time) == values


@pytest.mark.parametrize(
    ("system", "text", "values"),
    [
        ("english", "1,500", (1500,)),
        ("english", "1,500, 12,000; 150,000 1,000,000", (1500, 12000, 150000, 1e6)),
        ("english", "100 200 300", (100, 200, 300)),
        ("english", "10 100 1000", (10, 100, 1000)),
        ("english", "0.1,1,10", (0.1, 1, 10)),
        ("german", "1.500; 2,5", (1500, 2.5)),
        ("german", "0,1, 1, 10", (0.1, 1, 10)),
        ("french", "1\u202f500 2\u202f000", (1500, 2000)),
    ],
)
def test_a_typed_list(system, text, values):
    use_format(FORMATS[system])
    assert parse_list(text) == values


@pytest.mark.parametrize("system", FORMATS)
@pytest.mark.parametrize("text", ["100,200,300", "1 500", "100 000", "100,200", "1,500,2,500", "5; 12 500"])
def test_a_list_that_reads_two_ways_is_refused_with_the_way_out(system, text):
    use_format(FORMATS[system])
    with pytest.raises(WorkbenchError, match=r"reads .* ways?\. .*; "):
        parse_list(text)


@pytest.mark.parametrize(
    ("system", "text", "times"),
    [
        ("german", "85\n1.250\n2.400", [85, 1250, 2400]),
        ("german", "85\tF\n1.250\tS", [85, 1250]),
        ("german", "1.250", [1250]),
        ("german", "1,234\n2,345", [1.234, 2.345]),
        ("german", "10,5\n20,5\n30,5\n40,5", [10.5, 20.5, 30.5, 40.5]),
        ("german", "12.5\n1.250", [12.5, 1.25]),
        ("german", "1.250\n2.400", "asks"),
        ("english", "85\n1,250\n2,400", [85, 1250, 2400]),
        ("english", "85\n1.250\n2.400", [85, 1.25, 2.4]),
        ("english", "100,200\n150,300", "asks"),
    ],
)
def test_a_pasted_column(system, text, times):
    use_format(FORMATS[system])
    reading = read(Source.from_text(text))
    assert ("asks" if reading.questions else reading.tables[0].sheet.time.tolist()) == times


def test_a_file_is_read_the_same_on_every_system():
    use_format(FORMATS["german"])
    assert read(Source("pumps", b"85\n1.250\n2.400")).tables[0].sheet.time.tolist() == [85, 1.25, 2.4]
