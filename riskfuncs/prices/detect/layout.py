"""Where in a table the blocks of data are."""

from collections.abc import Iterator
from itertools import pairwise

from riskfuncs.i18n import Message
from riskfuncs.parsing.dates import is_date
from riskfuncs.parsing.numbers import is_error, is_missing, is_number
from riskfuncs.parsing.vocabulary import DATE_WORDS, has_word
from riskfuncs.parsing.words import plain
from riskfuncs.prices.detect.block import Block
from riskfuncs.prices.detect.date_columns import find_date_columns, joined_date_parts
from riskfuncs.prices.detect.numeric_dates import restored_dates
from riskfuncs.prices.detect.short_dates import expanded_short_dates
from riskfuncs.prices.detect.undated import error_cell
from riskfuncs.prices.options import ReadOptions
from riskfuncs.tables.table import TOP_ROWS, Table, text_of


def with_plain_dates(table: Table, options: ReadOptions) -> Table:
    """The table with dates that only a whole column reveals rewritten, so that each cell reads as a date."""
    return expanded_short_dates(restored_dates(joined_date_parts(table), options), options)


def find_blocks(table: Table, options: ReadOptions) -> Iterator[Block]:
    """The table's blocks: one as a rule, several side by side in a Bloomberg sheet, none without dates."""
    date_columns = find_date_columns(table, options.date_column)
    edges = pairwise([0, *date_columns[1:], len(table.columns)])
    for date_column, (start, end) in zip(date_columns, edges, strict=False):
        columns = [column for column in range(start, end) if column != date_column]
        if rows := _dated_rows(table, date_column, columns):
            yield Block(table, options, date_column, columns, rows)


def _dated_rows(table: Table, date_column: int, columns: list[int]) -> list[int]:
    """The dated rows of the table itself. A lone date above or below it is a time of printing."""
    cells = table.columns[date_column]
    dated = {cell for cell in set(cells) if is_date(cell)}
    rows = [row for row, cell in enumerate(cells) if cell in dated]

    def beside(row: int) -> Iterator[object]:
        return (table.columns[column][row] for column in columns)

    def edge(inwards: list[int], outwards: int) -> int | None:
        """The outermost row with a number, or a row next to it whose price may be mistyped."""
        row = outermost = next((row for row in inwards if any(map(is_number, beside(row)))), None)
        while row is not None and 0 <= (row := row + outwards) < len(cells) and cells[row] in dated:
            outermost = outermost if all(map(is_missing, beside(row))) else row
        return outermost

    first, last = edge(rows, -1), edge(rows[::-1], 1)
    if first is None or last is None:
        return []
    rows = [row for row in rows if first <= row <= last]

    # A title such as "31.01.2024;Page;1" lies above the first header.
    headers = (row for row in range(rows[min(2, len(rows) - 1)]) if has_word(text_of(cells[row]), DATE_WORDS))
    header = next(headers, -1)
    return [row for row in rows if row > header]


def why_no_block(table: Table) -> Message | None:
    """A message on the cell that keeps a table from being read, if one stands out."""
    for column, cells in enumerate(table.columns):
        for row, cell in enumerate(cells[:TOP_ROWS]):
            if is_error(cell):
                return error_cell(table, row, column, Message("a date, a name or a price")).message
    for column in find_date_columns(table, None)[:1]:
        row = next(row for row, cell in enumerate(table.columns[column]) if is_date(cell))
        for beside, cells in enumerate(table.columns[column + 1 :], column + 1):
            if not is_missing(cells[row]) and not is_number(cells[row]):
                return Message("{place} holds {text}, which is not a number.", **table.cited(row, beside))
        return None
    for column, cells in enumerate(table.columns):
        for row, (label, cell) in enumerate(pairwise(cells[:TOP_ROWS]), 1):
            if plain(text_of(label)) in DATE_WORDS and not is_missing(cell) and not is_date(cell):
                return Message("{place} holds {text}, which is not a date.", **table.cited(row, column))
    return None
