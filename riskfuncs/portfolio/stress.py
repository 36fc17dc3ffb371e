"""Stress tests: the user's own shocks, historical replays, and the worst days."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import DateArray, FloatArray, IntArray
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.market import MAX_HOLIDAY, Market
from riskfuncs.portfolio.pricing import BASIS_POINT
from riskfuncs.portfolio.quotes import QuoteReader
from riskfuncs.portfolio.stress_search import StressSearch
from riskfuncs.portfolio.valuation import Portfolio

_MAX_PRICE_CHANGE = 4.0


@dataclass(frozen=True)
class Shock:
    """One factor's move in one scenario. Exactly one of the two changes is given."""

    scenario: str
    factor: str
    price_change: float | None = None
    """Relative: 0.1 is a rise of 10%."""
    yield_change: float | None = None
    """In basis points."""


def scenario_shocks(shocks: Sequence[Shock], market: Market, columns: Sequence[str]) -> dict[str, FloatArray]:
    """Each scenario's moves of the factors in use. Others may be shocked, if they are among the `columns`."""
    reader = QuoteReader(columns)
    titles: dict[str, str] = {}
    moves: dict[str, dict[str, float]] = {}
    for shock in shocks:
        title = titles.setdefault(fold(shock.scenario), shock.scenario)
        try:
            name = reader.column(shock.factor)
            if name in moves.setdefault(title, {}):
                raise InputError("{factor} is shocked twice. Keep one row.", factor=quoted(name))
            is_yield = bool(market.is_yield[market.names.index(name)]) if name in market.names else None
            moves[title][name] = _move(shock, is_yield)
        except InputError as error:
            raise InputError(
                "Scenario {name}: {error}", code=error.code, name=quoted(title), error=error
            ) from None
    return {title: np.array([of.get(name, 0.0) for name in market.names]) for title, of in moves.items()}


def _move(shock: Shock, is_yield: bool | None) -> float:
    factor = quoted(shock.factor)
    if shock.yield_change is not None and shock.price_change is None:
        if is_yield is False:
            raise InputError(
                "{factor} is a price. Give it a price change, such as 10%, and no yield change.",
                factor=factor,
            )
        return shock.yield_change * BASIS_POINT
    if shock.price_change is None or shock.yield_change is not None:
        raise InputError("Give {factor} either a price change or a yield change.", factor=factor)
    if is_yield:
        raise InputError(
            "{factor} is a yield. Give it a yield change in basis points, and no price change.", factor=factor
        )
    if not -1 < shock.price_change <= _MAX_PRICE_CHANGE:
        raise InputError(
            "The price change of {factor} is {change:.0%}, but must be above -100% and at most {limit:.0%}. "
            "For a rise of ten percent give 10% or 0.1.",
            factor=factor,
            change=shock.price_change,
            limit=_MAX_PRICE_CHANGE,
        )
    return math.log1p(shock.price_change)


def replayed(history: Market, first: np.datetime64, last: np.datetime64) -> Market:
    """The history from the last close before `first` to the last one up to `last`."""
    dates = {"first": first, "last": last, "start": history.dates[0], "end": history.dates[-1]}
    if first > last:
        raise InputError("The range {first} to {last} ends before it starts. Swap the two dates.", **dates)
    start, stop = np.searchsorted(history.dates, [first, last + np.timedelta64(1, "D")])
    if not start or last - history.dates[-1] > MAX_HOLIDAY:
        raise InputError(
            "The factors in use are quoted together from {start} to {end}, which does not cover {first} to "
            "{last} and the close before. Choose other dates, or add history.",
            **dates,
        )
    if start == stop:
        raise InputError(
            "On no day from {first} to {last} are all factors in use quoted. Widen the range.", **dates
        )
    return history.rows(slice(start - 1, stop))


def worst_days(
    portfolio: Portfolio, positions: IntArray | slice, window: int | None
) -> tuple[DateArray, FloatArray]:
    """Past days, and the P&L of `positions` under each day's moves, worst first.

    Without a `window` the whole spliced history is searched.
    """
    search = StressSearch(portfolio, portfolio.sensitivities()[positions].sum(axis=0))
    search.portfolio.require_days(window or 1, Message("this window"))
    history = search.portfolio.history if window else search.histories()[-1]
    pnl = portfolio.pnl(history.changes(last=window))[positions].sum(axis=0)
    order = np.argsort(pnl, kind="stable")
    return history.dates[-len(pnl) :][order], pnl[order]
