"""Prices alone, or dates and prices in one range, which show which way time runs."""

from dataclasses import replace
from typing import Any

import numpy as np

from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.pairing import paired
from riskfuncs.formulas.cells.ranges import Column, read_dates, read_numbers, read_rows

_LONGEST_DAILY_STEP = np.timedelta64(3, "D")
_MOSTLY = 0.9
_YEAR_OF_ROW_NUMBERS = np.datetime64("1900")


def read_prices(sent: Any, name: str) -> Column:
    """The prices, oldest first if their dates are known."""
    rows = read_rows(sent, name)
    height, width = len(rows), len(rows[0]) if len(rows) else 0
    if min(height, width) <= 1:
        prices = read_numbers(sent, name)
    elif 2 in (height, width):
        prices = _sorted_by_date(*(zip(*rows, strict=True) if width == 2 else rows), name=name)
    else:
        raise InputError(
            f"{name} has {height:,} rows and {width:,} columns. Select one column of prices, or two: the "
            "dates and then the prices."
        )
    return prices


def _sorted_by_date(date_cells: Any, price_cells: Any, *, name: str) -> Column:
    advice = "Of two columns, the first must hold dates and the second prices."
    try:
        given_dates = read_dates(date_cells, f"the first column of {name}")
    except InputError as error:
        raise InputError(f"{error} {advice}") from None
    given = read_numbers(price_cells, name)
    dates, prices = paired(given_dates, given)
    for undated in np.flatnonzero(~np.isin(given.rows, prices.rows))[:1]:
        raise InputError(f"{given.place(undated)} has no date. Fill in the date, or clear the price.")

    if np.any(dates.values.astype("datetime64[Y]") == _YEAR_OF_ROW_NUMBERS):
        raise InputError(f"The first column of {name} holds small numbers, which are no dates. {advice}")
    order = np.argsort(dates.values, kind="stable")
    steps = np.diff(dates.values[order])
    for repeat in order[1:][steps == np.timedelta64(0, "D")][:1]:
        raise InputError(
            f"{dates.place(repeat)} repeats the date {dates.values[repeat]}. Keep one row for each date. "
            + advice
        )
    # Any number is some date's serial, but prices neither run one way nor lie a day apart once sorted.
    rising = np.count_nonzero(dates.values[1:] > dates.values[:-1])
    runs_one_way = max(rising, len(steps) - rising) >= _MOSTLY * len(steps)
    if not runs_one_way and np.median(steps) > _LONGEST_DAILY_STEP:
        raise InputError(f"The first column of {name} is in no order. Sort the rows by date. {advice}")
    return replace(prices, values=prices.values[order], rows=prices.rows[order])
