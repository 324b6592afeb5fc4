"""Probability Workbench: life data on probability paper. The names in `__all__` are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"
__all__ = [
    "Data",
    "DemonstrationPlan",
    "Note",
    "Project",
    "Result",
    "WorkbenchError",
    "draw_paper",
    "fit",
    "life_data",
    "make_project",
    "open_example",
    "open_project",
    "plan_test",
    "read_data",
    "read_data_sets",
]

if TYPE_CHECKING:
    from workbench.api import (
        Data,
        DemonstrationPlan,
        Note,
        Project,
        Result,
        WorkbenchError,
        draw_paper,
        fit,
        life_data,
        make_project,
        open_example,
        open_project,
        plan_test,
        read_data,
        read_data_sets,
    )


def __getattr__(name: str) -> Any:
    """Loads the API on first use, so that the command decides how numpy starts."""
    if name not in __all__:
        raise AttributeError(f"module 'workbench' has no attribute '{name}'")
    value = globals()[name] = getattr(import_module("workbench.api"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
