"""Warnings of input errors that would give a plausible wrong number, and the days that aligning dropped.

Each warning is a `Message` with a code, and fits a cell's 255 characters.
"""

import re
from collections.abc import Collection, Iterator

import numpy as np

from riskfuncs.arrays import DateArray
from riskfuncs.capital.basel import BACKTEST_DAYS
from riskfuncs.i18n import Message
from riskfuncs.models.checks import zero_runs
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.currencies import codes_in, currency_named, is_exchange_rate, is_of_pairs, pair_of
from riskfuncs.portfolio.legs import Leg
from riskfuncs.portfolio.market import MAX_HOLIDAY
from riskfuncs.portfolio.positions import DEBT_KINDS, Position, may_be_percents
from riskfuncs.portfolio.staleness import stale_runs
from riskfuncs.portfolio.stress_search import StressSearch
from riskfuncs.portfolio.valuation import Portfolio

_FAR_STRIKE = 3.0
MAX_YIELD = 75.0
_MIN_JUMP = 1.5  # in points; a jump must also halve or double the yield
_FROZEN_DAYS = 20
_SPARSE_STEPS = 10  # in a row, each longer than a weekend
_HIDDEN_MOVE = 1.2  # times the largest move that is left
_WEEKEND_STEP = np.timedelta64(3, "D")
_FIRST_CRISIS = np.datetime64("2001-01-31")


def dropped_dates(portfolio: Portfolio) -> list[tuple[np.datetime64, list[str]]]:
    """The days in the common history on which only some factors are quoted, each with the missing ones."""
    market = portfolio.market
    missing = np.isnan(market.levels)
    partial = missing.any(axis=1) & ~missing.all(axis=1) & (market.dates > portfolio.history.dates[0])
    return [
        (market.dates[row], [market.names[column] for column in np.flatnonzero(missing[row])])
        for row in np.flatnonzero(partial)
    ]


def find_warnings(portfolio: Portfolio) -> list[Message]:
    return [
        *_of_currencies(portfolio),
        *_of_units(portfolio),
        *_of_yields(portfolio),
        *_of_prices(portfolio),
        *_of_history(portfolio),
        *_of_dropped_days(portfolio),
    ]


def unshocked(portfolio: Portfolio, shocked: Collection[str]) -> Iterator[Message]:
    """A warning for each factor in use that no scenario names, as when a new position brings a new one."""
    named = set(map(fold, shocked))
    for name in portfolio.history.names:
        if named and fold(name) not in named:
            yield Message(
                "No scenario moves {name}, so their results leave out its risk. Add it to the shocks, with 0 "
                "if it is meant to stand still.",
                code="unshocked_factor",
                name=quoted(name),
            )


def _of_currencies(portfolio: Portfolio) -> Iterator[Message]:
    pairs = portfolio.holdings.pairs
    bases: dict[str, str] = {}
    for position, leg in zip(portfolio.positions, portfolio.holdings.legs, strict=False):
        chain = leg.price * leg.fx if is_of_pairs(leg.price, pairs) else leg.fx
        pair = pair_of(chain, pairs)
        own = None if is_of_pairs(leg.price, pairs) else _own_currency(position, leg)
        if pair and own in (None, pair[0]):
            bases.setdefault(pair[1], quoted(position.name))
        elif is_of_pairs(chain, pairs):
            yield Message(
                "The currencies in the factor and fx of {name} do not cancel out. A rate may be upside down: "
                "write 1/NAME to invert it.",
                code="inverted_rate",
                name=quoted(position.name),
            )
        elif own and not chain.powers:
            bases.setdefault(own, quoted(position.name))
    if len(bases) > 1:
        (currency, name), (other_currency, other), *_ = bases.items()
        yield Message(
            "{name} seems to be valued in {currency}, but {other} in {other_currency}. All positions must "
            "come out in one base currency: check their factor and fx.",
            code="mixed_base_currencies",
            name=name,
            currency=currency,
            other=other,
            other_currency=other_currency,
        )


