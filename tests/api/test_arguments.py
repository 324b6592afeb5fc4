from inspect import Parameter, signature

import numpy as np
import pytest
from pytest import approx

import workbench
from workbench import WorkbenchError, fit, life_data, plan_test, read_data

TIMES = [1, 2, 3, 5, 40, 90, 100, 105, 110]
DATA = life_data(TIMES)
RESULT = fit(DATA, method="mle", bounds="fisher")


def test_data_from_columns():
    result = fit(life_data([10, 30, 50], ["F", "F", "S"], [1, 1, 2]), "exponential", "mle", bounds="fisher")
    assert result.parameters == approx({"mttf": 70})
    assert (result.hazard(5), result.reliability(result.b_life(10))) == approx((1 / 70, 0.9))
    assert "90% Fisher bounds" in str(result)


@pytest.mark.parametrize("kind", [list, tuple, np.array, iter, lambda values: np.array(values, np.float32)])
def test_any_sequence_will_do(kind):
    options = {"split": [5, 95], "at": [2, 50], "b_life": [1, 10], "exclude": [1]}
    expected = fit(DATA, "summation", **options).to_dict()
    given = {name: kind(values) for name, values in options.items()}
    assert fit(life_data(kind(TIMES)), "summation", **given).to_dict() == expected


def test_numpy_values_become_plain_ones_that_can_be_saved(tmp_path):
    result = fit(
        life_data(TIMES, name=np.int64(7)),
        np.str_("summation"),
        split=np.float32(5),
        families=np.array(["weibull", "normal"]),
        part_names=np.array([1, 2]),
        held={np.str_("beta1"): np.int8(2)},
        grouped=np.False_,
        confidence=np.array(0.75),
        bootstrap=np.int64(0),
    ).forecast(np.int32(10), np.float64(2), ship=np.array([3, 4]), as_of=np.datetime64("2024-06-30"), bounds=np.False_)
    result.save(tmp_path / "saved.ppw")
    assert workbench.open_project(tmp_path / "saved.ppw").result().to_dict() == result.to_dict()
    assert (result.name, list(result.memberships()), result.parameters["beta1"]) == ("7", ["1", "2"], 2)


def test_rows_are_excluded_by_number_or_by_flag():
    kept = fit(life_data(TIMES[1:-1])).parameters
    for rows in ([1, 9], {9, 1}, np.array([1, 9]), np.isin(TIMES, (1, 110)), [True, *[False] * 7, True]):
        assert fit(DATA, exclude=rows).parameters == kept


def test_the_callers_arrays_stay_the_callers():
    times = np.array(TIMES, float)
    data = life_data(times)
    times[:] = 1
    data.times[:] = 1
    assert data.times.tolist() == TIMES


def keywords(function):
    return [name for name, each in signature(function).parameters.items() if each.default is not Parameter.empty]


CALLS = {
    fit: lambda **given: fit(DATA, **given),
    life_data: lambda **given: life_data(TIMES, **given),
    read_data: lambda **given: read_data({"time": TIMES}, **given),
    plan_test: lambda **given: plan_test(**{"reliability": 0.9} | given),
    RESULT.forecast: lambda **given: RESULT.forecast(10, **given),
    RESULT.draw: RESULT.draw,
}


