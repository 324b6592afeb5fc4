"""Single distributions, bounds and the pages as a whole, reached through the window."""

import numpy as np
import pypdf
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QHeaderView, QLineEdit, QTabBar
from pytest import approx

from tests.ui.user import LEFT
from workbench.ui.appearance import choose_theme
from workbench.ui.dialogs.rank_dialog import RankDialog
from workbench.ui.widgets.basic import current_theme


def test_b10_with_bounds_from_field_data(user):
    user.paste("time\tstate\tcount\n120\tF\t1\n340\tF\t1\n410\tF\t1\n560\tF\t1\n600\tS\t30\n")
    assert user.panel.method.currentText() == "Automatic" and "Maximum likelihood" in user.window.summary.text()
    user.choose(user.panel.method, "Regression on Y")
    user.click(user.panel.notes.remedies["prefer-likelihood"])
    name, life, low, high = user.panel.predictions.table.rows[0]
    assert name == "B10 life" and life**2 == approx(low * high) and low < life
    user.click(user.panel.show_options)
    user.choose(user.panel.options.bounds, "Likelihood ratio")
    user.choose(user.panel.options.sides, "Lower, on life")
    user.fill(user.panel.ages, "5000")
    user.settle()
    rows = user.panel.predictions.table.rows
    assert rows[0][2] < life and rows[0][3] is None
    assert [row[0] for row in rows[2:4]] == [
        "At age 5,000",
        "  Reliability *",
    ] and "Far beyond the data" in user.panel.notes.text()


def test_a_refused_value_is_explained_and_changes_nothing(user):
    user.open_example("lecture_weibull_5")
    before = user.session.project
    user.fill(user.panel.percents, "150")
    assert "between 0 and 100" in user.banner and user.session.project == before
    user.press("Esc")
    assert user.panel.percents.text() == "10"


def test_the_model_follows_its_paper_and_any_other_stays_as_a_curve(user):
    user.open_example("lecture_weibull_15")
    user.choose(user.window.menus.paper, "Lognormal")
    assert user.analysis.model.name == "lognormal"
    user.choose(user.panel.model, "Logistic")
    user.choose(user.window.menus.paper, "N-tic")
    assert (user.analysis.model.name, user.session.settings.style.paper) == ("logistic", "ntic")


