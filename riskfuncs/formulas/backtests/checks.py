"""Refusals of the mix-ups that a backtest recognises. Each is a guess, which `checks=off` turns off."""

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray
from riskfuncs.backtests import mix_ups
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import refuse_prices
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.cells.values import advising
from riskfuncs.i18n import Message

_HINT = Message('If the data is right, give the options "checks=off".')


@advising(_HINT)
def refuse_padding(outcomes: Column) -> None:
    if zeros := mix_ups.padding(outcomes.values):
        raise InputError(
            "{place} and all {count:,} after it are zero, as from a formula filled past the data, and would "
            "count as days without an exception. Clear those cells.",
            place=outcomes.place(-zeros),
            count=zeros - 1,
        )


@advising(_HINT)
def refuse_mix_ups(
    outcomes: Column,
    gains: FloatArray,
    forecast: Column,
    untested: FloatArray,
    tail: float,
    *,
    is_es: bool,
    is_single: bool,
) -> None:
    """`untested` are the returns without a forecast. `is_single` says that one cell held the forecast."""
    typical = float(np.median(np.abs(forecast.values)))
    if flag := mix_ups.indicator_value(outcomes.values, typical):
        raise InputError(
            "{name} holds only 0 and {flag}, as a column of exceptions does. Give the returns beside their "
            "VaRs or, in KUPIEC and TRAFFIC_LIGHT, the two counts SUM(range) and COUNT(range).",
            name=outcomes.name,
            flag=flag,
        )
    if mix_ups.may_be_prices(outcomes.values, typical):
        refuse_prices(outcomes)
    if mix_ups.alternates_in_sign(forecast.values):
        raise InputError(
            "{name} changes sign from day to day, as returns do. Check the order of the arguments: the "
            "returns come first.",
            name=forecast.name,
        )
    if mix_ups.has_wrong_sign(gains, forecast.values, tail):
        raise InputError(
            "{name} is mostly negative, but VaR and ES are positive for a loss here. Change its sign, or "
            "check the order of the arguments.",
            name=forecast.name,
        )
    is_limit = not is_single and mix_ups.is_fixed_limit(gains, forecast.values)
    if not is_limit and mix_ups.differ_in_unit(gains, forecast.values, typical, untested, tail, is_es):
        raise InputError(
            "{name} is typically {typical:.3g} and a day's move {move:.3g}, so they seem to be in different "
            "units. Give both as decimals, both as percentages or both as money, and check the order of the "
            "arguments.",
            name=forecast.name,
            typical=typical,
            move=np.median(np.abs(gains)),
        )


@advising(_HINT)
def refuse_hidden_exceptions(
    all_gains: FloatArray, is_tested: BoolArray, var: Column, tail: float, last: int | None
) -> None:
    if skipped := mix_ups.hidden_exceptions(all_gains, is_tested, var.values, tail, last):
        raise InputError(
            "{name} is blank beside {days:,} returns, of which {exceptions:,} lose more than the VaR before "
            "them, so skipping them would flatter the model. Use a model that forecasts every day, or "
            "select only the rows to test.",
            name=var.name,
            days=skipped.days,
            exceptions=skipped.exceptions,
        )
