"""The Basel charge on VaR, and the capital that a model would have required."""

from typing import Annotated

import numpy as np

from riskfuncs.capital import basel
from riskfuncs.capital.basel_study import PAPER_DAYS, Study, study
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import ModelText, numbers, one_of, text, whole_number
from riskfuncs.formulas.cells.outputs import TABLE, Output, pick
from riskfuncs.formulas.cells.pairing import paired
from riskfuncs.formulas.cells.ranges import Column, read_dates
from riskfuncs.formulas.cells.values import to_serials
from riskfuncs.formulas.registry import Argument, cell_function
from riskfuncs.limits import MAX_CELLS
from riskfuncs.models.base import Model

CATEGORY = "Capital"

_PATH_COLUMNS = ("date", "var", "exception", "exceptions", "multiplier", "charge", "charge_1day")

Dates = Annotated[Column, Argument(read_dates, "One column or row of dates, oldest first.", is_range=True)]
Prices = Annotated[Column, numbers("Daily closing prices, beside the dates.")]
Window = Annotated[int, whole_number("How many past returns each day's VaR is fitted to.", 2, MAX_CELLS)]
Days = Annotated[int, whole_number("How many of the last days to test. Default 1990.", 1, MAX_CELLS)]


@cell_function(CATEGORY)
def BASEL_CHARGE(
    var_10day: Annotated[Column, numbers("At least 60 days of ten-day 99% VaRs, latest last.")],
    exceptions: Annotated[
        int, whole_number("Exceptions of the one-day 99% VaR in the past 250 days.", 0, basel.BACKTEST_DAYS)
    ],
    stressed_var_10day: Annotated[
        Column | None, numbers("At least 60 days of ten-day stressed VaRs, latest last, for Basel 2.5.")
    ] = None,
) -> float:
    """The Basel market-risk capital charge from ten-day VaRs, in their unit. One-day VaRs understate it 3.16
    times: multiply them by SQRT(10).

    The charge is max(latest VaR, multiplier * mean of the latest 60 VaRs), as in the EU's CRR, Articles 364
    to 366. The multiplier is 3 plus the plus factor for `exceptions`. Stressed VaRs add a second term of the
    same form. Risk-weighted assets are 12.5 times the charge.
    """
    histories = [var_10day] if stressed_var_10day is None else [var_10day, stressed_var_10day]
    for history in histories:
        _check_history(history)
    return sum(basel.latest_charge(history.values, exceptions) for history in histories)


@cell_function(CATEGORY)
def BASEL_STUDY(
    dates: Dates,
    prices: Prices,
    model: ModelText,
    window: Window,
    days: Days = PAPER_DAYS,
    output: Annotated[str, text("table (the default), or a key of it, such as red or charge.")] = "table",
) -> Output:
    """The capital that a model's 99% VaR would have required for a long position, and its backtest results.

    The method is that of Bostancı and Korkmaz. The model is refitted daily, and each calendar quarter's
    multiplier is set by the exceptions of the four complete quarters before it. `exceptions` is counted over
    all the tested `days`. `yellow` and `red` count the charged `quarters` in those zones. `multiplier`,
    `mean_var` (one-day, in money for one unit) and the charges are means over the `charged_days`. The charges
    are fractions of the position's value. `charge_1day` uses one-day VaR. The regulatory `charge` is that
    times sqrt(10), unless the model text names a `multiday`. `carried` counts the days whose fit failed, so
    that the last valid parameters were used.
    """
    return pick(_study(dates, prices, model, window, days)[0].summary(), output)


@cell_function(CATEGORY)
def BASEL_PATH(
    dates: Dates,
    prices: Prices,
    model: ModelText,
    window: Window,
    days: Days = PAPER_DAYS,
    output: Annotated[
        str,
        one_of((TABLE, *_PATH_COLUMNS), f"table (the default), or one column: {', '.join(_PATH_COLUMNS)}."),
    ] = "table",
) -> Output:
    """BASEL_STUDY day by day: VaR, exceptions, multiplier and charges.

    The table has a header and a row for each tested day. A single column is instead aligned with the prices,
    and blank before the first tested day. `var` is one-day, in money for one unit, and the charges are
    fractions of the position's value. `exception` is 1 or 0, and `exceptions` its running total. The
    multiplier and the charges are blank until four complete quarters have been tested.
    """
    found, tested = _study(dates, prices, model, window, days)
    uncharged = [""] * (len(found.dates) - len(found.multipliers))
    columns = [
        *(each.tolist() for each in (to_serials(found.dates), found.var, found.hits, found.hits.cumsum())),
        *(uncharged + each.tolist() for each in (found.multipliers, found.charges, found.charges_1day)),
    ]
    if output == TABLE:
        return [_PATH_COLUMNS, *zip(*columns, strict=True)]
    return tested.aligned(columns[_PATH_COLUMNS.index(output)])


def _study(dates: Column, prices: Column, model: Model, window: int, days: int) -> tuple[Study, Column]:
    dates, prices = paired(dates, prices)
    for index in np.flatnonzero(dates.values[1:] <= dates.values[:-1])[:1] + 1:
        raise InputError(
            "{place} is {date}, which is not after the date above it. Sort the rows oldest first, keep one "
            "row for each date, and give the dates before the prices.",
            place=dates.place(index),
            date=dates.values[index],
        )
    for index in np.flatnonzero(prices.values <= 0)[:1]:
        raise InputError(
            "{place} is {price:g}, and a price must be above zero. Give prices, not returns, and clear the "
            "cell of a missing one.",
            place=prices.place(index),
            price=prices.values[index],
        )
    return study(model, dates.values, prices.values, window, days), prices


def _check_history(history: Column) -> None:
    days = len(history.values)
    if days < basel.AVERAGED_DAYS:
        raise InputError(
            "Too few rows: the charge averages the latest 60 VaRs, and {name} has {days}. Give it a longer "
            "history.",
            name=history.name,
            days=days,
        )
    negative = np.flatnonzero(history.values < 0)
    if len(negative) and negative[-1] >= days - basel.AVERAGED_DAYS:
        raise InputError(
            "{place} is negative, but VaR is positive for a loss here. Change the sign, and check that these "
            "are VaRs and not returns. Give 0 for a VaR that is a gain.",
            place=history.place(negative[-1]),
        )
