"""Infers a column's role and unit from its header."""

import re
import unicodedata
from dataclasses import dataclass

from workbench.tables.cells.units import unit_named

_BRACKETS = re.compile(r"[(\[](.*)[)\]]")
_TIME = r"times?|ttf|tbf|futime|survtime|durations?|life|lives|lifetimes?|survival|zeit|lebensdauer|temps|tiempo"
_MANY = r"number|num|no|n|qty|quantity|count|units"
_SUSPENDED = r"suspensions?|suspended|censored|survivors?|surviving|survived|running|unfailed"
_FAILED = r"failures?|failed|fails?|deaths?|dead|died"
_MEASURE = r"(time|age|km|\w+s)"
_BOUND = rf"( (bound|limit|end|endpoint|{_MEASURE})){{0,2}}"
_MULTIPLE = re.compile(r"\b(hundreds?|thousands?|millions?|(?:x|× ?)?10{2,}s?)\b(?= of|[)\]]| (?:cycles|miles|km))")

# The first pattern that fits the whole name decides. A higher rank wins among columns with the same role.
_RULES = [
    (role, rank, re.compile(pattern))
    for role, rank, pattern in (
        ("label", 1, r"row number"),
        ("date", 1, r".*\b(dates?|datum)\b.*"),
        ("entry", 1, r"(.* )?(trun\w*|entry|entered)( .*)?"),
        ("group", 1, r"(subset|group|supplier|vendor|manufacturer|data ?set|population)( (id|name|no))?"),
        ("mode", 2, r".*\b(modes?|causes?|mechanisms?)\b.*|(failure|fault|defect) (type|code|reason)"),
        ("start", 2, rf"((time|interval) )?(start|lower|from|begin|beginning){_BOUND}|last inspect.*|tstart|xl"),
        ("start", 1, rf"(left|low|lo|l|lb){_BOUND}|{_MEASURE} (l|left|lower|from|start)"),
        ("end", 2, rf"((time|interval|state) )?(end|upper|to|stop){_BOUND}|tstop|xr"),
        ("end", 1, rf"(right|high|hi|up|u|r|ub){_BOUND}|{_MEASURE} (u|r|right|upper|to|end)"),
        ("suspended_count", 2, rf"({_MANY}) (of )?(right )?({_SUSPENDED})( units)?|({_SUSPENDED}) ({_MANY})"),
        ("suspended_time", 2, rf"(right )?(suspensions?|suspended|censored) ({_TIME}|hours|cycles|data)"),
        ("suspended_time", 2, r"time (to )?(suspension|suspended)"),
        ("suspensions", 1, rf"(right )?({_SUSPENDED})"),
        ("failures", 1, _FAILED),
        ("count", 2, rf"({_MANY}) (of )?({_FAILED})|({_FAILED}) ({_MANY})|(number |no )?in (state|group)|anzahl"),
        (
            "count",
            2,
            r"(counts?|qty|quantity|freq|frequency)( \w)?|(number|num|no|n) (of )?(units|items|events?|obs\w*)",
        ),
        ("count", 1, r"n|number|num|units"),
        ("weight", 1, r"(case )?weights?"),
        ("time", 4, rf"({_TIME})|time to .*|(failure|event|survival|state end) times?|\w+ to failure"),
        ("state", 2, r".*\b(states?|status|cens|censor\w*|f (or )?[sc]|zustand)\b.*|events?( \w+)?|fustat"),
        ("start", 0, r".*\blower\b.*"),
        ("end", 0, r".*\bupper\b.*"),
        ("time", 3, rf".*\b({_TIME})\b.*"),
        ("state", 1, rf"e|c|delta|observed|outcome|result|condition|indicator|({_FAILED}) (flag|indicator)"),
        ("time", 1, r"t|x|t obs\w*|.*\b(age|usage|distance|odometer)\b.*"),
        ("label", 1, r"(.* )?(id|serial|sn|s n|index|row|obs|no|nr|number)|unit|item|sample|specimen|unnamed \d+"),
        ("label", 1, r"sex|gender|rx|trt|treat|treatment|grp|arm|plant|batch|lot|remarks?|notes?|comments?"),
    )
]


@dataclass(frozen=True)
class Meaning:
    """`role` is a role of Options, or a hint that needs the column's content as well, or ""."""

    role: str
    rank: int
    words: str
    unit: str


def meaning(header: str) -> Meaning:
    text = unicodedata.normalize("NFKC", header[:200])
    bracket = _BRACKETS.search(text)
    inside = bracket[1].strip() if bracket else ""
    name = re.sub(
        r"(?<=[a-z])(?=[A-Z])(?<!\bp(?=H\b))|(?<=[A-Za-z])(?=\d)|(?<=^N)(?=[A-Z][a-z])", " ", _BRACKETS.sub(" ", text)
    )
    name = "row #" if name.strip() == "#" else name
    words = re.findall(r"[^\W_]+", re.sub(r"#", " number ", name).lower())
    named = [
        unit for word in words if (len(word) > 1 or (word == "h" and len(words) > 1)) and (unit := unit_named(word))
    ]
    unit = unit_named(inside) or (named[-1] if named else "")
    if unit and (multiple := _MULTIPLE.search(text.lower())):
        unit = f"{multiple[1]} of {unit}" if multiple[1].endswith("s") else f"{multiple[1]} {unit}"
    if header.startswith("time (") and header.endswith(")"):
        unit = header[6:-1]  # the plain layout, whose unit reads back as it was written
    joined = " ".join(words)
    for role, rank, pattern in _RULES:
        if pattern.fullmatch(joined) and not (named and (role, rank) in (("time", 1), ("label", 1))):
            if role == "failures" and unit:
                role = "time"
            if role == "count" and inside.lower().endswith("hz"):
                break
            return Meaning(role, rank, joined, unit or inside)
    if unit:
        calendar = joined in ("year", "month")
        return Meaning("time", 1 if calendar else 2, joined, unit)
    return Meaning("", 0, joined, inside)