@pytest.mark.parametrize(("function", "name"), [(function, name) for function in CALLS for name in keywords(function)])
def test_a_wrong_type_is_refused_by_name(function, name):
    for wrong in (object(), [[object()]], {"time": object()}, np.full((2, 2), 1j)):
        with pytest.raises(WorkbenchError, match=f"`{name}"):
            CALLS[function](**{name: wrong})


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: life_data([1, 2], ["F"]), "one length, but `times` has 2 and `states` 1"),
        (lambda: life_data([1, 2], ["F", "X"]), "`states` must be F.*row 2 is “X”"),
        (lambda: life_data([1, 2], ["F", np.nan]), "`states` must be F.*row 2 is missing"),
        (lambda: life_data(["soon"]), "`times` must be numbers"),
        (lambda: life_data([1, None, 3]), "`times` is missing in 1 row, first in row 2"),
        (lambda: life_data(np.ma.array([1, 2], mask=[1, 0])), "`times` is missing"),
        (lambda: life_data([1, 2], counts=[1, np.nan]), "`counts` is missing"),
        (lambda: life_data(np.array([5, 9], "m8[ns]"), unit="hours"), "durations are in ns, but `unit`"),
        (lambda: life_data(np.array(["2024-01-01"], "M8[D]")), "`times` holds dates"),
        (lambda: life_data([1, 2], failed=[1, 2]), "`failed` must be True or False.*row 2"),
        (lambda: life_data([1, 2], "FS", failed=[1, 0]), "only one of"),
        (lambda: read_data(TIMES), "`path` must be"),
        (lambda: read_data("missing.csv"), "missing.csv.*no such file"),
        (lambda: read_data("saved.ppw"), "open_project"),
        (lambda: read_data({"time": TIMES}, decimal="comma"), "`decimal` applies to a file"),
        (lambda: fit(TIMES), "`data` must be what `life_data`"),
        (lambda: fit(DATA, method="guess"), "`method` must be one of rry, rrx, mle"),
        (lambda: fit(DATA, split=[2]), '`split` .* does not take. Use model="summation"'),
        (lambda: fit(DATA, "summation", split=[9, 2]), "`split`: .*rising order"),
        (lambda: fit(DATA, confidence=0.8, alpha=5), "`alpha`: "),
        (lambda: fit(DATA, bootstrap="many"), "`bootstrap` must be a number of resamples"),
        (lambda: fit(DATA, exclude=[0]), "`exclude` counts rows from 1"),
        (lambda: fit(DATA, exclude=[True]), "`exclude` has 1 flag"),
        (lambda: fit(DATA, part_names=["A"]), "`part_names` needs a compound model"),
        (lambda: fit(life_data([1, 1])), "same time"),
        (lambda: fit(DATA).parameter_bounds(), 'bounds="auto"'),
        (lambda: fit(DATA, held={"beta": 1, "eta": 9}, bounds="auto").parameter_bounds(), "Every parameter is held"),
        (lambda: RESULT.refit(side="lower"), "Did you mean `sides`"),
        (lambda: RESULT.b_life(120), "`percent`"),
        (lambda: RESULT.forecast(10, spares=90), "`spares`: "),
        (lambda: RESULT.memberships(), "no parts"),
        (lambda: RESULT.draw("stress"), "life against stress"),
        (lambda: RESULT.save(3), "`path`"),
        (lambda: workbench.draw_paper(DATA), "`result`"),
        (lambda: workbench.make_project([RESULT, DATA]), r"`results\[1\]`"),
        (lambda: plan_test(reliability=0.9, at=5, beta=-1), "`beta`: "),
    ],
)
def test_bad_arguments_get_a_sentence(call, reason):
    with pytest.raises(WorkbenchError, match=reason):
        call()


@pytest.mark.parametrize("flags", [[1, 0, 1], [True, False, True], np.array([1.0, 0.0, np.nan]), np.array([1, 1, 1])])
def test_which_flag_means_failed_is_never_guessed(flags):
    with pytest.raises(WorkbenchError, match=r"as `failed`.*as `suspended`"):
        life_data([1, 2, 3], flags)


def test_flags_that_say_what_they_mean():
    assert life_data([1, 2, 3], failed=[1, 0, 1.0]).states.tolist() == list("FSF")
    assert life_data([1, 2, 3], suspended=np.array([True, False, True])).states.tolist() == list("SFS")


def test_the_first_releases_calls_still_work():
    data = life_data(["10", "20", "30"], "IFS", (2, 1, 4), [0, None, None], ("a", "b", ""), name="x", unit="h")
    result = fit(data, "weibull", "mle", split=(), parts=0, held=[("beta", 2)], mode="a", grouped=0, bootstrap=None)
    assert (result.to_dict()["failures"], result.parameters["beta"]) == (2, 2)
    assert life_data(np.array([5, 9], "m8[D]")).times.tolist() == [5, 9]
    assert fit(data=DATA, model="normal", method="rrx", b_life=(), paper="").to_dict()["b_life"] == []


def test_durations_bring_their_unit_and_true_asks_for_the_usual_bootstrap():
    data = life_data(np.array([5, 9, 14], "m8[s]"))
    assert (data.times.tolist(), data.unit) == ([5, 9, 14], "seconds")
    assert fit(data, bootstrap=True).to_dict() == fit(data, bootstrap=999).to_dict()
