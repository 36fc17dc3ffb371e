"""What a GARCH fit's `status` warns of. Each function gives "ok" or its warning."""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.models.forecast import Forecast
from riskfuncs.models.garch.process import Family, Process
from riskfuncs.results import Unavailable

_MAX_STANDARD_ERRORS = 4
_RECENT_DAYS = 20
_MAX_VAR_OVER_MOVES = 3  # with an alpha of 1, GARCH(1,1) answers a move with a VaR up to 2.7 times its size


def of_persistence(persistence: float | str | Unavailable, family: Family) -> str:
    if family == "figarch" or (isinstance(persistence, float) and persistence < 1):
        return "ok"
    shown = f"{persistence:.3f}" if isinstance(persistence, float) else "infinite"
    return f"persistence is {shown}, so the variance has no long-run level"


def of_volatility(process: Process, errors: Forecast) -> str:
    """Whether the next day's VaR lies far beyond both the latest moves and the sample's own tail."""
    moves = np.abs(process.returns - process.mu)
    usual = max(moves[-_RECENT_DAYS:].max(), np.quantile(moves, 0.99))
    times = process.sigma[-1] * errors.var(0.99) / usual if usual else math.inf
    if times <= _MAX_VAR_OVER_MOVES:
        return "ok"
    return f"implausible volatility: the 99% VaR is {times:.1f} times any recent move"


def of_drift(residuals: FloatArray) -> str:
    """Paths that are drawn from the residuals take on their mean, which adds up over the days."""
    if abs(residuals.mean()) * np.sqrt(len(residuals)) <= _MAX_STANDARD_ERRORS * residuals.std():
        return "ok"
    return f"the residuals' mean is {residuals.mean():.2f}, so figures for several days drift: use dist=t"
