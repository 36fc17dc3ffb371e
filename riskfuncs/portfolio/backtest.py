"""The last year's VaR against the P&L of each next day, for today's units at each day's prices."""

from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import DateArray, FloatArray
from riskfuncs.cache import cached
from riskfuncs.capital.basel import BACKTEST_DAYS
from riskfuncs.errors import RiskError
from riskfuncs.portfolio.methods import Method
from riskfuncs.portfolio.valuation import Portfolio

REGULATORY_LEVELS = (0.99, 0.975)


@dataclass(frozen=True, eq=False)
class Records:
    """What the desk booked and reported, in the base currency. NaN where a figure is not given."""

    dates: DateArray
    actual: FloatArray
    hypothetical: FloatArray
    """The front office's own revaluation of the previous day's positions."""
    var: dict[float, FloatArray]
    """The one-day VaR that was reported for each day, by confidence."""


@dataclass(frozen=True, eq=False)
class Backtest:
    """One entry for each day. A day's VaR is the forecast made at the close before."""

    dates: DateArray
    var: FloatArray
    hypothetical: FloatArray
    linear: FloatArray
    """The P&L that the sensitivities alone give."""
    actual: FloatArray
    actual_var: FloatArray
    """The VaR reported for the day, if any, and otherwise `var`."""
    front_office: FloatArray

    @property
    def hypothetical_exceptions(self) -> int:
        return int(np.count_nonzero(-self.hypothetical > self.var))

    @property
    def actual_exceptions(self) -> int:
        return int(np.count_nonzero(-self.actual > self.actual_var))

    @property
    def has_actual(self) -> bool:
        return not np.isnan(self.actual).all()

    @property
    def missing(self) -> int:
        """The days without actual P&L, if any day has it."""
        return int(np.isnan(self.actual).sum()) if self.has_actual else 0


def backtest(
    portfolio: Portfolio, method: Method, window: int | None, confidence: float, records: Records | None
) -> Backtest:
    """Over the last 250 days, or as many as follow the first window."""
    window = method.window_for(portfolio, window)
    portfolio.require_days(window + 1, f"a backtest after a window of {window:,} days")
    days = min(BACKTEST_DAYS, portfolio.days - window)
    # Both regulatory levels come of one pass, since fitting costs far more than reading a quantile.
    levels = REGULATORY_LEVELS if confidence in REGULATORY_LEVELS else (confidence,)
    var = past_var(portfolio.days_ago(1), method, window, 1, levels, days)[:, levels.index(confidence)]
    hypothetical, linear = _daily_pnl(portfolio, days)
    closes = portfolio.history.dates[-days - 1 :]
    actual = front_office = reported = np.full(days, np.nan)
    if records is not None:
        actual = _summed_to_closes(closes, records.dates, records.actual)
        front_office = _summed_to_closes(closes, records.dates, records.hypothetical)
        if confidence in records.var:
            on_close = np.isin(records.dates, closes)
            reported = _summed_to_closes(closes, records.dates[on_close], records.var[confidence][on_close])
    actual_var = np.where(np.isnan(reported), var, reported)
    return Backtest(closes[1:], var, hypothetical, linear, actual, actual_var, front_office)


@cached
def past_var(
    portfolio: Portfolio, method: Method, window: int, horizon: int, levels: tuple[float, ...], days: int
) -> FloatArray:
    """The VaR at each of the last `days` closes, oldest first, with a column for each confidence."""
    var = np.empty((days, len(levels)))
    for ago in range(days):
        then = portfolio.days_ago(ago)
        try:
            pnl_distribution = method.pnl_distribution(then, window, horizon)
            var[-1 - ago] = [pnl_distribution.total("var", confidence) for confidence in levels]
        except RiskError as error:
            raise type(error)(f"At the close of {then.date}: {error}") from None
    return var


@cached
def _daily_pnl(portfolio: Portfolio, days: int) -> tuple[FloatArray, FloatArray]:
    history = portfolio.history
    hypothetical, linear = np.empty(days), np.empty(days)
    for day, shocks in enumerate(history.changes(last=days)):
        before = portfolio.days_ago(days - day)
        hypothetical[day] = before.total_pnl(shocks[None])[0]
        slopes = portfolio.pricer.sensitivities(before.levels).sum(axis=0)
        linear[day] = slopes @ history.simple(shocks)
    return hypothetical, linear


def _summed_to_closes(closes: DateArray, dates: DateArray, figures: FloatArray) -> FloatArray:
    """For each close but the first, the sum since the one before: a dropped day joins the next."""
    inside = (dates > closes[0]) & (dates <= closes[-1]) & ~np.isnan(figures)
    days = np.searchsorted(closes[1:], dates[inside])
    sums = np.bincount(days, figures[inside], minlength=len(closes) - 1)
    return np.where(np.bincount(days, minlength=len(sums)) > 0, sums, np.nan)
