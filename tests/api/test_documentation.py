import doctest
import inspect
import re

import pytest

import workbench
from workbench.bundled import bundled

EXPORTED = {name: getattr(workbench, name) for name in workbench.__all__}
OWN = {name: value for name, value in EXPORTED.items() if name not in ("Note", "WorkbenchError")}
MEMBERS = {
    f"{name}.{member}": value
    for name, owner in OWN.items()
    if inspect.isclass(owner)
    for member, value in vars(owner).items()
    if not member.startswith("_")
}
MANUAL = (bundled("docs") / "api.md").read_text(encoding="utf-8")


def examples_hold(text, names):
    test = doctest.DocTestParser().get_doctest(text, dict(names), "examples", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    return attempted and not failed


def test_the_examples_in_the_manual_hold(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert examples_hold("\n".join(re.findall(r"```pycon\n(.*?)```", MANUAL, re.S)), {})
    assert (tmp_path / "pumps.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("name", [*OWN, *(name for name, value in MEMBERS.items() if ">>>" in (value.__doc__ or ""))])
def test_the_example_in_a_docstring_holds(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert examples_hold(inspect.getdoc((OWN | MEMBERS)[name]), EXPORTED)


@pytest.mark.parametrize("name", OWN | MEMBERS)
def test_each_argument_is_described_and_each_name_is_in_the_manual(name):
    value = (OWN | MEMBERS)[name]
    assert value.__doc__ and f"`{name.rpartition('.')[2]}" in MANUAL
    if inspect.isfunction(value):
        described = re.findall(r"^    (\w+): ", inspect.getdoc(value), re.M)
        assert described == [each for each in inspect.signature(value).parameters if each != "self"]


def test_the_package_exports_the_whole_api():
    from workbench import api

    assert workbench.__all__ == api.__all__ and set(workbench.__all__) <= set(dir(workbench))
