"""The look that new data sets start with, kept in the user's settings."""

from dataclasses import replace

import msgspec
from PySide6.QtCore import QSettings

from workbench.errors import WorkbenchError
from workbench.project.plot_edits import Look
from workbench.project.project import DataSet

_KEY = "plots/look"


def default_look() -> Look:
    try:
        return msgspec.json.decode(str(QSettings().value(_KEY, "{}")), type=Look)
    except (msgspec.DecodeError, WorkbenchError):  # the settings file was edited or damaged
        return Look()


def set_default_look(look: Look) -> None:
    QSettings().setValue(_KEY, msgspec.json.encode(look).decode())


def with_default_look(dataset: DataSet) -> DataSet:
    return replace(dataset, settings=dataset.settings.with_style(look=default_look()))
