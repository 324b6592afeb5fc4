"""The registry of estimation methods. Other code asks an entry what it does, and does not compare names."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    """`description` completes "Parameters are estimated by". A method that `gives_bound` gives no estimate."""

    name: str
    title: str
    description: str
    by_regression: bool = False
    x_on_y: bool = False
    by_likelihood: bool = False
    gives_bound: bool = False

    @property
    def regression(self) -> "Method":
        """The regression to use where a line must be fitted to points, such as a segment's."""
        return self if self.by_regression else RRY


RRY = Method("rry", "Regression on Y", "least squares of the paper's y on its x", by_regression=True)
RRX = Method("rrx", "Regression on X", "least squares of the paper's x on its y", by_regression=True, x_on_y=True)
MLE = Method(
    "mle",
    "Maximum likelihood",
    "maximum likelihood, with a density for each exact failure, "
    "a reliability for each suspension and a difference of reliabilities for each interval",
    by_likelihood=True,
)
WEIBAYES = Method("weibayes", "Weibayes", "Weibayes, a χ² lower bound on η for a given β", gives_bound=True)

AUTO = Method("auto", "Automatic", "whichever method suits the data")

METHODS = {method.name: method for method in (RRY, RRX, MLE, WEIBAYES, AUTO)}


def suitable_method(censored: bool) -> Method:
    """What `auto` stands for. Regression wastes much of what suspensions, intervals and entries say."""
    return MLE if censored else RRY
