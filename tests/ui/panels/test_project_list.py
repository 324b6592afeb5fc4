"""The project list, the tabs, and the room that each page gets."""

import json
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.ui.user import LEFT, User
from workbench.storage.project_file import load_project
from workbench.ui.pages.registry import PAGES
from workbench.ui.pages.studies.study_page import StudyPage


def listed(user):
    cells = user.window.project.datasets.cells
    return [(cells.item(row, 0).text(), cells.item(row, 1).text()) for row in range(cells.rowCount())]


def tabs(user):
    bar = user.window.workspace.bar
    return [bar.tabText(place) for place in range(bar.count()) if bar.isTabVisible(place)]


def picked(user):
    project = user.window.project
    return [index.data() for each in (project.datasets, project.studies) for index in each.selectedIndexes()[:1]]


def test_data_sets_are_added_renamed_duplicated_and_removed_in_the_list(user):
    project = user.window.project
    user.paste("time\tstate\tcount\n5\tF\t2\n9\tF\t1\n20\tS\t1200")
    user.click(project.add)
    user.type("7\n")
    assert listed(user) == [("Data set 1", "1,203"), ("Data set 2", "1")]
    user.look_at("Data set 1")
    user.press("F2")
    user.type("<b>A & B\n")
    user.click(project.more)
    duplicate = user.window.menus.actions["Duplicate data set"]
    QTest.mouseClick(project.menu, LEFT, pos=project.menu.actionGeometry(duplicate).center())
    assert picked(user) == ["<b>A & B (2)"]
    user.look_at("Data set 2")
    user.press("Del")
    assert listed(user) == [("<b>A & B", "1,203"), ("<b>A & B (2)", "1,203")]
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert listed(user) == [("Data set 1", "1,203"), ("Data set 2", "1")]


def test_a_name_being_typed_goes_to_its_own_data_set_and_a_blank_one_is_not_taken(user):
    user.press("Ctrl+T", "Ctrl+Shift+N")
    user.type("Second")
    user.look_at("Data set 1")
    user.press("F2", "Del", "Return")
    assert [name for name, _ in listed(user)] == ["Data set 1", "Second"]


def test_a_study_has_room_of_its_own_and_no_commands_of_a_data_set(user):
    user.open_example("magnetron", bounds="none", bootstrap="off")
    window, actions = user.window, user.window.menus.actions
    widths = window.panes.sizes()
    user.go_to("explore")
    user.go_to("compare")
    assert picked(user) == ["Compare"] and user.page.width() > 0.8 * window.width()
    assert not (user.grid.isVisible() or user.panel.isVisible() or window.workspace.bar.isVisible())
    assert not (window.summary.text() or window.menus.paper.isEnabled())
    assert [name for name in ("Refine", "Draw lines", "Paste", "Export plot") if actions[name].isEnabled()] == [
        "Export plot"
    ]
    before = user.session.project
    user.press("Ctrl+G", "Ctrl+K", "Del")
    assert user.session.project == before
    user.look_at("Magnetrons")
    assert (user.page.key, picked(user), window.panes.sizes()) == ("explore", ["Magnetrons"], widths)


def test_the_arrow_keys_run_through_the_data_sets_and_the_studies(user):
    user.press("Ctrl+T")
    user.look_at("Data set 1")
    seen = []
    for key in ("Down", "Down", "Down", "Up", "Up", "Up"):
        user.press(key)
        seen += picked(user)
    assert seen == ["Data set 2", "Compare", "System", "Compare", "Data set 2", "Data set 1"]


def test_a_tab_is_there_only_where_it_applies(user):
    user.open_example("magnetron", bounds="none", bootstrap="off")
    user.go_to("subpopulations")
    user.tool("Remove lines")
    user.settle()
    assert "Subpopulations" not in tabs(user) and user.page.key == "paper"
    user.press("Ctrl+2")
    assert user.page.key == "paper"
    user.press("Ctrl+Z", "Ctrl+2")
    assert "Subpopulations" in tabs(user) and user.page.key == "subpopulations"


@pytest.mark.parametrize("entry", PAGES.values(), ids=PAGES)
def test_each_entry_in_the_registry_loads_its_own_page(entry):
    assert (entry.load().key, issubclass(entry.load(), StudyPage)) == (entry.key, entry.is_study)


def test_one_entry_in_the_registry_adds_a_tab_or_a_study(user, qtbot, monkeypatch):
    monkeypatch.setitem(PAGES, "spares", replace(PAGES["explore"], key="spares", title="Spares"))
    monkeypatch.setitem(PAGES, "audit", replace(PAGES["compare"], key="audit", title="Audit"))
    other = User(qtbot, user.folder)
    try:
        other.paste("1\n2\n4")
        assert other.go_to("spares").isVisible() and tabs(other)[-1] == "Spares"
        other.menu("View", "Audit")
        other.settle()
        assert picked(other) == ["Audit"] and not other.panel.isVisible()
    finally:
        other.leave()
        monkeypatch.delitem(PAGES, "spares")
        monkeypatch.delitem(PAGES, "audit")


@pytest.mark.parametrize("key", ["compare", "system"])
def test_a_version_1_project_opens_on_the_study_that_it_was_saved_on(user, key):
    path = user.folder / "old.ppw"
    with (
        zipfile.ZipFile(Path(__file__).parents[2] / "saved" / "version-1.ppw") as old,
        zipfile.ZipFile(path, "w") as new,
    ):
        for name in old.namelist():
            content = old.read(name)
            if name == "project.json":
                saved = json.loads(content)
                saved["view"]["tab"] = key
                content = json.dumps(saved)
            new.writestr(name, content)
    user.open(path)
    assert user.page.isVisible() and picked(user) == [PAGES[key].title]
    assert load_project(user.save_as("new.ppw")).view.tab == key


def test_results_leave_the_panes_as_the_user_set_them(user):
    user.open_example("magnetron", bounds="none", bootstrap="off")
    panes = user.window.panes
    assert panes.sizes()[1] > user.window.width() / 2
    usual, handle = panes.sizes(), panes.handle(1)
    QTest.mousePress(handle, LEFT, pos=QPoint(2, 50))
    QTest.mouseMove(handle, QPoint(-38, 50))
    QTest.mouseRelease(handle, LEFT, pos=QPoint(2, 50))
    widths = panes.sizes()
    assert widths[0] == usual[0] - 40
    user.tool("Refine")
    user.settle()
    assert not user.grid.isColumnHidden(user.grid.cells.part_column) and panes.sizes() == widths
    user.press("F9")
    assert user.page.width() == user.window.width()
    user.press("F9")
    assert panes.sizes() == widths


def test_the_part_number_is_typed_and_saved(user):
    user.click(user.window.data.show_details)
    user.fill(user.window.data.part_number, "4711-B")
    path = user.folder / "times.csv"
    path.write_text("time\n3\n5\n9\n")
    user.open(path)
    assert [each.part_number for each in load_project(user.save_as("part.ppw")).datasets] == ["4711-B"]
