"""SciPy's solvers that the program never calls. With what they load they weigh 10 MB, so the build leaves them out."""

import sys
from types import ModuleType
from typing import NoReturn

SOLVERS = {
    "scipy.optimize._linprog": ("linprog", "linprog_verbose_callback"),
    "scipy.optimize._milp": ("milp",),
    "scipy.optimize._shgo": ("shgo",),
}


def _refuse(*_: object, **__: object) -> NoReturn:
    raise ImportError(
        "The standalone build leaves this solver out. Take it off the list in standalone/absent_scipy.py."
    )


def stand_in() -> None:
    """scipy.optimize imports every solver as it loads, so each needs a name to import."""
    for name, functions in SOLVERS.items():
        module = sys.modules[name] = ModuleType(name)
        vars(module).update(dict.fromkeys(functions, _refuse))