def _own_currency(position: Position, leg: Leg) -> str | None:
    """The currency that the position is priced in, if the name of its one column tells."""
    quote = leg.rate if leg.rate and position.kind in DEBT_KINDS else leg.price
    if position.kind in ("currency", "forward") or len(quote.names) != 1:
        return None
    name = quote.names[0]
    # A share's name starts with its ticker, which may spell a currency, as in "NOK US Equity".
    return currency_named(re.sub("^[A-Za-z]+", "", name) if position.kind == "equity" else name)


def _of_units(portfolio: Portfolio) -> Iterator[Message]:
    if may_be_percents(portfolio.positions):
        yield Message(
            "The amounts add up to 100, as weights in percent do, but are read as units. Give market values, "
            'with "value" in a column headed unit. If they are units, write "units" there.',
            code="amounts_like_weights",
        )
    history = portfolio.history
    today = dict(zip(history.names, portfolio.levels, strict=True))
    highest = dict(zip(history.names, np.abs(history.levels).max(axis=0), strict=True))
    for row, leg in enumerate(portfolio.holdings.legs):
        position = portfolio.positions[leg.owner]
        if position.strike and row == leg.owner:
            ratio = position.strike / leg.price.at(today)
            if max(ratio, 1 / ratio) > _FAR_STRIKE:
                yield Message(
                    "The strike of {name} is far from its spot rate. Check that both are quoted the same way "
                    "round.",
                    code="far_strike",
                    name=quoted(position.name),
                )
        if leg.rate and 0 < abs(leg.rate.at(highest)) < 1:
            yield Message(
                "A yield of {name} is never as much as 1%. Yields are in percent: 4.5 for 4.5%. For a column "
                "of fractions, write NAME*100.",
                code="yield_like_fraction",
                name=quoted(position.name),
            )
        elif leg.rate and (leg.rate.at(today) > MAX_YIELD or any(map(_is_a_pair, leg.rate.names))):
            yield Message(
                "A yield of {name} looks like a price, or like basis points. Bills, bonds and forwards are "
                "priced from yields in percent: 4.5 for 4.5%.",
                code="yield_like_price",
                name=quoted(position.name),
            )
        elif leg.rate and position.coupon and position.coupon < min(1, leg.rate.at(today) / 20):
            yield Message(
                "The coupon of {name} is tiny beside its yield. Coupons are in percent: 12.5 for 12.5%, not "
                "0.125.",
                code="coupon_like_fraction",
                name=quoted(position.name),
            )


def _is_a_pair(name: str) -> bool:
    """Whether it names a currency pair. With a tenor, as in "USDTRY 3M", it is an implied yield instead."""
    return is_exchange_rate(name) and len(codes_in(name)) == 2 and not any(map(str.isdigit, name))


def _of_yields(portfolio: Portfolio) -> Iterator[Message]:
    """The checks on prices do not suit yields, which may be zero, and double in a day when they are low."""
    history = portfolio.history
    scales = {
        name: leg.rate.constant for leg in portfolio.holdings.legs if leg.rate for name in leg.rate.names
    }
    for name, scale in scales.items():
        levels = history.levels[:, history.names.index(name)]
        steps, sizes = np.abs(np.diff(levels)), np.maximum(np.abs(levels[:-1]), np.abs(levels[1:]))
        jumps = np.flatnonzero((steps * abs(scale) > _MIN_JUMP) & (steps > sizes / 2))
        for row in jumps[~np.isin(jumps - 1, jumps)][-1:]:  # the latest, but not the way back from a spike
            yield Message(
                "The yield {name} jumps from {before:g} to {after:g} on {date}. If the market did not move "
                "so, correct the cell, or clear it if there was no quote.",
                code="yield_jump",
                name=quoted(name),
                before=levels[row],
                after=levels[row + 1],
                date=history.dates[row + 1],
            )
        moved = max(np.flatnonzero(steps) + 1, default=0)
        if len(steps) - moved >= _FROZEN_DAYS:
            yield Message(
                "The yield {name} has not moved since {date}, which makes its risk look smaller. Check that "
                "it is still updated.",
                code="stale_yield",
                name=quoted(name),
                date=history.dates[moved],
            )


