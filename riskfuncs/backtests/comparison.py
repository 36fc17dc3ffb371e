"""Comparing models: scoring functions, and the Model Confidence Set."""

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import hit_sequence
from riskfuncs.cache import cached

VAR_SCORES = ("exceptions", "quantile_loss", "quantile_p")
JOINT_SCORES = ("joint_loss", "joint_p")

_REPLICATIONS = 1000
_SEED = 2011


def score(key: str, gains: FloatArray, var: FloatArray, es: FloatArray, tail: float) -> FloatArray:
    """One of `VAR_SCORES` or `JOINT_SCORES` for each model. `var` and `es` have a column for each."""
    gains = gains[:, None]
    if key == "exceptions":
        return hit_sequence(gains, var).sum(axis=0)
    losses = joint_loss(gains, var, es, tail) if key in JOINT_SCORES else quantile_loss(gains, var, tail)
    return confidence_set_p(losses) if key.endswith("_p") else losses.mean(axis=0)


def quantile_loss(gains: FloatArray, var: FloatArray, tail: float) -> FloatArray:
    """Each day's tick loss, whose mean is lowest for the true VaR."""
    margin = gains + var
    return margin * (tail - (margin < 0))


def joint_loss(gains: FloatArray, var: FloatArray, es: FloatArray, tail: float) -> FloatArray:
    """The FZ0 loss of Patton, Ziegel and Chen (2019), lowest for the true VaR and ES. It needs ES > 0."""
    return (var + np.maximum(-gains - var, 0) / tail) / es + np.log(es) - 1


@cached
def confidence_set_p(losses: FloatArray) -> FloatArray:
    """Hansen, Lunde and Nason's (2011) p-value for each column of daily losses. The best model's is 1."""
    from arch.bootstrap import MCS

    # The procedure divides by the variance of each pair's difference, so identical models must enter as one.
    scale = np.abs(losses).max() or 1.0
    first_equal = [
        next(first for first, other in enumerate(losses.T) if np.abs(column - other).max() <= 1e-12 * scale)
        for column in losses.T
    ]
    distinct, place = np.unique(first_equal, return_inverse=True)
    if len(distinct) == 1:
        return np.ones(len(first_equal))
    procedure = MCS(losses[:, distinct] / scale, size=0.05, reps=_REPLICATIONS, seed=_SEED)
    with np.errstate(divide="ignore", invalid="ignore"):  # one model is worse by the same amount every day
        procedure.compute()
    return procedure.pvalues.sort_index().to_numpy()[place, 0]
