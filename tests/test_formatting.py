import pytest

from workbench.formatting import counted, named, number, the_part, with_article, with_unit, without_flags
from workbench.shells import option_text


@pytest.mark.parametrize(
    "phrase", ["an Exponential", "a Weibull", "a universal", "an ultimate", "an N-tic", "a Normal", "an 80%", "a 110%"]
)
def test_the_article_goes_by_the_sound(phrase):
    assert with_article(phrase.split()[1]) == phrase


def test_a_noun_is_not_said_twice():
    labels = ["A", "Mode1", "mode 2", "ModeA", "Wear mode", "Modem", "Commode"]
    assert [named("mode", label) for label in labels] == ["mode A", *labels[1:5], "mode Modem", "mode Commode"]
    assert [the_part(name) for name in ("Early", "Part 2", "Weak part", "Particles")] == [
        "the Early part",
        "Part 2",
        "the Weak part",
        "the Particles part",
    ]


def test_one_of_a_thing_is_singular():
    assert [counted(count, "degree") for count in (0, 1, 1.2, 2)] == ["0 degrees", "1 degree", "1 degree", "2 degrees"]
    assert [with_unit(1, "hours"), with_unit(1.5, "hours"), with_unit(1, "ms")] == ["1 hour", "1.5 hours", "1 ms"]


def test_a_large_number_claims_no_more_digits_than_it_has():
    values = (161_408.2, 3_483_979.0, -3_483_979.0, 2_128_017_308.0)
    assert [*map(number, values)] == ["161,408", "3,484,000", "-3,484,000", "2.128e+09"]
    assert number(2_128_017_308.0, 12) == "2,128,017,308"


@pytest.mark.parametrize("value", ["Hours", "Temp (°C)=LAW", "a) it's", '5" pipe (old)'])
def test_a_hint_at_an_option_is_removed_whatever_its_value_holds(value):
    hint = option_text("--stress", value)
    assert without_flags(f"Choose a law ({hint}). It's needed ({hint}) (now).") == "Choose a law. It's needed (now)."
