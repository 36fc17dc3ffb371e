"""Checking a range of dates and prices before any risk is measured on it."""

from itertools import chain, islice
from typing import Annotated, Any

from riskfuncs.formulas.arguments import Language
from riskfuncs.formulas.cells.outputs import TABLE, Output, first_with_count
from riskfuncs.formulas.cells.pairing import paired_with_dates
from riskfuncs.formulas.cells.ranges import Column, read_dates, read_numbers, read_rows
from riskfuncs.formulas.cells.values import read_text, read_whole_number
from riskfuncs.formulas.registry import Argument, cell_function
from riskfuncs.formulas.series.basics import CATEGORY
from riskfuncs.parsing.words import choose

_MAX_WARNINGS = 1000


def _read_output(cell: object, name: str) -> str | int:
    if isinstance(cell, str) and not cell.strip().isdecimal():
        return choose(read_text(cell, name), (TABLE, "count", "summary"), name)
    return read_whole_number(cell, name, 1, _MAX_WARNINGS)


def _read_prices(sent: Any, name: str) -> tuple[Column, str]:
    """The prices, and the header above them."""
    column = read_numbers(sent, name)
    above = islice(chain.from_iterable(read_rows(sent, name)), column.rows[0]) if column.rows[0] else ()
    return column, " ".join(cell for cell in above if isinstance(cell, str))


@cell_function(CATEGORY)
def RISK_CHECK_PRICES(
    dates: Annotated[Column, Argument(read_dates, "One column or row of dates.", is_range=True)],
    prices: Annotated[
        tuple[Column, str], Argument(_read_prices, "The prices beside those dates.", is_range=True)
    ],
    output: Annotated[
        str | int,
        Argument(_read_output, "table (the default), count, summary, or a warning's number from 1."),
    ] = TABLE,
    lang: Language = "en",
) -> Output:
    """Warnings on price data that would distort a VaR: wrong order, splits, spikes, stale prices, gaps, or a
    frequency that is not daily.

    The table has a row for each warning, the most serious first: kind, date and text. `kind` is the same in
    every language. `summary` is the first text with the number of further ones, and a number gives that
    warning's text. Both are blank when there is no such warning.
    """
    from riskfuncs.prices import check_prices
    from riskfuncs.prices.rates import names_a_rate

    column, header = prices
    dated, priced = paired_with_dates(dates, column)
    warnings = check_prices(dated.values, priced.values, names_a_rate(header))
    texts = list(map(str, warnings))
    if output == "count":
        return len(texts)
    if output == "summary":
        return first_with_count(texts)
    if isinstance(output, int):
        return texts[output - 1] if output <= len(texts) else ""
    rows = [(each.kind, str(each.date or ""), text) for each, text in zip(warnings, texts, strict=True)]
    return [("kind", "date", "warning"), *rows]
