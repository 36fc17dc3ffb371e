"""A column of dates with the values beside it, and the header rows above them."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

import numpy as np

from riskfuncs.arrays import DateArray, FloatArray, IntArray
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.parsing.date_order import read_dates
from riskfuncs.parsing.dates import is_date
from riskfuncs.parsing.numbers import FILE, is_error, is_missing, is_number, read_numbers
from riskfuncs.parsing.vocabulary import DATE_WORDS, TICKER_WORDS, has_word
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.detect.bar_times import bar_starts
from riskfuncs.prices.detect.ending import Ending, ending_of
from riskfuncs.prices.detect.undated import error_cell, undated_rows
from riskfuncs.prices.options import ReadOptions
from riskfuncs.prices.rates import is_tenor
from riskfuncs.tables.table import Column, Table, sample_of, text_of

_MAX_HEADER_ROWS = 20
_BAD_DATE = re.compile(r"[-−]?\d|#[A-Z]")  # mistyped, or an error such as #REF!
_CURRENCY_UNIT = re.compile(r"[A-Z]{3}10*")  # The Swiss National Bank's EUR1 and JPY100 are names.


@dataclass
class Block:
    """One column of dates, and the columns whose values belong to those dates."""

    table: Table
    options: ReadOptions
    date_column: int
    columns: list[int]
    rows: list[int]
    """The rows that have a date. Titles, footers and empty rows are not among them."""
    _checked: set[int] = field(default_factory=set, init=False)

    def cells(self, column: int) -> Column:
        cells = self.table.columns[column]
        return [cells[row] for row in self.rows]

    def label(self, row: int, column: int) -> str:
        text = text_of(self.table.columns[column][row])
        return text if any(letter.isalnum() or letter == "%" for letter in text) else ""

    @cached_property
    def head(self) -> list[int]:
        """The non-empty rows above the data, the nearest first."""
        dates = self.table.columns[self.date_column]
        undated = set(self.undated)
        above = (
            row
            for row in range(self.rows[0] - 1, -1, -1)
            if row not in undated
            and not is_date(dates[row])
            and any(self.label(row, c) for c in (self.date_column, *self.columns))
        )
        return list(islice(above, _MAX_HEADER_ROWS))

    @property
    def titles(self) -> list[str]:
        return [self.label(row, self.date_column) for row in self.head]

    @cached_property
    def code_columns(self) -> list[int]:
        """The columns of text, and those of numbers under a header such as Code."""
        return [
            column
            for column, cells in self.samples.items()
            if (cells and column not in self.numeric)
            or any(has_word(self.label(row, column), TICKER_WORDS) for row in self.head)
        ]

    @cached_property
    def is_curve(self) -> bool:
        """Whether several headers are tenors. A lone 3M is a share."""
        labels = {self.label(row, column) for row in self.head for column in self.numeric}
        return sum(map(is_tenor, labels)) > 1

    @cached_property
    def undated(self) -> list[int]:
        """The rows of numbers that lack a date, above and below the dated ones."""
        return undated_rows(self.table, self.rows, self.date_column, self.numeric)

    @cached_property
    def samples(self) -> dict[int, Column]:
        """Some of each column's filled cells."""
        samples = {}
        for column in self.columns:
            cells = self.table.columns[column]
            filled = [cell for row in sample_of(self.rows) if not is_missing(cell := cells[row])]
            if len(filled) < 10:
                filled = [cell for cell in dict.fromkeys(self.cells(column)) if not is_missing(cell)]
            samples[column] = sample_of(filled)
        return samples

    @cached_property
    def numeric(self) -> set[int]:
        return {
            column
            for column, cells in self.samples.items()
            if cells
            and 2 * sum(map(is_number, cells)) >= len(cells)
            and not all(_CURRENCY_UNIT.fullmatch(str(cell)) for cell in cells)
        }

    def is_whole(self, column: int) -> bool:
        return all(text_of(cell).isdecimal() for cell in self.samples[column])

    def is_clock(self, column: int) -> bool:
        return all(":" in text and text[0].isdigit() for text in map(text_of, self.samples[column]))

    @cached_property
    def dates(self) -> DateArray:
        return read_dates(
            self.cells(self.date_column),
            lambda position: self.table.place(self.rows[position], self.date_column),
            self.options.date_order,
            self.table.counts_from_1904,
        )

    @cached_property
    def bar_starts(self) -> FloatArray:
        return bar_starts(self.cells(self.date_column))

    @cached_property
    def sections(self) -> IntArray:
        """A number for each dated row, which changes wherever other rows come between."""
        return np.array(self.rows) - np.arange(len(self.rows))

    @cached_property
    def ending(self) -> Ending:
        return ending_of(self.table, self.rows, self.date_column, self.columns)

    def values(self, column: int, positions: IntArray | None = None) -> FloatArray:
        """A column's numbers, or those at some positions among the dated rows. NaN where there is no data."""
        if column not in self._checked:
            self._refuse_undated(column)
            self._checked.add(column)
        rows = self.rows if positions is None else [self.rows[position] for position in positions.tolist()]
        cells = self.table.columns[column]
        return read_numbers(
            [cells[row] for row in rows],
            lambda index: self.table.place(rows[index], column),
            self.options.decimal,
            lambda: self._decimal_mark,
            self.table.separator == ",",
        )

    @cached_property
    def _decimal_mark(self) -> str | None:
        marks = FILE.marks_shown(cell for column in self.numeric for cell in self.samples[column])
        return marks.pop() if len(marks) == 1 else None

    @cached_property
    def _between(self) -> list[int]:
        around = np.arange(max(self.rows[0] - 1, 0), min(self.rows[-1] + 2, self.table.height))
        return np.setdiff1d(around, self.rows, assume_unique=True).tolist()

    def _refuse_undated(self, column: int) -> None:
        """A price whose date is mistyped must not pass for a title or a footer."""
        dates, cells = self.table.columns[self.date_column], self.table.columns[column]
        for row in self.undated:
            if is_error(dates[row]) and not is_missing(cells[row]):
                raise error_cell(self.table, row, self.date_column, Message("a date"))
        for row in self._between:
            date = text_of(dates[row])
            inside = self.rows[0] < row < self.rows[-1]
            if is_number(cells[row]) and is_error(date):
                raise error_cell(self.table, row, self.date_column, Message("a date"))
            if is_number(cells[row]) and (inside or _BAD_DATE.match(date)):
                raise InputError(
                    "{place} holds {text}, which is not a date, beside the value {value}. Correct the date "
                    "or remove the row.",
                    place=self.table.place(row, self.date_column),
                    text=quoted(date),
                    value=quoted(cells[row]),
                )
            if inside and has_word(date, DATE_WORDS) and self._starts_other_table(row, column):
                raise self.second_table(row, column)

    def second_table(self, row: int, column: int) -> InputError:
        return InputError(
            "{place} starts a second table, headed {text}. Give each table a file or sheet of its own.",
            **self.table.cited(row, column),
        )

    def _starts_other_table(self, row: int, column: int) -> bool:
        headers = {self.label(above, column) for above in self.head}
        return bool(self.head) and self.label(row, column) not in {"", *headers}
