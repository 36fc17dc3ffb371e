"""The arguments of the backtests: returns beside their forecasts."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import Count, hit_sequence
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import numbers
from riskfuncs.formulas.backtests.checks import refuse_hidden_exceptions, refuse_mix_ups, refuse_padding
from riskfuncs.formulas.cells.pairing import differ_in_dates, paired
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.cells.values import read_text, read_whole_number
from riskfuncs.formulas.registry import Argument
from riskfuncs.i18n import Message
from riskfuncs.limits import MAX_CELLS
from riskfuncs.models import options
from riskfuncs.models.forecast import Side, position_gains, tail_probability

CATEGORY = "Backtests"
_EXCEPTIONS = Message("The first of two counts (exceptions)")
_OBSERVATIONS = Message("The second of two counts (observations)")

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
    Argument(_read_options, '"checks=off" turns off the checks for input errors, such as mixed units.'),
]


def read_record(
    returns: Column,
    forecasts: list[Column],
    confidence: float,
    side: Side,
    chosen: Options,
    es_from: int = 1,
    last: int | None = None,
) -> list[FloatArray]:
    """The position's gains, then each of the forecasts, on the rows that all of them fill.

    The forecasts are VaRs, and ES from index `es_from` on. The caller will use only the `last` rows.
    """
    outcomes, *beside = paired(returns, *(_repeated(each, returns) for each in forecasts))
    gains, tail = position_gains(outcomes.values, side), tail_probability(confidence)
    if chosen is None or chosen.checks == "on":
        refuse_padding(outcomes)
        all_gains, is_tested = position_gains(returns.values, side), np.isin(returns.rows, outcomes.rows)
        untested = returns.values[~is_tested]
        for index, (given, column) in enumerate(zip(forecasts, beside, strict=True)):
            is_es = index >= es_from
            refuse_mix_ups(outcomes, gains, column, untested, tail, is_es=is_es, is_single=given.size == 1)
            if not is_es and not differ_in_dates(returns, given):
                refuse_hidden_exceptions(all_gains, is_tested, column, tail, last)
    return [gains, *(column.values for column in beside)]


def read_count(
    returns: Column, var: Column, confidence: float, side: Side, chosen: Options, last: int | None = None
) -> Count:
    """The exceptions on the `last` rows, or two single numbers as exceptions and observations."""
    if returns.size == var.size == 1:
        days = read_whole_number(var.values[0], _OBSERVATIONS, 1, MAX_CELLS)
        exceptions = read_whole_number(returns.values[0], _EXCEPTIONS, 0, days)
        return Count(exceptions, days, tail_probability(confidence))
    hits = hit_sequence(*read_record(returns, [var], confidence, side, chosen, last=last))
    return Count.of(hits[-(last or MAX_CELLS) :], tail_probability(confidence))


def refuse_es_below_var(var: Column, es: Column) -> None:
    var, es = paired(_repeated(var, es), _repeated(es, var))
    for index in np.flatnonzero(es.values < var.values - 1e-9 * np.abs(var.values))[:1]:
        raise InputError(
            "{place} is {es:.6g}, below that day's VaR of {var:.6g}, which an ES never is. Give the VaR "
            "first, and both at the same confidence level.",
            place=es.place(index),
            es=es.values[index],
            var=var.values[index],
        )


def _repeated(forecast: Column, beside: Column) -> Column:
    """A single figure, on every filled row of the column beside it."""
    if forecast.size > 1:
        return forecast
    return replace(beside, name=forecast.name, values=np.full(len(beside.rows), forecast.values[0]))