def test_the_gamma_slider_straightens_the_points(user):
    user.paste("\n".join(map(str, 100 + 50 * (-np.log1p(-(np.arange(1, 13) - 0.3) / 12.4)) ** 0.5)))
    tab, curved = user.page, user.analysis.result.estimate.r
    start = QPoint(int(tab.slider.width() * 0.4) + 1, tab.slider.height() // 2)
    QTest.mousePress(tab.slider, LEFT, pos=start)
    for step in (10, 20, 30):
        QTest.mouseMove(tab.slider, start + QPoint(step, 0))
    assert user.page.canvas.plot.paper.shift > 0
    QTest.mouseRelease(tab.slider, LEFT, pos=start + QPoint(30, 0))
    assert user.analysis.result.estimate.r > curved
    user.click(tab.best_gamma)
    assert user.analysis.model.parameters == approx({"beta": 2, "eta": 50, "gamma": 100}, rel=1e-4)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.analysis.model.name == "weibull"


@pytest.mark.parametrize("name", ["lecture_weibull_15", "lecture_exponential", "lecture_normal"])
def test_the_fitted_line_can_be_placed_by_eye(user, name):
    user.open_example(name)
    user.tool("Select")
    fitted, end = user.analysis.model, user.grip("Fitted line", "end")
    user.drag(end, end + QPoint(30, 0))
    assert user.analysis.model.quantile(0.9) > fitted.quantile(0.9)
    assert "Held parameters" in user.window.summary.text()
    user.click(user.panel.release)
    assert user.analysis.model == fitted


def test_one_mode_or_all_on_the_paper(user):
    user.open_example("diesel_engines", ranks="mean")
    legend = [text.get_text() for text in user.page.canvas.plot.settled[-1].get_texts()]
    assert legend[0] == "Mode A: β = 0.4811, η = 3,733" and "Each mode's line, combined" in legend
    assert user.page.canvas.plot.curve.model is user.analysis.model and any(
        "all modes pooled" in line for line in legend
    )
    user.click(user.panel.notes.remedies["modes-pooled"])
    user.settle()
    assert user.analysis.compound.parameters["beta1"] == approx(0.4811, abs=1e-4)
    assert user.page.canvas.plot.curve.model is user.analysis.model
    user.press("Ctrl+Z")
    user.choose(user.window.data.mode, "Mode A")
    assert user.analysis.model.slope == approx(0.4811, abs=1e-4)


def test_explore_gives_the_lectures_figures(user):
    user.open_example("lecture_histogram")
    tab = user.go_to("explore")
    assert {"300", "485.2", "469.8"} <= {cell for row in tab.table.table.texts() for cell in row}
    user.fill(tab.classes, "9")
    user.draw()
    assert tab.canvas.figure.axes[0].patches[0].get_data().values.size == 9


def test_the_rank_table_and_blank_paper(user):
    user.open_example("lecture_normal")
    user.window.menus.actions["Rank table"].trigger()
    dialog = user.window.findChild(RankDialog)
    dialog.activateWindow()
    QTest.qWaitForWindowActive(dialog)
    user.fill(dialog.confidence, "55")
    assert dialog.table.table.texts()[6][:3] == ["7", "0.3411", "0.3418"]
    user.press("Esc")
    user.activate()
    with user.answering(lambda dialog: user.click(dialog.save), user.folder / "blank.pdf"):
        user.menu("File", "Blank paper")
    assert "Normal paper" in pypdf.PdfReader(user.folder / "blank.pdf").pages[0].extract_text()


def test_the_report_with_a_section_left_out(user):
    user.open_example("lecture_weibull_5", method="mle")

    def fill_in(dialog):
        user.fill(dialog.analyst, "R&D <lab>", "\t")
        user.click(dialog.sections["data"])
        user.click(dialog.write)

    with user.answering(fill_in, user.folder / "report.html"):
        user.tool("Report")
    page_text = (user.folder / "report.html").read_text(encoding="utf-8")
    assert "R&amp;D &lt;lab&gt;" in page_text and "<h2>Findings" in page_text and "<h2>Data<" not in page_text


@pytest.mark.parametrize("times", ["", "x", "5", "0\n0", "5\tS", "-4\n2\n9", "1e-9\n1e12\n3"])
def test_every_tab_stands_any_data(user, times):
    if times:
        user.paste(times)
    for key in user.page_keys():
        user.go_to(key)
        user.settle()
        assert user.page.canvas.figure.get_children()[1:] or user.window.workspace.welcome.isVisible()
    assert user.analysis.result or user.analysis.problem


def test_the_window_fits_a_small_screen_and_every_control_has_a_name(user):
    user.open_example("magnetron")
    for key in user.page_keys():
        user.go_to(key)
    needed = user.window.minimumSizeHint()
    assert needed.width() <= 1366 and needed.height() <= 700
    for kind in (QLineEdit, QComboBox, QAbstractItemView, QAbstractButton):
        for control in user.window.centralWidget().findChildren(kind):
            own = not isinstance(control, QHeaderView) and type(control).__name__ not in (
                "QAbstractButton",
                "QListView",
            )
            assert control.accessibleName() or not own or isinstance(control.parent(), QTabBar), control


def test_the_plot_follows_a_dark_theme(user):
    user.open_example("magnetron")
    try:
        user.menu("View", "Theme", "Dark")
        user.draw()
        assert sum(user.page.canvas.figure.get_facecolor()[:3]) < 0.5
    finally:
        choose_theme("System")
    assert current_theme().background == "#ffffff"
