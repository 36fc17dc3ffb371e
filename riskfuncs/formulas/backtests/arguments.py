"""Outcomes beside their forecasts, as the backtests read them."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import Count
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import numbers
from riskfuncs.formulas.backtests.checks import Record, refuse_mix_ups, refuse_padding, refuse_untested_losses
from riskfuncs.formulas.cells.pairing import differ_in_dates, paired
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.cells.values import read_text, read_whole_number
from riskfuncs.formulas.registry import Argument
from riskfuncs.limits import MAX_CELLS
from riskfuncs.models import options
from riskfuncs.models.forecast import Side, position_gains, tail_probability

CATEGORY = "Backtests"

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
    returns: Column,
    forecasts: list[Column],
    confidence: float,
    side: Side,
    chosen: Options,
    es_from: int = 1,
    last: int | None = None,
) -> list[FloatArray]:
    """The position's gains, then each of the forecasts, on the rows that all of them fill.

    The forecasts are VaRs, and from place `es_from` on ES. `last` is how many rows the caller will use.
    """
    outcomes, *beside = paired(returns, *(_repeated(each, returns) for each in forecasts))
    gains = position_gains(outcomes.values, side)
    if chosen is None or chosen.checks == "on":
        refuse_padding(outcomes)
        gains_given, is_tested = position_gains(returns.values, side), np.isin(returns.rows, outcomes.rows)
        for place, (given, column) in enumerate(zip(forecasts, beside, strict=True)):
            record = Record(outcomes, gains, column, confidence, is_es=place >= es_from)
            refuse_mix_ups(record, returns.values[~is_tested], is_single=given.size == 1)
            if not record.is_es and not differ_in_dates(returns, given):
                refuse_untested_losses(record, gains_given, is_tested, last)
    return [gains, *(column.values for column in beside)]


def read_count(
    returns: Column, var: Column, confidence: float, side: Side, chosen: Options, last: int | None = None
) -> Count:
    """The exceptions on the `last` rows, or two single numbers as exceptions and observations."""
    if returns.size == var.size == 1:
        days = read_whole_number(var.values[0], "The second of two counts (observations)", 1, MAX_CELLS)
        exceptions = read_whole_number(returns.values[0], "The first of two counts (exceptions)", 0, days)
        return Count(exceptions, days, tail_probability(confidence))
    gains, limits = read_record(returns, [var], confidence, side, chosen, last=last)
    return Count.of((-gains > limits)[-(last or MAX_CELLS) :], tail_probability(confidence))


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
