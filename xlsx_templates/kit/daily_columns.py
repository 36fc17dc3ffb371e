"""Daily columns for templates that let the reader pick one of several, or count back from the last day."""

from collections.abc import Sequence

from xlsx_templates.kit import formats
from xlsx_templates.kit.cells import Calc, Column, Words
from xlsx_templates.kit.data import DataBook
from xlsx_templates.kit.phrases import compose, quote
from xlsx_templates.wording import Text


def side_by_side(book: DataBook, columns: Sequence[Column], name: str) -> str:
    """Name neighbouring columns as one table."""
    first, last = columns[0].address.rpartition(":")[0], columns[-1].address.rpartition(":")[2]
    return book.define(name, f"{first}:{last}")


def picked_column(book: DataBook, header: Words, table: str, number: str, fmt: str, name: str) -> Column:
    """A copy of the table's column whose number is in the cell `number`."""
    cells = f"INDEX({table},0,{number})"
    return book.daily.derived(header, f'IF({cells}="","",{cells})', fmt, name)


def return_dates(book: DataBook, returns: Column, name: str) -> Column:
    """The dates of the days that have a return, so that LARGE counts back in returns."""
    header = Calc(compose("{returns}&{words}", returns=returns.header, words=quote(Text(", date"))))
    return book.daily.derived(header, f'IF({returns}="","",{book.data.dates})', formats.DATE, name)
