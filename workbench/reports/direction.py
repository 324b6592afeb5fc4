"""Keeps the user's right-to-left words in order inside our left-to-right sentences."""

import re
from collections.abc import Callable, Iterable

FIRST_STRONG_ISOLATE, END_ISOLATE = "\u2068", "\u2069"
_LETTERS = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
RIGHT_TO_LEFT = re.compile(f"[{_LETTERS}]")
_PHRASE = f"[{_LETTERS}](?:[{_LETTERS}\u200c\u200d \\d_'-]*[{_LETTERS}])?"
# Left open in a name, one of these would turn the rest of the sentence around.
_CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069]")


def isolator(typed: Iterable[str]) -> Callable[[str], str]:
    """A function that puts Unicode's isolates around each of the `typed` texts, and any other such phrase.

    Without them, the number that follows a Hebrew name in a sentence is taken into it and printed on its left.
    """
    lines = {_CONTROLS.sub("", line).strip() for text in typed for line in text.splitlines()}
    known = sorted(filter(RIGHT_TO_LEFT.search, lines), key=len, reverse=True)
    pattern = re.compile("|".join([*(rf"(?<!\w){re.escape(line)}(?!\w)" for line in known), _PHRASE]))

    def isolate(text: str) -> str:
        if text.isascii():
            return text
        return pattern.sub(lambda found: FIRST_STRONG_ISOLATE + found[0] + END_ISOLATE, _CONTROLS.sub("", text))

    return isolate
