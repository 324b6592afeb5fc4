"""What is typed belongs to the data set that was on show, and to no other."""

import pytest
from PySide6.QtWidgets import QLineEdit

from workbench.project.project import Project


@pytest.fixture
def twins(user):
    """Two equal data sets, with the first on show."""
    user.open_example("lecture_weibull_5")
    user.menu("Data", "Duplicate data set")
    user.press("Ctrl+PgDown")
    return user


def held(user):
    return [dataset.settings.fit.held for dataset in user.session.project.datasets]


def is_editing(table):
    return any(editor.isVisible() for editor in table.findChildren(QLineEdit))


def test_a_value_typed_over_a_parameter_is_held_in_its_own_data_set_alone(twins):
    twins.click_cell(twins.panel.parameters, 0, 1)
    twins.type("3")
    twins.press("Ctrl+PgDown")
    twins.click_cell(twins.grid, 0, 0)
    assert held(twins) == [{"beta": 3}, {}]


def test_the_add_button_takes_what_was_typed_before_it_switches(twins):
    twins.window.project.add.setFocusPolicy(twins.window.project.add.focusPolicy().NoFocus)  # as on macOS
    twins.click_cell(twins.panel.parameters, 0, 1)
    twins.type("3")
    twins.click(twins.window.project.add)
    assert held(twins) == [{"beta": 3}, {}, {}]


def test_an_editor_of_the_system_table_does_not_reach_the_next_project(user):
    user.menu("File", "Examples", "Six-part")
    user.settle()
    original, path = user.session.project.system, user.save_as("system.ppw")
    user.click_cell(user.page.table, 0, 1)
    user.type("7")
    user.press("Ctrl+S")
    assert not is_editing(user.page.table)
    user.menu("File", "Examples", "Six-part")
    user.click_cell(user.grid, 0, 0)
    assert user.session.project.system == original
    user.open(path)
    assert user.session.project.system.parts[0].quantity == 7


@pytest.mark.parametrize("table", [lambda user: user.grid, lambda user: user.panel.parameters], ids=["grid", "fit"])
def test_an_editor_still_open_at_a_switch_is_closed_and_changes_nothing(twins, table):
    project = twins.session.project
    twins.click_cell(table(twins), 0, 1)
    twins.type("3")
    twins.session.open(project)
    assert not is_editing(table(twins))
    twins.click(twins.panel.ages)
    assert twins.session.project == project


@pytest.mark.parametrize("name", ["percents", "cuts"])
@pytest.mark.parametrize("end", ["", "\n"], ids=["typed", "entered"])
def test_refused_text_does_not_follow_to_the_next_data_set(twins, name, end):
    field = getattr(twins.panel, name)
    shown = field.text()
    twins.fill(field, "soon", end)
    twins.press("Ctrl+PgDown")
    assert (field.text(), field.styleSheet()) == (shown, "")


def test_refused_text_does_not_follow_to_the_next_project(user):
    user.open_example("lecture_weibull_5")
    user.fill(user.panel.percents, "150")
    user.press("Ctrl+N")
    assert user.session.project == Project()
    assert (user.panel.percents.text(), user.panel.percents.styleSheet()) == ("10", "")


def test_a_refused_field_gives_its_reason_again_after_another_edit_has_cleared_it(user):
    user.open_example("ten_machines", bootstrap="off")
    user.fill(user.panel.percents, "150")
    reason = user.banner
    user.fill(user.panel.ages, "100")
    assert reason and not user.banner and user.panel.percents.text() == "150"
    user.click(user.panel.percents)
    assert user.banner == reason
