import pytest

NEVER = {"matplotlib", "PySide6", "scipy.stats", "scipy.optimize"}
LISTING = "import atexit; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"


@pytest.mark.parametrize(
    ("words", "unneeded"),
    [
        ("--version", {"numpy"}),
        ("--help", {"numpy"}),
        ("plan --help", {"numpy"}),
        ("fit --help", {"scipy", "msgspec", "workbench.analysis"}),
        ("plan --reliability 0.9", {"msgspec", "workbench.tables", "workbench.stats.estimation"}),
    ],
)
def test_a_command_loads_only_what_it_needs(words, unneeded, command):
    done = command(*words.split(), before=LISTING)
    loaded = set(done.stderr.decode().split())
    assert done.returncode == 0 and "workbench.cli" in loaded and loaded & (NEVER | unneeded) == set()


def test_what_is_deferred_is_not_loaded_with_scipy_and_still_works(command):
    script = """
from workbench.cli.loading import defer_unused_modules
defer_unused_modules()
import numpy, scipy.optimize
assert not {"numpy.f2py.crackfortran", "numpy.testing._private", "scipy.spatial"} & set(sys.modules)
numpy.testing.assert_allclose(scipy.optimize.linprog([-1], bounds=[(0, 3)]).x, 3)
"""
    done = command("--version", before=script)
    assert done.returncode == 0, done.stderr.decode()
