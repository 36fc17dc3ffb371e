"""What a VaR model would have cost in capital, by the protocol of Bostancı and Korkmaz.

A long position in one series is backtested day by day. Each calendar quarter's multiplier comes from the
exceptions of the four complete quarters before it.
"""

import math
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import BoolArray, DateArray, FloatArray, IntArray
from riskfuncs.backtests.coverage import hit_sequence
from riskfuncs.cache import cached
from riskfuncs.capital import basel
from riskfuncs.errors import FitError, InputError
from riskfuncs.models.base import Model
from riskfuncs.models.rolling import roll
from riskfuncs.models.windows import RollingFigures, Source
from riskfuncs.results import Summary, Unavailable
from riskfuncs.statistics.returns import from_prices

PAPER_DAYS = 1990

_QUARTERS_COUNTED = 4
_MAX_MEDIAN_STEP = np.timedelta64(3, "D")
_NO_CHARGE = Unavailable(
    "charges start after four complete calendar quarters of forecasts. Give it more days, or a shorter window"
)


@dataclass(frozen=True, eq=False)
class Study:
    dates: DateArray
    """The tested days. `var` and `hits` have an entry for each."""
    var: FloatArray
    """One-day, in money on one unit of the series."""
    hits: BoolArray
    carried: int
    """Days on which the fit failed, so that the last good parameters were used."""
    year_exceptions: IntArray
    """For each charged quarter, the count that set its multiplier."""
    multipliers: FloatArray
    """For the charged days, which are the last tested days. So are the charges, as fractions of value."""
    charges: FloatArray
    charges_1day: FloatArray

    def summary(self) -> Summary:
        charged = len(self.multipliers)
        zones = [basel.zone(count) for count in self.year_exceptions]

        def mean(values: FloatArray) -> float | Unavailable:
            return values[-charged:].mean() if charged else _NO_CHARGE

        return {
            "exceptions": int(np.count_nonzero(self.hits)),
            "yellow": zones.count("yellow") if charged else _NO_CHARGE,
            "red": zones.count("red") if charged else _NO_CHARGE,
            "multiplier": mean(self.multipliers),
            "mean_var": mean(self.var),
            "charge": mean(self.charges),
            "charge_1day": mean(self.charges_1day),
            "days": len(self.dates),
            "charged_days": charged,
            "quarters": len(zones),
            "carried": self.carried,
        }


@cached
def study(model: Model, dates: DateArray, prices: FloatArray, window: int, days: int = PAPER_DAYS) -> Study:
    """Over the last `days` days, or as many as have a full window. Dates rise, and prices are above zero."""
    days = min(days, len(prices) - 1 - window)
    if days < 1:
        raise InputError(
            "Too few rows: a window of {window:,} returns needs at least {needed:,} prices, and there are "
            "{count:,}. Give it a longer history, or a shorter window.",
            window=window,
            needed=window + 2,
            count=len(prices),
        )
    if np.median(np.diff(dates[-(days + window + 1) :])) > _MAX_MEDIAN_STEP:
        raise InputError("The dates are mostly over three days apart, and Basel's rules need daily prices.")
    returns = from_prices(prices[-(days + window + 1) :])
    closes = prices[-days - 1 : -1]  # the position's value when each forecast is made
    figures = _daily_forecasts(model, returns, window, dates[-days:], 1)
    hits = hit_sequence(returns[window:], figures.var)
    year_exceptions, multipliers = _quarterly_multipliers(dates[-days - 1 :], hits)
    var = -closes * np.expm1(-figures.var)
    charges_1day = _relative_charges(var, closes, multipliers)
    if model.multiday is None:
        charges = _relative_charges(
            np.minimum(math.sqrt(basel.HOLDING_DAYS) * var, closes), closes, multipliers
        )
    else:
        ten_day = _daily_forecasts(model, returns, window, dates[-days:], basel.HOLDING_DAYS).var
        charges = _relative_charges(-closes * np.expm1(-ten_day), closes, multipliers)
    carried = figures.count(Source.CARRIED)
    return Study(
        dates[-days:].copy(), var, hits, carried, year_exceptions, multipliers, charges, charges_1day
    )


def _daily_forecasts(
    model: Model, returns: FloatArray, window: int, dates: DateArray, horizon: int
) -> RollingFigures:
    """Refuses a model that has days without a VaR. They follow crashes, so skipping them flatters it."""
    figures = roll(model, returns, window, basel.CONFIDENCE, horizon)
    missing = dates[np.isnan(figures.var)]
    if len(missing):
        raise FitError(
            "Capital needs a VaR for every day, and this model has none on {count:,}, from {first} to "
            "{last}. {reason}",
            count=len(missing),
            first=missing[0],
            last=missing[-1],
            reason=figures.failure,
        )
    return figures


def _quarterly_multipliers(dates: DateArray, hits: BoolArray) -> tuple[IntArray, FloatArray]:
    """`dates` starts a day before `hits`, which tells whether the first quarter is complete."""
    quarter = dates.astype("datetime64[M]").astype(np.int64) // 3
    starts = np.flatnonzero(np.diff(quarter))
    before = np.concatenate([[0], np.cumsum(hits)])[starts]
    charged_starts = starts[_QUARTERS_COUNTED:]
    counts = before[_QUARTERS_COUNTED:] - before[:-_QUARTERS_COUNTED]
    has_average = charged_starts >= basel.AVERAGED_DAYS - 1  # false only where most prices are missing
    counts, lengths = counts[has_average], np.diff(charged_starts[has_average], append=len(hits))
    return counts, np.repeat([basel.multiplier(count) for count in counts], lengths)


def _relative_charges(var: FloatArray, closes: FloatArray, multipliers: FloatArray) -> FloatArray:
    charged = len(multipliers)
    if not charged:
        return np.empty(0)
    return basel.daily_charges(var[-(charged + basel.AVERAGED_DAYS - 1) :], multipliers) / closes[-charged:]
