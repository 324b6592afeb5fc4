"""The points in their segments' colours, the drawn lines and the cuts: everything that changes during a drag."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import parameter_list
from workbench.formatting import number, percent
from workbench.plotting.toolkit.fonts import set_typed
from workbench.plotting.toolkit.labels import point_label, upright_label
from workbench.plotting.toolkit.legend import Entry
from workbench.plotting.toolkit.paper_axes import add_line, add_points
from workbench.plotting.toolkit.theme import PLAIN_STYLE, Theme, part_series, part_style
from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.data.life_data import LifeData
from workbench.stats.models.families import LocationScale
from workbench.stats.models.papers import Paper
from workbench.stats.models.part_families import family_names, family_of, family_word

MIN_MEMBERSHIP = 0.8
"""A failure is drawn hollow unless it belongs to one part with at least this probability."""


def cut_caption(cut: float) -> str:
    return f"≤ {number(cut)} "


class SegmentLayer:
    """Its artists are made once and then only moved, since making one costs more than drawing it."""

    def __init__(self, axes: Axes, theme: Theme, paper: Paper, points: tuple[Floats, Floats, Floats]) -> None:
        self._axes, self._theme, self._paper = axes, theme, paper
        self._time, self._x, self._y = points
        self._made: dict[Hashable, Artist] = {}
        self.shown: list[Artist] = []
        self.entries: list[Entry] = []

    def show(self, analysis: Analysis) -> None:
        for artist in self.shown:
            artist.set_visible(False)
        self.shown, self.entries = [], []
        self._show_points(analysis)
        self._show_lines(analysis)
        upright = {"transform": self._axes.get_xaxis_transform(), "lw": 1, "dashes": (2, 2), "label": "Cuts"}
        if cuts := analysis.cuts:
            x, y = np.repeat(self._paper.x(cuts), 3), np.tile([0, 1, np.nan], len(cuts))
            self._line("cuts", x, y, lambda: add_line(self._axes, [], [], self._theme.muted, **upright))

    def label_cuts(self, cuts: Sequence[float]) -> list[Artist]:
        return [
            upright_label(self._axes, x, cut_caption(cut).strip(), self._theme.muted, "left", top=True)
            for cut, x in zip(cuts, self._paper.x(cuts).tolist(), strict=True)
        ]

    def _reuse(self, key: Hashable, make: Callable[[], Artist]) -> Any:
        if key not in self._made:
            self._made[key] = make()
        self._made[key].set_visible(True)
        self.shown.append(self._made[key])
        return self._made[key]

    def _line(self, key: Hashable, x: Any, y: Any, make: Callable[[], Line2D]) -> Line2D:
        line: Line2D = self._reuse(key, make)
        line.set_data(x, y)
        return line

    def _dots(self, style: int, which: Flags, hollow: bool = False) -> Line2D:
        theme = self._theme
        fill = {"mfc": theme.background, "mec": theme.colour(style), "mew": 1.0} if hollow else {}
        x, y, count = self._x[which], self._y[which], self._x.size
        return self._line(
            ("dots", style, hollow), x, y, lambda: add_points(self._axes, theme, x, y, style, count, **fill)
        )

    def _show_points(self, analysis: Analysis) -> None:
        model, result, sure = analysis.compound, analysis.result, np.ones(self._x.size, bool)
        parts: list[tuple[str, LocationScale | None]] = [(segment.name, segment.model) for segment in analysis.segments]
        part = np.searchsorted(analysis.cuts, self._time)
        if model and result and model.labels and sure.size:
            part = _recorded_modes(result.sample.data, model.labels, self._time)
            parts = list(zip(model.labels, model.parts, strict=True))
        elif model and result and result.estimate.method.by_likelihood and len(model.parts) > 1 and sure.size:
            steps = result.sample.steps
            shares = model.shares(steps.start[np.searchsorted(steps.time, self._time)], self._time)
            part, sure = np.argmax(np.nan_to_num(shares), axis=0), shares.max(axis=0) >= MIN_MEMBERSHIP
            parts = list(zip(model.part_names, model.parts, strict=True))
        if not parts:
            self._dots(PLAIN_STYLE, sure)
        all_weibull = not family_names([family_of(own) for _, own in parts if own])
        for index, (name, own) in enumerate(parts):
            style, mine = part_style(index, len(parts), bool(model and model.labels)), part == index
            share = f"{percent(model.weights[index])}, " if model and model.structure.is_mixture else ""
            family = f"{family_word(family_of(own))}, " if own and not all_weibull else ""
            words = f"{name}: {share}{family}{parameter_list(own)}" if own else f"{name}: no line"
            self.entries.append((self._dots(style, mine & sure), words))
            if (mine & ~sure).any():
                self._dots(style, mine & ~sure, hollow=True)
        if not sure.all():
            key = Line2D([], [], ls="", marker="o", mfc=self._theme.background, mec=self._theme.muted)
            self.entries.append((key, f"Less than {MIN_MEMBERSHIP:.0%} sure of its part"))

    def _show_lines(self, analysis: Analysis) -> None:
        axes, lines, segments = self._axes, analysis.lines, analysis.segments
        for index, line in enumerate(lines):
            x, y = line.ends(self._paper).T
            style = part_style(index, len(lines)) if len(lines) > 1 else 0
            drawn = self._line(("line", index, style), x, y, partial(self._new_line, style))
            if not index:
                self.entries.append((drawn, "Lines that sort the points"))
            if index < len(segments) and not segments[index].model:
                warning = self._reuse(("warning", index), self._warning)
                set_typed(warning, f"{segments[index].name}: {segments[index].shortfall}")
                warning.set(
                    position=(x.mean(), y.mean()), ha="right" if x.mean() > np.mean(axes.get_xlim()) else "left"
                )
                warning.unplace()

    def _new_line(self, style: int) -> Line2D:
        return add_line(self._axes, [], [], self._theme.colour(style), lw=1.5, zorder=3.5, label=part_series(style))

    def _warning(self) -> Artist:
        axes, theme = self._axes, self._theme
        box = {"facecolor": theme.background, "edgecolor": theme.warning, "pad": 1.5, "lw": 0.6}
        return point_label(axes, 0, 0, "", theme.warning, bbox=box, zorder=7, fontsize=9)


def _recorded_modes(data: LifeData, labels: Sequence[str], times: Floats) -> Ints:
    """The part of each plotted point. Points at one time take the modes of its failures in turn."""
    failed = np.flatnonzero(data.failed)
    failed = failed[np.argsort(data.time[failed], kind="stable")]
    passed = np.concatenate(([0], np.cumsum(data.count[failed])))
    first, after = (np.searchsorted(data.time[failed], times, side) for side in ("left", "right"))
    turn = np.arange(times.size) - np.searchsorted(times, times)
    rows = np.clip(np.searchsorted(passed, passed[first] + turn, "right") - 1, 0, np.maximum(after - 1, 0))
    parts = np.array([labels.index(mode) if mode in labels else 0 for mode in data.modes])
    return np.asarray(parts[data.mode[failed[rows]]])
