"""The manual in the window."""

import pytest
from PySide6.QtTest import QTest

from tests.ui.user import LEFT
from workbench.bundled import bundled


@pytest.fixture
def manual(user):
    user.press("F1")
    window = user.window.commands.help
    user.activate(window)
    yield window
    window.close()


def test_each_page_of_the_manual_opens_from_the_contents(manual):
    contents = manual.contents
    assert contents.count() == len(list(bundled("docs").glob("*.md")))
    for place in range(contents.count()):
        item = contents.item(place)
        contents.scrollToItem(item)
        QTest.mouseClick(contents.viewport(), LEFT, pos=contents.visualItemRect(item).center())
        assert manual.page.toPlainText().startswith(item.text().replace("`", ""))


def test_find_goes_through_the_page_and_starts_again(user, manual):
    user.press("Ctrl+F")
    user.type("lines")
    places = []
    for _ in range(manual.page.toPlainText().lower().count("lines") + 1):
        user.press("Return")
        assert manual.page.textCursor().selectedText().lower() == "lines"
        places.append(manual.page.textCursor().position())
    assert places[-1] == places[0] and len(set(places)) == len(places) - 1


def test_esc_closes_the_manual_and_f1_brings_back_the_same_page(user, manual):
    manual.contents.setFocus()
    user.press("Down")
    source = manual.page.source()
    user.press("Esc")
    assert not manual.isVisible()
    user.activate()
    user.press("F1")
    assert manual.isVisible() and manual.page.source() == source
