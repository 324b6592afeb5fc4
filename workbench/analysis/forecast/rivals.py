"""What the other models that the ranking likes would forecast."""

from dataclasses import dataclass

from workbench.analysis.alternatives import RANKING, spec_key, spec_title
from workbench.analysis.analysis import FIT, Analysis, Stage
from workbench.analysis.forecast.expected import FORECAST
from workbench.progress import Progress
from workbench.stats.arrays import Floats
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.part_families import family_names
from workbench.stats.planning.forecast import expected_failures

CLOSE_BIC = 2.0


@dataclass(frozen=True, eq=False)
class Rival:
    """One that `is_close` has a BIC near the best of all, so it is liked about as well as the model or better.

    One that has the model's `own_form` differs from it only in being fitted by maximum likelihood, with nothing held.
    """

    title: str
    cumulative: Floats
    is_close: bool
    own_form: bool

    @property
    def total(self) -> float:
        return float(self.cumulative[-1])


def next_best(analysis: Analysis) -> Rival | None:
    """The best-ranked model of another form."""
    return next((rival for rival in analysis.get(RIVALS) or () if not rival.own_form), None)


def _own_key(analysis: Analysis) -> str:
    """The key of the model's own form in the ranking, which has no form with a freed parameter."""
    model, name = analysis.compound, analysis.kind.name
    if not model:
        return name
    if analysis.spec.freed:
        return ""
    families = family_names(model.families)
    return spec_key(FitSpec(name, parts=len(model.parts), by_mode=bool(model.labels), families=families))


def _rivals(analysis: Analysis, progress: Progress) -> tuple[Rival, ...]:
    forecast, own_key = analysis.need(FORECAST), _own_key(analysis)
    rows = [row for row in analysis.need(RANKING) if row.standing == "ranked" and not row.before_zero]
    found: list[Rival] = []
    for row in rows:
        progress(len(found) / len(rows))
        assert row.outcome.result and row.bic is not None and rows[0].bic is not None
        is_close, own_form = row.bic <= rows[0].bic + CLOSE_BIC, spec_key(row.outcome.spec) == own_key
        if own_form and analysis.need(FIT).estimate.method.by_likelihood:
            continue
        if is_close or all(rival.own_form for rival in found):
            cumulative = expected_failures(row.outcome.result.model, forecast.fleet, forecast.horizon)
            found.append(Rival(spec_title(row.outcome.spec), cumulative, is_close, own_form))
    return tuple(found)


RIVALS = Stage(
    "Forecasting with other models",
    lambda a: (a.get(FORECAST), a.get(RANKING)) if a.get(FORECAST) and a.get(RANKING) else None,
    _rivals,
    routine=False,
)
