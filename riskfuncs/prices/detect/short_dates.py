"""Dates written as YYMMDD, which pass for Excel serials once a year before 2010 has lost its zero."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from riskfuncs.errors import AmbiguousInput
from riskfuncs.i18n import Option
from riskfuncs.parsing.dates import counted_date, written_date
from riskfuncs.parsing.numbers import is_number
from riskfuncs.parsing.vocabulary import DATE_WORDS, SURE_DATE_WORDS, has_word
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.detect.date_columns import find_date_columns
from riskfuncs.prices.options import ReadOptions
from riskfuncs.tables.dates import has_written_dates
from riskfuncs.tables.table import TOP_ROWS, Column, Table, sample_of, text_of

_DIGITS = re.compile(r"(\d{3,6})(?:\.0+)?")
_YEAR_AND_MONTH = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])")
_BEYOND_CHANCE = 12


def expanded_short_dates(table: Table, options: ReadOptions) -> Table:
    """MetaStock's 050131, or the 50131 that a spreadsheet makes of it, becomes 05/01/31."""
    # Beside a Date, the digits under Time or Day Close are no dates.
    starts = _starts(table, SURE_DATE_WORDS) or _starts(table, DATE_WORDS)
    if options.date_column is None and has_written_dates(table):
        # Beside written dates, digits are a time of day, unless they start a block under the same header.
        starts = {
            index: start
            for index, start in starts.items()
            if _dates_have_same_header(table, index, start - 1)
        }
    elif options.date_column is not None or not starts:
        starts = {index: starts.get(index, 0) for index in find_date_columns(table, options.date_column)}
    columns = list(table.columns)
    for index, start in starts.items():
        if _holds_short_dates(table, index, start, options.date_order):
            cells = columns[index]
            columns[index] = [*cells[:start], *(_with_slashes(cell) or cell for cell in cells[start:])]
    return replace(table, columns=columns)


def _starts(table: Table, words: frozenset[str]) -> dict[int, int]:
    return {
        index: start for index, cells in enumerate(table.columns) if (start := _below_header(cells, words))
    }


def _below_header(cells: Column, words: frozenset[str]) -> int:
    """The row where digits start under a header for dates, or else 0."""
    filled = [(row, text) for row, cell in enumerate(cells[:TOP_ROWS]) if (text := text_of(cell))]
    for (_, label), (row, text) in pairwise(filled):
        if _DIGITS.fullmatch(text) and has_word(label, words):
            return row
    return 0


def _dates_have_same_header(table: Table, column: int, row: int) -> bool:
    label = table.columns[column][row]
    return any(cells[row] == label and any(map(written_date, cells[row:TOP_ROWS])) for cells in table.columns)


def _with_slashes(cell: object) -> str:
    if not (match := _DIGITS.fullmatch(text_of(cell))):
        return ""
    digits = match[1].zfill(6)
    return f"{digits[:2]}/{digits[2:4]}/{digits[4:]}"


def _day(cell: object, order: str) -> datetime.date | None:
    written = written_date(_with_slashes(cell))
    return written.day(order) if written else None


def _holds_short_dates(table: Table, column: int, start: int, order: str | None) -> bool:
    cells = table.columns[column]
    sample = [text_of(cell) for cell in sample_of(cells[start:]) if is_number(cell)]
    digits = [match[1] for text in sample if (match := _DIGITS.fullmatch(text))]
    if len(digits) < len(sample) or all(map(_YEAR_AND_MONTH.fullmatch, digits)):
        return False
    lengths = set(map(len, digits))
    if lengths == {6}:
        return True

    def fit(order: str) -> bool:
        """One mistyped date must not turn all the others into serials."""
        return 10 * sum(_day(each, order) is not None for each in digits) >= 9 * len(digits)

    if max(lengths) < 5:  # the year 2000, or a day and a month with no year
        return order == "ymd" and fit("ymd")
    if not all(map(counted_date, digits)):
        has_six = sum(len(each) == 6 for each in digits) > 1
        return fit("ymd") or (has_six and (fit("dmy") or fit("mdy")))
    serials = list(map(counted_date, digits))
    # Serials read with the year last would scatter over a century.
    if any(
        fit(last) and _span(_day(each, last) for each in digits) < _span(serials) for last in ("dmy", "mdy")
    ):
        return True
    if not fit("ymd"):
        return False
    # Serials that run past a hundred would show days from 32 to 99.
    months = {each[:-2] for each in digits if _day(each, "ymd")}
    if order == "ymd" or (len(set(digits)) >= _BEYOND_CHANCE and len(months) > 1):
        return True
    short = [_day(each, "ymd") for each in digits]
    if not all(short) or (_has_weekend(short) and not _has_weekend(serials)):
        return False
    row = next(row for row in range(start, len(cells)) if text_of(cells[row]) == sample[0])
    raise AmbiguousInput(
        "{place} holds {text}, which is ambiguous: {short} as YYMMDD, or {serial} as an Excel serial. For "
        "YYMMDD give {option}. Format serials as dates.",
        place=table.place(row, column),
        text=quoted(sample[0]),
        short=short[0],
        serial=serials[0],
        option=Option("date_order", "ymd"),
    )


def _span(days: Iterable[datetime.date | None]) -> datetime.timedelta:
    known = list(filter(None, days))
    return max(known) - min(known)


def _has_weekend(days: list[datetime.date | None]) -> bool:
    return any(day and day.weekday() > 4 for day in days)
