"""The Paper tab: the plot, with a hint, the suggestions and the γ slider under it."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from workbench.analysis.alternatives import MODES, overlays
from workbench.analysis.analysis import Analysis
from workbench.analysis.stress.stages import LEVEL_CHECKS
from workbench.analysis.uncertainty import BAND
from workbench.formatting import number
from workbench.plotting.paper import paper_picture
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.theme import Theme
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.stats.estimation.graphical.drawn_lines import MAX_LINES
from workbench.stats.models.families import FAMILIES, LocationScale
from workbench.ui.canvas.paper_canvas import PaperCanvas, movable_line
from workbench.ui.pages.page import Page
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, holding, row, text_label
from workbench.ui.widgets.fields import Choice

_STEPS_PER_DECADE = 150


def paper_inputs(analysis: Analysis) -> object:
    """What the paper draws beyond the inputs of every page."""
    questions, stages = (
        analysis.settings.questions,
        (analysis.get(BAND), analysis.get(MODES), analysis.get(LEVEL_CHECKS)),
    )
    return questions.ages, questions.percents, stages, analysis.segments, overlays(analysis)


class PaperPage(Page):
    key = "paper"
    canvas: PaperCanvas

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._suggested: tuple[object, tuple[tuple[float, ...], ...]] = None, ()
        self.hint = text_label(muted=True)
        self.suggestions = described(Choice(), "Suggestions", "The suggested split, and clearly different ones.")
        self.suggestions.activated.connect(self._take_suggestion)
        self.slider = described(
            QSlider(Qt.Orientation.Horizontal),
            "Location γ",
            "Moves γ, the age before which nothing fails. The right γ straightens curved points.",
        )
        self.slider.setRange(-2 * _STEPS_PER_DECADE, 3 * _STEPS_PER_DECADE)
        self.slider.valueChanged.connect(self._slide)
        self.slider.sliderReleased.connect(self._release)
        self._gamma_text = text_label(wrap=False)
        self._gamma_text.setMinimumWidth(76)
        self.slider.setMinimumWidth(40)
        self.best_gamma = button("Best γ", "Finds the γ that straightens the points most.", self._find_gamma)
        self.no_gamma = button("No γ", "Returns to two parameters.", self._drop_gamma)
        shifted = self.form.check(
            "Plot t − γ",
            "Plots against the time less γ, so that the model is straight.",
            "dataset.settings.style.shift_axis",
        )
        self._gamma_row = holding(row(self._gamma_text, self.slider, self.best_gamma, self.no_gamma, shifted))
        canvas = PaperCanvas(session)
        self.own_lines = self.form.check(
            "Levels' own lines",
            "Adds each level's own fit, dashed. With one shape and the right law, it lies near the solid line.",
            "dataset.settings.style.show_own_lines",
        )
        hints = row(self.hint, self.suggestions, self.own_lines)
        hints.setStretch(0, 1)
        self.lay_out(canvas, holding(column(hints, self._gamma_row, margin=5)))

    def picture(self) -> Picture:
        return paper_picture(self.session.analysis)

    def inputs(self, analysis: Analysis) -> object:
        return super().inputs(analysis), paper_inputs(analysis)

    def draw(self, analysis: Analysis, theme: Theme) -> None:
        self.canvas.build(analysis, theme)

    def describe(self, analysis: Analysis) -> None:
        self.hint.setText(self._hint(analysis))
        self.own_lines.setVisible(bool(analysis.plotted_levels))
        sample, splits = self._suggested
        shown = sample is analysis.sample and analysis.cuts in splits and len(splits) > 1
        self.suggestions.setVisible(shown)
        if shown:
            names = {
                cuts: f"{'Runner-up' if place else 'Best'}: {'; '.join(map(number, cuts))}"
                for place, cuts in enumerate(splits)
            }
            self.suggestions.offer(names, analysis.cuts)
        family = analysis.kind.family
        has_points = bool(analysis.sample and len(analysis.sample.points))
        offered = FAMILIES[analysis.settings.style.paper].offers_gamma and has_points and not analysis.has_stress
        applies = bool(family and family.paper == analysis.settings.style.paper)
        has_own_gamma = analysis.kind.starts_at_first_failure  # which the slider would not show
        # It keeps its place while lines are drawn, so that the paper does not move under the mouse.
        self._gamma_row.setVisible(offered and (applies or self.canvas.drawing) and not has_own_gamma)
        self._gamma_row.setEnabled(applies)
        self.no_gamma.setEnabled(bool(family and family.has_gamma))
        if has_points:
            self._show_gamma(analysis)

    def _hint(self, analysis: Analysis) -> str:
        if analysis.has_stress:
            crowded = analysis.sample and not analysis.plotted_levels
            moved = "There are too many levels to draw, so each age is moved to the use level. " if crowded else ""
            return f"{moved}With a stress, the law places the lines: drawn lines, parts and γ do not apply."
        count = len(analysis.lines)
        if self.canvas.can_draw:
            return (
                "Press and drag along a straight stretch of points to draw a line, or press Suggest.",
                "Draw a line through the next stretch; two lines make a summation model.",
                "Draw another line, or choose Select to adjust these.",
                "Draw a fourth line, or choose Select to adjust these.",
            )[count]
        if count:
            hint = "Drag a line, an end or a cut. Arrow keys nudge; Delete removes."
            if count == MAX_LINES and self.canvas.drawing:
                hint += " Four lines is the most."
            return hint
        if movable_line(analysis):
            return "Drag the fitted line to place it by eye, or double-click anything to edit it."
        return "Double-click anything to edit it."

    def offer(self, suggestions: tuple[tuple[float, ...], ...]) -> None:
        self._suggested = self.session.analysis.sample, suggestions
        self._take_suggestion(0)
        self.refresh()

    def _take_suggestion(self, place: int) -> None:
        settings = edits.with_cuts(self.session.settings, self._suggested[1][place], 0)
        self.session.edit_settings("Suggest lines", settings)

    def _gamma_scale(self) -> tuple[float, float]:
        """The first failure, and the distance below it that the slider's zero stands for."""
        sample = self.session.analysis.sample
        assert sample
        first = float(sample.points.time[0])
        return first, first if first > 0 else float(sample.points.time[-1] - first) / 10 or 1.0

    def _show_gamma(self, analysis: Analysis) -> None:
        model, (first, unit) = analysis.model, self._gamma_scale()
        gamma = analysis.settings.fit.held.get("gamma", model.gamma if isinstance(model, LocationScale) else 0.0)
        self._gamma_text.setText(f"γ = {number(gamma)}")
        if not self.slider.isSliderDown():
            self.slider.blockSignals(True)
            self.slider.setValue(
                round(-_STEPS_PER_DECADE * math.log10(max((first - gamma) / unit, 1e-9))) if gamma else 0
            )
            self.slider.blockSignals(False)

    def _with_gamma(self, gamma: float | None) -> Settings:
        settings = self.session.settings
        family = settings.fit.kind.family
        had_gamma = bool(family and family.has_gamma)
        return edits.with_gamma(settings, gamma).with_style(shift_axis=settings.style.shift_axis or not had_gamma)

    def _at_slider(self) -> Settings:
        first, unit = self._gamma_scale()
        return self._with_gamma(first - unit * 10 ** (-self.slider.value() / _STEPS_PER_DECADE))

    def _slide(self) -> None:
        if not self.slider.isSliderDown():
            return self.session.edit_settings("Move γ", self._at_slider(), target="γ slider")
        preview = self.session.preview(self._at_slider())
        self._show_gamma(preview)
        self.canvas.rebuild(self.building(preview, self.canvas.theme), at_once=True)

    def _release(self) -> None:
        if self.session.dragging:
            self.forget_plot()
            self.session.end_preview("Move γ", self._at_slider())

    def _find_gamma(self) -> None:
        self.session.edit_settings("Best γ", self._with_gamma(None))

    def _drop_gamma(self) -> None:
        self.session.edit_settings("No γ", edits.with_model(self.session.settings, self.session.settings.style.paper))
