"""Where in a table the blocks of data are."""

from collections.abc import Iterator
from itertools import pairwise

from riskfuncs.parsing.dates import is_date
from riskfuncs.parsing.numbers import is_error, is_missing, is_number
from riskfuncs.parsing.vocabulary import DATE_WORDS, has_word, plain
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.damage.alignment import aligned
from riskfuncs.prices.damage.undated import error_cell
from riskfuncs.prices.detect.block import Block
from riskfuncs.prices.detect.date_columns import find_date_columns, has_dates_across, joined_date_parts
from riskfuncs.prices.detect.numeric_dates import restored_dates
from riskfuncs.prices.detect.short_dates import parted_short_dates
from riskfuncs.prices.options import ReadOptions
from riskfuncs.tables.table import Table, text_of

_TOP = 40


def find_blocks(table: Table, options: ReadOptions) -> list[Block]:
    """The table's blocks: one as a rule, several side by side in a Bloomberg sheet, none without dates."""
    table = parted_short_dates(restored_dates(joined_date_parts(table), options), options)
    blocks = _blocks(table, options)
    if not blocks and options.date_column is None and has_dates_across(table):
        blocks = _blocks(table.transposed(), options)
    return blocks


def _blocks(table: Table, options: ReadOptions) -> list[Block]:
    date_columns = find_date_columns(table, options.date_column)
    starts = [0, *date_columns[1:]]
    ends = [*date_columns[1:], len(table.columns)]
    blocks = []
    for date_column, start, end in zip(date_columns, starts, ends, strict=False):
        columns = [column for column in range(start, end) if column != date_column]
        if rows := _dated_rows(table, date_column, columns):
            block = aligned(Block(table, options, date_column, columns, rows))
            blocks += [block] if block.numeric else []
    return blocks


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


def why_no_block(table: Table) -> str:
    """The cell that keeps a table from being read, if one stands out."""
    for column, cells in enumerate(table.columns):
        for row, cell in enumerate(cells[:_TOP]):
            if is_error(cell):
                return str(error_cell(table, row, column, "a date, a name or a price"))
    for column in find_date_columns(table, None)[:1]:
        row = next(row for row, cell in enumerate(table.columns[column]) if is_date(cell))
        for beside, cells in enumerate(table.columns[column + 1 :], column + 1):
            if not is_missing(cells[row]) and not is_number(cells[row]):
                return f"{table.place(row, beside)} holds {quoted(cells[row])}, which is not a number."
        return ""
    for column, cells in enumerate(table.columns):
        for row, (label, cell) in enumerate(pairwise(cells[:_TOP]), 1):
            if plain(text_of(label)) in DATE_WORDS and not is_missing(cell) and not is_date(cell):
                return f"{table.place(row, column)} holds {quoted(cell)}, which is not a date."
    return ""
