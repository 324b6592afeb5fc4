"""Preferences reach new data sets and projects, and nothing else."""

import pytest
from PySide6.QtCore import QSettings, QSize
from PySide6.QtGui import QColor, QImage

import workbench
from workbench.errors import WorkbenchError
from workbench.project.plot_edits import Look
from workbench.storage.project_file import load_project
from workbench.ui.appearance import choose_theme
from workbench.ui.plot_editing.default_look import set_default_look
from workbench.ui.preferences import Preferences, load_preferences, save_preferences
from workbench.ui.widgets.logo import read_logo

CHOSEN = Preferences("rrx", "mean", bounds="none", confidence=0.95, unit="cycles", analyst="A. Lee", company="Acme")


def conventions(dataset):
    fit = dataset.settings.fit
    return fit.method, fit.ranks, fit.bounds, fit.confidence, dataset.unit


def picture_file(path, width, height, kind=QImage.Format.Format_RGB32):
    picture = QImage(width, height, kind)
    picture.fill(QColor("red") if picture.depth() > 1 else 0)
    assert picture.save(str(path))
    return path


def test_preferences_are_chosen_in_the_dialog_and_reach_the_empty_window(user):
    def choose(dialog):
        for name, words in (("method", "Regression on X"), ("ranks", "Mean ranks"), ("bounds", "None")):
            dialog.choices[name].setFocus()
            user.type(words)
        for field, text in ((dialog.unit, "cycles"), (dialog.analyst, "A. Lee"), (dialog.company, "Acme")):
            user.fill(field, text, end="")
        user.fill(dialog.confidence, "150")
        assert dialog.isVisible() and "between 50% and" in dialog.problem.text()
        user.fill(dialog.confidence, "95")

    with user.answering(choose):
        user.press("Ctrl+,")
    assert load_preferences() == CHOSEN and not user.session.modified
    user.grid.setFocus()
    user.type("5\n9\n")
    assert conventions(user.session.dataset) == ("rrx", "mean", "none", 0.95, "cycles")
    assert (user.session.project.report.analyst, user.session.project.report.company) == ("A. Lee", "Acme")


def test_every_way_to_a_new_data_set_follows_them_but_a_files_unit_stands(user):
    save_preferences(CHOSEN)
    set_default_look(Look(monochrome=True))
    plain, in_miles = user.folder / "plain.csv", user.folder / "miles.csv"
    plain.write_text("time\n3\n5\n9\n")
    in_miles.write_text("time (miles)\n3\n5\n9\n")
    user.press("Ctrl+N")
    user.paste("3\n5\n9")
    user.press("Ctrl+T")
    user.type("4\n")
    user.open(plain)
    with user.answering(plain, lambda dialog: user.click(dialog.import_button)):
        user.press("Ctrl+I")
    user.open(in_miles)
    datasets = user.session.project.datasets
    assert [conventions(each) for each in datasets] == [
        ("rrx", "mean", "none", 0.95, unit) for unit in (*["cycles"] * 4, "miles")
    ]
    assert all(each.settings.style.look.monochrome for each in datasets)


def test_a_saved_project_and_the_api_do_not_change_with_them(user):
    user.paste("3\n5\n9")
    path, before = user.save_as("before.ppw"), workbench.fit(workbench.life_data([3, 5, 9])).parameters

    def choose(dialog):
        dialog.choices["method"].setFocus()
        user.type("Regression on X")
        user.fill(dialog.analyst, "A. Lee")

    with user.answering(choose):
        user.menu("Edit", "Preferences")
    assert load_preferences().method == "rrx" and not user.session.modified
    user.open(path)
    assert (
        user.session.project == load_project(path)
        and workbench.fit(workbench.life_data([3, 5, 9])).parameters == before
    )


def test_a_logo_is_scaled_and_goes_into_new_projects(user):
    good, bad = picture_file(user.folder / "logo.jpg", 3000, 600), user.folder / "bad.png"
    bad.write_text("not a picture")

    def choose(dialog):
        user.click(dialog.logo.choose)
        user.click(dialog.logo.choose)
        user.click(dialog.ok)

    with user.answering(choose, good, bad, "OK"):
        user.press("Ctrl+,")
    assert user.messages == ["bad.png: It is not a picture that can be read. Choose a PNG, JPEG or SVG file."]
    user.press("Ctrl+N")
    logo = user.session.project.report.logo
    assert logo.startswith(b"\x89PNG") and QImage.fromData(logo).size() == QSize(800, 160)


def test_a_huge_or_missing_logo_is_refused_and_a_drawing_is_made_sharp(qapp, tmp_path):
    with pytest.raises(WorkbenchError, match="7,000 × 7,000 pixels"):
        read_logo(picture_file(tmp_path / "huge.png", 7000, 7000, QImage.Format.Format_Mono))
    with pytest.raises(WorkbenchError, match="cannot be opened"):
        read_logo(tmp_path / "missing.png")
    drawing = tmp_path / "logo.svg"
    drawing.write_text('<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle r="4"/></svg>')
    assert QImage.fromData(read_logo(drawing)).size() == QSize(400, 400)


def test_a_damaged_preference_gives_way_and_the_others_stand(user):
    save_preferences(CHOSEN)
    for name, value in (("method", "magic"), ("confidence", "high"), ("logo", "text"), ("sides", ["a", "b"])):
        QSettings().setValue(f"preferences/{name}", value)
    assert load_preferences() == Preferences(
        ranks="mean", bounds="none", unit="cycles", analyst="A. Lee", company="Acme"
    )


def test_the_icons_follow_the_theme(user):
    def lightest_ink():
        picture = user.window.menus.actions["Save"].icon().pixmap(36).toImage()
        colours = [picture.pixelColor(x, picture.height() // 2) for x in range(picture.width())]
        return max(colours, key=QColor.alpha).lightness()

    def choose(dialog):
        dialog.theme.setFocus()
        user.type("Dark\n")

    on_light = lightest_ink()
    try:
        with user.answering(choose):
            user.press("Ctrl+,")
        assert on_light < 100 < 200 < lightest_ink()
    finally:
        choose_theme("System")
