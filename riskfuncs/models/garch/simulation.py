"""Seeded GARCH(1,1) series, for studies whose true model is known."""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.base import Standardised
from riskfuncs.errors import InputError


def simulate_garch(
    days: int, omega: float, alpha: float, beta: float, errors: Standardised, seed: int, mu: float = 0.0
) -> FloatArray:
    """Simulated returns, starting at the long-run variance."""
    if not (omega > 0 and alpha >= 0 and beta >= 0 and alpha + beta < 1):
        raise InputError(
            "A long-run variance needs omega above zero, alpha and beta of zero or more, and alpha + beta "
            "below 1. They are {omega:g}, {alpha:g} and {beta:g}.",
            omega=omega,
            alpha=alpha,
            beta=beta,
        )
    returns = []
    variance = omega / (1 - alpha - beta)
    for z in errors.draw(np.random.default_rng(seed), days).tolist():
        error = math.sqrt(variance) * z
        returns.append(mu + error)
        variance = omega + alpha * error * error + beta * variance
    return np.array(returns)
