"""The FRTB's internal-models approach: liquidity horizons, stress calibration, desk tests."""

from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import Zone
from riskfuncs.capital.basel import AVERAGED_DAYS, BACKTEST_DAYS
from riskfuncs.errors import InputError

CONFIDENCE = 0.975
TAIL = 0.025
BASE_HORIZON = 10
LIQUIDITY_HORIZONS = (10, 20, 40, 60, 120)
HORIZON_WEIGHTS = np.diff(LIQUIDITY_HORIZONS, prepend=0) / BASE_HORIZON

MIN_EXPLAINED = 0.75
"""The share of the full set's ES that the reduced set of factors must explain, on a 12-week average."""

_MIN_EXPLAINED_DAILY = 0.5
"""Not in the rules. Under a crawling peg an ES can fall to nearly nothing, and the ratio explodes."""

RHO = 0.5
MAX_EXCEPTIONS_99, MAX_EXCEPTIONS_975 = 12, 30
"""A desk with more exceptions in a year, at either confidence level, may not use its model."""

_MULTIPLIERS = (1.5, 1.5, 1.5, 1.5, 1.5, 1.70, 1.76, 1.83, 1.88, 1.92, 2.0)
_MIN_ATTRIBUTION_DAYS = 10


def liquidity_adjusted(es_by_horizon: FloatArray) -> FloatArray:
    """The liquidity-adjusted ES.

    The first axis holds the ten-day ES with only the factors of at least 10, 20, ... days shocked.
    """
    # A tail that is a gain holds no risk, and squaring must not make it one.
    return np.sqrt(HORIZON_WEIGHTS[: len(es_by_horizon)] @ np.maximum(es_by_horizon, 0) ** 2)


def explains(reduced_current: FloatArray, full_current: FloatArray) -> bool:
    """Whether a reduced set of factors may stand for the full one, from each day's ES over 12 weeks."""
    return bool(
        reduced_current.mean() >= MIN_EXPLAINED * full_current.mean() > 0
        and (reduced_current >= _MIN_EXPLAINED_DAILY * full_current).all()
    )


def stress_ratio(full_current: float, reduced_current: float) -> float:
    """What the reduced set's stressed ES is multiplied by."""
    return max(1.0, full_current / reduced_current) if reduced_current > 0 else 1.0


def imcc(all_factors: FloatArray, by_risk_class: list[FloatArray]) -> FloatArray:
    return RHO * all_factors + (1 - RHO) * np.sum(by_risk_class, axis=0)


def exception_count(hypothetical: int, actual: int, missing_days: int) -> int:
    """The greater of the counts on hypothetical and actual P&L. A day without actual P&L is an exception."""
    return max(hypothetical, actual + missing_days)


def multiplier(exceptions: int) -> float:
    """The capital multiplier for a year's exceptions of the one-day 99% VaR."""
    return _MULTIPLIERS[min(exceptions, len(_MULTIPLIERS) - 1)]


def charge(daily_imcc: FloatArray, exceptions: int) -> float:
    """The capital charge from the last 60 days' IMCC, latest last. Non-modellable factors are left out."""
    return float(max(daily_imcc[-1], multiplier(exceptions) * daily_imcc[-AVERAGED_DAYS:].mean()))


def desk_passes(exceptions_at_99: int, exceptions_at_975: int) -> bool:
    return exceptions_at_99 <= MAX_EXCEPTIONS_99 and exceptions_at_975 <= MAX_EXCEPTIONS_975


@dataclass(frozen=True)
class Attribution:
    """The P&L attribution test."""

    spearman: float
    ks: float
    days: int

    @classmethod
    def of(cls, hypothetical: FloatArray, theoretical: FloatArray) -> "Attribution":
        """The test on the last 250 days of hypothetical and risk-theoretical P&L, each oldest first."""
        hypothetical, theoretical = hypothetical[-BACKTEST_DAYS:], theoretical[-BACKTEST_DAYS:]
        days = len(hypothetical)
        if days < _MIN_ATTRIBUTION_DAYS:
            raise InputError(
                "Too few rows: P&L attribution needs at least {needed} days with both figures, and has "
                "{days}. The rules ask for 250.",
                needed=_MIN_ATTRIBUTION_DAYS,
                days=days,
            )
        if not np.ptp(hypothetical) or not np.ptp(theoretical):
            raise InputError(
                "One P&L is the same on every day, so it has no ranks to compare. Check the ranges."
            )
        # Not by scipy.stats, which takes far longer to import than this takes to run.
        points = np.concatenate([hypothetical, theoretical])
        first, second = (
            np.searchsorted(np.sort(pnl), points, side="right") for pnl in (hypothetical, theoretical)
        )
        spearman = np.corrcoef(_ranks(hypothetical), _ranks(theoretical))[0, 1]
        return cls(float(spearman), float(np.abs(first - second).max() / days), days)

    @property
    def zone(self) -> Zone:
        spearman = round(self.spearman, 12)  # so that rounding cannot carry it across a threshold
        if spearman < 0.70 or self.ks > 0.12:
            return "red"
        return "green" if spearman > 0.80 and self.ks < 0.09 else "yellow"


def _ranks(values: FloatArray) -> FloatArray:
    """Equal values share the mean of their ranks."""
    ordered = np.sort(values)
    return (np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")) / 2
