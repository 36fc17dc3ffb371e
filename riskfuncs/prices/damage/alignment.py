"""Making sure that each value of a text file stands under its own header."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import mode

from riskfuncs.errors import InputError
from riskfuncs.parsing.numbers import is_missing, is_number
from riskfuncs.parsing.vocabulary import DATE_WORDS, Role, has_word, meaning_of, names_prices
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.damage.cut_numbers import CUT_ADVICE, refuse_cut_numbers
from riskfuncs.prices.damage.uneven_rows import refuse_misaligned_rows
from riskfuncs.prices.detect.block import Block
from riskfuncs.tables.table import Column, Table, text_of

# Two cells that were one number: 1,234.5 or 12,5 or 1.234,5.
_CUT_NUMBER = re.compile(r"(?:^|,)[^\d,]*(?:\d{1,3}(?:\.\d{3})*,\d{3}\.\d+|\d+(?:\.\d{3})*,\d+)(?![\d./-])")


def aligned(block: Block) -> Block:
    """The block with its header shifted over the right columns. It raises if cells are misaligned."""
    table = block.table
    header = next((row for row in block.head if table.separator and table.widths[row] > 1), None)
    if header is not None and _lacks_first_cell(block, header):
        return replace(block, table=_shifted_right(table, header))
    if table.separator.startswith(" "):
        if len(block.numeric) > 1:
            _refuse_uneven_rows(table, block.rows if header is None else [header, *block.rows])
    elif table.separator:
        _refuse_shifted_cells(block, header)
    return block


def _lacks_first_cell(block: Block, header: int) -> bool:
    """Whether the header lacks its first cell, as R writes it, or has one cell over a date and a time."""
    table, width = block.table, block.table.widths[header]
    if any(table.widths[row] != width + 1 for row in block.rows):
        return False
    if block.date_column:  # R's row numbers
        left, own = (has_word(block.label(header, block.date_column - step), DATE_WORDS) for step in (1, 0))
        return left and not own
    first = block.label(header, 0)
    if has_word(first, DATE_WORDS):
        return table.separator == " " and block.is_clock(1)
    names_a_price = meaning_of(first).role in (Role.BAR, Role.CLOSE)
    return width in block.numeric and (names_a_price or table.separator.startswith(" "))


def _refuse_shifted_cells(block: Block, header: int | None) -> None:
    """Raise if a surplus or missing separator has moved values to other columns."""
    table = block.table
    labels = {column: "" if header is None else block.label(header, column) for column in block.columns}
    has_price_header = any(map(names_prices, labels.values()))
    # The table is as wide as its last named column. A title or a trailing separator names no column.
    named = [column for column in block.columns if any(block.label(row, column) for row in block.head)]
    if header is not None and has_price_header:
        named = [column for column in named if column < table.widths[header]]
    named_width = max(block.date_column, *named) + 1 if named else table.widths[block.rows[0]]
    _refuse_long_rows(block, labels, named_width)
    if table.separator == "," and header is not None:
        refuse_cut_numbers(block, header)

    usual = mode(table.widths[row] for row in block.rows)
    width = usual if header is None else max(table.widths[header], named_width)
    refuse_misaligned_rows(block, labels, width if has_price_header else max(width, usual))


def _refuse_long_rows(block: Block, labels: dict[int, str], width: int) -> None:
    """A separator inside a number or a name pushes the rest of its row to the right."""
    table = block.table
    of_numbers = [
        column
        for column, label in labels.items()
        if column < width and (column in block.numeric or names_prices(label))
    ]
    long = [
        row for row in block.rows if table.widths[row] > width and not is_missing(table.columns[width][row])
    ]
    # Text in a few rows is a remark. In all of them it is a column that was pushed out.
    all_pushed = len(long) == len(block.rows) and width in block.columns and width - 1 in block.numeric
    for row in long:
        if not all_pushed and not is_number(table.columns[width][row]):
            continue
        cells = [text_of(column[row]) for column in table.columns[: width + 1]]
        if table.separator == "," and _CUT_NUMBER.search(",".join(cells)):
            raise InputError(
                "Row {row} has more cells than the table has columns: a comma inside a number seems to have "
                "cut it in two. {advice}",
                row=row + 1,
                advice=CUT_ADVICE,
            )
        for column in of_numbers:
            if not is_number(cells[column]) and not is_missing(cells[column]):
                raise InputError(
                    "Row {row} has more cells than the table has columns, and {text} stands where a number "
                    "belongs: a text seems to have been cut in two. Put texts that hold the separator in "
                    "quotes.",
                    row=row + 1,
                    text=quoted(cells[column]),
                )


def _refuse_uneven_rows(table: Table, rows: list[int]) -> None:
    for above, row in pairwise(rows):
        if table.widths[row] != table.widths[above]:
            raise InputError(
                "Rows {above} and {row} differ in their number of cells, and blanks do not show which belong "
                "together. Write NA for a missing value, or save the file as CSV.",
                above=above + 1,
                row=row + 1,
            )


def _shifted_right(table: Table, row: int) -> Table:
    cells = [None, *(column[row] for column in table.columns)]
    columns: list[Column] = [
        (*column[:row], cell, *column[row + 1 :]) for column, cell in zip(table.columns, cells, strict=False)
    ]
    return replace(table, columns=columns)
