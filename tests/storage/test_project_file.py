import errno
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from datetime import date
from pathlib import Path

import msgspec
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import strategies
from workbench.analysis.analysis import analyse
from workbench.errors import WorkbenchError
from workbench.examples import examples, open_example
from workbench.project.data.dating import Dating
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_role import StressRole
from workbench.project.demonstration import Demonstration
from workbench.project.fit_options import FitOptions
from workbench.project.forecast_inputs import ForecastInputs
from workbench.project.plot_edits import AxisLimits, Look, PlotEdits, PlotNote, SeriesStyle
from workbench.project.plot_style import PlotStyle
from workbench.project.project import DataSet, Part, Project, Published, ReportOptions, System, View
from workbench.project.questions import Questions
from workbench.project.warranty.chart import Chart, Lot
from workbench.project.warranty.periods import Calendar
from workbench.stats.estimation.graphical.drawn_lines import Line
from workbench.storage import project_file, schema
from workbench.storage.migrations import MIGRATIONS
from workbench.storage.project_file import load_project, save_project
from workbench.storage.schema import VERSION

SAVED = Path(__file__).parent.parent / "saved"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("projects") / "work.ppw"


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(path, change, source=SAVED / "version-1.ppw"):
    members = members_of(source)
    document = json.loads(members["project.json"])
    change(document)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (members | {"project.json": json.dumps(document)}).items():
            archive.writestr(name, content)
    return path


@given(strategies.projects)
def test_any_project_survives_save_and_load(path, project):
    save_project(project, path)
    assert load_project(path) == project


@pytest.mark.parametrize("name", examples())
def test_every_example_is_credited_and_survives(path, name):
    save_project(open_example(name), path)
    assert load_project(path) == open_example(name) and "Source: " in load_project(path).dataset.notes


def test_numpy_numbers_in_the_settings_are_saved_as_plain_ones(path):
    project = Project()
    project = project.with_dataset(
        replace(project.dataset, settings=project.dataset.settings.with_fit(cuts=(np.float64(2.5),)))
    )
    save_project(project, path)
    assert load_project(path).dataset.settings.fit.cuts == (2.5,)


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_a_saved_file_of_each_version_opens_whole(version):
    project = load_project(SAVED / f"version-{version}.ppw")
    magnetrons, engines = project.datasets[:2]
    analysis = analyse(magnetrons)
    assert [segment.size for segment in analysis.segments] == [10, 25, 3] and len(magnetrons.settings.fit.lines) == 3
    assert analysis.model.parameters["beta3"] == pytest.approx(20)
    assert (magnetrons.settings.style.plots["paper"].title, magnetrons.settings.questions.burn_in) == (
        "Lot $5 & 批次",
        40,
    )
    assert (engines.unit, engines.sheet.text(5, "mode"), engines.sheet.text(18, "time")) == ("days", "B", "oops")
    assert (project.system.parts[0].source, project.report.page, project.view.tab) == (magnetrons.key, "Letter", "fit")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda d: d.update(version=VERSION + 1), "newer version"),
        (lambda d: d.update(format="other"), "not a Probability Workbench project"),
        (lambda d: d.update(current=99), "current data set"),
        (lambda d: d["datasets"][0]["settings"].update(model="cauchy"), "cauchy"),
        (lambda d: d["datasets"][0]["settings"].update(confidence="high"), "confidence"),
        (lambda d: d["datasets"][0]["sheet"].update(rows=39), "wrong size"),
        (lambda d: d["datasets"][1]["sheet"].update(modes=[""]), "does not exist"),
        (lambda d: d["datasets"][0]["sheet"].update(rows=10**12), "larger than a project can be"),
    ],
)
def test_a_bad_project_is_refused_with_the_reason_and_left_untouched(path, change, reason):
    before = rewritten(path, change).read_bytes()
    with pytest.raises(WorkbenchError, match=reason):
        load_project(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda extras: extras[0].update(size=3), "do not add up"),
        (lambda extras: extras[0].update(size=2**40), "larger than a project can be"),
        (lambda extras: extras.append({"name": "More", "size": 0}), "damaged"),
    ],
)
def test_a_bad_text_column_is_refused(path, change, reason):
    rewritten(path, lambda document: change(document["datasets"][1]["sheet"]["extras"]), SAVED / "version-2.ppw")
    with pytest.raises(WorkbenchError, match=reason):
        load_project(path)


def test_a_document_that_unpacks_to_an_absurd_size_is_not_unpacked(path, monkeypatch):
    monkeypatch.setattr(project_file, "MAX_DOCUMENT_BYTES", 100_000)
    with pytest.raises(WorkbenchError, match="larger than"):
        load_project(rewritten(path, lambda d: d.update(padding=" " * 200_000)))


@given(st.lists(st.tuples(st.floats(0, 0.999), st.binary(max_size=3)), min_size=1, max_size=3))
def test_mangled_bytes_give_a_message_or_the_same_project(path, wounds):
    content = (SAVED / "version-1.ppw").read_bytes()
    for place, patch in wounds:
        at = int(place * len(content))
        content = content[:at] + patch + content[at + 2 :]
    path.write_bytes(content)
    with suppress(WorkbenchError):
        assert load_project(path) == load_project(SAVED / "version-1.ppw")


