"""Standard output as Windows encodes it, and when it cannot be written."""

import errno
import io
import json
import os
import sys
from pathlib import Path

import pytest

from workbench.cli import fit_command, main

FIT = ["fit", "Müller 张.csv", "--method", "mle", "--bootstrap", "0"]
PLAN = ["plan", "--reliability", "0.9", "--at", "100", "--beta", "2", "--time", "150"]
COMMANDS = [FIT, [*FIT, "--json"], PLAN, ["fit", "--help"], ["--version"]]
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")


@pytest.fixture(autouse=True)
def data(folder, monkeypatch):
    folder(FIT[1])
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)


class Terminal(io.BytesIO):
    def isatty(self):
        return True


def printed(words, monkeypatch, encoding, target=io.BytesIO, stream="stdout"):
    """The bytes that reach a stream which Python opened in this code page."""
    wrapper = io.TextIOWrapper(target(), encoding)
    monkeypatch.setattr(sys, stream, wrapper)
    main(words)
    wrapper.flush()
    return wrapper.buffer.getvalue()


def test_redirected_output_is_utf8_under_a_legacy_code_page(monkeypatch):
    text = printed(FIT, monkeypatch, "cp1252").decode("utf-8")
    assert "β" in text and "Müller 张" in text and "\\u" not in text
    assert "β" in printed([*FIT, "--method", "weibayes"], monkeypatch, "cp1252", stream="stderr").decode("utf-8")


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_a_terminal_gets_what_it_lacks_spelled_out(encoding, monkeypatch):
    assert "Müller ?".replace("ü", "u" if encoding == "ascii" else "ü") in printed(
        FIT, monkeypatch, encoding, Terminal
    ).decode(encoding)
    Path(FIT[1]).rename("plain.csv")
    for words in (["fit", "plain.csv", "--model", "lognormal", "--rank-models", "--bounds", "none"], PLAN):
        text = printed(words, monkeypatch, encoding, Terminal).decode(encoding)
        assert ("sigma" in text or "beta" in text) and "?" not in text and "\\u" not in text


def test_symbols_get_their_usual_spelling(monkeypatch):
    words = ["fit", "λ₁ ≥ −2 \N{MICRO SIGN}s.csv"]
    assert printed(words, monkeypatch, "ascii", Terminal, "stderr").startswith(b"lambda1 >= -2 us.csv: ")


def test_a_chosen_encoding_is_kept_and_json_is_the_same_in_any(command):
    chosen = {"PYTHONIOENCODING": "cp1252"}
    text = command(*FIT, environment=chosen).stdout.decode("cp1252")
    assert "Müller" in text and "beta" in text and "\\u" not in text
    assert json.loads(command(*FIT, "--json", environment=chosen).stdout.decode("ascii"))["name"] == "Müller 张"


@pytest.mark.skipif(sys.platform == "win32", reason="simulated below")
@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_a_closed_pipe_ends_quietly(words, command):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        done = command(*words, stdout=pipe)
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_closed_pipe_on_windows_ends_quietly_with_the_files_written(monkeypatch, capsys, folder):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    folder("a.csv", "b.csv")
    monkeypatch.setattr(sys, "stdout", Closed())
    assert main(["fit", "a.csv", "b.csv", "--json", "--save", "o.ppw"]) == 1
    assert sorted(path.name for path in Path().glob("*.ppw")) == ["o-a.ppw", "o-b.ppw"]
    assert main(["fit", "a.csv", "never-read.csv", "--json"]) == 1
    assert capsys.readouterr().err == ""


@needs_full_device
@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_a_full_disk_under_the_output_is_reported(words, command):
    with open("/dev/full", "wb") as full:
        done = command(*words, stdout=full)
    assert done.returncode == 2 and b"The disk is full" in done.stderr and len(done.stderr.splitlines()) == 1


@needs_full_device
def test_a_refusal_keeps_its_status_when_it_cannot_be_shown(command):
    with open("/dev/full", "wb") as full:
        assert command("fit", "missing.csv", stderr=full).returncode == 2


@needs_full_device
@pytest.mark.parametrize("words", [FIT, PLAN], ids=["fit", "plan"])
@pytest.mark.parametrize(
    "output", ["--save o.ppw", "--plot o.png", "--plot o.pdf", "--report o.html", "--report o.pdf"]
)
def test_a_full_disk_under_a_file_is_reported_and_the_old_file_stays(words, output, monkeypatch, capsys):
    option, name = output.split()
    Path(name).write_text("earlier")
    before, ordinary = set(Path().iterdir()), Path.open
    monkeypatch.setattr(
        Path,
        "open",
        lambda path, *how, **named: open("/dev/full", "wb") if "xb" in how else ordinary(path, *how, **named),  # noqa: SIM115
    )
    assert main([*words, option, name]) == 2
    assert f"{name} could not be written. The disk is full." in capsys.readouterr().err
    assert Path(name).read_text() == "earlier" and set(Path().iterdir()) == before


def test_a_program_without_a_console_still_writes_its_files(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main([*FIT, "--save", "o.ppw"]) == 0 and Path("o.ppw").exists()
    assert main(["fit", "missing.csv"]) == 2


def test_ctrl_c_gives_no_traceback(monkeypatch):
    def interrupt(dataset):
        raise KeyboardInterrupt

    monkeypatch.setattr(fit_command, "analyse", interrupt)
    assert main(FIT) == 130
