from PySide6.QtTest import QTest
from pytest import approx

from tests.ui.user import LEFT
from workbench.ui.pages.registry import PAGES


def place_of(page, title):
    return [row[0] for row in page.table.table.rows].index(title)


def words_on(page):
    return [text.get_text() for text in page.canvas.figure.findobj(lambda artist: hasattr(artist, "get_text"))]


def test_the_warning_leads_to_the_ranking_where_a_model_can_be_overlaid_and_adopted(user):
    user.open_example("klystron")
    user.settle()
    user.click(user.panel.notes.remedies["not-supported"])
    user.settle()
    page = user.page
    assert PAGES[page.key].title == "Models"
    assert page.table.table.rows[page.table.table.marked][0].startswith("Your model")
    place = place_of(page, "Competing risks, 2 parts")
    user.click_cell(page.table, place, 0)
    user.click(page.overlay)
    user.draw()
    assert "Competing risks, 2 parts" in words_on(page)
    listed = page.table.table.value(place, 2)
    user.click(page.adopt)
    user.settle()
    assert (user.analysis.model.name, user.analysis.result.log_likelihood) == ("competing", approx(listed))
    assert page.table.table.marked == place
    user.press("Ctrl+Z")
    assert user.analysis.cuts == (2400, 6600)


def test_a_tile_selects_its_model_and_enter_adopts_it(user):
    user.open_example("lecture_normal")
    page = user.go_to("models")
    user.settle()
    QTest.mouseClick(page.canvas, LEFT, pos=page.canvas.area_of(page.canvas.tiles[1]).center().toPoint())
    assert page.table.currentIndex().row() == 1
    user.press("Return")
    user.settle()
    assert user.analysis.result.bic == approx(page.table.table.value(1, 3)) and page.table.table.marked == 1


def test_the_tiles_follow_the_selection_down_the_table(user):
    user.open_example("magnetron")
    page = user.go_to("models")
    user.settle()
    user.click_cell(page.table, place_of(page, "N-tic"), 0)
    user.draw()
    assert "N-tic (not ranked)" in words_on(page)
