"""The series on a file's sheets, with the sheets of notes left out."""

from collections.abc import Iterator
from contextlib import contextmanager

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message, join
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.assemble import assemble
from riskfuncs.prices.damage.alignment import aligned
from riskfuncs.prices.damage.titles import refuse_second_title
from riskfuncs.prices.detect.block import Block
from riskfuncs.prices.detect.candidates import Candidate, find_candidates
from riskfuncs.prices.detect.layout import find_blocks, with_plain_dates
from riskfuncs.prices.options import ReadOptions
from riskfuncs.prices.series import PriceSeries
from riskfuncs.tables.dates import has_dates_across
from riskfuncs.tables.notes import MAX_NOTE_ROWS, is_notes, rows_with_figures
from riskfuncs.tables.table import Table


@contextmanager
def naming(file_name: str, sheet: str = "") -> Iterator[None]:
    """Put the place in front of an error's message."""
    try:
        yield
    except InputError as error:
        parts = (file_name, sheet and Message("sheet {name}", name=quoted(sheet)))
        if place := join(", ", filter(None, parts)):
            error.message = join(": ", (place, error.message))
        raise


def series_or_error(name: str, candidate: Candidate, file_name: str = "") -> PriceSeries | InputError:
    try:
        with naming(file_name, candidate.sheet):
            return assemble(name, candidate, file_name)
    except InputError as error:
        return error


def all_candidates(tables: list[Table], options: ReadOptions) -> list[Candidate]:
    """The series of all sheets. An unreadable sheet of prices raises, so that no other is read instead."""
    if len(tables) == 1:
        return _candidates(_blocks(tables[0], options))
    blocks = [block for table in tables if not is_notes(table) for block in _blocks(table, options)]
    if long := [block for block in blocks if len(block.rows) > MAX_NOTE_ROWS]:
        return _candidates(long)

    # With so few prices any sheet may be notes, so only an error in the fullest sheet is raised.
    sizes = [len(rows_with_figures(table)) for table in tables]
    found = []
    for table, size in zip(tables, sizes, strict=True):
        try:
            found += _candidates(_blocks(table, options))
        except InputError:
            if size == max(sizes):
                raise
    return [each for each in found if len(each.block.rows) > 1] or found


def _blocks(table: Table, options: ReadOptions) -> list[Block]:
    with naming("", table.sheet):
        table = with_plain_dates(table, options)
        blocks = [block for block in map(aligned, find_blocks(table, options)) if block.numeric]
        if not blocks and options.date_column is None and has_dates_across(table):
            blocks = [block for block in find_blocks(table.transposed(), options) if block.numeric]
        return blocks


def _candidates(blocks: list[Block]) -> list[Candidate]:
    candidates = []
    for block in blocks:
        with naming("", block.table.sheet):
            found = find_candidates(block)
            refuse_second_title(block, found[0].ticker_columns if found else ())
        candidates += found
    return candidates
