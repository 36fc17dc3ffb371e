"""Every position as one or two legs: a quantity, times a price, times the discount of its payments."""

from collections.abc import Sequence
from dataclasses import dataclass

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.parsing.words import quoted
from riskfuncs.portfolio.currencies import Pair, asset_columns, named_pairs
from riskfuncs.portfolio.positions import DEBT_KINDS, EQUITY_KINDS, Position, refuse_duplicates
from riskfuncs.portfolio.quotes import Quote, QuoteReader

_NO_CONVERSION = Quote()
_FACTOR, _FX = Message("factor"), Message("fx")


@dataclass(frozen=True)
class Leg:
    owner: int
    """The index of its position."""
    per_unit: float
    """How much of the leg one unit of the position holds."""
    price: Quote
    fx: Quote
    rate: Quote | None = None
    """The yield in percent at which its payments are discounted."""


@dataclass(frozen=True, eq=False)
class Holdings:
    """Positions with their quotes parsed. Leg i is position i's own; the forwards' strike legs come last."""

    positions: tuple[Position, ...]
    legs: tuple[Leg, ...]
    users: dict[str, Position]
    """The factors in use, each with the first position that needs it."""
    yields: frozenset[str]
    pairs: dict[str, Pair]


def read_holdings(positions: Sequence[Position], columns: Sequence[str]) -> Holdings:
    """Match the positions with the market table's `columns`."""
    refuse_duplicates(positions)
    reader = QuoteReader(columns)
    own, paid = [], []
    for owner, position in enumerate(positions):
        try:
            first, *others = _legs(owner, position, reader)
        except InputError as error:
            name = quoted(position.name)
            raise InputError("Position {name}: {error}", code=error.code, name=name, error=error) from None
        own.append(first)
        paid += others
    prices: dict[str, Position] = {}
    yields: dict[str, Position] = {}
    for leg in own + paid:
        for name in leg.price.names + leg.fx.names:
            prices.setdefault(name, positions[leg.owner])
        for name in leg.rate.names if leg.rate else ():
            yields.setdefault(name, positions[leg.owner])
    for name in (name for name in yields if name in prices):
        raise InputError(
            "Position {name} takes {factor} for a yield, and {other} takes it for a price. The factor of a "
            "bill or bond is its yield in percent, and its currency goes under fx.",
            name=quoted(yields[name].name),
            factor=quoted(name),
            other=quoted(prices[name].name),
        )
    if not prices and not yields:
        raise InputError("No position depends on the market data: there is no risk to measure. Add one.")
    equities = {
        name
        for position, leg in zip(positions, own, strict=True)
        if position.kind in EQUITY_KINDS
        for name in asset_columns(leg.price.names)
    } - {name for leg in own for name in leg.fx.names}
    pairs = named_pairs([name for name in columns if name not in equities and name not in yields])
    return Holdings(tuple(positions), tuple(own + paid), prices | yields, frozenset(yields), pairs)


def _legs(owner: int, position: Position, reader: QuoteReader) -> list[Leg]:
    fx = _NO_CONVERSION if position.fx is None else _price(reader, position.fx, _FX, may_be_one=True)
    if position.kind in DEBT_KINDS:
        rate = _yield(reader, position.factor)
        if not rate.powers:
            raise InputError("Its factor is a fixed number, so it has no risk. Name a column of yields.")
        return [Leg(owner, 1.0, _NO_CONVERSION, fx, rate)]
    price = _price(reader, position.factor, _FACTOR, may_be_one=position.kind == "currency")
    if price.powers and price.powers == fx.powers:
        raise InputError("Its factor and its fx are the same, which converts it twice. Clear the fx.")
    if position.strike is None:
        return [Leg(owner, 1.0, price, fx)]
    return [
        Leg(owner, 1.0, price, fx, _yield(reader, position.foreign_rate)),
        Leg(owner, -position.strike, _NO_CONVERSION, fx, _yield(reader, position.domestic_rate)),
    ]


def _price(reader: QuoteReader, text: str | float | None, column: Message, *, may_be_one: bool) -> Quote:
    assert text is not None
    quote = reader.read(text)
    if not quote.powers and not (may_be_one and quote.constant == 1):
        raise InputError(
            "Its {column} is a fixed number, which would hide its risk. Name a market column.", column=column
        )
    if quote.constant <= 0:
        raise InputError(
            "Its {column} is not above zero. A short position has a negative amount.", column=column
        )
    return quote


def _yield(reader: QuoteReader, text: str | float | None) -> Quote:
    assert text is not None
    quote = reader.read(text)
    if [power for _, power in quote.powers] not in ([], [1]):
        raise InputError(
            "{text} is not a yield. Name one column, times a number if needed.", text=quoted(text)
        )
    return quote
