"""Windows refuses to swap a file that another program holds. Here a stand-in for os.replace refuses."""

import errno
import os

import pytest

from workbench.errors import WorkbenchError
from workbench.examples import open_example
from workbench.storage.atomic import replacing
from workbench.storage.project_file import load_project, save_project
from workbench.tables import write_sheet


class Holder:
    """Refuses a call until so many seconds have been slept, on a clock of its own."""

    def __init__(self, monkeypatch):
        self.monkeypatch, self.slept = monkeypatch, 0
        monkeypatch.setattr("workbench.storage.atomic.time.sleep", self.sleep)

    def sleep(self, seconds):
        self.slept += seconds

    def refuse(self, name, seconds, code=errno.EACCES):
        real = getattr(os, name)

        def call(*paths):
            if self.slept < seconds:
                raise OSError(code, os.strerror(code))
            real(*paths)

        self.monkeypatch.setattr(os, name, call)


@pytest.fixture
def holder(monkeypatch):
    return Holder(monkeypatch)


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "old.ppw").write_bytes(b"old")
    return path


@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])
def test_a_save_outlasts_a_program_that_holds_the_file_for_two_seconds(holder, old, code):
    holder.refuse("replace", 2, code)
    save_project(open_example("magnetron"), old)
    assert len(load_project(old).dataset.sheet) == 38
    assert list(old.parent.iterdir()) == [old]


def test_so_does_an_export(holder, tmp_path):
    holder.refuse("replace", 1)
    write_sheet(tmp_path / "out.csv", open_example("magnetron").dataset.sheet, "hours")
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 39


def test_a_file_that_stays_held_is_left_whole_with_no_draft_beside_it(holder, old):
    holder.refuse("replace", 1000)
    holder.refuse("unlink", 4)
    with pytest.raises(WorkbenchError, match="another program holds it"), replacing(old) as stream:
        stream.write(b"new")
    assert old.read_bytes() == b"old" and list(old.parent.iterdir()) == [old]
    assert holder.slept < 6


def test_an_error_that_waiting_cannot_cure_is_told_at_once(holder, old):
    holder.refuse("replace", 1000, errno.ENOSPC)
    with pytest.raises(WorkbenchError, match="disk is full"), replacing(old) as stream:
        stream.write(b"new")
    assert holder.slept == 0
