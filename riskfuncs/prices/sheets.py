"""The series on a file's sheets, with the sheets of notes left out."""

from collections.abc import Iterator
from contextlib import contextmanager

from riskfuncs.errors import InputError
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.detect.block import Block
from riskfuncs.prices.detect.candidates import Candidate, find_candidates
from riskfuncs.prices.detect.layout import find_blocks
from riskfuncs.prices.detect.notes import ROWS_OF_A_NOTE, is_notes, rows_with_figures
from riskfuncs.prices.options import ReadOptions
from riskfuncs.tables.table import Table


@contextmanager
def naming(file_name: str, sheet: str = "") -> Iterator[None]:
    """Put the place in front of an error's message."""
    try:
        yield
    except InputError as error:
        place = ", ".join(filter(None, (file_name, sheet and f"sheet {quoted(sheet)}")))
        error.args = (f"{place}: {error}" if place else str(error),)
        raise


def all_candidates(tables: list[Table], options: ReadOptions) -> list[Candidate]:
    """A sheet of prices that cannot be read is refused, so that another is never read in its place."""
    if len(tables) == 1:
        return _candidates(_blocks(tables[0], options))
    blocks = [block for table in tables if not is_notes(table) for block in _blocks(table, options)]
    if long := [block for block in blocks if len(block.rows) > ROWS_OF_A_NOTE]:
        return _candidates(long)

    # The prices are as few as the figures in a note, so only the fullest sheet is surely theirs.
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
        return find_blocks(table, options)


def _candidates(blocks: list[Block]) -> list[Candidate]:
    candidates = []
    for block in blocks:
        with naming("", block.table.sheet):
            candidates += find_candidates(block)
    return candidates
