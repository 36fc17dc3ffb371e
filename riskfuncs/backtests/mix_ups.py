"""Heuristics that recognise the input errors which would make a backtest meaningless.

`gains` and `forecast` hold the days that have both. `typical` is the median absolute forecast.
"""

from typing import get_args

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.backtests.coverage import Count, Zone, hit_sequence
from riskfuncs.models.checks import zero_runs

# A correct VaR is a few standard deviations. One in percent beside decimal returns is some hundreds.
_MAX_DEVIATIONS = 50
# So is a correct VaR in the calm after a devaluation. But one below this is hardly a percentage or money.
_SURELY_DECIMAL = 0.15
# A VaR in percent, divided by 100, is exceeded by few moves. The second share is for an ES or a short sample:
# after a devaluation a correct VaR can be 100 standard deviations of a calm quarter, and an ES 50 of a year.
_BEYOND_A_HUNDREDTH, _BEYOND_A_HUNDREDTH_IF_UNSURE = 0.3, 0.1
_LONG_SAMPLE = 200
_OVER_EARLIER_TAIL = 3
_MIN_SHARE_OF_A_MOVE = 0.1
_MIN_OBSERVATIONS = 20
_PRICES_OVER_VAR = 5
_FINAL_ZEROS = 25


def padding(returns: FloatArray) -> int:
    """The number of final zeros if they look like a formula filled past the data, and otherwise 0."""
    zeros = int(zero_runs(returns)[-1])
    # A worked example has only a few different values.
    return zeros if zeros >= _FINAL_ZEROS and len(np.unique(returns)) > _MIN_OBSERVATIONS else 0


def indicator_value(returns: FloatArray, typical: float) -> int:
    """1 or -1 if the returns hold only that and 0, as a hit sequence does, and otherwise 0."""
    flag = -1 if returns.min() < 0 and typical >= 1 else 1  # beside a VaR below 1, -1 is a loss
    return flag if len(returns) > 1 and returns.any() and np.all((returns == 0) | (returns == flag)) else 0


def may_be_prices(returns: FloatArray, typical: float) -> bool:
    return bool(np.median(returns) > _PRICES_OVER_VAR * typical)


def alternates_in_sign(forecast: FloatArray) -> bool:
    return len(forecast) >= _MIN_OBSERVATIONS and bool(np.mean(np.diff(forecast < 0)) > 0.25)


def has_wrong_sign(gains: FloatArray, forecast: FloatArray, tail: float) -> bool:
    """A negative VaR forecasts a gain, which is credible only if the position nearly always makes it."""
    return bool(np.median(forecast) < 0 and hit_sequence(gains, forecast).mean() > min(0.5, 5 * tail))


def is_fixed_limit(gains: FloatArray, forecast: FloatArray) -> bool:
    """A constant forecast is a limit of any size, unless it is not round and looks like a VaR in percent."""
    figure, largest = forecast[0], np.abs(gains).max()
    is_round = float(f"{figure:.0e}") == figure
    looks_like_percent = figure / 100 < largest < min(figure, 1)
    return np.ptp(forecast) == 0 and (is_round or not looks_like_percent)


def differ_in_unit(
    gains: FloatArray, forecast: FloatArray, typical: float, untested: FloatArray, tail: float, is_es: bool
) -> bool:
    """`untested` are the returns without a forecast, on which the first forecasts may be based."""
    if len(gains) < _MIN_OBSERVATIONS or not gains.min() < 0 < gains.max():
        return False
    moves = np.abs(gains)

    # The test of size below misses a percentage beside returns that jump, or that are very calm.
    max_beyond = _BEYOND_A_HUNDREDTH_IF_UNSURE if is_es or len(gains) < _LONG_SAMPLE else _BEYOND_A_HUNDREDTH
    beyond = np.mean((moves > np.abs(forecast) / 100)[moves > 0])
    fits_history = len(untested) > 0 and typical < _OVER_EARLIER_TAIL * np.quantile(np.abs(untested), 0.99)
    # One devaluation can exceed even a percentage, but a forecast exceeded more often has the right unit.
    is_exceeded = np.count_nonzero(moves > np.abs(forecast)) > (np.ptp(forecast) > 0)
    is_percent = beyond < max_beyond and not (fits_history or is_exceeded)

    deviation = np.sqrt(max(np.mean(gains**2), np.mean(np.append(untested, gains) ** 2)))
    too_large = typical > max(_MAX_DEVIATIONS * deviation, _SURELY_DECIMAL)
    too_small = tail <= 0.1 and typical < _MIN_SHARE_OF_A_MOVE * np.median(moves)
    return bool(is_percent or too_large or too_small)


def hidden_exceptions(
    all_gains: FloatArray, is_tested: BoolArray, var: FloatArray, tail: float, last: int | None
) -> Count | None:
    """The exceptions on the days without a VaR, if skipping those days would flatter the model.

    Each such day is compared with the latest VaR before it. Only the `last` days count, if that is given.
    """
    first = int(is_tested.argmax())
    is_tested = is_tested[first:]
    hits = hit_sequence(all_gains[first:], var[np.cumsum(is_tested) - 1])
    considered = slice(-(last or len(hits)), None)
    skipped = Count.of(hits[considered][~is_tested[considered]], tail)
    if skipped.days < _MIN_OBSERVATIONS:
        return None
    if last is None:
        return skipped if skipped.zone == "red" else None
    with_them, without = (Count.of(each[-last:], tail).zone for each in (hits, hits[is_tested]))
    return skipped if get_args(Zone).index(with_them) > get_args(Zone).index(without) else None
