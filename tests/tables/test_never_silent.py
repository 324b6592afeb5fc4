"""Tables with a known content, in many layouts and languages and among decoy columns.

Each must be read right, or else questioned or warned of, with the right reading among the answers on offer.
"""

from collections import Counter

import numpy as np
import pytest

from workbench.errors import WorkbenchError
from workbench.tables import Options, Source, read, read_strictly

TIMES = ["time", "Hours", "Cycles", "T_obs", "Time in service (days)", "Laufzeit", "Durée", "寿命", "Наработка", "Vida"]
STATES = ["state", "Status", "Event", "Zustand", "État", "状態"]
CODES = [("F", "S"), ("Failed", "Censored"), ("1", "0"), ("0", "1"), ("Ausfall", "läuft"), ("故障", "稼働")]
COUNTS = ["count", "Qty", "n_events", "Stück", "Effectif", "数量"]
ENDS = [("Lower", "Upper"), ("low", "up"), ("von", "bis"), ("Desde", "Hasta"), ("Age Lower (h)", "Age Upper (h)")]
ENTRIES = ["entry", "Truncation age", "Eintritt", "Edad inicial"]
DATES = [("Installed", "Failure date"), ("Einbau", "Ausbau"), ("Mise en service", "Panne")]
LAYOUTS = ["times", "states", "counts", "intervals", "entry", "dates"]


def pick(random, items):
    return items[random.integers(len(items))]


def decoys(random, size):
    return {
        "Serial": [f"SN-{number}" for number in random.permutation(9000)[:size]],
        "Nr": list(range(1, size + 1)),
        "Frequency (Hz)": random.choice([5, 10, 20], size).tolist(),
        "Temperatur": np.sort(random.choice([85, 105, 125], size)).tolist(),
        "Downtime (h)": random.uniform(0.5, 12, size).round(1).tolist(),
        "Repair time": random.uniform(1, 90, size).round(1).tolist(),
        "Kosten": random.uniform(20, 900, size).round(2).tolist(),
        "Comment": [pick(random, ["", "see report", "oil leak", "noisy"]) for _ in range(size)],
    }


def build(seed):
    """The file, and its content as a multiset of (time, state, count, start, entry)."""
    random = np.random.default_rng(seed)
    layout, size = LAYOUTS[seed % len(LAYOUTS)], int(random.integers(12, 40))
    time = (50 + random.choice(3000, size, replace=False)).tolist()
    state, count, start, entry = ["F"] * size, [1] * size, [None] * size, [None] * size
    columns = {pick(random, TIMES): time}
    if layout in ("states", "counts", "entry"):
        state = random.permutation(["F", "S"] * size)[: size - 2].tolist() + list("FS")
        codes = pick(random, CODES)
        columns[pick(random, STATES)] = [codes[letter == "S"] for letter in state]
    if layout in ("counts", "intervals"):
        count = [*random.geometric(0.3, size - 2).tolist(), 1, 25]
        columns[pick(random, COUNTS)] = count
    if layout == "intervals":
        time.sort()
        start, state = [0, *time[:-1]], ["I"] * size
        low, high = pick(random, ENDS)
        columns = {low: start, high: time, **dict(list(columns.items())[1:])}
    if layout == "entry":
        entry = [int(age * random.uniform(0.1, 0.95)) * (row % 4 > 0) for row, age in enumerate(time)]
        columns[pick(random, ENTRIES)] = entry
    if layout == "dates":
        begun = np.datetime64("2010-01-01") + random.integers(0, 900, size)
        columns = dict(zip(pick(random, DATES), (begun, begun + time), strict=True))
    items = list(columns.items())
    spare = list(decoys(random, size).items())
    for which in random.permutation(len(spare))[: random.integers(0, 4)]:
        items.insert(random.integers(len(items) + 1), spare[which])
    mark = pick(random, ",;\t")
    lines = [[name for name, _ in items], *zip(*(cells for _, cells in items), strict=True)]
    text = "\n".join(mark.join(map(str, line)) for line in lines)
    return Source("made", text.encode()), Counter(zip(time, state, count, start, entry, strict=True))


def content(tables):
    sheet = tables[0].sheet
    start, entry = ([None if np.isnan(value) else value for value in values] for values in (sheet.start, sheet.entry))
    states = ["FSI"[code] for code in sheet.state]
    return Counter(zip(sheet.time.tolist(), states, sheet.count.tolist(), start, entry, strict=True))


def can_reach(source, options, truth, depth=0):
    """Whether some run of the answers on offer ends in the true content."""
    try:
        reading = read(source, options)
    except WorkbenchError:
        return False
    if not reading.questions:
        return not reading.bad_rows and content(reading.tables) == truth
    assert depth < 8, "the questions never end"
    return any(can_reach(source, c.applied_to(options), truth, depth + 1) for c in reading.questions[0].choices)


@pytest.mark.parametrize("seed", range(120))
def test_the_window_reads_right_or_offers_the_right_reading(seed):
    source, truth = build(seed)
    assert can_reach(source, Options(), truth), source.content.decode()[:300]


@pytest.mark.parametrize("seed", range(120))
def test_the_command_reads_right_or_says_so(seed):
    source, truth = build(seed)
    try:
        tables = read_strictly(source)
    except WorkbenchError as refusal:
        assert "--" in str(refusal)
    else:
        warned = any(note.code == "check-columns" and note.level == "warning" for note in tables[0].notes)
        assert warned or content(tables) == truth, source.content.decode()[:300]
