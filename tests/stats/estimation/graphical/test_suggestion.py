"""Suggested lines."""

import numpy as np
import pytest

from tests.benchmarks.truths import MODELS, simulated
from tests.samples import analysis_of, fitted
from workbench.bundled import bundled
from workbench.errors import WorkbenchError
from workbench.progress import Cancelled
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.graphical.segments import split_segments, summation_of
from workbench.stats.estimation.graphical.suggestion import suggest
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.nonparametric.sample import Sample

EXAMPLES = bundled("resources") / "examples"


def example(name):
    table = np.loadtxt(EXAMPLES / f"{name}.csv", delimiter=",", skiprows=1, ndmin=2)
    return Sample(
        LifeData.of(table[:, 0], counts=table[:, 1]).grouped() if table.shape[1] > 1 else LifeData.of(table[:, 0])
    )


def model_of(sample, cuts):
    spec = FitSpec("summation", cuts=cuts)
    return summation_of(split_segments(sample, spec), spec).model


@pytest.mark.parametrize(
    ("name", "published"), [("magnetron", (36.7, 1630)), ("klystron", (2400, 6600)), ("mortality", (10, 45))]
)
def test_the_thesis_examples_get_a_split_as_likely_as_the_published_one_and_near_it(name, published):
    sample = example(name)
    cuts = suggest(sample, 3)[0]
    model = model_of(sample, cuts)
    assert model.log_likelihood(sample.positive) > model_of(sample, published).log_likelihood(sample.positive) - 0.5
    assert cuts == pytest.approx(published, rel=0.51)
    assert min(model.weights) * sample.data.units > 2.5
    assert max(part.slope for part in model.parts) < 20


@pytest.mark.parametrize("parts", [2, 3, 4])
@pytest.mark.parametrize("size", [8, 100, 20_000])
def test_well_separated_groups_are_cut_at_their_gaps(parts, size):
    random = np.random.default_rng(size)
    groups = [100.0**part * random.weibull(3 + part, size * (part + 1)) for part in range(parts)]
    cuts = suggest(Sample(LifeData.of(np.concatenate(groups))), parts)[0]
    assert cuts == tuple(group.max() for group in groups[:-1])


@pytest.mark.parametrize("seed", range(12))
def test_every_suggestion_is_valid_distinct_and_free_of_the_unit_and_row_order(seed):
    random, parts = np.random.default_rng(seed), 2 + seed % 3
    time = np.append(0, np.round(random.lognormal(3, 1.5, random.choice((20, 60, 400)))))
    states, counts = ["F", *random.choice(list("FFFS"), time.size - 1)], random.integers(1, 4, time.size)
    sample = Sample(LifeData.of(time, states, counts))
    offered = suggest(sample, parts)
    assert 1 <= len(set(offered)) == len(offered) <= 5
    for cuts in offered:
        assert len(model_of(sample, cuts).parts) == parts
    in_minutes = suggest(Sample(LifeData.of(60 * time[::-1], states[::-1], counts[::-1])), parts)
    assert np.array(in_minutes) == pytest.approx(60 * np.array(offered))


def test_progress_can_cancel():
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        suggest(example("magnetron"), 3, cancel)


def test_the_fewest_times_leave_one_split_and_fewer_are_refused():
    assert suggest(Sample(LifeData.of([0, 1, 2, 3, 4, 5, 6], counts=[3] * 7)), 3) == ((2, 4),)
    with pytest.raises(WorkbenchError, match="6 distinct failure times"):
        suggest(Sample(LifeData.of([0, 1, 2, 3, 4, 5, 5], counts=[3] * 7)), 3)


@pytest.mark.parametrize(("failures", "parts"), [(10, 2), (15, 2), (16, 3), (21, 3), (22, 4)])
def test_no_more_parts_are_suggested_than_the_failures_can_carry(failures, parts):
    analysis = analysis_of(simulated(MODELS["Three apart"], failures, "complete", 1), model="summation", parts=4)
    assert len(analysis.model.parts) == parts
    assert [note.level for note in analysis.result.estimate.notes] == (["warning"] if parts < 4 else [])


def test_nine_failures_get_no_suggestion():
    assert (
        "at least 10 failures"
        in analysis_of(simulated(MODELS["Two apart"], 9, "complete", 1), model="summation").problem
    )


@pytest.mark.parametrize("kind", ["complete", "suspended", "stopped"])
@pytest.mark.parametrize("truth", ["Two overlapping", "Small early part"])
def test_suggested_lines_lead_refine_to_the_searchs_optimum_and_cut_off_no_sliver(truth, kind):
    for seed in range(3):
        data = simulated(MODELS[truth], 2000, kind, seed)
        refined = fitted(data, "summation", cuts=suggest(Sample(data), 2)[0])
        searched, observations = fitted(data, "summation", parts=2), Sample(data).positive
        assert refined.model.log_likelihood(observations) > searched.model.log_likelihood(observations) - 0.05
        assert refined.start.weights[0] > MODELS[truth].weights[0] / 3
