"""The Basel Committee's VaR-based charge, and the multiplier that a backtest sets."""

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import Count, Zone
from riskfuncs.results import Unavailable

CONFIDENCE = 0.99
TAIL = 0.01
HOLDING_DAYS = 10
BACKTEST_DAYS = 250
AVERAGED_DAYS = 60
MIN_MULTIPLIER = 3.0

_PLUS_FACTORS = (0.0, 0.0, 0.0, 0.0, 0.0, 0.40, 0.50, 0.65, 0.75, 0.85, 1.0)


def plus_factor(exceptions: int) -> float:
    """For a year's exceptions of the one-day 99% VaR."""
    return _PLUS_FACTORS[min(exceptions, len(_PLUS_FACTORS) - 1)]


def multiplier(exceptions: int) -> float:
    return MIN_MULTIPLIER + plus_factor(exceptions)


def zone(exceptions: int) -> Zone:
    """For a year's exceptions of the one-day 99% VaR."""
    plus = plus_factor(exceptions)
    return "green" if plus == 0 else "yellow" if plus < 1 else "red"


def plus_factor_of(count: Count) -> float | Unavailable:
    """The plus factor for a backtest of any length, where the rules give one."""
    if count.tail != TAIL:
        return Unavailable("plus factors are set for a confidence of 99% only")
    if count.days == BACKTEST_DAYS:
        return plus_factor(count.exceptions)
    if count.zone == "yellow":
        return Unavailable(
            "the yellow zone's plus factors are set for 250 days, and this sample has {days:,}",
            days=count.days,
        )
    return 0.0 if count.zone == "green" else 1.0


def multiplier_of(count: Count) -> float | Unavailable:
    plus = plus_factor_of(count)
    return plus if isinstance(plus, Unavailable) else MIN_MULTIPLIER + plus


def daily_charges(var: FloatArray, multipliers: FloatArray | float) -> FloatArray:
    """The charge from the 60th day on: max(the day's VaR, multiplier * mean of the latest 60 VaRs)."""
    var = np.maximum(var, 0)  # a VaR that is a gain needs no capital, and offsets none
    means = np.convolve(var, np.ones(AVERAGED_DAYS), "valid") / AVERAGED_DAYS
    return np.maximum(var[AVERAGED_DAYS - 1 :], multipliers * means)


def latest_charge(var: FloatArray, exceptions: int) -> float:
    return float(daily_charges(var[-AVERAGED_DAYS:], multiplier(exceptions))[0])
