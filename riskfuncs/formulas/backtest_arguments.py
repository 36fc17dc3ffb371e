"""Outcomes beside their forecasts, and the mix-ups that would make a backtest of them meaningless."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import Count
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import numbers, refuse_prices
from riskfuncs.formulas.cells import read_text, read_whole_number
from riskfuncs.formulas.pairing import paired
from riskfuncs.formulas.ranges import Column
from riskfuncs.formulas.registry import Argument
from riskfuncs.limits import MAX_CELLS
from riskfuncs.models import options
from riskfuncs.models.checks import zero_runs
from riskfuncs.models.forecast import Side, position_gains, tail_share

CATEGORY = "Backtests"

# A true VaR is a few standard deviations, and one in percent beside decimal returns is some hundreds.
_MOST_DEVIATIONS = 50
# So is a true one in the calm after a devaluation. One below this is hardly a percentage or money.
_SURELY_DECIMAL = 0.15
# A hundredth of a VaR in percent is a VaR, which few moves pass. But in a calm quarter after a devaluation a
# true VaR can be a hundred standard deviations, and over a calm year a true ES fifty.
_BEYOND_A_HUNDREDTH, _BEYOND_A_HUNDREDTH_IF_UNSURE = 0.3, 0.1
_LONG_RECORD = 200
_OVER_EARLIER_TAIL = 3
_LEAST_SHARE_OF_A_MOVE = 0.1
_FEWEST_TO_JUDGE = 20
_PRICES_OVER_VAR = 5
_FINAL_ZEROS = 25
_WAY_PAST = ' If the data is right, give the options "checks=off".'

Outcomes = Annotated[Column, numbers("One column or row of returns or P&L, oldest first.")]
Vars = Annotated[
    Column, numbers("Each day's VaR, beside the return that it forecast and in its unit. Or one VaR for all.")
]


@dataclass(frozen=True)
class BacktestOptions:
    checks: Literal["on", "off"] = options.choice("on", "off")


def _read_options(cell: object, name: str) -> BacktestOptions:
    _, settings = options.split_text(f"backtest {read_text(cell, name)}")
    return BacktestOptions(**options.read_options(BacktestOptions, "backtest", settings))


Options = Annotated[
    BacktestOptions | None,
    Argument(_read_options, '"checks=off" lifts the refusals that guess at a mix-up, such as of units.'),
]


def read_record(
    returns: Column, forecasts: list[Column], confidence: float, side: Side, chosen: Options, es_from: int = 1
) -> list[FloatArray]:
    """The position's gains, then each of the forecasts, on the rows that all of them fill.

    The forecasts are VaRs, and from place `es_from` on ES.
    """
    outcomes, *beside = paired(returns, *(_repeated(each, returns) for each in forecasts))
    gains = position_gains(outcomes.values, side)
    if chosen is None or chosen.checks == "on":
        _refuse_flags(outcomes)
        _refuse_padding(outcomes)
        earlier = returns.values[~np.isin(returns.rows, outcomes.rows)]
        for place, (given, column) in enumerate(zip(forecasts, beside, strict=True)):
            if np.median(outcomes.values) > _PRICES_OVER_VAR * np.median(np.abs(column.values)):
                refuse_prices(outcomes, _WAY_PAST)
            _refuse_returns(column)
            _refuse_wrong_sign(gains, column, confidence)
            is_limit = given.size > 1 and np.ptp(column.values) == 0  # which may lie anywhere
            if not is_limit:
                _refuse_other_unit(earlier, gains, column, confidence, is_es=place >= es_from)
    return [gains, *(column.values for column in beside)]


def read_count(
    returns: Column, var: Column, confidence: float, side: Side, chosen: Options, last: int = MAX_CELLS
) -> Count:
    """The exceptions on the `last` rows, or two single numbers as exceptions and observations."""
    if returns.size == var.size == 1:
        days = read_whole_number(var.values[0], "The second of two counts (observations)", 1, MAX_CELLS)
        exceptions = read_whole_number(returns.values[0], "The first of two counts (exceptions)", 0, days)
        return Count(exceptions, days, tail_share(confidence))
    gains, limits = read_record(returns, [var], confidence, side, chosen)
    return Count.of((-gains > limits)[-last:], tail_share(confidence))


def refuse_es_below_var(var: Column, es: Column) -> None:
    var, es = paired(_repeated(var, es), _repeated(es, var))
    for index in np.flatnonzero(es.values < var.values - 1e-9 * np.abs(var.values))[:1]:
        raise InputError(
            f"{es.place(index)} is {es.values[index]:.6g}, below that day's VaR of {var.values[index]:.6g}, "
            "which an ES never is. Give the VaR first, and both at one confidence."
        )


def _repeated(forecast: Column, beside: Column) -> Column:
    """A single figure, on every filled row of the column beside it."""
    if forecast.size > 1:
        return forecast
    return replace(beside, name=forecast.name, values=np.full(len(beside.rows), forecast.values[0]))


def _refuse_flags(outcomes: Column) -> None:
    values = outcomes.values
    if len(values) > 1 and values.any() and np.isin(values, (0, 1)).all():
        raise InputError(
            f"{outcomes.name} holds only 0 and 1, as a column of exceptions does. Give the returns beside "
            "their VaRs or, in KUPIEC and TRAFFIC_LIGHT, the two counts SUM(range) and COUNT(range)."
            + _WAY_PAST
        )


def _refuse_padding(outcomes: Column) -> None:
    zeros = zero_runs(outcomes.values)[-1]
    if _FINAL_ZEROS <= zeros < len(outcomes.values):
        raise InputError(
            f"{outcomes.place(-zeros)} and all {zeros - 1:,} after it are zero, as from a formula filled "
            f"past the data, and would count as days without an exception. Clear those cells.{_WAY_PAST}"
        )


def _refuse_returns(forecast: Column) -> None:
    if len(forecast.values) >= _FEWEST_TO_JUDGE and np.mean(np.diff(forecast.values < 0)) > 0.25:
        raise InputError(
            f"{forecast.name} changes sign from day to day, as returns do. Check the order of the arguments: "
            f"the returns come first.{_WAY_PAST}"
        )


def _refuse_wrong_sign(gains: FloatArray, forecast: Column, confidence: float) -> None:
    """A negative VaR promises a gain. That is believed only of a position that nearly always makes it."""
    broken = np.mean(-gains > forecast.values)
    if np.median(forecast.values) < 0 and broken > min(0.5, 5 * tail_share(confidence)):
        raise InputError(
            f"{forecast.name} is mostly negative, but VaR and ES are positive for a loss here. "
            f"Change its sign, or check the order of the arguments.{_WAY_PAST}"
        )


def _refuse_other_unit(
    earlier: FloatArray, gains: FloatArray, forecast: Column, confidence: float, is_es: bool
) -> None:
    """`earlier` are the returns without a forecast, from which the first forecasts may come."""
    if len(gains) < _FEWEST_TO_JUDGE or not gains.min() < 0 < gains.max():
        return
    sizes, moves = np.abs(forecast.values), np.abs(gains)
    typical, move = np.median(sizes), np.median(moves)

    # A jump inflates the root mean square, and calm returns keep a percentage under _SURELY_DECIMAL.
    limit = _BEYOND_A_HUNDREDTH if len(gains) >= _LONG_RECORD and not is_es else _BEYOND_A_HUNDREDTH_IF_UNSURE
    is_remembered = len(earlier) > 0 and typical < _OVER_EARLIER_TAIL * np.quantile(np.abs(earlier), 0.99)
    is_percent = not is_remembered and np.mean((moves > sizes / 100)[moves > 0]) < limit

    deviation = np.sqrt(max(np.mean(gains**2), np.mean(np.append(earlier, gains) ** 2)))
    too_large = typical > max(_MOST_DEVIATIONS * deviation, _SURELY_DECIMAL)
    too_small = confidence >= 0.9 and typical < _LEAST_SHARE_OF_A_MOVE * move
    if is_percent or too_large or too_small:
        raise InputError(
            f"{forecast.name} is typically {typical:.3g} and a day's move {move:.3g}, so they seem to be in "
            "different units. Give both as decimals, both as percentages or both as money, and check the "
            f"order of the arguments.{_WAY_PAST}"
        )
