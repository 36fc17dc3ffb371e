"""The rows of a summary that all fits with a likelihood share."""

import math
from collections.abc import Collection

import numpy as np

from riskfuncs.arrays import FloatArray, Numbers
from riskfuncs.distributions.base import Standardised
from riskfuncs.i18n import Message
from riskfuncs.results import Summary, Unavailable
from riskfuncs.statistics.describe import ljung_box
from riskfuncs.statistics.returns import is_constant

_LAGS = 20

# Why a parameter has no standard error.
FIXED = Unavailable("this model fixes it")
ON_BOUND = Unavailable("the estimate sits on a bound")
UNIDENTIFIED = Unavailable("it is not identified when alpha is zero")
SINGULAR = Unavailable("the likelihood is flat or not smooth at its maximum")

_NO_LJUNG_BOX = Unavailable("the test needs over {lags} values that vary", lags=_LAGS)


def parameter_rows(
    name: str, value: float, se: float | Unavailable, robust_se: float | Unavailable
) -> Summary:
    """A parameter with its standard errors. `.t` and the two-sided `.p` test it against zero, by `.se`."""
    rows: Summary = {name: value, f"{name}.se": se, f"{name}.robust_se": robust_se}
    if isinstance(se, Unavailable):
        return rows | {f"{name}.t": se, f"{name}.p": se}
    return rows | {f"{name}.t": value / se, f"{name}.p": math.erfc(abs(value / se) / math.sqrt(2))}


def bound_status(names: Collection[str]) -> str:
    """The status of a fit whose parameters `names` are on a bound."""
    return Message("on a bound: {names}", code="on_bound", names=", ".join(names)) if names else "ok"


def likelihood_rows(loglik: float, parameters: int, n: int) -> Summary:
    """`aic` and `bic` are totals, not per observation; `k` counts the estimated parameters."""
    return {
        "loglik": loglik,
        "aic": 2 * parameters - 2 * loglik,
        "bic": parameters * math.log(n) - 2 * loglik,
        "k": parameters,
    }


def residual_rows(residuals: FloatArray, variance_lags: int) -> Summary:
    """Ljung-Box tests of standardised residuals and of their squares.

    The test of the squares loses a degree of freedom for each lag of the variance equation.
    """
    rows: Summary = {}
    for key, values, fitted in (("q20", residuals, 0), ("q2_20", residuals**2, variance_lags)):
        if len(values) <= _LAGS or is_constant(values):
            rows[key] = rows[f"{key}_p"] = _NO_LJUNG_BOX
        else:
            rows[key], rows[f"{key}_p"] = ljung_box(values, _LAGS, max(_LAGS - fitted, 1))
    return rows


def sample_rows(
    distribution: Standardised, residuals: FloatArray, sigma: Numbers, parameters: int
) -> Summary:
    """The likelihood and residual rows of a model with closed-form estimates, comparable with GARCH's."""
    loglik = float(np.sum(distribution.log_density(residuals) - np.log(sigma)))
    return likelihood_rows(loglik, parameters, len(residuals)) | residual_rows(residuals, 0)