@given(st.randoms(use_true_random=False), st.sampled_from([None, -1, 1e308, "x", [], {}, True, [[1]], float("nan")]))
def test_any_wrong_value_gives_a_message_or_a_project_that_can_be_analysed(path, random, wrong):
    def spoil(node):
        key = random.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if isinstance(node[key], dict | list) and node[key] and random.random() < 0.85:
            return spoil(node[key])
        node[key] = wrong

    with suppress(WorkbenchError):
        for analysis in map(analyse, load_project(rewritten(path, spoil)).datasets):
            assert analysis.result or analysis.problem


def test_a_full_disk_leaves_the_previous_file_whole(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    save_project(open_example("magnetron"), tmp_path / "work.ppw")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(WorkbenchError, match="disk is full"):
        save_project(Project(), tmp_path / "work.ppw")
    assert load_project(tmp_path / "work.ppw") == open_example("magnetron")
    assert [file.name for file in tmp_path.iterdir()] == ["work.ppw"]


@pytest.mark.skipif(not hasattr(os, "seteuid"), reason="needs POSIX permissions")
def test_a_read_only_folder_leaves_the_previous_file_whole():
    project, user = open_example("magnetron"), os.geteuid()
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, "work.ppw")
        save_project(project, path)
        path.parent.chmod(0o555)
        os.seteuid(user or 65534)  # root may write anywhere
        try:
            with pytest.raises(WorkbenchError, match="read-only"):
                save_project(Project(), path)
        finally:
            os.seteuid(user)
        assert load_project(path) == project


SAVER = """
import sys
from pathlib import Path
import numpy as np
from workbench.project.project import DataSet
from workbench.project.project import Project
from workbench.project.data.sheet import Sheet
from workbench.stats.data.life_data import LifeData
from workbench.storage.project_file import save_project
sheet = Sheet.of(LifeData.of(np.random.default_rng(0).random(4_000_000)))
save_project(Project((DataSet(sheet=sheet),)), Path(sys.argv[1]))
"""


def test_a_kill_during_a_save_leaves_the_previous_file_whole(tmp_path):
    save_project(open_example("magnetron"), tmp_path / "work.ppw")
    with subprocess.Popen([sys.executable, "-c", SAVER, tmp_path / "work.ppw"]) as saver:
        while not any(draft.stat().st_size for draft in tmp_path.glob(".*.part")):
            assert saver.poll() is None, "the save ended before it could be killed"
            time.sleep(0.002)
        saver.kill()
    assert load_project(tmp_path / "work.ppw") == open_example("magnetron")
    save_project(Project(), tmp_path / "work.ppw")
    assert load_project(tmp_path / "work.ppw") == Project()


def test_a_migration_can_change_the_document_and_add_a_column(monkeypatch):
    def with_stress(contents):
        document = contents.document | {"report": {"analyst": "migrated"}}
        return replace(contents, document=document).with_column("stress", lambda key, rows: np.full(rows, 10.0 * key))

    @dataclass(frozen=True, eq=False)
    class LaterSheet(Sheet):
        stress: object = None

    monkeypatch.setattr(schema, "VERSION", VERSION + 1)
    monkeypatch.setitem(schema.COLUMN_TYPES, "stress", "<f8")
    monkeypatch.setattr("workbench.storage.conversion.Sheet", LaterSheet)
    monkeypatch.setitem(MIGRATIONS, VERSION, with_stress)
    project = load_project(SAVED / "version-1.ppw")
    first = project.datasets[0]
    assert project.report.analyst == "migrated"
    assert first.sheet.stress.tolist() == [10.0 * first.key] * 38 and first.sheet.time.max() == 2343


@pytest.mark.parametrize(
    ("saved", "held"),
    [
        (schema.SavedSettings, [FitOptions, PlotStyle]),
        (schema.SavedPlan, [Questions]),
        (schema.SavedForecast, [ForecastInputs]),
        (schema.SavedStress, [StressRole]),
        (schema.SavedDataSet, [DataSet]),
        (schema.SavedProject, [Project]),
        (schema.SavedAxisLimits, [AxisLimits]),
        (schema.SavedLook, [Look]),
        (schema.SavedPlotEdits, [PlotEdits]),
        (schema.SavedPlotNote, [PlotNote]),
        (schema.SavedSeriesStyle, [SeriesStyle]),
        (schema.SavedLine, [Line]),
        (schema.SavedPart, [Part]),
        (schema.SavedSystem, [System]),
        (schema.SavedDemonstration, [Demonstration]),
        (schema.SavedReport, [ReportOptions]),
        (schema.SavedView, [View]),
        (schema.SavedChart, [Chart]),
        (schema.SavedLot, [Lot]),
        (schema.SavedCalendar, [Calendar]),
        (schema.SavedDating, [Dating]),
        (schema.SavedPublished, [Published]),
    ],
)
def test_the_schema_has_a_place_for_everything_that_a_project_holds(saved, held):
    extra = {"plan", "format", "version", "written_by"} | ({"forecast"} if saved is schema.SavedSettings else set())
    assert set(saved.__struct_fields__) - extra == {field.name for record in held for field in fields(record)}


