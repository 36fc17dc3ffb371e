"""Long tables, where a column says whose price each row is."""

import numpy as np

from riskfuncs.arrays import IntArray
from riskfuncs.errors import InputError
from riskfuncs.parsing.vocabulary import TICKER_WORDS, has_word
from riskfuncs.prices.detect.block import Block
from riskfuncs.tables.table import text_of


def ticker_columns(block: Block, headers: dict[int, str]) -> list[int]:
    """The column of tickers, and a second one, such as a currency, if it takes both to tell rows apart."""
    dates = block.cells(block.date_column)
    distinct_dates = len(set(dates))
    is_long = 4 * distinct_dates <= 3 * len(dates)
    scores = {}
    for column, header in headers.items():
        named = has_word(header, TICKER_WORDS)
        could_be = (
            named and is_long and block.is_whole(column) if column in block.numeric else named or is_long
        )
        if could_be and block.samples[column] and not block.is_clock(column):
            tickers = block.cells(column)
            pairs, distinct = len(set(zip(dates, tickers, strict=True))), len(set(tickers))
            if 2 * distinct <= len(tickers) and (named or pairs > distinct_dates):
                scores[column] = (pairs, named, -distinct)
    if not scores:
        return []
    best = max(scores, key=scores.__getitem__)
    if 4 * scores[best][0] <= 3 * len(dates):
        for second in scores:
            if len(set(zip(dates, block.cells(best), block.cells(second), strict=True))) == len(dates):
                return sorted((best, second))
    return [best]


def rows_by_ticker(block: Block, columns: list[int]) -> dict[str, IntArray]:
    """Each ticker's positions among the dated rows. Without tickers, all of them stand under ""."""
    every_row = np.arange(len(block.rows))
    if not columns:
        return {"": every_row}
    keys = list(zip(*map(block.cells, columns), strict=True))
    names = {key: " ".join(map(text_of, key)).strip() for key in set(keys)}
    rows: dict[str, list[int]] = {}
    for position, key in enumerate(keys):
        rows.setdefault(names[key], []).append(position)
    if "" not in rows:
        return {ticker: np.array(positions) for ticker, positions in rows.items()}
    named_once = len(rows) == 2 and len(set(block.cells(block.date_column))) == len(keys)
    if named_once:
        return {max(rows): every_row}
    place = block.table.place(block.rows[rows[""][0]], columns[0])
    raise InputError("{place} has no ticker. Fill it in or remove the row.", place=place)
