"""The API's `fit`."""

from collections.abc import Mapping, Sequence
from inspect import signature

from numpy.typing import ArrayLike

from workbench.api import arguments
from workbench.api.data import Data
from workbench.api.result import Result
from workbench.api.wording import advising_arguments
from workbench.project.fit_options import FitOptions
from workbench.project.settings import Settings

_SETTINGS = Settings(FitOptions(bounds="none", bootstrap="off"))
"""What the defaults of `fit` stand for."""


@advising_arguments
def fit(
    data: Data,
    model: str = "weibull",
    method: str = "rry",
    *,
    ranks: str = "benard",
    ties: str = "each",
    split: ArrayLike = (),
    parts: int | None = None,
    families: Sequence[str] = (),
    part_names: Sequence[str] = (),
    held: Mapping[str, float] | None = None,
    free: Sequence[str] = (),
    max_shape: float | None = None,
    mode: str | None = None,
    by_mode: bool | None = None,
    exclude: ArrayLike = (),
    grouped: bool = False,
    nevada: str | None = None,
    stress: Mapping[str, str] | None = None,
    use: Mapping[str, float] | None = None,
    stress_unit: Mapping[str, str] | None = None,
    at: ArrayLike = (),
    b_life: ArrayLike = (10,),
    mission: float | None = None,
    required: float | None = None,
    bounds: str = "none",
    confidence: float = 0.9,
    sides: str = "two",
    alpha: float = 0.05,
    bootstrap: int | str = 0,
    rank_models: bool = False,
    paper: str | None = None,
) -> Result:
    """Fits a model as `workbench fit` does, and raises WorkbenchError where the command would refuse.

    Args:
        data: From `life_data`, `read_data`, `read_data_sets` or `Project.data`.
        model: A distribution, such as "weibull", "weibull3" or "lognormal", or a compound form: "summation",
            "competing", "combined" or "defective".
        method: "rry" or "rrx" (rank regression), "mle", "weibayes", or "auto", which is "mle" for censored data.
        ranks: The plotting positions: "benard", "exact", "mean" or "km".
        ties: A point for "each" tied failure, or one at the "highest" rank.
        split: The last time of each segment but the final one.
        parts: Without `split`, the number of parts to find; 3 by default.
        families: The family of each part, earliest first, which also gives their number.
        part_names: Your own names for the parts, earliest first.
        held: Parameter -> the value to hold it at. A stress's name holds its coefficient.
        free: Parameters to estimate that are otherwise 0: "gamma1" to "gamma4", or "phi".
        max_shape: The limit on β in a compound model; 50 by default.
        mode: The one failure mode to analyse, with the others suspended.
        by_mode: Whether the parts of "competing" are the labelled modes; by default, if every failure has one.
        exclude: The rows to leave out: their numbers, counted from 1, or True or False for each row.
        grouped: The times are the ends of consecutive intervals.
        nevada: For a warranty chart, "interval" or "exact", in place of what it was read with.
        stress: Column -> law, for one or two stresses: "arrhenius", "eyring", "power" or "linear".
        use: Column -> the level of stress at which the results are given.
        stress_unit: Column -> a temperature's unit: "C", "K" or "F".
        at: The ages at which the summary, the dict and the report give the reliability and the failure rate.
        b_life: The percentages for which they give the B-life.
        mission: The mission length.
        required: The mission reliability that the report plans a burn-in for, such as 0.8.
        bounds: "none", "fisher", "likelihood", "bootstrap", or "auto", which is the command's default.
        confidence: The confidence level, as a fraction.
        sides: "two", "lower" or "upper". "lower" is the pessimistic side, so it bounds a failure rate from above.
        alpha: The level of the KS test.
        bootstrap: The number of seeded resamples for the KS p-value; 0 for none, or "auto" for 999 if they are quick.
        rank_models: Put the ranking in the summary and the dict. `Result.ranking` gives it in any case.
        paper: The paper to plot on; by default the model's own.

    >>> result = fit(life_data([16, 34, 53, 75, 93, 120]), method="mle")
    >>> result
    <Result 'Data': weibull by mle, beta=1.933, eta=73.53>
    """
    given = {name: value for name, value in locals().items() if value is not _DEFAULTS[name]}
    if not isinstance(given.pop("data"), Data):
        raise arguments.refusal("data", "what `life_data` or `read_data` returns", data)
    return Result._fitted(data._dataset(_SETTINGS), given | {"model": model}, data._notes)


_DEFAULTS = {name: parameter.default for name, parameter in signature(fit).parameters.items()}