def _of_prices(portfolio: Portfolio) -> Iterator[Message]:
    for each in stale_runs(portfolio, BACKTEST_DAYS):
        if not portfolio.history.is_yield[each.column]:
            yield Message(
                "The price {name} does not move from {start} to {date}, which makes its risk look smaller. "
                "Check that its quotes are real.",
                code="stale_price",
                name=quoted(portfolio.history.names[each.column]),
                start=each.first,
                date=each.last,
            )


def _of_dropped_days(portfolio: Portfolio) -> Iterator[Message]:
    """A material factor's holidays are dropped, which joins other days' moves, or cancels them."""
    if not portfolio.days or not np.isnan(portfolio.market.levels).any():
        return
    search = StressSearch(portfolio)
    market = search.portfolio.market
    dates, moves, _ = market.spliced_moves(search.material)
    sensitivities = np.abs(portfolio.sensitivities().sum(axis=0))
    rows = np.flatnonzero(~np.isin(market.dates, dates) & (market.dates > dates[0]))
    if not len(rows):
        return
    runs = zero_runs((np.diff(dates) <= _WEEKEND_STEP).astype(np.float64))
    if runs[-1] < _SPARSE_STEPS <= runs.max():  # one that is still sparse has its own warning
        end = runs.argmax() + 1
        within = (market.dates > dates[end - runs.max()]) & (market.dates < dates[end])
        blanks = np.isnan(market.levels[within]).sum(axis=0) * search.material
        yield Message(
            "{name} is quoted so seldom around {date} that the worst days and capital take several days' "
            "move for one day's. Give it daily quotes, or clear the sparse ones.",
            code="sparse_past_quotes",
            name=quoted(market.names[blanks.argmax()]),
            date=dates[end],
        )
    # Into and out of each dropped day, and factor by factor, since half of a hedge is no loss.
    levels = market.levels
    into, out = (np.abs(market.shocks(levels[rows + step - 1], levels[rows + step])) for step in (0, 1))
    sizes = np.nan_to_num(np.fmax(into, out) * sensitivities).max(axis=1)
    if sizes.max() > _HIDDEN_MOVE * (np.abs(moves) * sensitivities).max():
        row = rows[sizes.argmax()]
        missing = np.where(np.isnan(levels[row]), sensitivities, -1).argmax()
        yield Message(
            "{name} has no quote on {date}, so the worst days and capital miss that day's large move in the "
            "other factors. Fill in its quotes around that day.",
            code="hidden_move",
            name=quoted(market.names[missing]),
            date=market.dates[row],
        )


def _of_history(portfolio: Portfolio) -> Iterator[Message]:
    dates: DateArray = portfolio.history.dates
    if portfolio.wanted_date - portfolio.date > np.timedelta64(4, "D"):
        yield Message(
            "The figures are for {date}, not {last}: no later day has quotes for every factor in use.",
            code="earlier_valuation_date",
            date=portfolio.date,
            last=portfolio.wanted_date,
        )
    if portfolio.days and np.median(np.diff(dates[-BACKTEST_DAYS:])) > _WEEKEND_STEP:
        missing = np.isnan(portfolio.market.levels[portfolio.market.dates >= dates[-BACKTEST_DAYS:][0]])
        yield Message(
            "{name} is quoted so seldom that the changes span several days each, which overstates one-day "
            "figures. Give it daily quotes.",
            code="sparse_quotes",
            name=quoted(portfolio.market.names[missing.sum(axis=0).argmax()]),
        )
    for row in np.flatnonzero(np.diff(dates) > MAX_HOLIDAY)[-1:]:
        yield Message(
            "No day between {start} and {date} has every factor in use. The move across the gap counts as "
            "one day's.",
            code="history_gap",
            start=dates[row],
            date=dates[row + 1],
        )
    quoted_dates = portfolio.market.dates[~np.isnan(portfolio.market.levels).all(axis=1)]
    if dates[0] > _FIRST_CRISIS and dates[0] - quoted_dates[0] > np.timedelta64(365, "D"):
        yield Message(
            "The common history starts on {date}, as {name} has no unbroken quotes before. Earlier crises "
            "cannot be replayed. In the worst days and in capital it follows a proxy, or else stands still.",
            code="short_history",
            date=dates[0],
            name=quoted(portfolio.market.names[int(portfolio.market.starts().argmax())]),
        )
