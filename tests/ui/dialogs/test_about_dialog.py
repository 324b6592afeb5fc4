import re
import tomllib

from workbench import __version__
from workbench.bundled import bundled
from workbench.licences import notices


def test_the_about_box_shows_each_licence(user):
    def read(dialog):
        def licence_of(start):
            titles = [dialog.works.item(place).text() for place in range(dialog.works.count())]
            user.click_cell(dialog.works, next(n for n, title in enumerate(titles) if title.startswith(start)), 0)
            return dialog.licence.toPlainText()

        assert __version__ in "".join(child.text() for child in dialog.children() if hasattr(child, "text"))
        assert "PYTHON SOFTWARE FOUNDATION LICENSE" in licence_of("Python")
        assert "GNU LESSER GENERAL PUBLIC LICENSE" in licence_of("Qt") and "GNU GENERAL PUBLIC" in licence_of("Qt")
        assert "ISC License" in licence_of("Lucide") and "Bitstream" in licence_of("DejaVu")
        assert "OpenBLAS" in licence_of("numpy") and "UNICODE" in licence_of("pypdfium2").upper()
        user.press("Esc")

    with user.answering(read):
        user.menu("Help", "About")


def test_every_dependency_has_a_licence_text_and_no_tool_of_ours_is_listed():
    found = {re.sub("[-_]", "", notice.title.split()[0].lower()): notice.text for notice in notices()}
    project = tomllib.loads((bundled("docs").parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {re.sub("[-_]", "", each.partition(">")[0].lower()) for each in project["dependencies"]}
    assert declared - found.keys() == {"pyside6essentials"}  # listed as Qt
    assert "kiwisolver" in found and not {"pytest", "hypothesis", "probabilityworkbench"} & found.keys()
    assert [name for name, text in found.items() if len(text) < 500] == []
