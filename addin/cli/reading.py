"""The flags that say how to read a price file, shared by every command that takes one."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import click

from addin.cli.values import DAY, OneOf
from riskfuncs.prices.options import DATE_ORDERS, DECIMAL_MARKS, DUPLICATE_RULES, RETURN_KINDS, ReadOptions

_FLAGS = (
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="NAME",
        help="The series to read: its header, ticker or column number. Repeat it for several.",
    ),
    click.option("--from", "first", type=DAY, help="Leave out prices before this date."),
    click.option("--to", "last", type=DAY, help="Leave out prices after this date."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook, or the file in a zip."),
    click.option("--date-column", metavar="NAME", help="The header or number of the column of dates."),
    click.option("--date-order", type=OneOf(DATE_ORDERS), help="How to read a date such as 01/02/03."),
    click.option("--decimal", type=OneOf(DECIMAL_MARKS), help="The decimal mark, which settles 1,234."),
    click.option("--encoding", metavar="NAME", help="A text file's encoding, such as cp1254."),
    click.option("--returns", type=OneOf(RETURN_KINDS), help="The file holds returns of this kind."),
    click.option(
        "--duplicates", type=OneOf(DUPLICATE_RULES), help="Which price counts when a date has several."
    ),
    click.option(
        "--undo-rebasing", is_flag=True, help="Rescale the prices before a split or redenomination."
    ),
)


def reading_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the reading flags to a command, which gets them as one argument, `read_options`."""

    @functools.wraps(command)
    def with_options(*args: Any, **flags: Any) -> Any:
        given = {field.name: flags.pop(field.name) for field in dataclasses.fields(ReadOptions)}
        return command(*args, read_options=ReadOptions(**given), **flags)

    for flag in reversed(_FLAGS):
        with_options = flag(with_options)  # type: ignore[assignment]
    return with_options
