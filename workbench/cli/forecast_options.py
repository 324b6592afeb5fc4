"""The options of `workbench fit` that ask for a forecast."""

import argparse
from collections.abc import Callable

from workbench.errors import WorkbenchError
from workbench.project.settings import Settings

_INPUTS = {
    "forecast": "length",
    "periods": "periods",
    "warranty": "warranty",
    "ship": "shipments",
    "failure_cost": "cost",
    "spares": "spares_confidence",
    "back_test": "hidden",
}


def add_forecast_arguments(parser: argparse.ArgumentParser, numbers: Callable[[str], tuple[float, ...]]) -> None:
    add = parser.add_argument_group("the forecast").add_argument
    add("--forecast", type=float, metavar="LENGTH", help="forecast the working units' failures in periods this long")
    add("--periods", type=int, metavar="N", help="the number of periods; default 1")
    add("--warranty", type=float, metavar="AGE", help="failures past this age do not count")
    add("--ship", type=numbers, metavar="N,...", help="units shipped in each coming period; the last repeats")
    add("--failure-cost", type=float, metavar="COST", help="the cost of one failure")
    add("--spares", type=float, metavar="C", help="the confidence that the spares are enough; default --confidence")
    add("--back-test", type=int, metavar="N", help="hide a warranty chart's last N periods, and forecast them")


def with_forecast_options(options: argparse.Namespace, settings: Settings) -> Settings:
    """A project's own forecast is repeated, changed by any of these options."""
    given = {option: value for option in _INPUTS if (value := getattr(options, option)) is not None}
    if not given:
        return settings
    if not settings.forecast.is_asked:
        if "forecast" not in given:
            raise WorkbenchError(
                f"--{next(iter(given)).replace('_', '-')} belongs to a forecast. Add --forecast with a period's length."
            )
        given.setdefault("periods", 1)
    if options.as_of:
        settings = settings.with_forecast(as_of=options.as_of)
    return settings.with_forecast(**{_INPUTS[option]: value for option, value in given.items()})
