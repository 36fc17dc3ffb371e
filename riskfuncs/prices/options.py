"""The options of the price reader."""

import datetime
from dataclasses import dataclass

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message, Option
from riskfuncs.parsing.date_order import DATE_ORDERS
from riskfuncs.parsing.words import choose, quoted

DECIMAL_MARKS = ("point", "comma")
RETURN_KINDS = ("log", "simple", "log-percent", "simple-percent")
DUPLICATE_RULES = ("first", "last")


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. An option left at None is detected from the file, or asked for if it is ambiguous.

    Parameters
    ----------
    columns : str or sequence of str
        The series wanted: headers, tickers, or column numbers counted from 1. By default the closing prices.
    sheet : str, optional
        The name or number of a workbook's sheet, or of a file in a zip.
    date_column : str, optional
        The header or number of the column of dates.
    date_order : {"dmy", "mdy", "ymd"}, optional
    decimal : {"point", "comma"}, optional
        The decimal mark.
    encoding : str, optional
        A text file's encoding, such as "cp1254".
    returns : {"log", "simple", "log-percent", "simple-percent"}, optional
        The file holds daily returns of this kind. They are compounded into an index that starts at 100.
    duplicates : {"first", "last"}, optional
        Which price to keep, in order of time, when a date has several.
    undo_rebasing : bool
        Rescale the prices before each split or redenomination to the latest unit.
    first, last : datetime.date, optional
        The first and last date to keep, both included.
    """

    columns: tuple[str, ...] = ()
    sheet: str | None = None
    date_column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    returns: str | None = None
    duplicates: str | None = None
    undo_rebasing: bool = False
    first: datetime.date | None = None
    last: datetime.date | None = None

    def __post_init__(self) -> None:
        columns = (self.columns,) if isinstance(self.columns, str) else tuple(self.columns)
        object.__setattr__(self, "columns", columns)
        for field, known, what in (
            ("date_order", DATE_ORDERS, Message("date order")),
            ("decimal", DECIMAL_MARKS, Message("decimal mark")),
            ("returns", RETURN_KINDS, Message("kind of returns")),
            ("duplicates", DUPLICATE_RULES, Message("rule for duplicates")),
        ):
            if (given := getattr(self, field)) is not None:
                object.__setattr__(self, field, choose(given, known, what))
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if self.first and self.last and self.first > self.last:
            raise InputError(
                "{first} lies after {last}. Swap them.",
                first=Option("first", self.first),
                last=Option("last", self.last),
            )


def _check_encoding(name: str) -> None:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise InputError(
            "Unknown encoding {name}. Use a name such as utf-8, utf-16, cp1254 or cp1252.", name=quoted(name)
        ) from None
