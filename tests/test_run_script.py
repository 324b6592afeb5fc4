import pytest

import run


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-icccm.so.4", "libxcb-icccm4"),
        ("libxcb-cursor.so.0", "libxcb-cursor0"),
        ("libEGL.so.1", "libegl1"),
        ("libdbus-1.so.3", "libdbus-1-3"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
    ],
)
def test_a_library_is_traced_to_its_debian_package(library, package):
    assert run.debian_package(library) == package


def test_an_ordinary_user_is_told_what_is_missing_and_nothing_is_installed_unasked(monkeypatch, capsys):
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr("subprocess.call", pytest.fail)
    monkeypatch.setattr(run, "missing_libraries", lambda for_x11: ["libxcb-icccm.so.4"])
    with pytest.raises(SystemExit, match="nothing was installed"):
        run.provide_qt_libraries(for_x11=True)
    said = capsys.readouterr().err
    assert "libxcb-icccm.so.4" in said and "sudo apt-get install" in said
