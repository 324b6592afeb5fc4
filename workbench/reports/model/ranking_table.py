"""The table of all the models, ranked, with the user's own beside them."""

from workbench.analysis.alternatives import RANKING, spec_title
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import method_title, model_title, negative_lives, parameter_list
from workbench.formatting import uncapitalised
from workbench.reports.table import Cell, Column, Table, fixed, probability
from workbench.stats.inference.ranking import RankedModel

_REMARKS = {
    "collapsed": "Not ranked: a part collapsed.",
    "boundary": "Not ranked: its likelihood peaks on a boundary, where BIC and AICc do not hold.",
}


def ranking_table(analysis: Analysis) -> Table:
    """A row for each model of the ranking, in its order; then the user's own, unless it is one of them."""
    ranking = analysis.need(RANKING)
    rows = [_row(row, ranking[0].bic) for row in ranking]
    marked = own_row(analysis)
    if marked is None and (result := analysis.result):
        marked = len(rows)
        remark = f"Not ranked: {uncapitalised(method_title(analysis))}."
        d = result.ks[0] if result.ks else None
        title = f"Your model: {model_title(result.model)}"
        rows.append([title, result.estimate.free_count, result.log_likelihood, None, None, None, d, None, None, remark])
    scores = [Column(title, fixed(2)) for title in ("Log-likelihood", "BIC", "Behind", "AICc")]
    fit = [Column("KS D", probability), Column("A²", fixed(3)), Column("r", fixed(4))]
    columns = [Column("Model", None), Column("Parameters"), *scores, *fit, Column("Estimates and remarks", None)]
    return Table("Models, each by maximum likelihood", columns, rows, marked)


def own_row(analysis: Analysis) -> int | None:
    """The row of the ranking that is the user's own model."""
    own = analysis.result
    if not (own and own.estimate.method.by_likelihood and own.log_likelihood is not None):
        return None
    for place, row in enumerate(analysis.need(RANKING)):
        result = row.outcome.result
        if not result or result.log_likelihood is None or row.outcome.spec.by_mode != analysis.spec.by_mode:
            continue
        same_form = (result.model.name, result.estimate.free_count) == (own.model.name, own.estimate.free_count)
        if same_form and abs(result.log_likelihood - own.log_likelihood) < 0.005:
            return place
    return None


def _row(row: RankedModel, lowest: float | None) -> list[Cell]:
    title, result = spec_title(row.outcome.spec), row.outcome.result
    if not result:
        return [title, *[None] * 8, row.outcome.problem]
    behind = row.bic - lowest if row.standing == "ranked" and row.bic is not None and lowest is not None else None
    remark = f"{_REMARKS.get(row.standing, '')}{negative_lives(row)} {parameter_list(result.model, 3)}".strip()
    scores = [result.log_likelihood, row.bic, behind, row.aicc, result.ks[0] if result.ks else None]
    return [title, result.estimate.free_count, *scores, row.anderson_darling, row.r, remark]


def unranked_models(analysis: Analysis) -> list[str]:
    """For a page that has no room for the table's remarks."""
    reasons = {
        "collapsed": "Not ranked, since a part collapsed",
        "boundary": "Not ranked, since BIC and AICc do not hold where the likelihood peaks on a boundary",
        "unfitted": "Could not be fitted to these data",
    }
    said = []
    for standing, reason in reasons.items():
        if titles := [spec_title(row.outcome.spec) for row in analysis.need(RANKING) if row.standing == standing]:
            said.append(f"{reason}: {'; '.join(titles)}.")
    if own_row(analysis) is None:
        said.append(f"Your model is not ranked: {uncapitalised(method_title(analysis))}.")
    return said
