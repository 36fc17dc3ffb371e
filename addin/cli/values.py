"""The types of flag values: dates, periods, numbers and choices."""

import datetime
from collections.abc import Callable, Sequence
from typing import Any

import click

from addin.failures import explain
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.parsing.date_order import read_typed_date
from riskfuncs.parsing.numbers import CELL
from riskfuncs.parsing.words import choose


class Parsed(click.ParamType):
    """A value that `read` parses. Its `InputError` stays the cause of click's error, for job sheets."""

    def __init__(self, name: str, read: Callable[[str], Any]) -> None:
        self.name, self._read = name, read

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._read(str(value))
        except InputError as error:
            raise click.BadParameter(explain(error), ctx, param) from error


class OneOf(Parsed, click.Choice):
    """One of some words, in any letter case."""

    def __init__(self, words: Sequence[str]) -> None:
        click.Choice.__init__(self, words, case_sensitive=False)
        super().__init__("choice", lambda text: choose(text, words, Message("value")))


def _day(text: str) -> datetime.date:
    try:
        return read_typed_date(text, "")
    except InputError:
        raise InputError("{text} is not a date. Write it as 2024-01-31 or 31.01.2024.", text=text) from None


def _period(text: str) -> tuple[datetime.date, datetime.date]:
    first, colon, last = text.partition(":")
    if not colon:
        raise InputError("{text} is not a period. Write it as 2020-01-01:2023-12-31.", text=text)
    return _day(first), _day(last)


def _number(text: str) -> float:
    """Either decimal mark is accepted, as in a cell, unless that leaves the number ambiguous."""
    readings = sorted(set(CELL.readings(text).values()))
    if not readings:
        raise InputError("{text} is not a number.", text=text)
    if len(readings) > 1:
        raise InputError(
            "{text} may mean {one:.15g} or {other:.15g}. Write it without a thousands mark.",
            text=text,
            one=readings[0],
            other=readings[1],
        )
    return readings[0]


DAY, PERIOD, NUMBER = Parsed("date", _day), Parsed("FROM:TO", _period), Parsed("number", _number)
