"""The plots of one analysis, by name."""

from collections.abc import Callable
from functools import partial

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.expected import FORECAST
from workbench.analysis.pipeline import curve_stages, finish, paper_stages
from workbench.analysis.stress.stages import LIFE_LINES
from workbench.plotting.curves import curve_picture
from workbench.plotting.forecast.plots import back_test_picture, each_period_picture, total_picture
from workbench.plotting.observed import ks_picture
from workbench.plotting.paper import paper_picture
from workbench.plotting.pictures import Picture
from workbench.plotting.ranking import ranking_picture
from workbench.plotting.replots import replots_picture
from workbench.plotting.stress.life import life_stress_picture
from workbench.plotting.stress.residuals import residual_picture
from workbench.project.validation import require

_NO_STRESS = "That plot needs a fit of life against stress (--stress COLUMN=LAW)."


def _paper(analysis: Analysis) -> Picture:
    return paper_picture(finish(analysis, paper_stages(analysis)))


def _curve(kind: str, analysis: Analysis) -> Picture:
    return curve_picture(finish(analysis, curve_stages(kind)), kind)


def _segments(analysis: Analysis) -> Picture:
    require(bool(analysis.segments), "That plot needs data that are cut into segments (--split).")
    return replots_picture(analysis)


def _ranking(analysis: Analysis) -> Picture:
    analysis = analysis.run([RANKING])
    analysis.need(RANKING)
    return ranking_picture(analysis)


def _forecast(picture: Callable[[Analysis], Picture], analysis: Analysis) -> Picture:
    require(FORECAST in analysis.outcomes, "That plot needs a forecast.")
    return picture(analysis)


def _back_test(analysis: Analysis) -> Picture:
    require(bool(analysis.get(BACK_TEST)), "That plot needs a forecast with a back-test (--back-test N).")
    return back_test_picture(analysis)


def _life_against_stress(place: int, analysis: Analysis) -> Picture:
    require(analysis.has_stress, _NO_STRESS)
    require(place < len(analysis.need(STRESS_FIT).data.stresses), "That plot needs a second stress.")
    return life_stress_picture(finish(analysis, [LIFE_LINES]), place)


def _residuals(analysis: Analysis) -> Picture:
    require(analysis.has_stress, _NO_STRESS)
    return residual_picture(analysis)


PICTURES: dict[str, Callable[[Analysis], Picture]] = {
    "paper": _paper,
    **{kind: partial(_curve, kind) for kind in ("reliability", "hazard", "density", "mission")},
    "ks": ks_picture,
    "segments": _segments,
    "ranking": _ranking,
    "forecast": partial(_forecast, total_picture),
    "forecast_by_period": partial(_forecast, each_period_picture),
    "back_test": _back_test,
    "stress": partial(_life_against_stress, 0),
    "stress2": partial(_life_against_stress, 1),
    "residuals": _residuals,
}
"""Each takes a completed analysis, and runs what its plot needs beyond that."""
