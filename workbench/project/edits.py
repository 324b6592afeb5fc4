"""Changes of settings that must keep several of them in step."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.project.data.sheet import Sheet
from workbench.project.project import DataSet, Published
from workbench.project.settings import Settings
from workbench.stats.data.life_data import SUSPENDED
from workbench.stats.estimation.graphical.drawn_lines import Line
from workbench.stats.estimation.methods import METHODS, MLE, RRY
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.families import FAMILIES, WEIBULL
from workbench.stats.models.part_families import family_names, paper_for, part_families, part_family
from workbench.stats.models.structures import STRUCTURES, SUMMATION


def uses_segments(settings: Settings) -> bool:
    return settings.fit.kind.takes_cuts and not settings.fit.by_mode


def with_model(settings: Settings, model: str, by_mode: bool = False) -> Settings:
    """Releases what was held, since a name means something else in another model."""
    fit = settings.fit
    if (model, by_mode) == (fit.model, fit.by_mode):
        return settings
    method = MLE.name if METHODS[fit.method].gives_bound else fit.method
    return settings.with_fit(model=model, by_mode=by_mode, method=method, held={}, freed=())


def following_labels(settings: Settings, sheet: Sheet, parts: int | None = None) -> Settings:
    """Competing risks follow the labelled modes, unless a split or another number of parts is asked for."""
    fit = settings.fit
    if not fit.kind.can_follow_modes or fit.cuts or fit.lines or fit.mode or not sheet.analysed.any():
        return settings
    data = sheet.life_data
    if data.has_rival_modes and parts in (None, len(data.failure_modes)):
        return settings.with_fit(by_mode=True)
    return settings


def with_paper(settings: Settings, paper: str) -> Settings:
    """A model that was shown on its own paper changes with the paper; any other stays, as a curve."""
    family = settings.fit.kind.family
    if family and family.paper == settings.style.paper:
        keeps_gamma = family.has_gamma and FAMILIES[paper].offers_gamma
        settings = with_model(settings, FAMILIES[paper].name_with_gamma if keeps_gamma else paper)
    return settings.with_style(paper=paper)


def _with_segments(settings: Settings, count: int, before: int) -> Settings:
    if count < 2:
        return with_model(settings, settings.style.paper) if uses_segments(settings) else settings
    structure = settings.fit.kind.structure
    if not (uses_segments(settings) and structure and structure.fixed_parts in (None, count)):
        settings = with_model(settings, SUMMATION.name)
    if count != before:
        settings = settings.with_fit(held={}, freed=())
    return settings.with_fit(parts=count)


def with_lines(settings: Settings, lines: Sequence[Line], before: int) -> Settings:
    """`before` is how many lines were showing. Two or more make a summation model."""
    return _with_segments(settings, len(lines), before).with_fit(
        lines=tuple(lines), lines_paper=settings.style.paper, cuts=()
    )


def with_cuts(settings: Settings, cuts: Sequence[float], before: int) -> Settings:
    return _with_segments(settings, len(cuts) + 1, before).with_fit(lines=(), cuts=tuple(cuts))


def with_new_data(dataset: DataSet, sheet: Sheet) -> DataSet:
    """For a sheet that replaces all the data: drops the zoom, and the cuts, lines and mode that no longer fit."""
    settings, fit = dataset.settings, dataset.settings.fit
    if np.array_equal(sheet.time, dataset.sheet.time, equal_nan=True):
        return replace(dataset, sheet=sheet, chart=None)
    settings = settings.with_style(plots={key: replace(each, zoom=()) for key, each in settings.style.plots.items()})
    failed = sheet.analysed & (sheet.state != SUSPENDED) & (sheet.count > 0)
    if fit.mode is not None:
        of_mode = failed & np.array([label == fit.mode for label in sheet.modes])[sheet.mode]
        if of_mode.any():
            failed = of_mode
        else:
            settings = settings.with_fit(mode=None)
    times = sheet.time[failed]
    if fit.cuts:
        failures = np.bincount(np.searchsorted(fit.cuts, times), sheet.count[failed], len(fit.cuts) + 1)
        if (failures < 2).any():  # too few for a line
            settings = with_cuts(settings, (), 0)
    spans = [sorted((line.time1, line.time2)) for line in fit.lines]
    if not all(((first <= times) & (times <= last)).any() for first, last in spans):
        settings = with_lines(settings, (), 0)
    return replace(dataset, sheet=sheet, settings=settings, published=None, chart=None)


def holding(settings: Settings, values: Mapping[str, float]) -> Settings:
    freed = tuple(name for name in settings.fit.freed if name not in values)
    return settings.with_fit(held={**settings.fit.held, **values}, freed=freed)


def releasing(settings: Settings, names: Sequence[str]) -> Settings:
    return settings.with_fit(held={name: value for name, value in settings.fit.held.items() if name not in names})


def freeing(settings: Settings, name: str, free: bool) -> Settings:
    others = tuple(other for other in settings.fit.freed if other != name)
    return releasing(settings, [name]).with_fit(freed=(*others, name) if free else others)


def with_gamma(settings: Settings, gamma: float | None) -> Settings:
    """The paper's three-parameter model, with γ held, or at its best if None."""
    family, paper = settings.fit.kind.family, settings.style.paper
    held = settings.fit.held if family and family.paper == paper else {}
    changed = with_model(settings, FAMILIES[paper].name_with_gamma).with_fit(held=held)
    return releasing(changed, ["gamma"]) if gamma is None else holding(changed, {"gamma": gamma})


