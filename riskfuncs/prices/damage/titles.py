"""Titles between the rows of a table, which name another series than the title on top."""

import re
from collections.abc import Sequence
from itertools import pairwise, product

from riskfuncs.parsing.headings import words_of
from riskfuncs.parsing.numbers import is_missing
from riskfuncs.parsing.vocabulary import (
    DATE_WORDS,
    FOOTER_WORDS,
    PAGE_WORDS,
    SOURCE_WORDS,
    WEEKDAYS,
    has_word,
    month_of,
)
from riskfuncs.prices.detect.block import Block

_TICKER = re.compile(r"[A-Z^][A-Z0-9.=/-]{2,11}")
_COUNT_OR_TIME = re.compile(r"(?:q|h|fy)?\d+(?:[qht]\d*)?z?")  # 2, Q1, FY2024, 2024Q1, 05T10

_Title = dict[int, str]
"""A row's texts, by column."""


def refuse_second_title(block: Block, ticker_columns: Sequence[int]) -> None:
    """GARAN below AKBNK starts another series. "Page 2", a month's name or a repeated title does not."""
    if block.rows[-1] - block.rows[0] < len(block.rows):
        return
    if ticker_columns and len(set(block.cells(ticker_columns[0]))) > 1:
        return
    titles = [title for row in block.head if (title := _title(block, row))]
    known = [_words(title) for title in titles]
    for above, below in pairwise(block.rows):
        between = {row: title for row in range(above + 1, below) if (title := _title(block, row))}
        if not between:
            continue
        repeated = [_words(title) for title in between.values()]
        for first, (row, title) in product(titles, between.items()):
            if _words(first) not in repeated and _words(title) not in known and _have_same_form(first, title):
                raise block.second_table(row, next(each for each in title if title[each] != first[each]))


def _title(block: Block, row: int) -> _Title:
    """Empty for a header, which may be repeated in another language, and for a row that names nothing."""
    columns = (block.date_column, *block.columns)
    texts = {each: text for each in columns if (text := block.label(row, each)) and not is_missing(text)}
    is_header = has_word(texts.get(block.date_column, ""), DATE_WORDS)
    return {} if is_header or not _words(texts) else texts


def _words(title: _Title) -> list[str]:
    """A title's words, less those that change from page to page."""
    return [
        word
        for text in title.values()
        for word in words_of(text)
        if not (_COUNT_OR_TIME.fullmatch(word) or month_of(word) or word in WEEKDAYS or word in PAGE_WORDS)
    ]


def _have_same_form(first: _Title, second: _Title) -> bool:
    """Whether two titles have the same form, as those of two tables do and a remark does not."""
    mine, theirs = _words(first), _words(second)
    if first.keys() != second.keys() or not FOOTER_WORDS.isdisjoint(set(theirs) - set(mine)):
        return False
    if mine[0] in SOURCE_WORDS:
        return False
    if all(_TICKER.fullmatch(text) for text in (*first.values(), *second.values())):
        return True
    return len(mine) == len(theirs) and any(map(str.__eq__, mine, theirs))
