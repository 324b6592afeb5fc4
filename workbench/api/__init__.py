"""The Python API. `workbench` exports these names, and everything else is internal."""

from workbench.api.data import Data, life_data
from workbench.api.fitting import fit
from workbench.api.plans import DemonstrationPlan, plan_test
from workbench.api.projects import Project, make_project, open_example, open_project
from workbench.api.reading import read_data, read_data_sets
from workbench.api.result import Result, draw_paper
from workbench.errors import WorkbenchError
from workbench.notes import Note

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
