"""The questions that a chart can raise."""

from collections.abc import Mapping

from workbench.tables.outcome import Ambiguous, Choice

LAYOUTS = {
    "calendar": "A warranty chart by calendar period",
    "ages": "A warranty chart by age",
    "none": "Not a warranty chart",
}
SAME_PERIOD = {"first": "The period of shipment is age 1", "next": "Count them with the next period's, at age 1"}


def ask(text: str, field: str, answers: Mapping[str, str]) -> Ambiguous:
    """`answers` gives the words for each value of the field of `Options`."""
    option = f"--{field.replace('_', '-')}"
    return Ambiguous(
        text, option, [Choice(words, f"{option} {value}", {field: value}) for value, words in answers.items()]
    )
