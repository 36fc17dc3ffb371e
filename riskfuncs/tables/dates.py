"""Recognising dates among a table's cells, before its layout is known."""

import re

from riskfuncs.parsing.dates import counted_date, existing, written_date
from riskfuncs.parsing.numbers import is_number
from riskfuncs.tables.table import TOP_ROWS, Column, Table, sample_of

# A number drops the zeros at both ends: 05.03.2020 becomes 5.03202.
_YEAR = r"(2|20\d{0,2}|19\d{1,2})"
_LOST_DOT = re.compile(
    rf"(\d\d?)[.,](\d\d){_YEAR}|(\d\d?)(\d\d)[.,]{_YEAR}|(\d)(\d\d)((?:19|20)\d\d)", re.ASCII
)


def with_lost_dot(cell: object) -> str:
    """20.03.2025 for 20.032025 or 2003.2025, and 05.03.2025 for 5032025. Empty for any other cell."""
    text = f"{cell:.12g}" if isinstance(cell, int | float) else cell
    if not isinstance(text, str) or not (match := _LOST_DOT.fullmatch(text.strip())):
        return ""
    first, second, year = filter(None, match.groups())
    date = f"{first:0>2}.{second}.{year:0<4}"
    written = written_date(date)
    return date if written and any(map(existing, written.readings.values())) else ""


def count_written_dates(sample: Column) -> int:
    """The number of written dates, or 0 unless they outnumber the plain numbers."""
    dates = [cell for cell in sample if written_date(cell)]
    if not dates:
        return 0
    # A column of prices may lie under a title that holds a date.
    numbers = sum(is_number(cell) and not written_date(cell) for cell in sample)
    serials = sum(counted_date(cell) is not None for cell in sample) if len(dates) > 2 else 0
    return len(dates) if len(dates) > numbers - serials else 0


def has_written_dates(table: Table) -> bool:
    return any(count_written_dates(sample_of(cells)) > 2 for cells in table.columns)


def has_dates_across(table: Table, at_least: int = 3) -> bool:
    """Whether one of the top rows is a row of dates."""
    rows = zip(*(cells[:TOP_ROWS] for cells in table.columns), strict=True)
    return any(count_written_dates(sample_of(row)) >= at_least for row in rows)
