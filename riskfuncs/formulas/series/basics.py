"""Returns, descriptive statistics, money amounts, and the log of failures."""

from dataclasses import replace
from typing import Annotated, get_args

import numpy as np

from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import Returns, number, one_of, text
from riskfuncs.formulas.cells.dated_prices import read_prices
from riskfuncs.formulas.cells.outputs import Output, pick
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import Argument, cell_function, failures
from riskfuncs.statistics.describe import moments
from riskfuncs.statistics.returns import AmountKind, ReturnKind, from_prices, money_lost

CATEGORY = "Data"
_MAX_LOG_LOSS = 20.0


@cell_function(CATEGORY)
def RISK_RETURNS(
    prices: Annotated[
        Column,
        Argument(
            read_prices,
            "Two columns, dates and prices, in any date order. Or prices alone, oldest first.",
            is_range=True,
        ),
    ],
    kind: Annotated[
        ReturnKind, one_of(get_args(ReturnKind), '"log" (the default), "simple" or "change".')
    ] = "log",
) -> Output:
    """Returns from prices, oldest first, as a column whose first row is blank.

    Log and simple returns are decimals: 0.01 is 1%. Use `change`, the first difference, for yields and
    anything else that can be zero or negative. Select the dates too, as in `RISK_RETURNS(A2:B2501)`: many
    downloads are newest first, and without dates their returns come out in reverse and with the wrong sign.
    Each return is beside its price only if the prices are oldest first. A blank price gives a blank return,
    and the next return spans the gap.
    """
    if len(prices.values) < 2:
        raise InputError("Too few rows: a return needs two prices. Select the whole column of prices.")
    if kind != "change" and prices.values.min() <= 0:
        first = int(np.argmax(prices.values <= 0))
        raise InputError(
            "{place} is {price:g}, and {kind} returns need prices above zero. Clear the cell if the price is "
            'missing, or use the kind "change" for rates.',
            place=prices.place(first),
            price=prices.values[first],
            kind=kind,
        )
    return replace(prices, rows=np.sort(prices.rows)).aligned(from_prices(prices.values, kind))


@cell_function(CATEGORY)
def RISK_DESCRIBE(
    returns: Returns,
    output: Annotated[
        str, text("table (the default), n, skipped, mean, sd, min, max, skewness, kurtosis, jb or jb_p.")
    ] = "table",
) -> Output:
    """Descriptive statistics: count, mean, standard deviation, extremes, skewness, kurtosis and the
    Jarque-Bera test of normality.

    `sd` divides by n - 1. Skewness and kurtosis are plain moment ratios, without the small-sample correction
    of SKEW and KURT, and a normal distribution's kurtosis is 3. `jb` is the Jarque-Bera statistic, and `jb_p`
    its p-value. `skipped` counts the headers and blanks above the last number.
    """
    described = moments(returns.values)
    summary = {
        "n": described.n,
        "skipped": returns.skipped,
        "mean": described.mean,
        "sd": described.sd,
        "min": returns.values.min(),
        "max": returns.values.max(),
        "skewness": described.skewness,
        "kurtosis": described.kurtosis,
        "jb": described.jarque_bera,
        "jb_p": described.jarque_bera_p,
    }
    return pick(summary, output)


@cell_function(CATEGORY)
def RISK_AMOUNT(
    var: Annotated[float, number("A VaR or ES as a return, positive for a loss.")],
    value: Annotated[float, number("The position's value, negative if it is short.")],
    kind: Annotated[
        AmountKind | None,
        one_of(get_args(AmountKind), '"log" (the default), "simple", or "percent" (log returns times 100).'),
    ] = None,
) -> float:
    """A VaR or ES in money: turns a loss given as a return into an amount, in the currency of the position.

    With log returns a long position loses `value * (1 - exp(-var))`, and a short one
    `-value * (exp(var) - 1)`. Give a short position the VaR of the short side.
    """
    if kind is None and abs(var) >= 1:
        raise InputError(
            'A var of {var:g} is probably a percentage. Give the kind "percent", or "log" if it is not. '
            "A VaR of money P&L is already an amount.",
            var=var,
        )
    if kind != "simple" and abs(var) > _MAX_LOG_LOSS * (100 if kind == "percent" else 1):
        raise InputError(
            "A var of {var:g} is too large for a log return. A VaR of money P&L is already an amount.",
            var=var,
        )
    return money_lost(var, value, kind or "log")


@cell_function(CATEGORY, volatile=True)
def RISK_ERRORS() -> Output:
    """The latest errors of these functions, newest first: function, cell and reason."""
    return [("function", "cell", "reason"), *((each.function, each.cell, each.reason) for each in failures())]