def records_in(value):
    if isinstance(value, msgspec.Struct):
        yield value
        value = msgspec.structs.astuple(value)
    if isinstance(value, tuple | list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from records_in(item)


def test_the_saved_file_of_this_version_uses_every_field():
    """A field that holds only its default could be lost unnoticed."""
    saved = msgspec.json.decode(members_of(SAVED / f"version-{VERSION}.ppw")["project.json"], type=schema.SavedProject)
    kinds = [kind for name, kind in vars(schema).items() if name.startswith("Saved")]
    unused = {(kind.__name__, name) for kind in kinds for name in kind.__struct_fields__}
    for record in records_in(saved):
        for field in msgspec.structs.fields(record):
            default = field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
            if getattr(record, field.name) != default:
                unused.discard((type(record).__name__, field.name))
    assert unused == set()


def test_the_saved_file_of_this_version_loses_nothing_when_opened_and_saved(path):
    save_project(load_project(SAVED / f"version-{VERSION}.ppw"), path)
    before, after = members_of(SAVED / f"version-{VERSION}.ppw"), members_of(path)
    for members in (before, after):
        members["project.json"] = json.loads(members["project.json"]) | {"written_by": ""}
    assert after == before


def test_version_2_holds_stresses_charts_dates_and_plans():
    project = load_project(SAVED / "version-2.ppw")
    magnetrons, _, oven, returns, pumps, *_ = project.datasets
    assert [extra.stress for extra in oven.sheet.extras] == [
        StressRole("arrhenius", "°C", 55, 0.7),
        StressRole("power", "V", 5),
        None,
    ]
    assert oven.sheet.extras[2].holds_levels
    assert (returns.chart.lot_name(0), returns.chart.lots[3].shipped) == ("Jan 2024", "lost")
    assert returns.sheet.count.tolist() == [12, 7, 193, 293, 395]
    assert returns.settings.forecast == ForecastInputs(1, 6, 12, (500, 600), 80, 0.95, date(2024, 4, 30), 1, True)
    assert pumps.sheet.dating == Dating(date(2024, 6, 30), "mdy")
    assert pumps.settings.fit.families == ("weibull", "lognormal")
    assert magnetrons.settings.style.plots["paper"].notes == (PlotNote("Seal batch", 20, 15, (30, -12), False),)
    assert (project.demonstration.goal, project.demonstration.source) == ("b_life", 2)
    assert project.view.plots == {"plan": "Burn-in cost"}
    assert all(analyse(dataset).result for dataset in project.datasets)


def test_version_2_holds_the_automatic_method_and_the_parts_names():
    magnetrons, engines = load_project(SAVED / "version-2.ppw").datasets[:2]
    assert (magnetrons.settings.fit.part_names, engines.settings.fit.method) == (("Seal", "", ""), "auto")


def test_version_2_holds_text_columns_exclusions_entries_and_headers():
    sheet = load_project(SAVED / "version-2.ppw").datasets[1].sheet
    assert [(extra.name, extra.text(2)) for extra in sheet.extras] == [("Serial", "E-3"), ("Remark", "批次 7")]
    assert (np.flatnonzero(sheet.excluded).tolist(), sheet.text(1, "entry")) == ([3], "0.5")
    assert sheet.headers == {"time": "Days", "mode": "2"}


def test_a_version_1_sheet_gains_nothing_but_empty_columns(path):
    project = load_project(SAVED / "version-1.ppw")
    for sheet in (dataset.sheet for dataset in project.datasets):
        assert (sheet.extras, sheet.headers, sheet.excluded.tolist()) == ((), {}, [False] * len(sheet))
        assert np.isnan(sheet.entry).sum() == len(sheet)
    save_project(project, path)
    assert load_project(path) == project


@pytest.mark.parametrize("tab", ["distributions", "rivals"])
def test_a_version_1_project_keeps_its_method_and_opens_on_the_models_page(path, tab):
    project = load_project(rewritten(path, lambda document: document["view"].update(tab=tab)))
    assert project.view.tab == "models" and {dataset.settings.fit.method for dataset in project.datasets} == {"rry"}


def test_a_version_1_project_keeps_its_plots_words_and_its_zoom(path):
    def label_and_select(document):
        first = document["datasets"][0]
        first["settings"]["labels"]["paper"]["y"] = "Unreliability"
        document["current"] = first["key"]

    project = load_project(rewritten(path, label_and_select))
    edits = project.dataset.settings.style.plots["paper"]
    assert (project.plots["system"].title, edits.axis_titles) == ("Radar", {"y": "Unreliability"})
    assert {limits.quantity: [limits.low, limits.high] for limits in edits.zoom} == {
        "Time (hours)": pytest.approx(np.exp([0, 8])),
        "Percent failed": pytest.approx(100 - 100 * np.exp(-np.exp([-4, 2]))),
    }
