import re

import pytest

from workbench.bundled import bundled
from workbench.cli.fit_options import fit_parser

PAGES = [bundled("docs").parent / "README.md", *sorted(bundled("docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_and_picture_exists(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_option_is_documented():
    manual = (bundled("docs") / "command.md").read_text(encoding="utf-8")
    offered, documented = (
        set(re.findall(r"--[a-z][a-z-]*[a-z]", text)) for text in (fit_parser().format_usage(), manual)
    )
    assert sorted(offered - documented) == []
