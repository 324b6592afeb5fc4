"""The fast path of the bootstrap of lines, against the general one."""

import numpy as np
import pytest

from tests.samples import example
from workbench.stats.inference.bootstrap import bootstrap
from workbench.stats.inference.same_ranks import SameRanks


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"method": "rrx", "ranks": "exact"},
        {"ranks": "km", "ties": "highest", "families": ("lognormal", "weibull", "loglogistic")},
        {"cuts": (120.0,), "part_names": ("Weak", "Strong")},
    ],
    ids=str,
)
def test_it_gives_the_resamples_of_the_general_path(settings, monkeypatch):
    analysis = example("magnetron", **settings)
    asked = analysis.sample, analysis.result.estimate, analysis.spec
    assert SameRanks.of(*asked)
    fast = bootstrap(*asked, 150)
    monkeypatch.setattr(SameRanks, "of", lambda *_: None)
    general = bootstrap(*asked, 150)
    assert np.allclose(fast.distances, general.distances, rtol=1e-9)
    for one, other in zip(fast.models, general.models, strict=True):
        assert one.parameters == pytest.approx(other.parameters, rel=1e-9) and one.part_names == other.part_names


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("magnetron", {"held": {"beta2": 1.0}}),
        ("magnetron", {"method": "mle"}),
        ("magnetron", {"families": ("weibull", "exponential", "weibull")}),
        ("magnetron", {"families": ("weibull", "weibull", "normal")}),
        ("mortality", {}),
    ],
    ids=str,
)
def test_it_leaves_other_fits_to_the_general_path(name, settings):
    analysis = example(name, **settings)
    assert SameRanks.of(analysis.sample, analysis.result.estimate, analysis.spec) is None
