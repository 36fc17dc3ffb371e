"""The mix-ups that would make a backtest meaningless. Each is a guess, which `checks=off` lifts."""

from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.backtests.coverage import Count
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import refuse_prices
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.models.checks import zero_runs
from riskfuncs.models.forecast import tail_probability

# A true VaR is a few standard deviations, and one in percent beside decimal returns is some hundreds.
_MAX_DEVIATIONS = 50
# So is a true one in the calm after a devaluation. One below this is hardly a percentage or money.
_SURELY_DECIMAL = 0.15
# A hundredth of a VaR in percent is a VaR, which few moves pass. But in a calm quarter after a devaluation a
# true VaR can be a hundred standard deviations, and over a calm year a true ES fifty.
_BEYOND_A_HUNDREDTH, _BEYOND_A_HUNDREDTH_IF_UNSURE = 0.3, 0.1
_LONG_RECORD = 200
_OVER_EARLIER_TAIL = 3
_LEAST_SHARE_OF_A_MOVE = 0.1
_MIN_TO_JUDGE = 20
_PRICES_OVER_VAR = 5
_FINAL_ZEROS = 25
_WAY_PAST = ' If the data is right, give the options "checks=off".'
_ZONES = ("green", "yellow", "red")


@dataclass(frozen=True, eq=False)
class Record:
    """Outcomes and one forecast of them, on the rows that both fill."""

    outcomes: Column
    gains: FloatArray
    forecast: Column
    confidence: float
    is_es: bool


def refuse_mix_ups(record: Record, untested: FloatArray, is_single: bool) -> None:
    """`untested` are the returns without a forecast, from which the first forecasts may come."""
    typical = np.median(np.abs(record.forecast.values))
    _refuse_flags(record.outcomes, typical)
    if np.median(record.outcomes.values) > _PRICES_OVER_VAR * typical:
        refuse_prices(record.outcomes, _WAY_PAST)
    _refuse_returns(record.forecast)
    _refuse_wrong_sign(record.gains, record.forecast, record.confidence)
    if is_single or not _is_limit(record):
        _refuse_other_unit(record, untested, typical)


def refuse_padding(outcomes: Column) -> None:
    zeros = zero_runs(outcomes.values)[-1]
    if zeros >= _FINAL_ZEROS and len(np.unique(outcomes.values)) > _MIN_TO_JUDGE:  # else a worked example
        raise InputError(
            f"{outcomes.place(-zeros)} and all {zeros - 1:,} after it are zero, as from a formula filled "
            f"past the data, and would count as days without an exception. Clear those cells.{_WAY_PAST}"
        )


def refuse_untested_losses(record: Record, gains: FloatArray, is_tested: BoolArray, last: int | None) -> None:
    """A model that gives no VaR after a crash must not pass because those days are skipped.

    `gains` are those of all rows. A skipped day is held against the latest VaR before it.
    """
    first = int(is_tested.argmax())
    gains, is_tested, tail = gains[first:], is_tested[first:], tail_probability(record.confidence)
    hits = -gains > record.forecast.values[np.cumsum(is_tested) - 1]
    considered = slice(-(last or len(hits)), None)
    skipped = hits[considered][~is_tested[considered]]
    if len(skipped) < _MIN_TO_JUDGE:
        return
    if last is None:
        matters = Count.of(skipped, tail).zone == "red"
    else:
        with_them, without = (Count.of(each[-last:], tail).zone for each in (hits, hits[is_tested]))
        matters = _ZONES.index(with_them) > _ZONES.index(without)
    if matters:
        raise InputError(
            f"{record.forecast.name} is blank beside {len(skipped):,} returns, of which {skipped.sum():,} "
            "lose more than the VaR before them, so skipping them would flatter the model. Use a model that "
            f"forecasts every day, or select only the rows to test.{_WAY_PAST}"
        )


def _refuse_flags(outcomes: Column, typical_forecast: float) -> None:
    values = outcomes.values
    flag = -1 if values.min() < 0 and typical_forecast >= 1 else 1  # beside a VaR below 1, -1 is a loss
    if len(values) > 1 and values.any() and np.all((values == 0) | (values == flag)):
        raise InputError(
            f"{outcomes.name} holds only 0 and {flag}, as a column of exceptions does. Give the returns "
            "beside their VaRs or, in KUPIEC and TRAFFIC_LIGHT, the two counts SUM(range) and COUNT(range)."
            + _WAY_PAST
        )


def _refuse_returns(forecast: Column) -> None:
    if len(forecast.values) >= _MIN_TO_JUDGE and np.mean(np.diff(forecast.values < 0)) > 0.25:
        raise InputError(
            f"{forecast.name} changes sign from day to day, as returns do. Check the order of the arguments: "
            f"the returns come first.{_WAY_PAST}"
        )


def _refuse_wrong_sign(gains: FloatArray, forecast: Column, confidence: float) -> None:
    """A negative VaR promises a gain. That is believed only of a position that nearly always makes it."""
    broken = np.mean(-gains > forecast.values)
    if np.median(forecast.values) < 0 and broken > min(0.5, 5 * tail_probability(confidence)):
        raise InputError(
            f"{forecast.name} is mostly negative, but VaR and ES are positive for a loss here. "
            f"Change its sign, or check the order of the arguments.{_WAY_PAST}"
        )


def _is_limit(record: Record) -> bool:
    """One figure filled down may lie anywhere, unless it is no round number and reads as a VaR in percent."""
    figure, largest = record.forecast.values[0], np.abs(record.gains).max()
    is_round = float(f"{figure:.0e}") == figure
    reads_as_percent = figure / 100 < largest < min(figure, 1)
    return np.ptp(record.forecast.values) == 0 and (is_round or not reads_as_percent)


def _refuse_other_unit(record: Record, untested: FloatArray, typical: float) -> None:
    gains, forecast = record.gains, record.forecast
    if len(gains) < _MIN_TO_JUDGE or not gains.min() < 0 < gains.max():
        return
    moves = np.abs(gains)
    move = np.median(moves)

    # A jump inflates the root mean square, and calm returns keep a percentage under _SURELY_DECIMAL.
    is_unsure = record.is_es or len(gains) < _LONG_RECORD
    beyond = np.mean((moves > np.abs(forecast.values) / 100)[moves > 0])
    is_remembered = len(untested) > 0 and typical < _OVER_EARLIER_TAIL * np.quantile(np.abs(untested), 0.99)
    # One devaluation can pass even a percentage, but a forecast that is passed more often is in its unit.
    is_passed = np.count_nonzero(moves > np.abs(forecast.values)) > (np.ptp(forecast.values) > 0)
    is_percent = not (is_remembered or is_passed) and beyond < (
        _BEYOND_A_HUNDREDTH_IF_UNSURE if is_unsure else _BEYOND_A_HUNDREDTH
    )

    deviation = np.sqrt(max(np.mean(gains**2), np.mean(np.append(untested, gains) ** 2)))
    too_large = typical > max(_MAX_DEVIATIONS * deviation, _SURELY_DECIMAL)
    too_small = record.confidence >= 0.9 and typical < _LEAST_SHARE_OF_A_MOVE * move
    if is_percent or too_large or too_small:
        raise InputError(
            f"{forecast.name} is typically {typical:.3g} and a day's move {move:.3g}, so they seem to be in "
            "different units. Give both as decimals, both as percentages or both as money, and check the "
            f"order of the arguments.{_WAY_PAST}"
        )
