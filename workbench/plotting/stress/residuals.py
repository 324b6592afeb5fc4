"""The residuals of a fit of life against stress, on the paper where they should be straight."""

from matplotlib.figure import Figure

from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.captions import RANK_TITLES, counts_of, method_title
from workbench.analysis.left_out import left_out_words
from workbench.analysis.stress.groups import groups_of
from workbench.plotting.pictures import Picture
from workbench.plotting.stress.level_layer import add_groups
from workbench.plotting.toolkit.frame import Labels, begin, say
from workbench.plotting.toolkit.legend import ClearLegend
from workbench.plotting.toolkit.paper_axes import ModelCurve, limits_for, paper_axes, placed
from workbench.plotting.toolkit.series import MODEL
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.parameters import symbol


def draw_residuals(figure: Figure, analysis: Analysis, theme: Theme) -> None:
    if not (fit := analysis.get(STRESS_FIT)):
        return say(figure, theme, analysis.problem or "Fitting…")
    family, sample, groups = fit.spec.family, fit.residuals, groups_of(fit.data)
    paper = PAPERS[family.paper if PAPERS[family.paper].logarithmic else "weibull"]
    scale = "median" if family.location_name == "mu" else symbol(family.location_name)
    title = f"{analysis.dataset.name}: residuals on {paper.title} paper"
    labels = Labels(title, f"Residual: age ÷ the fitted {scale} at its stress", "Percent failed")
    ranks = f"{RANK_TITLES[sample.rule]} of all levels together"
    said = [method_title(analysis), ranks, counts_of(sample.data), *left_out_words(analysis.dataset.sheet)]
    begin(figure, theme, title, " · ".join(said))
    time, x, y = placed(paper, sample.points)
    axes = paper_axes(figure, theme, paper, labels, limits_for(paper, time, paper.fraction(y)))
    group = groups.of_points(sample, time)
    entries = add_groups(axes, theme, groups.labels, group, x, y)
    entries = [entry for style, entry in enumerate(entries) if style in group]
    entries.append((ModelCurve(axes, paper, fit.residual_model, theme.ink, label=MODEL), "If the model holds"))
    ClearLegend(axes, theme, entries)


def residual_picture(analysis: Analysis) -> Picture:
    return Picture("residuals", lambda figure, theme: draw_residuals(figure, analysis, theme))
