"""Writes a command-line option so that it can be pasted into cmd.exe, PowerShell or sh."""

import re
import sys

_BARE = re.compile(r"[\w+=:./-]+(,[\w+=:./-]+)*")
# Between double quotes, these still mean something to one of the shells. PowerShell takes curly quotes for plain ones.
_NOT_PORTABLE = re.compile(r'["$`!“”„\x00-\x1f]|%.*%|\\\\|\\$')


def is_portable(text: str) -> bool:
    return not _NOT_PORTABLE.search(text)


def option_text(option: str, value: str) -> str:
    """A value that starts with a hyphen is joined on, or it would be read as another option."""
    return f"{option}{'=' if value.startswith('-') else ' '}{_quoted(value)}"


def _quoted(text: str) -> str:
    if _BARE.fullmatch(text):
        return text
    if is_portable(text):
        return f'"{text}"'
    # No one spelling suits every shell, so this is for the system's own.
    if sys.platform == "win32":
        return '"' + re.sub(r'(\\*)("|$)', lambda found: 2 * found[1] + (found[2] and '\\"'), text) + '"'
    return "'" + text.replace("'", "'\"'\"'") + "'"
