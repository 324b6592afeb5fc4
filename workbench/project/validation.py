"""Checks on entered values, with messages for the user."""

from workbench.errors import WorkbenchError
from workbench.stats.models.papers import PAPERS


def require(holds: bool, message: str) -> None:
    if not holds:
        raise WorkbenchError(message)


def require_amount(value: float | None, name: str, above_zero: bool = False) -> None:
    allowed = value is None or ((value > 1e-100 if above_zero else value >= 0) and value <= 1e100)
    require(allowed, f"{name} must be a number {'above 0' if above_zero else 'of 0 or more'}.")


def require_paper(paper: str) -> None:
    require(paper in PAPERS, f"There is no paper “{paper}”. Choose from: {', '.join(PAPERS)}.")
