"""A quicker load of SciPy, for a process that is the program's own."""

import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec
from types import ModuleType

UNUSED_SOLVERS = ("scipy.optimize._linprog", "scipy.optimize._milp", "scipy.optimize._shgo")
"""They take half of scipy.optimize's time to load. The standalone build lacks them, which saves it 10 MB."""


def defer_unused_modules() -> None:
    """Each still loads if it is used after all."""
    import numpy

    # SciPy reads every public name of NumPy as it loads.
    for tool in ("f2py", "testing"):
        name = f"numpy.{tool}"
        if name not in sys.modules and (spec := find_spec(name)) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, tool, module)
    for name in UNUSED_SOLVERS:
        sys.modules.setdefault(name, _StandIn(name))


class _StandIn(ModuleType):
    """Has whatever function is imported from it, and loads the real module when one is called."""

    def __getattr__(self, function: str) -> Callable[..., object]:
        if function.startswith("__"):
            raise AttributeError(function)
        return partial(self._call, function)

    def _call(self, function: str, /, *arguments: object, **options: object) -> object:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), function)(*arguments, **options)
