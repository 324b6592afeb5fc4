"""Advice must mean the same in sh, which is run, and in cmd.exe and PowerShell, whose rules are simulated."""

import re
import shutil
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench import shells
from workbench.cli import main
from workbench.reports.writers.plain_text import Paragraph, laid_out
from workbench.shells import is_portable, option_text

PORTABLE = [
    "time=Hours",
    "a,b",
    "a,",
    "run out",
    "it's",
    "-1=L",
    "-x y",
    "*",
    "a&b|c>d",
    "(h);#@{}^~",
    "50%",
    "Stück",
    "a\\b",
]
OTHER = ["$ paid", 'say "hi"', "`x`", "it's $5!", "a\\", 'a\\"b']


def words_for(value):
    return [f"--option={value}"] if value.startswith("-") else ["--option", value]


def windows_words(line):
    """How a program splits its command line: backslashes are special only before a quote."""
    words, quoted = [""], False
    for slashes, mark in re.findall(r"(\\*)(.|$)", line):
        if mark == '"':
            words[-1] += slashes[: len(slashes) // 2] + '"' * (len(slashes) % 2)
            quoted ^= not len(slashes) % 2
        elif mark == " " and not quoted:
            words[-1] += slashes
            words.append("")
        else:
            words[-1] += slashes + mark
    return words


@pytest.mark.skipif(not shutil.which("sh") or sys.platform == "win32", reason="no sh")
@pytest.mark.parametrize("value", PORTABLE + OTHER)
def test_sh_passes_the_value_on(value):
    line = f"printf '%s\\n' {option_text('--option', value)}"
    done = subprocess.run(["sh", "-c", line], capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.splitlines() == words_for(value)


@given(st.sampled_from(PORTABLE) | st.text(" ab,-='\"\\$`%!&|<>^();#@{}*“", min_size=1).filter(is_portable))
def test_cmd_and_powershell_pass_the_value_on(value):
    line = option_text("--option", value)
    assert windows_words(line) == words_for(value)
    assert not re.search(r"[&|<>^()%;#@{}'*]|,$|,,| ,", re.sub(r'"[^"]*"', "x", line))  # special outside quotes
    assert not re.search(r"[$`“]|%.*%", line)  # and inside them


@pytest.mark.parametrize("value", OTHER)
def test_windows_never_gets_single_quotes(value, monkeypatch):
    monkeypatch.setattr(shells.sys, "platform", "win32")
    assert windows_words(option_text("--option", value)) == words_for(value)


def test_a_header_that_cannot_be_quoted_is_advised_by_number(tmp_path, capsys):
    (tmp_path / "t.csv").write_text("Pump A,Motor $B\n41,17\n12,90\n65,33\n")
    assert main(["fit", str(tmp_path / "t.csv")]) == 2
    advice = capsys.readouterr().err
    assert '--columns "time=Pump A"' in advice and "--columns time=2" in advice and "'" not in advice


def test_wrapping_never_breaks_an_option_or_a_quoted_value():
    for length in range(60, 100):
        text = laid_out([Paragraph(f'{"x" * length} add --skip-bad-rows or --columns "time=Hours at failure".')])
        assert "--skip-bad-rows" in text and '"time=Hours at failure"' in text
