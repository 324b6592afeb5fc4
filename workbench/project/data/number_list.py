"""A typed list of numbers, in which a comma or a space may separate two numbers or belong to one."""

import re
from itertools import pairwise

from workbench.errors import WorkbenchError
from workbench.project.data.cell_text import full_precision, parse_number, parse_plain, why_unreadable
from workbench.project.data.number_format import has_decimal_comma, localised, system_format


def parse_list(text: str) -> tuple[float, ...]:
    """Semicolons always separate. Commas and spaces do, unless they could be part of a number."""
    words = []
    for part in re.split(r";|,\s", text.strip().removesuffix(",")):
        spaced = re.findall(r"[^ \t\n]+", part.strip())  # a no-break space holds a number together
        if _could_be_thousands(spaced):
            raise _two_ways(part.strip(), "".join(spaced), spaced)
        words += [piece for word in spaced for piece in _split_at_commas(word)]
    values = []
    for word in words:
        value = parse_number(word)
        if value is None:
            raise WorkbenchError(why_unreadable("value", word))
        values.append(value)
    return tuple(values)


def _could_be_thousands(words: list[str]) -> bool:
    """True for 1 500 and 100 000. False for 100 200 300, and for 10 100 1000, where a thousand has no separator."""
    system = system_format()
    longest_lead = 3 if system and system.group == " " else 2
    if any(re.match(r"\d{4}", word) for word in words):
        longest_lead = 1
    return any(
        re.fullmatch(r"[+-]?[1-9]\d{0,2}", lead)
        and re.fullmatch(r"\d{3}([.,]\d*)?", group)
        and (len(lead.lstrip("+-")) <= longest_lead or group.startswith("0"))
        for lead, group in pairwise(words)
    )


def _split_at_commas(word: str) -> list[str]:
    pieces = word.split(",")
    if len(pieces) == 1 or any(parse_plain(piece) is None for piece in pieces):
        return [word]
    value = parse_number(word)
    if has_decimal_comma():
        # Results are printed with 1,500 for fifteen hundred, and nobody needs its zeros to write one and a half.
        if re.fullmatch(r"[1-9]\d{0,2},\d\d0", word):
            raise WorkbenchError(
                f"“{word}” reads more than one way. Type {''.join(pieces)} or {word.rstrip('0').rstrip(',')} for one "
                f"number, or {'; '.join(pieces)} for two."
            )
        is_one = len(pieces) == 2
    else:
        is_one = bool(re.fullmatch(r"[+-]?[1-9]\d?,\d{3}(\.\d*)?|0,\d", word))
        if value is None and (len(pieces) > 2 or "." in word) and not _could_be_thousands(pieces):
            return pieces
    if is_one or (value is not None and any(re.match(r"0\d", piece) for piece in pieces[1:])):
        return [word]
    raise _two_ways(word, "" if value is None else full_precision(value), pieces)


def _two_ways(text: str, one: str, several: list[str]) -> WorkbenchError:
    ways = f"Separate the numbers with semicolons, and write each without spaces, as in 10; {localised('20.5')}; 1500."
    if parse_number(one) is not None:
        ways = f"Type {one} for one number, or {'; '.join(several)} for {len(several)}."
    return WorkbenchError(f"“{text}” reads two ways. {ways}")
