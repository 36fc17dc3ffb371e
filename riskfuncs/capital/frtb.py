"""The FRTB's internal-models approach: liquidity horizons, stress calibration, desk tests."""

from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import Zone
from riskfuncs.capital.basel import AVERAGED_DAYS
from riskfuncs.errors import InputError

CONFIDENCE = 0.975
TAIL = 0.025
BASE_HORIZON = 10
LIQUIDITY_HORIZONS = (10, 20, 40, 60, 120)
HORIZON_WEIGHTS = np.diff(LIQUIDITY_HORIZONS, prepend=0) / BASE_HORIZON

LEAST_EXPLAINED = 0.75
"""The share of the full set's ES that the reduced set of factors must explain, on a 12-week average."""

_LEAST_EXPLAINED_DAILY = 0.5
"""Not in the rules. Under a crawling peg an ES can fall to nearly nothing, and the ratio to it explode."""

RHO = 0.5

_MULTIPLIERS = (1.5, 1.5, 1.5, 1.5, 1.5, 1.70, 1.76, 1.83, 1.88, 1.92, 2.0)
_MIN_ATTRIBUTION_DAYS = 10


def liquidity_adjusted(es_by_horizon: FloatArray) -> FloatArray:
    """The first axis holds the ten-day ES with only the factors of at least 10, 20, ... days shocked."""
    # A tail that is a gain holds no risk, and squaring must not make it one.
    return np.sqrt(HORIZON_WEIGHTS[: len(es_by_horizon)] @ np.maximum(es_by_horizon, 0) ** 2)


def explains(reduced_current: FloatArray, full_current: FloatArray) -> bool:
    """Whether a reduced set of factors may stand for the full one, from each day's ES over 12 weeks."""
    return bool(
        reduced_current.mean() >= LEAST_EXPLAINED * full_current.mean() > 0
        and (reduced_current >= _LEAST_EXPLAINED_DAILY * full_current).all()
    )


def stress_ratio(full_current: float, reduced_current: float) -> float:
    """What the reduced set's stressed ES is multiplied by."""
    return max(1.0, full_current / reduced_current) if reduced_current > 0 else 1.0


def imcc(all_factors: FloatArray, by_risk_class: list[FloatArray]) -> FloatArray:
    return RHO * all_factors + (1 - RHO) * np.sum(by_risk_class, axis=0)


def multiplier(exceptions: int) -> float:
    """For a year's exceptions of the one-day 99% VaR."""
    return _MULTIPLIERS[min(exceptions, len(_MULTIPLIERS) - 1)]


def charge(daily_imcc: FloatArray, exceptions: int) -> float:
    """From the last 60 days' IMCC, latest last. Non-modellable factors are left out."""
    return float(max(daily_imcc[-1], multiplier(exceptions) * daily_imcc[-AVERAGED_DAYS:].mean()))


def desk_passes(exceptions_at_99: int, exceptions_at_975: int) -> bool:
    return exceptions_at_99 <= 12 and exceptions_at_975 <= 30


@dataclass(frozen=True)
class Attribution:
    """The P&L attribution test."""

    spearman: float
    ks: float

    @classmethod
    def of(cls, hypothetical: FloatArray, theoretical: FloatArray) -> "Attribution":
        if len(hypothetical) < _MIN_ATTRIBUTION_DAYS:
            raise InputError(
                f"Too few rows: P&L attribution needs at least {_MIN_ATTRIBUTION_DAYS} days with both "
                f"figures, and has {len(hypothetical)}. The rules ask for 250."
            )
        if not np.ptp(hypothetical) or not np.ptp(theoretical):
            raise InputError(
                "One P&L is the same on every day, so it has no ranks to compare. Check the ranges."
            )
        points = np.concatenate([hypothetical, theoretical])
        first, second = (
            np.searchsorted(np.sort(pnl), points, side="right") for pnl in (hypothetical, theoretical)
        )
        spearman = np.corrcoef(_ranks(hypothetical), _ranks(theoretical))[0, 1]
        return cls(float(spearman), float(np.abs(first - second).max() / len(hypothetical)))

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
