"""Data and short cuts that many tests share."""

from dataclasses import fields, replace

import numpy as np

from workbench.analysis.analysis import analyse
from workbench.examples import open_example
from workbench.project.data.sheet import Sheet
from workbench.project.plot_style import PlotStyle
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.fitting import fit_model
from workbench.stats.estimation.methods import METHODS
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.nonparametric.sample import Sample


def example(name, published=False, **changes):
    dataset = open_example(name).dataset
    held = {"held": dataset.published.parameters} if published else {}
    return analyse(replace(dataset, settings=changed(dataset.settings, **held, **changes)))


def analysis_of(data, **settings):
    return analyse(DataSet(sheet=Sheet.of(data), settings=changed(Settings(), **settings)))


def fitted(data, model="weibull", method="mle", **spec):
    return fit_model(Sample(data), FitSpec(model, METHODS[method], **spec))


def censored_weibull(size, seed=1, beta=1.8, eta=500):
    """About a third of the units are suspended, at random times."""
    random = np.random.default_rng(seed)
    life, watched = eta * random.weibull(beta, size), random.uniform(0, 2.6 * eta, size)
    return LifeData.of(np.minimum(life, watched), np.where(life <= watched, "F", "S").tolist())


def every_kind_of_row():
    nan = np.nan
    return LifeData.of(
        [14, 22, 31, 38, 47, 60, 25, 52, 20, 45, 70],
        list("FFFFFFSSIII"),
        [1, 2, 1, 1, 3, 1, 2, 4, 2, 3, 1],
        [nan] * 8 + [0, 30, 40],
    )


def changed(settings, **changes):
    """Sends each change to the fit options or to the plot style, whichever has it."""
    style = {field.name: changes.pop(field.name) for field in fields(PlotStyle) if field.name in changes}
    questions = changes.pop("questions", settings.questions)
    return replace(settings, questions=questions).with_fit(**changes).with_style(**style)
