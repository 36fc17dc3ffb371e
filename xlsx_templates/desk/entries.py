"""Tables that users fill in. They may clear, insert and delete rows, so nothing refers to a single cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.utils import get_column_letter

from xlsx_templates.kit import (
    AnyDate,
    Between,
    Input,
    OneOf,
    Page,
    Table,
    Text,
    Words,
    formats,
    quote,
    rules,
    style,
)

_ROWS_WATCHED = 5_000
_OUTSIDE = Text(
    'On the sheet "{sheet}", what stands below the yellow table is IGNORED. Insert rows inside the table.'
)


@dataclass(frozen=True)
class Field:
    heading: Words
    number_format: str = formats.GENERAL
    rule: Between | OneOf | AnyDate | None = None
    """Guides typing only. The functions themselves refuse what is wrong."""


def input_rows(rows: Sequence[Sequence[Any]], fields: Sequence[Field], capacity: int) -> list[list[Input]]:
    """The rows as inputs, and empty ones up to `capacity`."""
    padded = [*rows, *[[None] * len(fields)] * (capacity - len(rows))]
    return [
        [Input(value, field.number_format) for value, field in zip(row, fields, strict=True)]
        for row in padded
    ]


def entry_table(
    page: Page, name: str, fields: Sequence[Field], rows: Sequence[Sequence[Any]], capacity: int
) -> Table:
    """A table that ends its page, named with its headings."""
    table = page.table(*(field.heading for field in fields), text_columns=0, centred=True)
    for row in input_rows(rows, fields, capacity):
        table.add(*row, lines=1)
    table.block(name, headers=True)
    finish_entries(page, fields, capacity)
    return table


def finish_entries(page: Page, fields: Sequence[Field], capacity: int) -> None:
    """Align the `capacity` rows just written, add their pick lists, and watch for entries below them."""
    for column, field in enumerate(fields, 1):
        letter = get_column_letter(column)
        cells = f"{letter}{page.row - capacity}:{letter}{page.row - 1}"
        if field.number_format != formats.GENERAL:
            for (cell,) in page.cells[cells]:
                cell.alignment = style.shrinking(style.INPUT.alignment)
        if field.rule:
            validation = rules.validation(field.rule, page.book.lang)
            validation.add(cells)
            page.cells.add_data_validation(validation)
    title = page.cells.title
    below = page.address(page.row, 1, _ROWS_WATCHED, len(fields))
    what = Text("{sheet}: all entries are inside the table")
    page.book.checks.add(what.format(sheet=title), f"COUNTA({below})>0", quote(_OUTSIDE.format(sheet=title)))
