"""The registry of model kinds. Other code asks an entry what it can do, and does not compare names."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.compound_fit import LIKELIHOOD_USED, fit_compound, refit_compound
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.graphical.segments import Segment
from workbench.stats.estimation.maximum_likelihood import maximum_likelihood
from workbench.stats.estimation.profiled.gamma_fit import RUNS_OFF, fit_gamma, fit_generalised_gamma
from workbench.stats.estimation.profiled.shifted_exponential_fit import fit_shifted_exponential
from workbench.stats.estimation.regression import regress, regress_shifted_exponential, straightness
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.estimation.universal_fit import fit_universal
from workbench.stats.models.families import FAMILIES, WEIBULL, Family
from workbench.stats.models.parameters import stem
from workbench.stats.models.part_families import Families, with_gamma
from workbench.stats.models.structures import STRUCTURES, Structure
from workbench.stats.nonparametric.sample import Sample

_TIME_PARAMETERS = ("eta", "gamma", "mttf", "limit", "phi", "scale")


@dataclass(frozen=True, kw_only=True)
class ModelKind(ABC):
    """`family` is set for a model that is straight on `paper`, and `structure` for one made of parts.

    The likelihood of a model that `ends_at_limit` or `starts_at_first_failure` peaks on a boundary, where the usual
    bounds and scores do not hold. Fisher bounds cover too seldom for one that `has_skewed_likelihood`.
    """

    name: str
    title: str
    paper: str = WEIBULL.name
    family: Family | None = None
    structure: Structure | None = None
    takes_negative_times: bool = False
    takes_cuts: bool = False
    takes_weibayes: bool = False
    can_follow_modes: bool = False
    has_regression: bool = True
    has_graphical_method: bool = False
    ends_at_limit: bool = False
    starts_at_first_failure: bool = False
    has_skewed_likelihood: bool = False
    is_system_model: bool = False

    @abstractmethod
    def parameter_names(self, spec: FitSpec) -> tuple[str, ...]:
        """Everything that can be held."""

    @abstractmethod
    def fit(self, sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate: ...

    def refit(self, estimate: Estimate, spec: FitSpec, original: Sample, resample: Sample) -> Estimate:
        """Repeats the fit of `original` on simulated data."""
        return self.fit(resample, spec, no_progress, ())

    def freeable(self, spec: FitSpec) -> tuple[str, ...]:
        """The parameters that are 0 unless they are freed."""
        return ()

    def part_count(self, spec: FitSpec) -> int:
        return 1

    def is_on_boundary(self, estimate: Estimate) -> bool:
        """Whether the likelihood has no regular maximum at this fit."""
        at_first_failure = self.starts_at_first_failure and "gamma" not in estimate.fixed
        return self.ends_at_limit or at_first_failure or any(note.code == RUNS_OFF for note in estimate.notes)

    def part_families(self, spec: FitSpec) -> Families:
        """Empty for a model that has no parts."""
        return ()

    def allows_negative_times(self, spec: FitSpec) -> bool:
        return self.takes_negative_times

    @property
    def has_chosen_parts(self) -> bool:
        """The user chooses the number of parts."""
        return self.structure is not None and self.structure.fixed_parts is None

    def title_with(self, parts: int) -> str:
        return f"{self.title}, {parts} parts" if self.has_chosen_parts else self.title

    def observations(self, sample: Sample) -> Observations:
        return sample.as_given if self.takes_negative_times else sample.positive

    def is_time(self, parameter: str) -> bool:
        """Whether the parameter carries the unit of time."""
        return stem(parameter) in _TIME_PARAMETERS or (self.takes_negative_times and parameter in ("mu", "sigma"))

    def free_count(self, spec: FitSpec) -> int:
        """The number of parameters that are estimated when none is held or freed."""
        return len(self.parameter_names(spec)) - len(self.freeable(spec))


@dataclass(frozen=True, kw_only=True)
class _FamilyKind(ModelKind):
    family: Family

    def parameter_names(self, spec: FitSpec) -> tuple[str, ...]:
        return self.family.parameter_names

    def fit(self, sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
        if spec.method.by_likelihood:
            at_zero = self.family.has_gamma and sample.data.failures_at_zero > 0
            return maximum_likelihood(self.observations(sample), self.family, spec.held, at_zero)
        model = regress(sample.points, self.family, spec.method, spec.held)
        free_count = len(self.family.parameter_names) - len(spec.held)
        return Estimate(model, spec.method, free_count, frozenset(spec.held), r=straightness(sample.points, model))


@dataclass(frozen=True, kw_only=True)
class _ShiftedExponentialKind(ModelKind):
    def parameter_names(self, spec: FitSpec) -> tuple[str, ...]:
        return "scale", "gamma"

    def fit(self, sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
        if spec.method.by_likelihood:
            return fit_shifted_exponential(sample.positive, spec.held, sample.data.failures_at_zero > 0)
        model = regress_shifted_exponential(sample.points, spec.method, spec.held)
        r = straightness(sample.points, model)
        return Estimate(model, spec.method, 2 - len(spec.held), frozenset(spec.held), r=r)


@dataclass(frozen=True, kw_only=True)
class _PaperlessKind(ModelKind):
    """No one paper straightens every shape of it, so it is fitted by likelihood alone."""

    parameters: tuple[str, ...]
    maximize: Callable[[Observations, Mapping[str, float]], Estimate]
    has_regression: bool = False
    has_skewed_likelihood: bool = True

    def parameter_names(self, spec: FitSpec) -> tuple[str, ...]:
        return self.parameters

    def fit(self, sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
        estimate = self.maximize(sample.positive.merged, spec.held)
        if spec.method.by_likelihood or not estimate.free_count:
            return estimate
        return replace(estimate, notes=(LIKELIHOOD_USED, *estimate.notes))


@dataclass(frozen=True, kw_only=True)
class _UniversalKind(ModelKind):
    def parameter_names(self, spec: FitSpec) -> tuple[str, ...]:
        return "shape", "limit", "phi"

    def freeable(self, spec: FitSpec) -> tuple[str, ...]:
        return ("phi",) if spec.method.by_likelihood else ()

    def fit(self, sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
        return fit_universal(sample, spec)


@dataclass(frozen=True, kw_only=True)
class _CompoundKind(ModelKind):
    structure: Structure

    def part_count(self, spec: FitSpec) -> int:
        return self.structure.fixed_parts or (len(spec.cuts) + 1 if spec.cuts else spec.parts)

    def parameter_names(self, spec: FitSpec) -> tuple[str, ...]:
        families = list(enumerate(map(with_gamma, self.part_families(spec))))
        own = [key + self.structure.part_suffix(part) for part, family in families for key in family.parameter_names]
        return *self.structure.weight_names(len(families)), *own

    def part_families(self, spec: FitSpec) -> Families:
        return spec.families_of(self.part_count(spec))

    def allows_negative_times(self, spec: FitSpec) -> bool:
        return not any(family.logarithmic for family in self.part_families(spec))

    def freeable(self, spec: FitSpec) -> tuple[str, ...]:
        if spec.by_mode or not self.takes_cuts:
            return ()
        return tuple(name for name in self.parameter_names(spec) if stem(name) == "gamma")

    def fit(self, sample: Sample, spec: FitSpec, progress: Progress, segments: Sequence[Segment]) -> Estimate:
        return fit_compound(sample, spec, progress, segments)

    def refit(self, estimate: Estimate, spec: FitSpec, original: Sample, resample: Sample) -> Estimate:
        return refit_compound(estimate, spec, original, resample)

    def free_count(self, spec: FitSpec) -> int:
        families = self.part_families(spec)
        return sum(len(family.parameter_names) for family in families) + len(self.structure.groups(len(families))) - 1


def _family_kind(family: Family) -> ModelKind:
    return _FamilyKind(
        name=family.name,
        title=family.title,
        paper=family.paper,
        family=family,
        takes_negative_times=not family.logarithmic,
        takes_weibayes=family is WEIBULL,
        ends_at_limit=family.shape.bounded,
    )


def _compound_kind(structure: Structure) -> ModelKind:
    return _CompoundKind(
        name=structure.name,
        title=structure.title,
        structure=structure,
        takes_cuts=structure.fixed_parts != 1,
        can_follow_modes=not structure.has_weights,
        has_regression=structure.is_mixture,
        has_graphical_method=structure.is_mixture,
    )


_KINDS = (
    *map(_family_kind, FAMILIES.values()),
    _ShiftedExponentialKind(
        name="exponential2", title="Exponential, 2 parameters", paper="exponential", starts_at_first_failure=True
    ),
    _PaperlessKind(name="gamma", title="Gamma", parameters=("shape", "scale"), maximize=fit_gamma),
    _PaperlessKind(
        name="gengamma", title="Generalised gamma", parameters=("mu", "sigma", "lambda"), maximize=fit_generalised_gamma
    ),
    _UniversalKind(name="universal", title="Universal system", ends_at_limit=True, is_system_model=True),
    *map(_compound_kind, STRUCTURES.values()),
)

MODEL_KINDS = {kind.name: kind for kind in _KINDS}


def model_kind(name: str) -> ModelKind:
    if name not in MODEL_KINDS:
        raise WorkbenchError(f"There is no model “{name}”. Choose from: {', '.join(MODEL_KINDS)}.")
    return MODEL_KINDS[name]