def as_published(settings: Settings, published: Published, parameters: bool) -> Settings:
    """The published split, with the published parameters or with least squares."""
    held = dict(published.parameters) if parameters else {}
    return with_model(settings, SUMMATION.name).with_fit(
        method=RRY.name, lines=(), cuts=published.cuts, held=held, freed=(), families=()
    )


def with_method(settings: Settings, method: str) -> Settings:
    if METHODS[method].gives_bound:
        settings = releasing(with_model(settings, WEIBULL.name), ["eta"])
    return settings.with_fit(method=method)


def with_part_name(settings: Settings, parts: int, part: int, name: str) -> Settings:
    """A blank name brings back the usual one."""
    names = list(settings.fit.part_names) if len(settings.fit.part_names) == parts else [""] * parts
    names[part] = " ".join(name.split())
    return settings.with_fit(part_names=tuple(names) if any(names) else ())


def with_part_family(settings: Settings, parts: int, part: int, name: str) -> Settings:
    """Releases the part's own parameters. Parts that were shown on their own paper take it with them."""
    fit, structure = settings.fit, settings.fit.kind.structure
    before = part_families(parts, fit.families)
    after = (*before[:part], part_family(name), *before[part + 1 :])
    if after == before or not structure:
        return settings
    own = [key + structure.part_suffix(part) for key in (*before[part].parameter_names, "gamma")]
    freed = tuple(other for other in fit.freed if other not in own)
    settings = releasing(settings, own).with_fit(families=family_names(after), freed=freed)
    return settings.with_style(paper=paper_for(after)) if settings.style.paper == paper_for(before) else settings


def with_families(settings: Settings, names: Sequence[str], sheet: Sheet) -> Settings:
    """A family for each part, which gives their number too, unless the form, the cuts or the modes have fixed it."""
    fit, structure, count = settings.fit, settings.fit.kind.structure, len(names)
    families = tuple(map(part_family, names))
    if not structure:
        raise WorkbenchError(
            f"The {fit.model} model has no parts to give families to. Choose from: {', '.join(STRUCTURES)}."
        )
    if fit.by_mode:
        parts, why = len(sheet.life_data.failure_modes), "one for each labelled mode"
    elif structure.fixed_parts:
        parts, why = structure.fixed_parts, f"as a {fit.model} model always does"
    else:
        parts, why = len(fit.lines) or len(fit.cuts) + 1, "one for each segment"
        if parts == 1:
            parts, settings = count, settings.with_fit(parts=count)
    if parts != count:
        raise WorkbenchError(f"The model has {counted(parts, 'part')}, {why}. Name one family for each, not {count}.")
    for part, name in enumerate(names):
        settings = with_part_family(settings, count, part, name)
    return settings.with_fit(families=family_names(families)).with_style(paper=paper_for(families))


def searching(settings: Settings, parts: int) -> Settings:
    """The likeliest fit of a compound model with so many parts, without lines."""
    if not uses_segments(settings):
        settings = with_model(settings, SUMMATION.name)
    return settings.with_fit(method=MLE.name, lines=(), cuts=(), parts=parts)


def adopting(settings: Settings, spec: FitSpec) -> Settings:
    """A form of the ranking at its best fit, on its own paper."""
    settings = with_model(settings, spec.model, spec.by_mode).with_fit(method=MLE.name, held={}, freed=())
    kind = settings.fit.kind
    if kind.structure:
        settings = settings.with_fit(families=spec.families)
    if uses_segments(settings):
        settings = searching(settings, kind.part_count(spec))
    return settings.with_style(paper=paper_for(kind.part_families(spec)) if kind.structure else kind.paper)
