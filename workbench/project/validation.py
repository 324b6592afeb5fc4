"""Checks on entered values, with messages for the user."""

from workbench.errors import WorkbenchError
from workbench.stats.models.papers import PAPERS


def require(holds: bool, message: str) -> None:
    if not holds:
        raise WorkbenchError(message)


def require_amount(value: float | None, name: str, above_zero: bool = False) -> None:
    if value is None:
        return
    if above_zero:
        require(value > 0, f"{name} must be a number above 0.")
        require(value > 1e-100, f"{name} must be above 1e-100.")
    else:
        require(value >= 0, f"{name} must be a number of 0 or more.")
    require(value <= 1e100, f"{name} must be a number of at most 1e100.")


def require_b_life_percent(percent: float) -> None:
    require(1e-9 <= percent < 100, "A B-life's percent must lie between 0 and 100.")


def require_confidence(confidence: float, name: str = "The confidence") -> None:
    require(0.5 <= confidence <= 0.99999, f"{name} must lie between 50% and 99.999% (0.5 to 0.99999).")


def require_paper(paper: str) -> None:
    require(paper in PAPERS, f"There is no paper “{paper}”. Choose from: {', '.join(PAPERS)}.")
