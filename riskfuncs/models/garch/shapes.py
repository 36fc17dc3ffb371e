"""The shape of a unit-variance distribution, fitted to standardised residuals by maximum likelihood."""

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.base import Standardised
from riskfuncs.errors import FitError
from riskfuncs.models.garch.apgarch import DEGENERATE
from riskfuncs.models.garch.kernels import entries
from riskfuncs.models.garch.process import ErrorDistribution
from riskfuncs.models.garch.space import shape_space
from riskfuncs.models.garch.standard_errors import estimate_rows, status
from riskfuncs.models.garch.units import Units
from riskfuncs.results import Summary


def fit_shapes(errors: ErrorDistribution, samples: FloatArray) -> FloatArray:
    """The kernels' parameters for each row of `samples`, or NaN where there is no fit."""
    space = shape_space(errors)
    thetas = entries.fit_shapes(
        np.require(samples, requirements=["C", "W"]), space.density, space.lower, space.upper, space.starts[0]
    )
    thetas[space.is_spike(thetas)] = np.nan
    return thetas


def _fit_one(errors: ErrorDistribution, residuals: FloatArray) -> FloatArray:
    theta = fit_shapes(errors, residuals[None])[0]
    if np.isnan(theta).any():
        raise FitError(DEGENERATE)
    return theta


def fit_shape(errors: ErrorDistribution, residuals: FloatArray) -> Standardised:
    return shape_space(errors).distribution(_fit_one(errors, residuals))


def shape_summary(errors: ErrorDistribution, residuals: FloatArray) -> Summary:
    """The shape's keys and `status`. Their standard errors take the residuals as given."""
    space, theta = shape_space(errors), _fit_one(errors, residuals)
    rows = estimate_rows(np.array(residuals), space, theta, Units(0.0, 1.0))
    shape_rows = {key: value for key, value in rows.items() if key.startswith(("nu", "xi", "log_xi"))}
    return shape_rows | {"status": status(space, theta)}
