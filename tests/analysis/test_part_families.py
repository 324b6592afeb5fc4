"""What is said of parts that are not Weibull, in the findings, the notes, the equation and the command."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import workbench
from tests.benchmarks.truths import MODELS, simulated
from tests.samples import analysis_of
from tests.stats.estimation.mixtures.test_families import scipy_reliability, twin
from workbench.analysis.alternatives import RANKING, spec_title
from workbench.analysis.analysis import FIT
from workbench.analysis.checks import SUPPORT
from workbench.analysis.findings import FamilyTrend, findings_of
from workbench.analysis.notes import notes_on
from workbench.cli import main
from workbench.plotting.formula import typeset
from workbench.project import edits
from workbench.reports.model.equation import equation
from workbench.reports.model.findings import findings
from workbench.reports.model.ranking_table import own_row
from workbench.stats.data.life_data import LifeData
from workbench.stats.models.families import weibull
from workbench.stats.models.part_families import PART_FAMILIES
from workbench.stats.models.series import Series

DATA = simulated(MODELS["Lognormal and normal"], 120, "complete", 1)
TWO = {"model": "summation", "parts": 2, "method": "mle"}


@pytest.mark.parametrize(
    ("family", "held"), [*((name, {}) for name in PART_FAMILIES if name != "weibull"), ("loglogistic", {"sigma1": 1.2})]
)
def test_the_course_of_a_parts_failure_rate_is_scipys(family, held):
    analysis = analysis_of(DATA, model="summation", cuts=(250.0,), families=(family, "normal"), held=held)
    part = analysis.compound.parts[0]
    ages = part.quantile(np.linspace(0.001, 0.999, 200))
    signs = np.sign(np.diff(np.log(twin(part, "pdf", ages) / twin(part, "sf", ages))).round(9))
    course = {(1,): "rising", (-1,): "falling", (0,): "constant", (1, -1): "humped"}[tuple(dict.fromkeys(signs))]
    assert next(each for each in findings_of(analysis) if isinstance(each, FamilyTrend)).course == course
    assert "β" not in " ".join([*findings(analysis), *(note.text for note in notes_on(analysis))])
    assert all(typeset(term, 10).width > 0 for term in equation(analysis.model).terms)


def test_the_equation_has_each_parts_own_form():
    assert " ".join(equation(MODELS["Classic bathtub"]).terms).replace(r"\left", "").replace(r"\right", "") == (
        r"R(t) = 0.15 · \exp[-(\dfrac{t}{20})^{0.7}] + 0.3 · \exp(-\dfrac{t}{900}) "
        r"+ 0.55 · [1 - Φ(\dfrac{t - 4{,}000}{600})]"
    )


@pytest.mark.parametrize(("families", "named"), [(("normal", "normal"), True), (("lognormal", "normal"), False)])
def test_a_part_that_reaches_before_time_zero_is_named_where_that_matters(families, named):
    said = [note.text for note in notes_on(analysis_of(DATA, families=families, **TWO)) if note.code == "before-zero"]
    assert ["the Early part, which is normal" in text for text in said] == [True] * named


def test_the_chosen_families_are_ranked_and_can_be_left_and_adopted_again():
    analysis = analysis_of(DATA, families=("lognormal", "normal"), **TWO).run([RANKING])
    forms = {spec_title(row.outcome.spec): row.outcome.spec for row in analysis.need(RANKING)}
    own = forms["Summation (lognormal + normal)"]
    assert analysis.need(RANKING)[own_row(analysis)].outcome.spec == own
    plain = edits.adopting(analysis.settings, forms["Summation, 2 parts"])
    assert not plain.fit.families and edits.adopting(plain, own).fit == analysis.settings.fit


def test_a_needless_part_is_beaten_by_the_others_in_their_own_families():
    random = np.random.default_rng(1)
    data = LifeData.of(np.append(random.lognormal(1, 0.5, 200), random.lognormal(5, 0.5, 200)))
    support = (
        analysis_of(data, model="summation", method="mle", families=("lognormal",) * 3).run([SUPPORT]).need(SUPPORT)
    )
    assert support.is_beaten and spec_title(support.simpler.outcome.spec) == "Summation, 2 lognormal parts"


@pytest.fixture
def command(tmp_path, capsys):
    path = tmp_path / "lives.csv"
    path.write_text("time\n" + "\n".join(map(repr, DATA.time.tolist())))

    def run(arguments):
        main(["fit", str(path), "--json", *arguments.split()])
        return capsys.readouterr()

    return run


def test_the_command_and_the_api_take_families_which_give_the_number_of_parts(command):
    printed = json.loads(command("--families lognormal,normal --method mle --set sigma2=100 --bounds none").out)
    data, held = workbench.life_data(DATA.time), {"sigma2": 100}
    result = workbench.fit(data, "summation", "mle", families=["lognormal", "normal"], held=held)
    assert printed["families"] == ["lognormal", "normal"] and printed["parameters"] == approx(result.parameters)
    assert (result.parameters["sigma2"], result.parameters["mu2"]) == (100, approx(500, rel=0.06))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--families weibull,ntic", "cannot be of the family “ntic”. Choose from: weibull, exponential"),
        ("--model normal --families normal,normal", "has no parts"),
        ("--model combined --families normal,normal", "has 3 parts"),
        ("--model defective --families normal,normal", "has 1 part"),
        ("--split 250 --families normal,normal,normal", "has 2 parts, one for each segment"),
        ("--parts 3 --families normal,normal", "Leave --parts out"),
        ("--families normal", "2, 3 or 4 parts"),
        ("--families normal,normal --free gamma1", "no parameter “gamma1”"),
    ],
)
def test_families_that_do_not_suit_the_model_are_refused(command, arguments, words):
    assert words in command(arguments).err


@pytest.mark.parametrize(("families", "kept"), [(("normal", "normal"), "normal"), (("lognormal", "normal"), "weibull")])
def test_another_number_of_parts_keeps_a_family_that_all_had(families, kept):
    model = analysis_of(DATA, model="summation", cuts=(250.0, 500.0), families=families).compound
    assert [family.name for family in model.families] == [kept] * 3


def test_the_forecast_follows_the_parts_families(tmp_path, capsys):
    data = simulated(MODELS["Lognormal and normal"], 150, "stopped", 1)
    rows = [f"{time},{'F' if failed else 'S'}" for time, failed in zip(data.time.tolist(), data.failed, strict=True)]
    (tmp_path / "fleet.csv").write_text("\n".join(["time,state", *rows]))
    options = "--families lognormal,normal --method mle --forecast 50 --bootstrap 19 --json"
    main(["fit", str(tmp_path / "fleet.csv"), *options.split()])
    printed = json.loads(capsys.readouterr().out)
    values, ages = printed["parameters"], data.last_time + np.array([0, 50])
    left = values["weight1"] * stats.lognorm.sf(ages, values["sigma1"], scale=np.exp(values["mu1"]))
    left += values["weight2"] * stats.norm.sf(ages, values["mu2"], values["sigma2"])
    assert printed["forecast"][0]["expected"] == approx(data.suspensions * (1 - left[1] / left[0]))


def test_a_system_with_such_a_part_has_scipys_lives():
    system = Series((MODELS["Classic bathtub"], weibull(2, 3000)), (2, 1))
    lives = system.quantile([1e-4, 0.5])
    surviving = scipy_reliability(MODELS["Classic bathtub"], lives) ** 2 * stats.weibull_min.sf(lives, 2, scale=3000)
    assert 1 - surviving == approx([1e-4, 0.5], rel=1e-6)


def test_a_simpler_form_that_a_warning_names_is_ahead_in_the_ranking():
    data = simulated(MODELS["Classic bathtub"], 200, "complete", 4)
    analysis = analysis_of(
        data, model="summation", method="mle", parts=3, families=("weibull", "exponential", "normal")
    )
    analysis = analysis.run([FIT, SUPPORT, RANKING])
    titles, support = [spec_title(row.outcome.spec) for row in analysis.need(RANKING)], analysis.need(SUPPORT)
    assert support.is_beaten and len(set(titles)) == len(titles)
    assert titles.index(spec_title(support.simpler.outcome.spec)) < own_row(analysis)
