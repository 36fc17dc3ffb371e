"""A portfolio's value, its VaR and ES, their allocation, and what a trade would do to them."""

from collections.abc import Callable
from typing import Annotated

import numpy as np

from riskfuncs.errors import FitError, InputError
from riskfuncs.formulas.arguments import Confidence, Horizon, one_of, text
from riskfuncs.formulas.cells.headed_tables import SentTable
from riskfuncs.formulas.cells.outputs import TABLE, Output, pick
from riskfuncs.formulas.cells.values import to_serials
from riskfuncs.formulas.portfolio.arguments import (
    BOOKS,
    CATEGORY,
    HISTORICAL,
    Item,
    MarketData,
    MethodText,
    Positions,
    ValuationDate,
    Window,
    find_member,
    member_table,
    sum_over,
    table,
)
from riskfuncs.formulas.portfolio.tables import read_portfolio
from riskfuncs.formulas.registry import cell_function
from riskfuncs.models.forecast import Measure
from riskfuncs.parsing.words import quoted
from riskfuncs.portfolio.allocation import Allocation
from riskfuncs.portfolio.methods import pnl_distribution_of
from riskfuncs.portfolio.pnl_distribution import ScenarioPnl

_VALUE_KEYS = ("price", "value", "exposure", "gross", "pv01")
_MEMBER_KEYS = ("standalone", "component", "marginal", "incremental")
_RISK_OUTPUTS = ("total", *_MEMBER_KEYS, "diversification", "date", "dates", TABLE, BOOKS)
_TITLES: dict[Measure, str] = {"var": "Value at Risk", "es": "Expected Shortfall"}
_RISK_DETAILS = """`total` is the portfolio's figure, or an item's when held alone, like `standalone`. The
`component`s sum to the total. `marginal` is the component over the exposure: the change in the total for one
more unit of base currency held long. `incremental` is the fall in the total if the item is closed. Without an
item, `standalone`, `component` and `incremental` are summed over the positions. `diversification` is the sum
of the stand-alone figures less the total. For `historical` and `fhs`, `dates` lists the days that set the
figure with their loss and weight, and `date` is the one that weighs most. `table` has a row for each
position, and `books` for each book."""


@cell_function(CATEGORY)
def PORTFOLIO_VALUE(
    positions: Positions,
    market: MarketData,
    output: Annotated[
        str,
        one_of(
            (*_VALUE_KEYS, TABLE, BOOKS), "value (the default), price, exposure, gross, pv01, table or books."
        ),
    ] = "value",
    item: Item = "",
    date: ValuationDate = None,
) -> Output:
    """Market value and exposure in the base currency, of everything or of one position or book.

    `price` is the value of one unit, or of one unit of face value with accrued interest. `exposure` is the
    value, but a forward counts with the currency that it buys or sells. `gross` adds up exposures without
    their signs. `pv01` is the gain if every column of yields rises by a basis point. `table` has a row for
    each position, and `books` for each book.
    """
    portfolio = read_portfolio(positions, market, date)
    figures = {
        "price": portfolio.pricer.prices(portfolio.levels),
        "value": portfolio.pricer.values(portfolio.levels),
        "exposure": portfolio.exposures,
        "gross": np.abs(portfolio.exposures),
        "pv01": portfolio.pv01(),
    }
    if output == TABLE:
        return member_table(portfolio, False, _VALUE_KEYS, figures.__getitem__)
    if output == BOOKS:
        return member_table(portfolio, True, _VALUE_KEYS[1:], lambda key: portfolio.by_book(figures[key]))
    if output == "price" and (not item or find_member(portfolio, item).is_book):
        raise InputError("Only a position has a price. Give its name as the item.")
    return float(sum_over(portfolio, item, figures[output]))


