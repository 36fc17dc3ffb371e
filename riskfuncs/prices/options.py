"""What a user may say about a file, where the file does not say it itself."""

import codecs
import datetime
from dataclasses import dataclass

from riskfuncs.errors import InputError
from riskfuncs.parsing.date_order import DATE_ORDERS
from riskfuncs.parsing.words import choose, quoted

DECIMAL_MARKS = ("point", "comma")
RETURN_KINDS = ("log", "simple", "log-percent", "simple-percent")
DUPLICATE_RULES = ("first", "last")


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. Whatever is left at None is taken from the file, or refused if it is ambiguous."""

    columns: tuple[str, ...] = ()
    """The series wanted: headers, tickers, or column numbers counted from 1."""
    sheet: str | None = None
    """A workbook's sheet, or a file in a zip."""
    date_column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    returns: str | None = None
    """The file holds returns of this kind. They are compounded into an index that starts at 100."""
    duplicates: str | None = None
    """Which row counts when one date has two prices."""
    undo_rebasing: bool = False
    first: datetime.date | None = None
    last: datetime.date | None = None

    def __post_init__(self) -> None:
        columns = (self.columns,) if isinstance(self.columns, str) else tuple(self.columns)
        object.__setattr__(self, "columns", columns)
        for field, known, what in (
            ("date_order", DATE_ORDERS, "date order"),
            ("decimal", DECIMAL_MARKS, "decimal mark"),
            ("returns", RETURN_KINDS, "kind of returns"),
            ("duplicates", DUPLICATE_RULES, "rule for duplicates"),
        ):
            if (given := getattr(self, field)) is not None:
                object.__setattr__(self, field, choose(given, known, what))
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if self.first and self.last and self.first > self.last:
            raise InputError(f"--from {self.first} lies after --to {self.last}. Swap them.")


def _check_encoding(name: str) -> None:
    try:
        codecs.lookup(name)
        "".encode(name)
    except (LookupError, ValueError):
        raise InputError(
            f"Unknown encoding {quoted(name)}. Use a name such as utf-8, utf-16, cp1254 or cp1252."
        ) from None
