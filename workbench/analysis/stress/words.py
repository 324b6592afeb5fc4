"""The tests of a fit of life against stress, in plain words."""

from workbench.analysis.analysis import STRESS_DATA, STRESS_FIT, Analysis
from workbench.analysis.stress.stages import LEVEL_CHECKS
from workbench.formatting import counted, number, row_ranges, uncapitalised
from workbench.stats.estimation.stress.levels import LevelChecks, RatioTest
from workbench.stats.models.families import LocationScale
from workbench.stats.models.parameters import symbol

_FEW_FAILURES = 8  # a level, on average; below it the χ² tests reject too often


def laws_title(analysis: Analysis) -> str:
    """Gives "Arrhenius law in celsius (°C)"."""
    return " and ".join(f"{each.law.title} law in {each.title}" for each in analysis.need(STRESS_DATA).stresses)


def _evidence(test: RatioTest) -> str:
    p = "p < 0.0001" if test.p < 1e-4 else f"p = {number(test.p, 2)}"
    return f"χ² = {number(test.statistic, 3)}, {counted(test.df, 'degree')} of freedom, {p}"


def _caution(test: RatioTest) -> str:
    few = test.failures < _FEW_FAILURES * test.levels and test.p > 0.005
    return " With so few failures a level, this test rejects too readily." if few else ""


def shape_verdict(analysis: Analysis) -> str:
    checks = analysis.need(LEVEL_CHECKS)
    if not (test := checks.common_shape):
        return f"A common shape is not tested: {uncapitalised(checks.why_no_shape_test)}"
    if not test.rejected:
        return f"The data are consistent with one shape at the {test.levels} levels compared ({_evidence(test)})."
    return (
        f"The shape differs between the levels ({_evidence(test)}): {_shape_range(checks)}. Another failure mode may "
        f"act at some levels. Look at the levels' own lines, and fit one mode or leave a level out.{_caution(test)}"
    )


def _shape_range(checks: LevelChecks) -> str:
    shapes, name = [], ""
    for own in checks.own:
        if own.estimate and isinstance(model := own.estimate.model, LocationScale) and model.family.sigma_name:
            name = model.family.sigma_name
            shapes.append((model.parameters[name], own.level.label))
    (low, first), (high, last) = min(shapes), max(shapes)
    return f"{symbol(name)} runs from {number(low, 3)} at {first} to {number(high, 3)} at {last}"


def law_verdict(analysis: Analysis) -> str:
    checks = analysis.need(LEVEL_CHECKS)
    if not (test := checks.law):
        return f"The law is not tested: {uncapitalised(checks.why_no_law_test)}"
    if not test.rejected:
        return f"The data are consistent with the law at the {test.levels} levels with failures ({_evidence(test)})."
    said = f"The levels do not follow the law ({_evidence(test)})."
    if not (outlier := checks.outlier):
        is_held = len(analysis.need(STRESS_FIT).spec.free) < len(analysis.use)
        way_out = (
            "Release the held coefficient, or try another law." if is_held else "Try another law, or fit one mode."
        )
        return f"{said} The data do not single out one level. {way_out}{_caution(test)}"
    factor = outlier.factor
    lasts = f"{number(factor, 2)} times as long as" if factor > 1 else f"only 1/{number(1 / factor, 2)} as long as"
    rows = row_ranges(outlier.level.sample.data.row.tolist(), 1)
    flag = "" if "more" in rows else f" (--exclude {rows})"
    rival = f" Leaving out {outlier.rival.label} instead would also do, but less well." if outlier.rival else ""
    return (
        f"{said} The likeliest cause is {outlier.level.label}: units there last {lasts} the other levels predict, and "
        f"without it the law is not rejected.{rival} If it fails in another way, leave it out{flag}.{_caution(test)}"
    )
