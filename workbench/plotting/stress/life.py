"""Life against one stress: the data, the B10, B50 and B90 lines, and the use level."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path

from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.captions import bounds_title, counts_of, method_title
from workbench.analysis.left_out import left_out_words
from workbench.analysis.stress.groups import groups_of
from workbench.analysis.stress.stages import LEVEL_CHECKS, LIFE_LINES, LINE_PERCENTS, span_around
from workbench.formatting import in_unit, named, number
from workbench.plotting.pictures import Picture
from workbench.plotting.stress.axis import positions, stress_scale, stress_title, values_at
from workbench.plotting.stress.level_layer import add_groups
from workbench.plotting.toolkit.frame import Labels, begin, log_y, ruled_axes, say
from workbench.plotting.toolkit.labels import point_label, upright_label
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.paper_axes import MAX_MARKERS, add_line
from workbench.plotting.toolkit.series import BOUNDS
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Flags, Floats, Ints, floats
from workbench.stats.data.life_data import INTERVAL

USE_LEVEL = "Use level"
_BOUNDED = LINE_PERCENTS[0]
_LINE_STYLES: tuple[dict[str, Any], ...] = ({"lw": 1.7}, {"lw": 1.2, "dashes": (6, 2)}, {"lw": 1.2, "dashes": (1.5, 2)})
_ARROW = Path([(0, 0), (0, 1), (-0.25, 0.65), (0, 1), (0.25, 0.65)], [Path.MOVETO, Path.LINETO] * 2 + [Path.LINETO])
_CELLS = 150  # along each axis; a crowded plot keeps one point of a group in each


def _log(ages: Floats) -> Floats:
    return floats(np.log(np.clip(ages, 1e-120, 1e120)))


class LifeStressPlot:
    """`place` says which stress is on the axis. With two, every age is moved to the other one's use level.

    `live` holds what follows the use level in a drag, and `settled` what would then be out of date.
    """

    def __init__(self, figure: Figure, analysis: Analysis, theme: Theme, place: int) -> None:
        self._analysis, self._theme, self.place = analysis, theme, place
        self._fit = fit = analysis.need(STRESS_FIT)
        self.stress, self._data = fit.data.stresses[place], fit.data.data
        self._x = positions(self.stress, fit.data.values[:, place])
        self._shift = self._shift_of(fit.data.values)
        self._y = _log(self._data.time) + self._shift
        labels = self._labels()
        begin(figure, theme, labels.title, self._caption())
        self.axes = axes = ruled_axes(figure, theme, (stress_scale(self.stress), log_y), labels)
        self._set_view()
        entries = [*self._add_lines(), *self._add_bounds(), *self._add_data(), *self._add_own_medians()]
        upright = axes.get_xaxis_transform()
        self._upright = add_line(axes, [], [], theme.warning, transform=upright, lw=1.4, zorder=3.5, label=USE_LEVEL)
        self._marks = add_line(axes, [], [], theme.ink, ls="", marker="+", ms=11, mew=1.2, zorder=5)
        self.live: list[Artist] = [self._upright, self._marks]
        self.show(analysis.use[place])
        self.settled = [self._label_use(), ClearLegend(axes, theme, entries)]
        self._label_outlier()

    def _at(self, values: Any) -> Floats:
        """Levels with these values of the stress on the axis, and any other at its use level."""
        levels = np.tile(self._analysis.use, (np.size(values), 1))
        levels[:, self.place] = values
        return levels

    def _shift_of(self, levels: Floats) -> Floats:
        """What moving each level's other stress to its use level adds to log life."""
        model = self._fit.model
        return floats(model.location(self._at(levels[:, self.place])) - model.location(levels))

    def _log_life(self, percent: float, values: Any) -> Floats:
        return _log(self._fit.model.life(percent / 100, self._at(values)))

    def _labels(self) -> Labels:
        dataset, stresses, use = self._analysis.dataset, self._fit.data.stresses, self._analysis.use
        title, ages = f"{dataset.name}: life against {self.stress.name}", "Life"
        if len(stresses) > 1:
            other = stresses[1 - self.place].label(use[1 - self.place])
            title, ages = f"{title}, at {other}", f"Equivalent life at {other}"
        return Labels(title, stress_title(self.stress), in_unit(ages, dataset.unit))

    def _caption(self) -> str:
        analysis, mode = self._analysis, self._analysis.settings.fit.mode
        said = [f"{analysis.kind.title}, {self.stress.law.words}", method_title(analysis), counts_of(self._data)]
        return " · ".join([*said, *([named("mode", mode)] if mode else []), *left_out_words(analysis.dataset.sheet)])

    @property
    def _is_placed(self) -> Flags:
        return (self._data.count > 0) & (self._data.time > 0)

    def _set_view(self) -> None:
        shown = [*self._fit.data.tested[self.place], self._analysis.use[self.place]]
        lives = [self._log_life(percent, shown) for percent in LINE_PERCENTS]
        y = np.concatenate([self._y[self._is_placed], *lives])
        margin = 0.08 * float(np.ptp(y)) or 1.0
        x = positions(self.stress, span_around(self.stress, shown)[[0, -1]])
        self.axes.set(xlim=x, ylim=(y.min() - margin, y.max() + margin))

    def _add_lines(self) -> list[Entry]:
        x = np.linspace(*self.axes.get_xlim(), 200)
        entries: list[Entry] = []
        for percent, style in zip(LINE_PERCENTS, _LINE_STYLES, strict=True):
            name, y = f"B{percent:g}", self._log_life(percent, values_at(self.stress, x))
            life = number(float(self._fit.model.life(percent / 100, self._analysis.use)))
            line = add_line(self.axes, x, y, self._theme.ink, zorder=3, label=name, **style)
            entries.insert(0, (line, f"{name}: {life} at {self.stress.label(self._analysis.use[self.place])}"))
        return entries

    def _add_bounds(self) -> list[Entry]:
        """Of one line only: three bands would run into each other."""
        analysis, theme, found = self._analysis, self._theme, self._analysis.get(LIFE_LINES)
        if not (found and analysis.settings.style.show_band and (bounds := found[self.place].bounds.get(_BOUNDED))):
            return []
        x, low, high = positions(self.stress, found[self.place].values), _log(bounds.low), _log(bounds.high)
        edges = [add_line(self.axes, x, y, theme.muted, lw=0.7, zorder=2, label=BOUNDS) for y in (low, high)]
        self.axes.fill_between(x, low, high, color=theme.ink, alpha=0.06, lw=0, label=BOUNDS)
        return [(edges[0], f"{bounds_title(analysis)} on B{_BOUNDED:g}")]

    def _thinned(self, which: Flags, group: Ints) -> Ints:
        rows = np.flatnonzero(which & self._is_placed)
        if rows.size <= MAX_MARKERS:
            return rows
        view = self.axes.viewLim
        across, up = (self._x[rows] - view.x0) / view.width, (self._y[rows] - view.y0) / view.height
        column, line = (np.clip(each * _CELLS, -1, _CELLS).astype(np.int64) + 1 for each in (across, up))
        return rows[np.unique((group[rows] * (_CELLS + 2) + column) * (_CELLS + 2) + line, return_index=True)[1]]

    def _add_data(self) -> list[Entry]:
        axes, theme, data, groups = self.axes, self._theme, self._data, groups_of(self._fit.data)
        failed, working = (self._thinned(which, groups.of_row) for which in (data.failed, ~data.failed))
        entries = add_groups(axes, theme, groups.labels, groups.of_row[failed], self._x[failed], self._y[failed])
        if len(self._fit.data.stresses) == 1:  # the axis names them
            entries = []
        arrow: dict[str, Any] = {"ls": "", "marker": _ARROW, "mfc": "none", "mew": 1.1, "zorder": 3.8}
        within = failed[data.state[failed] == INTERVAL]
        for style in range(len(groups.labels)):
            mine = working[groups.of_row[working] == style]
            add_line(axes, self._x[mine], self._y[mine], theme.colour(style), ms=22, **arrow)
            mine = within[groups.of_row[within] == style]
            start = np.maximum(_log(data.start[mine]) + self._shift[mine], axes.get_ylim()[0])
            y = np.column_stack((start, self._y[mine], np.full(mine.size, np.nan))).ravel()
            add_line(axes, np.repeat(self._x[mine], 3), y, theme.colour(style), lw=0.8, alpha=0.6)
        if not entries:
            key = Line2D([], [], color=theme.muted, ls="", marker="o", ms=5)
            entries.append((key, "Failed by then" if within.size else "Failure"))
        if working.size:
            entries.append((Line2D([], [], color=theme.muted, ms=12, **arrow), "Suspension"))
        return entries

    def _add_own_medians(self) -> list[Entry]:
        checks = self._analysis.get(LEVEL_CHECKS)
        if not (checks and self._analysis.settings.style.show_own_lines):
            return []
        fitted = [(own.level.values, float(own.estimate.model.quantile(0.5))) for own in checks.own if own.estimate]
        if not fitted:
            return []
        levels, medians = map(np.array, zip(*fitted, strict=True))
        x, y = positions(self.stress, levels[:, self.place]), _log(medians) + self._shift_of(levels)
        marks = add_line(self.axes, x, y, self._theme.ink, ls="", marker="D", ms=9, mfc="none", mew=1.3, zorder=4.5)
        return [(marks, "A level's own B50")]

    def show(self, use: float) -> None:
        x = float(positions(self.stress, use))
        self._upright.set_data([x, x], [0, 1])
        self._marks.set_data([x] * 3, [float(self._log_life(percent, use)[0]) for percent in LINE_PERCENTS])

    def _label_use(self) -> Artist:
        axes, use = self.axes, self._analysis.use[self.place]
        x, colour = float(positions(self.stress, use)), str(self._upright.get_color())
        given = [extra.stress for extra in self._analysis.dataset.sheet.extras if extra.stress][self.place].use
        words = f"{'Lowest tested' if given is None else USE_LEVEL}: {self.stress.label(use)}"
        return upright_label(axes, x, words, colour, fontsize=8, fontweight="bold")

    def _label_outlier(self) -> None:
        checks = self._analysis.get(LEVEL_CHECKS)
        if checks and checks.outlier:
            level = checks.outlier.level
            rows = level.places[self._data.failed[level.places]]
            words = f"Off the law: {level.label}"
            at = float(self._x[rows[0]]), float(np.median(self._y[rows]))
            point_label(self.axes, *at, words, self._theme.warning, fontsize=8)


def draw_life_stress(figure: Figure, analysis: Analysis, theme: Theme, place: int) -> LifeStressPlot | None:
    if not analysis.result:
        say(figure, theme, analysis.problem or "Fitting…")
        return None
    return LifeStressPlot(figure, analysis, theme, place)


def life_stress_picture(analysis: Analysis, place: int) -> Picture:
    return Picture(f"stress{place + 1}", lambda figure, theme: draw_life_stress(figure, analysis, theme, place))
