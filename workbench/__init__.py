"""Probability Workbench: life data on probability paper. The names in `__all__` are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"
__all__ = [
    "Data",
    "DemonstrationPlan",
    "Result",
    "WorkbenchError",
    "draw_paper",
    "fit",
    "life_data",
    "plan_test",
    "read_data",
]

if TYPE_CHECKING:
    from workbench.api import Data, DemonstrationPlan, Result, draw_paper, fit, life_data, plan_test, read_data
    from workbench.errors import WorkbenchError


def __getattr__(name: str) -> Any:
    """Loads the API on first use, so that the command decides how numpy starts."""
    if name not in __all__:
        raise AttributeError(f"module 'workbench' has no attribute '{name}'")
    return getattr(import_module("workbench.api"), name)
