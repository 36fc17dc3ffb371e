"""Returns from prices, money from returns, and the checks that a series of returns must pass."""

from typing import Literal

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import InputError
from riskfuncs.limits import MAX_MAGNITUDE

ReturnKind = Literal["log", "simple", "change"]
AmountKind = Literal["log", "simple", "percent"]

_MIN_AMONG_GAPS = 50
_MAX_NEGATIVE = 0.01


def from_prices(prices: FloatArray, kind: ReturnKind = "log") -> FloatArray:
    """One return fewer than there are prices, along the first axis. Ratios need prices above zero."""
    changes = np.diff(prices, axis=0)
    if kind == "change":
        return changes
    simple = changes / prices[:-1]
    return simple if kind == "simple" else np.log1p(simple)


def money_lost(loss: float, value: float, kind: AmountKind) -> float:
    """What a position of `value`, negative if short, loses when its return goes against it by `loss`."""
    if kind == "simple":
        return abs(value) * loss
    log_loss = loss / 100 if kind == "percent" else loss
    return -value * float(np.expm1(-log_loss if value > 0 else log_loss))


def require_rows(returns: FloatArray, needed: int, purpose: str) -> None:
    """Refuse too short a sample. `purpose` is a `Message` such as "a histogram"."""
    if len(returns) < needed:
        raise InputError(
            "Too few rows: {purpose} needs at least {needed:,} returns, and has {n:,}. Give it a longer "
            "history.",
            purpose=purpose,
            needed=needed,
            n=len(returns),
        )


def is_constant(values: FloatArray) -> bool:
    # Rounding alone makes the returns of a steadily growing price differ in their last digits.
    return bool(np.ptp(values) <= max(1e-9 * abs(values[0]), 1 / MAX_MAGNITUDE))


def require_variation(returns: FloatArray) -> None:
    if is_constant(returns):
        raise InputError(
            "The returns are constant (all {value:.6g}): there is no variation to measure. Check the range, "
            "and whether the prices are stale.",
            value=returns[0] + 0.0,
        )


def look_like_prices(values: FloatArray) -> bool:
    """True for levels: never negative, and each one close to the one before.

    Also true if missing prices are given as zeros, or a few as a negative code such as -999.
    """
    if np.count_nonzero(values < 0) > _MAX_NEGATIVE * len(values):
        return False
    if _are_levels(values):
        return True
    positive = values[values > 0]
    if len(positive) < _MIN_AMONG_GAPS:
        return False
    steps = np.diff(positive)
    is_sorted = steps.min() >= 0 or steps.max() <= 0
    return not is_sorted and bool(np.mean(steps**2) < 0.25 * np.var(positive))


def _are_levels(values: FloatArray) -> bool:
    if len(values) < 3 or values.min() < 0 or is_constant(values):
        return False
    steps = np.abs(np.diff(values))
    level = np.median(values)
    # Independent values have a mean squared step of twice their variance; a random walk's is far less.
    wanders = np.mean(steps**2) < np.var(values)
    return bool(level > 0 and (wanders or np.median(steps) < 0.04 * level))
