"""The likelihood around a compound model's optimum."""

from dataclasses import dataclass

import numpy as np

from workbench.stats.arrays import Floats, Ints
from workbench.stats.estimation.estimate import LikelihoodSurface
from workbench.stats.estimation.mixtures.likelihood import CompoundLikelihood, evaluate
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.optimizer import Evaluation

_BINS = 150


@dataclass(frozen=True, eq=False)
class CompoundSurface(LikelihoodSurface):
    """`point` is the optimum in all the coordinates of `space`. `objective` gives exact derivatives at many points."""

    space: ParameterSpace
    point: Floats
    objective: CompoundLikelihood


def compound_surface(space: ParameterSpace, point: Floats, objective: CompoundLikelihood) -> CompoundSurface:
    estimated = space.estimated

    def whole(coordinates: Floats) -> Floats:
        full = point.copy()
        full[estimated] = np.clip(coordinates, -300, 300)
        return full

    def value_at(coordinates: Floats) -> Evaluation:
        return objective.evaluate(whole(coordinates)[None], np.zeros(1, np.int64))

    return CompoundSurface(
        mle=point[estimated],
        information=-value_at(point[estimated]).hessian[0][np.ix_(estimated, estimated)],
        model_at=lambda coordinates: space.model(whole(coordinates)),
        log_likelihood_at=lambda coordinates: float(value_at(coordinates).loglik[0]),
        space=space,
        point=point,
        objective=objective,
    )


@dataclass(frozen=True, eq=False)
class _Anchored(CompoundLikelihood):
    """The likelihood of condensed data, moved and tilted to have the value and slope of all the data's at a point."""

    anchor: Floats
    lift: float
    tilt: Floats

    def evaluate(self, points: Floats, rows: Ints) -> Evaluation:
        found = super().evaluate(points, rows)
        loglik = found.loglik + self.lift + (points - self.anchor) @ self.tilt
        gradient = np.where(np.isfinite(loglik)[:, None], found.gradient + self.tilt, 0)
        return found._replace(loglik=loglik, gradient=gradient)


def likelihood_near(space: ParameterSpace, stacked: StackedData, point: Floats) -> CompoundLikelihood:
    """Costs the same at any size of data, and is as good as exact over a confidence region around `point`."""
    condensed = stacked.fine if space.shifted else stacked.condensed(_BINS)
    if condensed is stacked:
        return CompoundLikelihood(space, stacked)
    whole, rough = (evaluate(space, data, point[None]) for data in (stacked, condensed))
    lift, tilt = float(whole.loglik[0] - rough.loglik[0]), whole.gradient[0] - rough.gradient[0]
    return _Anchored(space, condensed, point, lift, tilt)
