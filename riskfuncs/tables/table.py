"""A block of cells, whatever kind of file it came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any, TypeVar

from riskfuncs.i18n import Message
from riskfuncs.parsing.words import quoted
from riskfuncs.tables.limits import check_shape

Item = TypeVar("Item")
Row = Sequence[object]
Column = Sequence[object]

TOP_ROWS = 40
"""How many rows are searched for titles and headers."""


@dataclass(frozen=True)
class Table:
    """Cells by column, all of one length. A cell is a text, a number, a date or None."""

    columns: list[Column]
    sheet: str = ""
    separator: str = ""
    """Empty unless the cells were cut from lines of text."""
    widths: Sequence[int] = ()
    """How many cells each row had before the short ones were padded."""
    is_transposed: bool = False
    """The file has its dates across the top, so our rows are its columns."""
    counts_from_1904: bool = False
    """The workbook's date system, which matters for serials that have no date format."""

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def transposed(self) -> "Table":
        columns: list[Column] = list(zip(*self.columns, strict=True))
        return replace(self, columns=columns, separator="", widths=(), is_transposed=not self.is_transposed)

    def position(self, row: int, column: int) -> tuple[int, int]:
        """A cell's row and column as the user sees them."""
        return (column + 1, row + 1) if self.is_transposed else (row + 1, column + 1)

    def place(self, row: int, column: int) -> Message:
        """A cell's position, to start a message."""
        row, column = self.position(row, column)
        return Message("Row {row}, column {column}", row=row, column=column)

    def cited(self, row: int, column: int) -> dict[str, Any]:
        """A cell's `place` and `text`, as the values of a message."""
        return {"place": self.place(row, column), "text": quoted(self.columns[column][row])}


def table_of(
    rows: Iterable[Row], sheet: str = "", separator: str = "", counts_from_1904: bool = False
) -> Table:
    """A table of these rows. It raises as soon as they pass a size limit."""
    kept: list[Row] = []
    height = width = 0
    for number, row in enumerate(rows, 1):
        kept.append(row)
        # Rows that are only formatted may run to the bottom of a sheet.
        height = number if len(row) else height
        if len(row) > width or number % 1024 == 0:
            width = max(width, len(row))
            check_shape(number, width, height * width)
    check_shape(len(kept), width, height * width)
    del kept[height:]
    widths = [len(row) for row in kept]
    return Table(list(zip_longest(*kept)), sheet, separator, widths, counts_from_1904=counts_from_1904)


def text_of(cell: object) -> str:
    """A cell as a label: 7203.0 is "7203", and white space is single blanks."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else " ".join(str(cell).split())


def sample_of(cells: Sequence[Item], count: int = 60) -> Sequence[Item]:
    """About `count` evenly spaced cells of a column, enough to tell what it holds."""
    # An odd step, since every second row may be empty.
    return cells[:: len(cells) // count | 1]
