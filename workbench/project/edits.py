"""Changes of settings that must keep several of them in step."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from workbench.project.project import Published
from workbench.project.settings import Settings
from workbench.project.sheet import Sheet
from workbench.stats.estimation.drawn_lines import Line
from workbench.stats.models.compound import COMPOUND_TITLES
from workbench.stats.models.families import FAMILIES


def uses_segments(settings: Settings) -> bool:
    return settings.model in COMPOUND_TITLES and settings.model != "defective" and not settings.by_mode


def with_model(settings: Settings, model: str, by_mode: bool = False) -> Settings:
    """Releases what was held, since a name means something else in another model."""
    if (model, by_mode) == (settings.model, settings.by_mode):
        return settings
    method = "mle" if settings.method == "weibayes" else settings.method
    return replace(settings, model=model, by_mode=by_mode, method=method, held={}, freed=())


def following_labels(settings: Settings, sheet: Sheet, parts: int | None = None) -> Settings:
    """Competing risks follow the labelled modes, unless a split or another number of parts is asked for."""
    if settings.model != "competing" or settings.cuts or settings.lines or settings.mode or sheet.faulty_rows.size:
        return settings
    data = sheet.life_data
    return (
        replace(settings, by_mode=True)
        if data.has_rival_modes and parts in (None, len(data.failure_modes))
        else settings
    )


def with_paper(settings: Settings, paper: str) -> Settings:
    """A model that was shown on its own paper changes with the paper; any other stays, as a curve."""
    family = FAMILIES.get(settings.model)
    if family and family.paper == settings.paper:
        settings = with_model(settings, f"{paper}3" if family.has_gamma and f"{paper}3" in FAMILIES else paper)
    return replace(settings, paper=paper)


def _with_segments(settings: Settings, count: int, before: int) -> Settings:
    if count < 2:
        return with_model(settings, settings.paper) if uses_segments(settings) else settings
    if not uses_segments(settings) or (settings.model == "combined" and count != 3):
        settings = with_model(settings, "summation")
        settings = replace(settings, method="rrx" if settings.method == "rrx" else "rry")
    return replace(settings, parts=count) if count == before else replace(settings, parts=count, held={}, freed=())


def with_lines(settings: Settings, lines: Sequence[Line], before: int) -> Settings:
    """`before` is how many lines were showing. Two or more make a summation model."""
    return replace(
        _with_segments(settings, len(lines), before), lines=tuple(lines), lines_paper=settings.paper, cuts=()
    )


def with_cuts(settings: Settings, cuts: Sequence[float], before: int) -> Settings:
    return replace(_with_segments(settings, len(cuts) + 1, before), lines=(), cuts=tuple(cuts))


def holding(settings: Settings, values: Mapping[str, float]) -> Settings:
    freed = tuple(name for name in settings.freed if name not in values)
    return replace(settings, held={**settings.held, **values}, freed=freed)


def releasing(settings: Settings, names: Sequence[str]) -> Settings:
    return replace(settings, held={name: value for name, value in settings.held.items() if name not in names})


def freeing(settings: Settings, name: str, free: bool) -> Settings:
    others = tuple(other for other in settings.freed if other != name)
    return replace(releasing(settings, [name]), freed=(*others, name) if free else others)


def with_gamma(settings: Settings, gamma: float | None) -> Settings:
    """The paper's three-parameter model, with γ held, or at its best if None."""
    changed = replace(
        with_model(settings, f"{settings.paper}3"),
        held=settings.held if settings.model.removesuffix("3") == settings.paper else {},
    )
    return releasing(changed, ["gamma"]) if gamma is None else holding(changed, {"gamma": gamma})


def as_published(settings: Settings, published: Published, parameters: bool) -> Settings:
    """The published split, with the published parameters or with least squares."""
    held = dict(published.parameters) if parameters else {}
    return replace(with_model(settings, "summation"), method="rry", lines=(), cuts=published.cuts, held=held, freed=())
