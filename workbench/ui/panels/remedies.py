"""The button that deals with each warning."""

from collections.abc import Callable

from workbench.analysis.analysis import Analysis
from workbench.analysis.checks import with_likelier_fit
from workbench.analysis.stress.stages import LEVEL_CHECKS, without_outlier
from workbench.notes import Note
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.stats.estimation.graphical.segments import failures_by_part
from workbench.stats.estimation.methods import MLE, WEIBAYES
from workbench.stats.models.families import WEIBULL
from workbench.stats.models.part_families import family_names, family_word
from workbench.stats.models.structures import COMPETING
from workbench.ui.panels.pooling_remedies import for_pooled_levels
from workbench.ui.panels.remedy import Remedy
from workbench.ui.session import CANCELLED


def _with_one_part_fewer(analysis: Analysis) -> Settings:
    """The family that goes is that of the part with the fewest failures."""
    assert analysis.compound and analysis.sample
    families = list(analysis.compound.families)
    del families[int(failures_by_part(analysis.sample, analysis.compound).sum(axis=1).argmin())]
    return edits.searching(analysis.settings, len(families)).with_fit(
        held={}, freed=(), families=family_names(families)
    )


def _part_count(analysis: Analysis) -> int:
    return len(analysis.compound.parts) if analysis.compound else 1


_MODELS = Remedy("See the models", "Shows every model, ranked.", place="models")
_CHART = Remedy("See the chart", "Shows the warranty chart.", place="chart")
_HOLD = Remedy("Hold a value", "Type a value that you trust over a parameter.", place="parameters")
_QUESTION = Remedy("Change the question", "Moves to the calculator's B-lives and ages.", place="calculator")
_BOUNDS = Remedy("Change the bounds", "Shows the kind of bounds and the number of resamples.", place="bounds")
_STRESS = Remedy("See the stresses", "Shows the Stress tab, with the laws and their coefficients.", place="stress")
_RESUME = Remedy("Resume", "Finishes the work that was cancelled.", place="resume")
_LIKELIHOOD = Remedy("Use likelihood", "Fits by maximum likelihood.", lambda a: a.settings.with_fit(method=MLE.name))
_LIKELIHOOD_BOUNDS = Remedy(
    "Use likelihood bounds", "Gives likelihood-ratio bounds.", lambda a: a.settings.with_fit(bounds="likelihood")
)
_WEIBAYES = Remedy(
    "Use Weibayes",
    "Bounds the life from few failures, given a β that you know from similar units.",
    lambda a: edits.with_method(a.settings, WEIBAYES.name),
    "parameters",
)
_ONE_PART_FEWER = Remedy(
    "Use fewer parts",
    "Searches for the likeliest model with one part fewer.",
    _with_one_part_fewer,
)


def _one_distribution(analysis: Analysis) -> Remedy:
    """Of the parts' own family, if they share one."""
    families = set(analysis.compound.families if analysis.compound else ())
    family = families.pop() if len(families) == 1 else WEIBULL
    return Remedy(
        f"Use one {family_word(family)}",
        "Replaces the parts with a single distribution.",
        lambda a: edits.with_model(a.settings, family.name).with_fit(lines=(), cuts=()),
    )


_LEAVE_OUT = Remedy("Leave that level out", "Excludes its rows. Undo brings them back.", without_outlier)
_OWN_LINES = Remedy(
    "Show own lines",
    "Adds each level's own line to the paper.",
    lambda a: a.settings.with_style(show_own_lines=True),
    "paper",
)


def _simpler(analysis: Analysis) -> Remedy:
    if analysis.spec.by_mode:
        return _HOLD
    return (
        _ONE_PART_FEWER if analysis.kind.has_chosen_parts and _part_count(analysis) > 2 else _one_distribution(analysis)
    )


def _for_few_failures(analysis: Analysis) -> Remedy:
    if analysis.compound:
        return _simpler(analysis)
    has_lambda = analysis.model is not None and "lambda" in analysis.model.parameters
    return _HOLD if analysis.has_stress or has_lambda else _WEIBAYES


def _without_points(analysis: Analysis) -> Remedy | None:
    """A likelihood fit does not use the points, so nothing is left to mend."""
    return _LIKELIHOOD if analysis.method.by_regression else None


REMEDIES: dict[str, Remedy | Callable[[Analysis], Remedy | None]] = {
    **dict.fromkeys(("not-supported", "not-checked", "ks-rejected", "unhealthy", "before-zero"), _MODELS),
    **dict.fromkeys(("collapsed", "empty-part", "coincident-parts", "underdetermined"), _simpler),
    **dict.fromkeys(("prefer-likelihood", "limit-below-data", "conditional"), _LIKELIHOOD),
    **dict.fromkeys(("risk-set-empty", "risk-set-thin", "risk-set-gap"), _without_points),
    **dict.fromkeys(("cuts-as-given", "fisher-with-gamma"), _LIKELIHOOD_BOUNDS),
    **dict.fromkeys(("no-bounds", "no-bootstrap", "resamples-lost"), _BOUNDS),
    **dict.fromkeys(("extrapolated", "before-entry"), _QUESTION),
    **dict.fromkeys(("bad-lots", "odd-lot", "same-period"), _CHART),
    "all-defective": _one_distribution,
    "undetermined": _HOLD,
    "pooled": for_pooled_levels,
    **dict.fromkeys(("unphysical-sign", "stresses-together"), _STRESS),
    "law-rejected": lambda a: _LEAVE_OUT if a.need(LEVEL_CHECKS).outlier else _STRESS,
    "shapes-differ": lambda a: _OWN_LINES if a.plotted_levels and not a.settings.style.show_own_lines else _STRESS,
    "no-use-level": Remedy("Give the use level", "Moves to the use level.", place="use level"),
    "lambda-runs-off": _MODELS,
    "thin-part": lambda a: _HOLD if a.spec.by_mode else _MODELS,
    "few-failures": _for_few_failures,
    "other-order": Remedy("Choose the families", "Moves to the first part's family.", place="families"),
    "steeper-part": Remedy("Raise the limit on β", "Moves to the limit on β.", place="limit on shape"),
    "unreadable-rows": Remedy("Go to the row", "Moves to the next marked cell.", place="faulty row"),
    "lines-biased": Remedy("Take the likelihood fit", "Makes the faint curve the model.", with_likelier_fit),
    "fewer-parts": Remedy(
        "Keep these parts",
        "Asks for as many parts as the data can carry.",
        lambda a: a.settings.with_fit(parts=_part_count(a)),
    ),
    "looks-grouped": Remedy(
        "Read as intervals", "Takes each time as the end of an interval.", lambda a: a.settings.with_fit(grouped=True)
    ),
    "modes-pooled": Remedy(
        "Fit each mode",
        "Makes the labelled modes the parts of a competing-risks model.",
        lambda a: edits.with_model(a.settings, COMPETING.name, by_mode=True),
    ),
}


def remedy_for(analysis: Analysis, note: Note) -> Remedy | None:
    if note.text == CANCELLED:
        return _RESUME
    remedy = REMEDIES.get(note.code)
    return remedy(analysis) if callable(remedy) else remedy
