"""A note in one short sentence, for where its whole text is a click away."""

import re

from workbench.analysis.alternatives import spec_title
from workbench.analysis.analysis import Analysis
from workbench.analysis.checks import SUPPORT
from workbench.analysis.stress.stages import LEVEL_CHECKS
from workbench.formatting import counted
from workbench.notes import Note

HEADLINES = {
    "all-defective": "Nothing shows that any unit is immune.",
    "bad-lots": "A lot with a bad cell is set aside.",
    "before-entry": "An answer lies at an age when no unit was watched.",
    "coincident-parts": "Two parts act as one.",
    "collapsed": "A part has collapsed, so its shape is not a finding.",
    "conditional": "Regression ignores failures before the earliest entry.",
    "cuts-as-given": "Bootstrap bounds on drawn lines can miss the true values.",
    "empty-part": "A part has practically no failures.",
    "few-failures": "There are too few failures to trust the estimates.",
    "fewer-parts": "There are too few failures for so many parts.",
    "fisher-with-gamma": "With γ estimated, Fisher bounds can be far too narrow.",
    "ks-rejected": "KS rejects this model, so it may err by more than its bounds.",
    "lambda-runs-off": "λ runs off to its limit, so the fit says little beyond the data.",
    "law-rejected": "The levels do not follow the law.",
    "limit-below-data": "The model calls an observed life impossible.",
    "lines-biased": "Another fit of this form is far more likely.",
    "looks-grouped": "The times look grouped, but are read as exact.",
    "modes-pooled": "These results pool all failure modes.",
    "no-bootstrap": "The bootstrap did not finish.",
    "no-bounds": "The bounds were not worked out.",
    "no-use-level": "A stress has no use level, so it stands at the lowest tested.",
    "not-checked": "The model was not checked by likelihood.",
    "odd-lot": "A lot is unlike the rest, and the fit pools them.",
    "other-order": "The families fit far better in another order.",
    "risk-set-empty": "All units at risk failed before others entered, so later points mean little.",
    "risk-set-gap": "At some ages no unit was at risk, so later points may lie too low.",
    "risk-set-thin": "Very few units were at risk at one failure, which moves every later point.",
    "same-period": "Some units came back in the period of shipment.",
    "shapes-differ": "The shape differs between the levels.",
    "steeper-part": "A model with a steeper part is far more likely.",
    "stresses-together": "The two stresses nearly move together.",
    "thin-part": "A part rests on too few failures.",
    "underdetermined": "There are more parameters than inspection times.",
    "unphysical-sign": "A coefficient has the wrong sign for a stress.",
    "unhealthy": "The early failures show an unhealthy system, which this model does not suit.",
}
OWN_FIRST_SENTENCE = ("before-zero", "extrapolated", "pooled", "prefer-likelihood", "resamples-lost", "undetermined")
_FIRST_SENTENCE = re.compile(r"(?:“[^”]*”|[^“])*?\.(?= )")  # a quoted name may hold a full stop


def headline(analysis: Analysis, note: Note) -> str:
    """For warnings, and the notes that the window does not fold away. Any other keeps its whole text."""
    if note.code == "not-supported":
        return f"A simpler model is better supported: {spec_title(analysis.need(SUPPORT).simpler.outcome.spec)}."
    if note.code == "law-rejected" and (outlier := analysis.need(LEVEL_CHECKS).outlier):
        return f"The law is rejected, most likely because of {outlier.level.label}."
    if note.code == "unreadable-rows":
        return f"Left out as unreadable: {counted(analysis.dataset.sheet.faulty_rows.size, 'row')}."
    if note.code in OWN_FIRST_SENTENCE:
        return first[0] if (first := _FIRST_SENTENCE.match(note.text)) else note.text
    return HEADLINES.get(note.code, note.text)
