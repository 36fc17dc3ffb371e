"""A position as the user states it, and what each kind needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from riskfuncs.capital.frtb import LIQUIDITY_HORIZONS
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.parsing.words import fold, quoted

Kind = Literal["currency", "gold", "equity", "index", "bill", "bond", "forward"]
Unit = Literal["units", "value"]
Compounding = Literal["simple", "annual", "semiannual", "quarterly"]

DEBT_KINDS = ("bill", "bond")
EQUITY_KINDS = ("equity", "index")

_ROUNDED_WEIGHTS = 0.015  # three times 33% is a whole book
_ROUNDED_PERCENTS = 0.11  # and so is three times 33.3
_LEVERAGE = 4.0

# What a kind needs and what it may have, besides the columns that every kind takes.
_SPOT: tuple[tuple[str, ...], tuple[str, ...]] = (("factor",), ())
_TERMS = {
    "currency": _SPOT,
    "gold": _SPOT,
    "equity": _SPOT,
    "index": _SPOT,
    "bill": (("factor", "maturity"), ("compounding",)),
    "bond": (("factor", "maturity", "coupon", "frequency"), ("compounding",)),
    "forward": (("factor", "maturity", "strike", "domestic_rate", "foreign_rate"), ("compounding",)),
}
_INVALID = Message("Position {name} has a {term} of {value:g}. Give {meaning}.")
# Each term's heading, and what it holds.
_MEANINGS = {
    "factor": (
        Message("factor"),
        Message("the market column of its price, or of its yield for a bill or bond"),
    ),
    "maturity": (Message("maturity"), Message("the date of its last payment")),
    "coupon": (Message("coupon"), Message("the yearly coupon in percent of face value, such as 12.5")),
    "frequency": (Message("frequency"), Message("the number of coupons in a year: 1, 2, 4 or 12")),
    "compounding": (Message("compounding"), Message("how its yield is quoted")),
    "strike": (Message("strike"), Message("the agreed rate, quoted as its factor is")),
    "domestic_rate": (
        Message("domestic rate"),
        Message("that of the strike's currency: a column, or a percentage"),
    ),
    "foreign_rate": (
        Message("foreign rate"),
        Message("that of the amount's currency: a column, or a percentage"),
    ),
}


@dataclass(frozen=True)
class Position:
    """`factor`, `fx` and the two rates are quotes: see `quotes`. None stands for a blank."""

    name: str
    book: str
    kind: Kind
    amount: float
    """Negative if short. Units of the thing priced, or face value; with `unit` "value", base currency."""
    factor: str | float | None = None
    fx: str | float | None = None
    """The price in the base currency of one unit of the currency that the position is priced in."""
    unit: Unit | None = None
    maturity: np.datetime64 | None = None
    coupon: float | None = None
    frequency: float | None = None
    compounding: Compounding | None = None
    strike: float | None = None
    domestic_rate: str | float | None = None
    foreign_rate: str | float | None = None
    liquidity: float | None = None
    """The FRTB liquidity horizon of `factor` in days, where the default does not fit."""

    def __post_init__(self) -> None:
        needed, allowed = _TERMS[self.kind]
        for term in _MEANINGS:
            is_given = getattr(self, term) is not None
            if not is_given and term in needed:
                raise self._refusal(Message("Position {name} has no {term}. Give {meaning}."), term)
            if is_given and term not in needed and term not in allowed:
                reason = Message(
                    "Position {name} has a {term}, which the kind {kind} does not use. Clear that cell, or "
                    "change the kind."
                )
                raise self._refusal(reason, term)
        if self.frequency not in (None, 1, 2, 4, 12):
            raise self._refusal(_INVALID, "frequency")
        if self.coupon is not None and self.coupon < 0:
            raise self._refusal(_INVALID, "coupon")
        if self.strike is not None and self.strike <= 0:
            raise self._refusal(_INVALID, "strike")
        if self.liquidity is not None and self.liquidity not in LIQUIDITY_HORIZONS:
            raise InputError(
                "Position {name} has a liquidity horizon of {days:g}. Give 10, 20, 40, 60 or 120.",
                name=quoted(self.name),
                days=self.liquidity,
            )
        if self.kind == "bond" and self.compounding == "simple":
            raise InputError(
                "Position {name} is a bond with a simple yield. Give annual, semiannual or quarterly.",
                name=quoted(self.name),
            )
        if self.kind == "forward" and self.unit == "value":
            raise InputError(
                "Position {name} is a forward given by value. Give the currency bought, in units.",
                name=quoted(self.name),
            )

    def _refusal(self, template: Message, term: str) -> InputError:
        heading, meaning = _MEANINGS[term]
        values = {"name": quoted(self.name), "kind": self.kind, "value": getattr(self, term)}
        return InputError(Message(template, term=heading, meaning=meaning, **values))


def refuse_weights(positions: Sequence[Position]) -> None:
    """A spreadsheet sends 10% as 0.1, so only their sum shows that the amounts are weights."""
    amounts = np.array([position.amount for position in positions if position.unit is None])
    if (
        (amounts % 1).any()
        and abs(amounts.sum() - 1) <= _ROUNDED_WEIGHTS
        and np.abs(amounts).sum() <= _LEVERAGE
    ):
        raise InputError(
            "The positions' amounts add up to 100%, as weights do, but would be read as units. Give "
            'market values, with "value" in a column headed unit. If they are units, write "units" there.'
        )


def may_be_percents(positions: Sequence[Position]) -> bool:
    """Amounts that add up to 100 may be weights, but may also be numbers of shares."""
    amounts = np.array([position.amount for position in positions if position.unit is None])
    return bool(
        len(amounts) > 1
        and abs(amounts.sum() - 100) <= _ROUNDED_PERCENTS
        and np.abs(amounts).sum() <= 100 * _LEVERAGE
    )


def refuse_duplicates(positions: Sequence[Position]) -> None:
    seen: set[str] = set()
    for position in positions:
        name = fold(position.name)
        if name in seen:
            raise InputError(
                "Position {name} is a duplicate name. Give each position its own.", name=quoted(position.name)
            )
        seen.add(name)