def _risk_function(measure: Measure) -> Callable[..., Output]:
    def risk(
        positions: Positions,
        market: MarketData,
        method: MethodText = HISTORICAL,
        confidence: Confidence = 0.99,
        horizon: Horizon = 1,
        output: Annotated[
            str, one_of(_RISK_OUTPUTS, f"total (the default), {', '.join(_RISK_OUTPUTS[1:])}.")
        ] = "total",
        item: Item = "",
        window: Window = None,
        date: ValuationDate = None,
    ) -> Output:
        portfolio = read_portfolio(positions, market, date, method=method)
        distribution = pnl_distribution_of(portfolio, method, window, horizon)
        return _risk_output(Allocation(portfolio, distribution, measure, confidence), output, item)

    risk.__name__ = risk.__qualname__ = f"PORTFOLIO_{measure.upper()}"
    risk.__doc__ = (
        f"{_TITLES[measure]} of a table of positions, in the base currency and positive for a loss, or one "
        f"position's or book's part in it.\n\n{_RISK_DETAILS}"
    )
    return cell_function(CATEGORY)(risk)


PORTFOLIO_VAR, PORTFOLIO_ES = map(_risk_function, _TITLES)


def _risk_output(allocation: Allocation, output: str, item: str) -> Output:
    if output in ("total", *_MEMBER_KEYS) and item:
        member = find_member(allocation.portfolio, item)
        figure = allocation.only(member.positions).figure("standalone" if output == "total" else output)[0]
        if np.isnan(figure):
            raise FitError(
                "{name} has no net exposure, and so no marginal figure. Use its component.", name=quoted(item)
            )
        return float(figure)
    if item:
        raise InputError(
            "The output {output} is for the whole portfolio. Leave the item blank.", output=output
        )
    if output in (TABLE, BOOKS):
        of_books = output == BOOKS
        members = allocation.by_book() if of_books else allocation
        return member_table(allocation.portfolio, of_books, ("exposure", *_MEMBER_KEYS), members.figure)
    if output in ("date", "dates"):
        days = _setting_days(allocation)
        return (
            [("date", "loss", "weight"), *days] if output == "dates" else max(days, key=lambda day: day[2])[0]
        )
    if output == "marginal":
        raise InputError("A marginal figure is for one position or book. Give its name as the item.")
    if output == "diversification":
        return allocation.diversification
    return allocation.total if output == "total" else float(allocation.figure(output).sum())


def _setting_days(allocation: Allocation) -> list[tuple[float, float, float]]:
    """The date, loss and weight of each scenario that sets the total, the greatest loss first."""
    pnl = allocation.distribution
    if not isinstance(pnl, ScenarioPnl) or pnl.dates is None:
        raise InputError("No dates set this method's figure. Use the method historical or fhs.")
    weights = pnl.weights(allocation.measure, allocation.confidence)
    days = sorted(np.flatnonzero(weights), key=lambda day: pnl.whole[day])
    return [(to_serials(pnl.dates[day]), -pnl.whole[day], weights[day]) for day in days]


@cell_function(CATEGORY)
def PORTFOLIO_TRADE(
    positions: Positions,
    market: MarketData,
    trades: Annotated[SentTable, table("A table like positions, with its headings, of the trades to try.")],
    method: MethodText = HISTORICAL,
    confidence: Confidence = 0.99,
    horizon: Horizon = 1,
    output: Annotated[
        str, text("var.change (the default), var.before, var.after, var.alone, the same for es, or table.")
    ] = "var.change",
    window: Window = None,
    date: ValuationDate = None,
) -> Output:
    """What trades would do to a portfolio's VaR and ES.

    All figures rest on the same days, those on which the factors of both positions and trades are quoted. So
    `var.before` can differ from `PORTFOLIO_VAR` if a trade brings in a factor with other holidays.
    """
    held = len(read_portfolio(positions, market, date, method=method).positions)
    traded = read_portfolio(positions, market, date, trades, method)
    after = pnl_distribution_of(traded, method, window, horizon)
    cases = {"before": after.only(slice(held)), "after": after, "alone": after.only(slice(held, None))}
    summary: dict[str, float] = {}
    for measure in _TITLES:
        figures = {key: pnl.total(measure, confidence) for key, pnl in cases.items()}
        figures["change"] = figures["after"] - figures["before"]
        summary |= {f"{measure}.{key}": figure for key, figure in figures.items()}
    return pick(summary, output)
