import subprocess
import sys

import numpy as np
import pytest

from workbench import WorkbenchError, fit, life_data, read_data, read_data_sets
from workbench.bundled import bundled

pd = pytest.importorskip("pandas")

HOURS, STATES = [10.5, 1.234, 35, 1e-7, 80], list("FFSFS")


@pytest.fixture(params=["numpy", "nullable", "category"])
def frame(request):
    columns = {"hours": HOURS, "state": STATES, "event": [1, 1, 0, 1, 0], "mode": ["seal", "shaft", None, "seal", None]}
    frame = pd.DataFrame(columns, index=[7, 3, 3, 0, 1])
    return {"numpy": frame, "nullable": frame.convert_dtypes(), "category": frame.astype("category")}[request.param]


def test_columns_are_taken_by_position(frame):
    expected = life_data(HOURS, STATES, modes=["seal", "shaft", "", "seal", ""])
    for states in ({"states": frame.state}, {"failed": frame.event}, {"suspended": frame.event == 0}):
        assert life_data(frame.hours, modes=frame["mode"], **states) == expected


def test_a_whole_frame_is_read_exactly(frame):
    for data in (read_data(frame[["hours", "state"]]), read_data(frame[["event", "hours"]], suspended=0)):
        assert (data.times.tolist(), data.states.tolist()) == (HOURS, STATES)
    assert fit(read_data(frame[["hours", "state", "mode"]]), mode="seal").to_dict()["failures"] == 2


@pytest.mark.parametrize("kind", [int, float, bool, "boolean", "Int8"])
def test_an_event_column_is_asked_about(kind):
    frame = pd.DataFrame({"hours": HOURS, "event": pd.Series([1, 1, 0, 1, 0]).astype(kind)})
    with pytest.raises(WorkbenchError, match=r"Which code in “event” means suspended.*Add suspended="):
        read_data(frame)
    assert read_data(frame, suspended=frame.event[2]).states.tolist() == STATES
    assert read_data(frame, states={frame.event[0]: "F", frame.event[2]: "S"}).states.tolist() == STATES


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA, pd.NaT])
def test_a_missing_cell_is_never_dropped_or_filled_silently(missing):
    holed = pd.Series([1, missing, 1], dtype=object)
    for name in ("times", "counts", "failed", "suspended"):
        with pytest.raises(WorkbenchError, match=f"`{name}`.*row 2"):
            life_data(**{"times": [5, 6, 7], name: holed})
    assert life_data([5, 6, 7], entries=holed) == life_data([5, 6, 7], entries=[1, np.nan, 1])
    for frame in (pd.DataFrame({"hours": holed}), pd.DataFrame({"hours": holed, "state": list("FFS")})):
        with pytest.raises(WorkbenchError, match="skip_bad_rows=True"):
            read_data(frame)
        kept = read_data(frame, skip_bad_rows=True)
        assert len(kept) == 2 and {"left-out", "skipped-rows"} & {note.code for note in kept.notes}


def test_a_row_that_looks_like_a_comment_is_not_lost():
    with pytest.raises(WorkbenchError, match=r"would be lost.*# spare.*Line 2 is the data frame's first row"):
        read_data({"serial": ["a", "# spare", "c"], "hours": [41, 12, 65]})


def test_dates_and_durations():
    dates = {"installed": ["2024-01-01", "2024-01-05", "2024-02-01"], "failed": ["2024-03-01", None, "2024-02-11"]}
    frame = pd.DataFrame(dates).apply(pd.to_datetime)
    data = read_data(frame, as_of=pd.Timestamp("2024-06-01"))
    assert (data.times.tolist(), data.states.tolist(), data.unit) == ([60, 148, 10], list("FSF"), "days")
    lives = read_data({"life": (frame.failed - frame.installed).dropna()})
    assert (lives.times.tolist(), lives.unit) == ([1440, 240], "hours")


def test_a_column_is_named_by_the_frames_own_label():
    frame = pd.DataFrame([[5, 10], [6, 30], [9, 20]])
    assert [read_data(frame, columns={"time": label}).times[0] for label in (0, 1)] == [5, 10]


@pytest.mark.parametrize("name", ["diesel_engines", "klystron", "warranty_returns", "capacitor_oven_test"])
def test_a_frame_is_read_as_its_file_is(name):
    path = bundled("resources") / "examples" / f"{name}.csv"
    assert fit(read_data(pd.read_csv(path, comment="#"))).parameters == fit(read_data(path)).parameters


def test_other_kinds_of_frame():
    class Frame:
        """As polars offers one: no index, and columns that are only iterable."""

        columns = ("hours", "state")

        def __len__(self):
            return 5

        def __getitem__(self, name):
            return iter({"hours": HOURS, "state": STATES}[name])

    records = np.array(list(zip(HOURS, STATES, strict=True)), [("hours", "f4"), ("state", "U1")])
    for table in (Frame(), records, {"hours": np.array(HOURS), "state": STATES}):
        assert (read_data(table).times.tolist(), read_data(table).states.tolist()) == (HOURS, STATES)


def test_several_data_sets():
    columns = {"Pump": [41, 12, 65], "Motor": [17, 90]}
    assert [data.times.tolist() for data in read_data_sets(columns, side_by_side=True)] == list(columns.values())
    with pytest.raises(WorkbenchError, match=r"2 data sets.*read_data_sets"):
        read_data(columns, side_by_side=True)
    with pytest.raises(WorkbenchError, match="one length"):
        read_data(columns)


def test_the_api_loads_neither_pandas_nor_a_display():
    script = (
        "import sys, workbench as w; str(w.fit(w.read_data({'time': [3, 5, 9]}))); "
        "sys.exit(bool({'pandas', 'matplotlib', 'PySide6'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
