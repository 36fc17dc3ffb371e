"""The arguments that many cell functions share, each with its reader and its help."""

from collections.abc import Collection
from typing import Annotated, Any, get_args

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.ranges import Column, read_numbers
from riskfuncs.formulas.cells.values import advising, read_number, read_text, read_whole_number
from riskfuncs.formulas.registry import Argument
from riskfuncs.i18n import LANGUAGES, Message, join
from riskfuncs.limits import MAX_HORIZON
from riskfuncs.models.base import Model
from riskfuncs.models.catalogue import parse_model
from riskfuncs.models.forecast import Side
from riskfuncs.models.options import MAX_SEED
from riskfuncs.parsing.words import choose
from riskfuncs.statistics.levels import look_like_levels, look_like_overlapping_sums
from riskfuncs.statistics.returns import look_like_prices

_MAX_CONFIDENCE = 1 - 1e-9


def number(help: str, *, zero_is_valid: bool = False) -> Argument:
    return Argument(read_number, help, zero_is_valid=zero_is_valid)


def whole_number(help: str, least: int, most: int) -> Argument:
    return Argument(
        lambda cell, name: read_whole_number(cell, name, least, most), help, zero_is_valid=least <= 0
    )


def text(help: str) -> Argument:
    return Argument(read_text, help)


def one_of(words: Collection[str], help: str) -> Argument:
    return Argument(lambda cell, name: choose(read_text(cell, name), words, name), help)


def numbers(help: str) -> Argument:
    """A column or row, read as a `Column`."""
    return Argument(read_numbers, help, is_range=True)


def refuse_prices(column: Column) -> None:
    if look_like_prices(column.values) and not look_like_overlapping_sums(column.values):
        raise InputError(
            "{name} looks like prices, not returns: its values stay above zero, and each is close to the one "
            "before. Turn prices into returns with RISK_RETURNS.",
            name=column.name,
        )


@advising(Message("If these are returns, add the option checks=off."))
def refuse_levels(column: Column) -> None:
    """Refuse prices, and also yields, spreads and running totals, which may have either sign."""
    refuse_prices(column)
    if look_like_levels(column.values):
        raise InputError(
            "{name} looks like levels, such as yields or a running total, not returns: each value is close "
            'to the one before. Turn levels into changes with RISK_RETURNS(range, "change").',
            name=column.name,
        )


def returns_for(model: Model, returns: Column) -> FloatArray:
    """The values of a `ModelReturns` argument, which can be checked only once the model is known."""
    if model.checks == "on":
        refuse_levels(returns)
    return returns.values


def read_returns(sent: Any, name: str) -> Column:
    column = read_numbers(sent, name)
    refuse_prices(column)
    return column


def read_confidence(cell: object, name: str) -> float:
    given = read_number(cell, name)
    confidence = round(given / 100, 14) if given > 1 else given
    if 0.5 < confidence <= _MAX_CONFIDENCE:
        return confidence
    reason = Message(
        "{name} must be above 0.5 and below 1, such as 0.99 (or 99), not {given:.10g}.",
        name=name,
        given=given,
    )
    if 0 < confidence < 0.5:
        hint = Message(
            "For the worst {percent:.10g}% of days, give {level:.10g}.",
            percent=100 * confidence,
            level=1 - confidence,
        )
        reason = join(" ", [reason, hint])
    raise InputError(reason)


def read_side(cell: object, name: str) -> Side:
    return choose(read_text(cell, name), get_args(Side), name)


def read_model(cell: object, name: str) -> Model:
    return parse_model(read_text(cell, name))


_RETURNS_HELP = "One column or row, oldest first: log returns, percent returns or P&L."
Returns = Annotated[Column, Argument(read_returns, _RETURNS_HELP, is_range=True)]
ModelReturns = Annotated[Column, numbers(_RETURNS_HELP)]
ModelText = Annotated[Model, Argument(read_model, 'A model name and options, such as "garch dist=t".')]
Confidence = Annotated[
    float, Argument(read_confidence, "Confidence level, such as 0.99 (the default) or 99.")
]
Horizon = Annotated[int, whole_number("Holding period in days. Default 1.", 1, MAX_HORIZON)]
Language = Annotated[
    str, one_of(LANGUAGES, 'The language of texts, such as "en" or "tr". Default: the add-in\'s language.')
]
"""Name the parameter `lang`. The registry then translates the result, and the body need not use it."""
PositionSide = Annotated[Side, Argument(read_side, '"long" (the default) or "short".')]
Seed = Annotated[
    int, whole_number("Seed of the random draws. The same seed gives the same result.", 1, MAX_SEED)
]
