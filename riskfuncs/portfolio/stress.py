"""Stress: the user's own shocks, and replays of the past."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import InputError
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.market import LONGEST_HOLIDAY, Market
from riskfuncs.portfolio.pricing import BASIS_POINT
from riskfuncs.portfolio.quotes import QuoteReader

_LARGEST_RISE = 4.0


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
                raise InputError(f"{quoted(name)} is shocked twice. Keep one row.")
            is_yield = bool(market.is_yield[market.names.index(name)]) if name in market.names else None
            moves[title][name] = _move(shock, is_yield)
        except InputError as error:
            raise InputError(f"Scenario {quoted(title)}: {error}") from None
    return {title: np.array([of.get(name, 0.0) for name in market.names]) for title, of in moves.items()}


def _move(shock: Shock, is_yield: bool | None) -> float:
    factor = quoted(shock.factor)
    if shock.yield_change is not None and shock.price_change is None:
        if is_yield is False:
            raise InputError(
                f"{factor} is a price. Give it a price change, such as 10%, and no yield change."
            )
        return shock.yield_change * BASIS_POINT
    if shock.price_change is None or shock.yield_change is not None:
        raise InputError(f"Give {factor} either a price change or a yield change.")
    if is_yield:
        raise InputError(f"{factor} is a yield. Give it a yield change in basis points, and no price change.")
    if not -1 < shock.price_change <= _LARGEST_RISE:
        raise InputError(
            f"The price change of {factor} is {shock.price_change:.0%}, but must be above -100% and at most "
            f"{_LARGEST_RISE:.0%}. For a rise of ten percent give 10% or 0.1."
        )
    return math.log1p(shock.price_change)


def replayed(history: Market, first: np.datetime64, last: np.datetime64) -> Market:
    """The history from the last close before `first` to the last one up to `last`."""
    if first > last:
        raise InputError(f"The range {first} to {last} ends before it starts. Swap the two dates.")
    start, stop = np.searchsorted(history.dates, [first, last + np.timedelta64(1, "D")])
    if not start or last - history.dates[-1] > LONGEST_HOLIDAY:
        raise InputError(
            f"The factors in use are quoted together from {history.dates[0]} to {history.dates[-1]}, which "
            f"does not cover {first} to {last} and the close before. Choose other dates, or add history."
        )
    if start == stop:
        raise InputError(f"On no day from {first} to {last} are all factors in use quoted. Widen the range.")
    return history.rows(slice(start - 1, stop))
