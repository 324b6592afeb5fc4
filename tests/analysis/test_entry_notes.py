"""What the results say about late entry."""

import numpy as np

from tests.benchmarks.truths import MODELS, entered_late
from tests.samples import analysis_of, censored_weibull
from workbench.analysis.captions import caption
from workbench.analysis.notes import notes_on
from workbench.reports.data_tables import description_table
from workbench.reports.model.verdicts import ks_verdict
from workbench.stats.data.life_data import LifeData

LATER = list(range(40, 60))


def levels(data, **settings):
    return {note.code: note.level for note in notes_on(analysis_of(data, **settings))}


def test_complete_lives_with_late_entry_are_not_treated_as_a_whole_sample():
    analysis = analysis_of(LifeData.of([20, 35, 50, 65, 80], entries=[0, 10, 0, 30, 15]), method="auto")
    assert analysis.result.estimate.method.name == "mle"
    assert analysis.ks_critical is None
    assert "With late entry" in ks_verdict(analysis)[-1]
    assert "3 entered late" in caption(analysis)
    assert ["Mean", "hidden by late entry"] in description_table(analysis).rows


def test_entries_of_zero_change_nothing():
    data = censored_weibull(30)
    zeros = LifeData.of(data.time, np.where(data.failed, "F", "S").tolist(), entries=np.zeros(30))
    assert analysis_of(zeros).model == analysis_of(data).model
    assert levels(zeros) == levels(data)


def test_with_no_unit_from_new_regression_is_warned_against():
    old, mixed = (entered_late(MODELS["Weibull"], 200, kind, 1) for kind in ("old fleet", "fleet"))
    assert levels(old, method="rry")["conditional"] == "warning"
    assert levels(old, method="mle")["conditional"] == "info"
    assert levels(old, method="mle")["before-entry"] == "warning"
    assert levels(old, model="universal").keys() & {"healthy", "unhealthy", "health-unknown"} == {"health-unknown"}
    assert levels(mixed, method="mle") == {"late-entry": "info"}
    assert "no-rank-band" in levels(mixed, show_rank_bands=True)


def test_a_risk_set_that_is_thin_or_empties_early_is_named():
    def found(times, states):
        return levels(LifeData.of([*times, *LATER], [*states, *"F" * 20], entries=[0] * len(times) + [30] * 20))

    assert found([10, 45], "FF")["risk-set-thin"] == "warning"
    assert found([10, 20], "FF")["risk-set-empty"] == "warning"
    assert found([10, 20], "SS")["risk-set-gap"] == "warning"
    assert not [code for code in found([35, 45], "FF") if code.startswith("risk-set")]
