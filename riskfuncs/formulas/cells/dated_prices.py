"""A range of prices, or of dates and prices. The dates decide the order of the rows."""

from dataclasses import replace
from typing import Any

import numpy as np

from riskfuncs.arrays import IntArray
from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.pairing import paired_with_dates
from riskfuncs.formulas.cells.ranges import Column, read_dates, read_numbers, read_rows
from riskfuncs.formulas.cells.values import advising
from riskfuncs.i18n import Message

_LONGEST_DAILY_STEP = np.timedelta64(3, "D")
_MOSTLY = 0.9
_YEAR_OF_ROW_NUMBERS = np.datetime64("1900")
_ADVICE = Message("Of two columns, the first must hold dates and the second prices.")


def read_prices(sent: Any, name: str) -> Column:
    """The prices, oldest first if their dates are known."""
    rows = read_rows(sent, name)
    height, width = len(rows), len(rows[0]) if len(rows) else 0
    if min(height, width) <= 1:
        return read_numbers(sent, name)
    if 2 in (height, width):
        return _sorted_by_date(*(zip(*rows, strict=True) if width == 2 else rows), name=name)
    raise InputError(
        "{name} has {height:,} rows and {width:,} columns. Select one column of prices, or two: the dates "
        "and then the prices.",
        name=name,
        height=height,
        width=width,
    )


def _sorted_by_date(date_cells: Any, price_cells: Any, *, name: str) -> Column:
    with advising(_ADVICE):
        dates = read_dates(date_cells, Message("the first column of {name}", name=name))
    dates, prices = paired_with_dates(dates, read_numbers(price_cells, name))
    order = _date_order(dates, name)
    return replace(prices, values=prices.values[order], rows=prices.rows[order])


@advising(_ADVICE)
def _date_order(dates: Column, name: str) -> IntArray:
    """The order that sorts the dates. It raises if they do not behave like dates."""
    if np.any(dates.values.astype("datetime64[Y]") == _YEAR_OF_ROW_NUMBERS):
        raise InputError("The first column of {name} holds small numbers, which are not dates.", name=name)
    order = np.argsort(dates.values, kind="stable")
    steps = np.diff(dates.values[order])
    for repeat in order[1:][steps == np.timedelta64(0, "D")][:1]:
        raise InputError(
            "{place} repeats the date {date}. Keep one row for each date.",
            place=dates.place(repeat),
            date=dates.values[repeat],
        )
    # Prices would pass for serials, but they are neither monotonic nor a day apart once sorted.
    rising = np.count_nonzero(dates.values[1:] > dates.values[:-1])
    runs_one_way = max(rising, len(steps) - rising) >= _MOSTLY * len(steps)
    if not runs_one_way and np.median(steps) > _LONGEST_DAILY_STEP:
        raise InputError("The first column of {name} is in no order. Sort the rows by date.", name=name)
    return order
