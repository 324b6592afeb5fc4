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
