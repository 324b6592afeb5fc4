import threading
from dataclasses import replace

import pytest
from PySide6.QtGui import QImage

from tests.reports.printed import page_texts
from workbench.reports.writers.pdf import page_images
from workbench.storage.project_file import load_project
from workbench.ui.dialogs import report_preview


def settle(user, dialog):
    user.qtbot.waitUntil(lambda: not dialog.preview.busy, timeout=60_000)


def open_with(user, *sections):
    user.open_example("lecture_weibull_5", method="mle", bootstrap="off")
    project = user.session.project
    left_out = {"paper", "fit", "rivals", "rate", "plan", "ks"} - set(sections)
    user.session.open(replace(project, report=replace(project.report, left_out=tuple(left_out))))


def test_the_preview_is_the_saved_pdf_and_follows_the_fields_and_ticks(user, monkeypatch):
    open_with(user, "paper")
    shown, threads = [], set()

    def watched(pdf, *others):
        shown.append(pdf)
        threads.add(threading.current_thread())
        return page_images(pdf, *others)

    monkeypatch.setattr(report_preview, "page_images", watched)

    def work_in(dialog):
        dialog.resize(900, 500)
        settle(user, dialog)
        assert (dialog.width(), dialog.height()) == (900, 500)
        assert dialog.status.text() == f"{len(page_texts(shown[-1]))} pages" == f"{len(dialog.preview.pages)} pages"
        before = dialog.preview.pages[0].pixmap().toImage()
        assert (
            400 < before.width() <= dialog.preview.viewport().width()
            and "Models ranked" not in page_texts(shown[-1])[1]
        )
        user.fill(dialog.company, "R&D <lab>", "\t")
        user.fill(dialog.part_number, "PN-7", "\t")
        user.click(dialog.sections["rivals"])  # its tab has never been visited
        user.click(dialog.sections["data"])
        settle(user, dialog)
        assert dialog.preview.pages[0].pixmap().toImage() != before
        user.click(dialog.write)

    with user.answering(work_in, user.folder / "report.pdf"):
        user.tool("Report")
    assert (user.folder / "report.pdf").read_bytes() == shown[-1] and threading.main_thread() not in threads
    first, *later = page_texts(shown[-1])
    assert "R&D <lab>" in first and "PN-7" in first
    assert "The lowest BIC" in "".join(later) and "F = failed" not in "".join(later)
    assert load_project(user.save_as("kept.ppw")).report.company == "R&D <lab>"


def test_a_section_that_cannot_apply_is_greyed_and_a_logo_is_printed(user):
    open_with(user)
    logo = QImage(60, 20, QImage.Format.Format_RGB32)
    logo.fill(0xFF00FF)
    logo.save(str(user.folder / "logo.png"))
    project = user.session.project
    user.session.open(replace(project, report=replace(project.report, logo=(user.folder / "logo.png").read_bytes())))

    def look(dialog):
        greyed = {key: box for key, box in dialog.sections.items() if not box.isEnabled()}
        assert (
            greyed.keys() >= {"forecast", "comparison", "system", "demonstration"}
            and "paper" not in greyed
            and not any(box.isChecked() for box in greyed.values())
        )
        assert "two data sets" in greyed["comparison"].toolTip()
        settle(user, dialog)
        page = dialog.preview.pages[0].pixmap().toImage()
        assert page.pixelColor(int(0.85 * page.width()), int(0.07 * page.height())).name() == "#ff00ff"
        user.press("Esc")

    with user.answering(look):
        user.tool("Report")


@pytest.mark.parametrize(("typed", "logo", "said"), [("", b"", "no model"), ("3\n8\n20\n", b"junk", "logo cannot")])
def test_the_preview_says_why_there_is_no_report(user, typed, logo, said):
    user.type(typed or "x\n")
    project = user.session.project
    user.session.open(replace(project, report=replace(project.report, logo=logo, left_out=("rivals",))))

    def look(dialog):
        settle(user, dialog)
        assert said in dialog.status.text() and not dialog.preview.pages
        user.press("Esc")

    with user.answering(look):
        user.tool("Report")
