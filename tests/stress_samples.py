"""Accelerated tests whose lives are a Weibull's own quantiles, so that the law holds unless a level is spoilt."""

import numpy as np

from tests.samples import changed
from workbench.analysis.analysis import analyse
from workbench.analysis.pipeline import finish
from workbench.analysis.stress.stages import LIFE_LINES
from workbench.analysis.uncertainty import BAND
from workbench.project.data.stress_columns import changing_stress, with_stress
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.tables import Options, Source, read_strictly


def true_eta(celsius):
    return 1000 * np.exp(0.7 * 11604.518 * (1 / (celsius + 273.15) - 1 / 373.15))


def accelerated_text(celsius=(80, 100, 120), volts=(), units=8, spoilt=None):
    """The last unit of each level is suspended. Lives at the temperature `spoilt` are a twentieth of the law's."""
    lives = (-np.log1p(-(np.arange(units) + 0.5) / units)) ** 0.5
    lines = ["time\tstate\tcelsius" + "\tvolts" * bool(volts)]
    for degrees in celsius:
        for volt in volts or (None,):
            eta = true_eta(degrees) * ((volt or 10) / 10) ** -2 / (20 if degrees == spoilt else 1)
            for place, life in enumerate(lives, 1):
                state = "S" if place == units > 1 else "F"
                lines.append(f"{eta * life:.2f}\t{state}\t{degrees}" + (f"\t{volt}" if volt else ""))
    return "\n".join(lines) + "\n"


def accelerated(text=None, use=(50, 5), **settings):
    (table,) = read_strictly(Source.from_text(text or accelerated_text()), Options())
    sheet = table.sheet
    for place in range(len(sheet.extras)):
        sheet = changing_stress(with_stress(sheet, place), place, use=use[place])
    return DataSet(sheet=sheet, settings=changed(Settings(), **{"method": "auto", "bootstrap": "off", **settings}))


def finished(dataset):
    return finish(analyse(dataset), [BAND, LIFE_LINES])
