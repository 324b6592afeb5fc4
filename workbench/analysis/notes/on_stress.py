"""Notes on a fit of life against stress: where its results stand, and whether the levels bear it out."""

from collections.abc import Iterator

from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.stress.reach import reach_sentences
from workbench.analysis.stress.stages import EFFECTS, LEVEL_CHECKS
from workbench.analysis.stress.words import law_verdict, shape_verdict
from workbench.formatting import number, uncapitalised
from workbench.notes import Note, warning
from workbench.project.data.stress_columns import stress_roles
from workbench.stats.estimation.methods import AUTO, METHODS, MLE
from workbench.stats.estimation.stress.fit import StressFit
from workbench.stats.estimation.stress.requirements import unshared_variance

_NEARLY_IN_STEP = 0.05  # 1 - r²


def on_stress(analysis: Analysis) -> Iterator[Note]:
    if not (analysis.result and (fit := analysis.get(STRESS_FIT))):
        return
    yield from _on_use_level(analysis, fit)
    if checks := analysis.get(LEVEL_CHECKS):
        if checks.law and checks.law.rejected:
            yield warning("law-rejected", law_verdict(analysis))
        if checks.common_shape and checks.common_shape.rejected:
            yield warning("shapes-differ", shape_verdict(analysis))
        if not checks.law:
            yield Note("law-untested", law_verdict(analysis))
    yield from _on_coefficients(analysis, fit)
    if fit.data.data.has_rival_modes and analysis.settings.fit.mode is None:
        yield Note(
            "modes-share-law",
            "All failure modes are fitted with one law, although stress may speed each up differently. They are not "
            "drawn apart. To give a mode its own law, analyse it alone (--mode LABEL).",
        )
    if (asked := METHODS[analysis.settings.fit.method]) not in (AUTO, MLE):
        yield Note(
            "likelihood-used",
            f"With a stress, the fit is by maximum likelihood, in place of {uncapitalised(asked.title)}.",
        )


def _on_use_level(analysis: Analysis, fit: StressFit) -> Iterator[Note]:
    each = zip(fit.data.stresses, stress_roles(analysis.dataset.sheet).values(), analysis.use, strict=True)
    if unset := [(f"“{stress.name}”", stress.label(value)) for stress, role, value in each if role.use is None]:
        names, levels = (" and ".join(words) for words in zip(*unset, strict=True))
        yield warning(
            "no-use-level",
            f"No use level is given for {names}, so the results are at the lowest tested: {levels}. "
            "Give the level in service (--use COLUMN=VALUE).",
        )
    yield Note("use-level", reach_sentences(analysis))


def _on_coefficients(analysis: Analysis, fit: StressFit) -> Iterator[Note]:
    effects, data = analysis.get(EFFECTS), fit.data
    for place, (stress, value) in enumerate(zip(data.stresses, fit.model.coefficients, strict=True)):
        law, bounds = stress.law, effects.coefficients[place].bounds if effects else None
        named = f"{uncapitalised(law.coefficient_title)} of “{stress.name}”"
        coldest, hottest = (stress.x_of(end) * value + stress.offset(end) for end in data.tested[place])
        is_held = place not in fit.spec.free
        # Eyring's own factor can outweigh a small coefficient of the wrong sign.
        if value * law.usual_sign < 0:
            effect = "so life grows with the stress" if hottest >= coldest else "which no physical process has"
            way_out = "Change its sign if you did not mean that."
            if not is_held:
                way_out = "Unless you expect that, check the column and the failure modes, or hold a value you trust."
            text = f"The {named} is {f'{number(value, 3)} {law.coefficient_unit}'.strip()}, {effect}. {way_out}"
            yield warning("unphysical-sign", text)
        elif bounds and bounds.low[0] < 0 < bounds.high[0] and not law.divides_by_kelvin:
            yield Note("effect-unclear", f"The bounds on the {named} include 0: the data do not show that it matters.")
    if len(fit.spec.free) == 2 and unshared_variance(data, data.values[data.data.failed]) < _NEARLY_IN_STEP:
        yield warning(
            "stresses-together",
            "The two stresses nearly move together, so the data say little of either one's own effect. Test a level "
            "that changes only one of them, or hold a coefficient at a value you trust.",
        )
