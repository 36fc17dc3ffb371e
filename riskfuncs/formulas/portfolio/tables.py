"""The four tables that the portfolio functions read: positions, market data, shocks and actual P&L."""

from collections.abc import Mapping
from typing import Any, get_args

import numpy as np

from riskfuncs.arrays import BoolArray, DateArray, FloatArray
from riskfuncs.cache import cached
from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.headed_tables import Layout, OtherUnit, SentTable, Vocabulary, label_of
from riskfuncs.formulas.cells.ranges import plain_columns, read_dates, read_numbers
from riskfuncs.formulas.cells.values import is_blank, read_date, read_number
from riskfuncs.formulas.portfolio import units
from riskfuncs.i18n import Message
from riskfuncs.limits import MAX_MAGNITUDE
from riskfuncs.parsing.aliases import words_for
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.backtest import Records
from riskfuncs.portfolio.legs import Holdings, read_holdings
from riskfuncs.portfolio.market import Market
from riskfuncs.portfolio.methods import Method
from riskfuncs.portfolio.positions import Compounding, Kind, Position, refuse_weights
from riskfuncs.portfolio.stress import Shock, scenario_shocks
from riskfuncs.portfolio.valuation import Portfolio

NO_BOOK = "-"


def _vocabulary(what: Message, section: str, synonyms: Mapping[str, str]) -> Vocabulary:
    """Each key has its English synonyms, separated by commas, and its aliases in the other languages."""
    return Vocabulary(
        what, {key: [*each.split(","), *words_for(section, key)] for key, each in synonyms.items()}
    )


KINDS = _vocabulary(
    Message("kind"),
    "kinds",
    dict.fromkeys(get_args(Kind), "") | {"currency": "fx", "equity": "stock,share", "forward": "fx forward"},
)
UNITS = _vocabulary(Message("unit"), "units", {"units": "face,nominal", "value": ""})
COMPOUNDINGS = _vocabulary(Message("compounding"), "compoundings", dict.fromkeys(get_args(Compounding), ""))


def _percent(cell: object, place: str) -> float:
    """12.5 and the text "12.5%" both give 12.5."""
    return read_number(cell.replace("%", "") if isinstance(cell, str) else cell, place)


def _quote(cell: object, place: str) -> str | float:
    if not isinstance(cell, str):
        return read_number(cell, place)
    text = label_of(cell, place)
    return _percent(text, place) if "%" in text and not any(map(str.isalpha, text)) else text


def _layout(
    section: str, required: tuple[str, ...], other_units: Mapping[str, OtherUnit], **columns: tuple[Any, str]
) -> Layout:
    """Each column is given as its reader and its other English headings."""
    headings = _vocabulary(Message("heading"), section, {key: words for key, (_, words) in columns.items()})
    return Layout(headings, {key: read for key, (read, _) in columns.items()}, required, other_units)


POSITIONS = _layout(
    "positions",
    ("name", "kind", "amount"),
    {"amount": units.IN_UNITS} | dict.fromkeys(("coupon", "domestic_rate", "foreign_rate"), units.IN_PERCENT),
    name=(label_of, "position"),
    book=(label_of, ""),
    kind=(KINDS.read, "type"),
    amount=(units.bare_number(units.IN_UNITS), "quantity"),
    unit=(UNITS.read, "amount in"),
    factor=(_quote, "risk factor,risk factors"),
    fx=(_quote, ""),
    maturity=(read_date, "maturity date"),
    coupon=(_percent, "coupon rate"),
    frequency=(read_number, "coupons a year"),
    compounding=(COMPOUNDINGS.read, ""),
    strike=(read_number, ""),
    domestic_rate=(_quote, "quote yield"),
    foreign_rate=(_quote, "foreign yield"),
    liquidity=(read_number, ""),
)
SHOCKS = _layout(
    "shocks",
    ("scenario", "factor"),
    {"price_change": units.AS_SHARES, "yield_change": units.IN_BASIS_POINTS},
    scenario=(label_of, ""),
    factor=(label_of, ""),
    price_change=(read_number, ""),
    yield_change=(units.bare_number(units.IN_BASIS_POINTS), ""),
)
_REPORTED_LEVELS = {"var_99": 0.99, "var_975": 0.975}
_money = units.bare_number(units.IN_MONEY)
RECORDS = _layout(
    "actual",
    ("date",),
    dict.fromkeys(("actual", "hypothetical"), units.IN_MONEY)
    | dict.fromkeys(_REPORTED_LEVELS, units.IN_FULL),
    date=(read_date, ""),
    actual=(_money, "actual p&l"),
    hypothetical=(_money, "hypothetical p&l"),
    var_99=(_money, ""),
    var_975=(_money, "var 97.5"),
)


def read_positions(sent: SentTable) -> list[Position]:
    rows = sent.rows()
    units.refuse_scaled(rows[: POSITIONS.heading_row(rows) or 0], sent.name)
    return [Position(book=record.pop("book", NO_BOOK), **record) for record in POSITIONS.records(sent)]


def unread_headings(
    positions: SentTable, trades: SentTable | None, shocks: SentTable | None, actual: SentTable | None
) -> list[str]:
    tables = ((POSITIONS, positions), (POSITIONS, trades), (SHOCKS, shocks), (RECORDS, actual))
    found = (layout.unread_columns(sent.rows(), sent.name) for layout, sent in tables if sent)
    return list(dict.fromkeys(heading for columns in found for heading in columns.values()))


def read_portfolio(
    positions: SentTable,
    market: SentTable,
    date: np.datetime64 | None,
    trades: SentTable | None = None,
    method: Method | None = None,
) -> Portfolio:
    """The positions, followed by the trades if there are any. The `method` may turn the checks off."""
    portfolio = _read_portfolio(positions, market, date, trades)
    if method is None or method.checks == "on":
        refuse_weights(portfolio.positions)
    return portfolio


@cached
def _read_portfolio(
    positions: SentTable, market: SentTable, date: np.datetime64 | None, trades: SentTable | None
) -> Portfolio:
    held = read_positions(positions)
    if not held:
        raise InputError("{table} has only headings. Add a row for each position.", table=positions.name)
    held += read_positions(trades) if trades else []
    holdings = read_holdings(held, _columns(market))
    return Portfolio.of(holdings, _read_market(market, holdings), date)


@cached
def _headings(market: SentTable) -> list[str]:
    """The name of each column after the dates, or "" where it has none."""
    rows = market.rows()
    if len(rows) < 2 or len(rows[0]) < 2 or not any(isinstance(cell, str) and cell for cell in rows[0]):
        raise InputError(
            "{table} must have a row of headings, dates in its first column, and a factor in each other.",
            table=market.name,
        )
    place = Message("A heading of {table}", table=market.name)
    names = ["" if is_blank(cell) else label_of(cell, place) for cell in rows[0][1:]]
    seen: set[str] = set()
    for name in filter(None, names):
        if fold(name) in seen:
            raise InputError(
                "{table} has two columns headed {name}. Rename one.", table=market.name, name=quoted(name)
            )
        seen.add(fold(name))
    return names


def _columns(market: SentTable) -> list[str]:
    return [name for name in _headings(market) if name]


def _read_market(market: SentTable, holdings: Holdings) -> Market:
    """Only the columns in use are read, so a fault in another does no harm."""
    rows = market.rows()[1:]
    title = Message("the first column of {name}", name=market.name)
    dates = read_dates([None, *(row[0] for row in rows)], title)
    order = np.argsort(dates.values, kind="stable")
    _refuse_repeats(dates.values[order], market.name)
    dated = dates.rows[order] - 1
    is_undated = np.ones(len(rows), bool)
    is_undated[dated] = False

    names = tuple(holdings.users)
    places = {name: column for column, name in enumerate(_headings(market), 1)}
    plain = plain_columns(rows, [places[name] for name in names])
    levels = plain[dated]
    needs_reading = (np.abs(levels) > MAX_MAGNITUDE).any(axis=0) | ~np.isnan(plain[is_undated]).all(axis=0)
    for index in np.flatnonzero(needs_reading):
        column = places[names[index]]
        title = Message("the column {name} of {table}", name=quoted(names[index]), table=market.name)
        levels[:, index] = _read_quotes([row[column] for row in rows], title, is_undated)[dated]
    is_yield = np.array([name in holdings.yields for name in names])
    return Market(names, is_yield, dates.values[order], levels)


def _read_quotes(cells: list[Any], name: str, is_undated: BoolArray) -> FloatArray:
    """The cells under a heading, with NaN for blanks."""
    # A number in the heading's place keeps the row numbers, and stops a text below from being a header.
    quotes = read_numbers([0.0, *cells], name)
    filled = quotes.rows[1:] - 1
    for index in np.flatnonzero(is_undated[filled])[:1]:
        raise InputError(
            "{place} has no date. Fill in the date, or clear the cell.", place=quotes.place(index + 1)
        )
    levels = np.full(len(cells), np.nan)
    levels[filled] = quotes.values[1:]
    return levels


def read_shocks(sent: SentTable) -> list[Shock]:
    return [Shock(**record) for record in SHOCKS.records(sent)]


def read_scenarios(shocks: SentTable, portfolio: Portfolio, market: SentTable) -> dict[str, FloatArray]:
    return scenario_shocks(read_shocks(shocks), portfolio.history, _columns(market))


def read_records(sent: SentTable | None) -> Records | None:
    records = list(RECORDS.records(sent)) if sent else []
    if sent is None or not records:
        return None
    dates = np.array([record["date"] for record in records])
    _refuse_repeats(np.sort(dates), sent.name)

    def column(key: str) -> Any:
        return np.array([record.get(key, np.nan) for record in records])

    reported = {level: column(key) for key, level in _REPORTED_LEVELS.items()}
    for date in dates[np.any(np.less(list(reported.values()), 0), axis=0)][:1]:
        raise InputError(
            "{table} has a negative VaR on {date}. VaR is positive for a loss: change its sign.",
            table=sent.name,
            date=date,
        )
    return Records(dates, column("actual"), column("hypothetical"), reported)


def _refuse_repeats(ordered: DateArray, name: str) -> None:
    for date in ordered[1:][ordered[1:] == ordered[:-1]][:1]:
        raise InputError("{table} has more than one row for {date}. Keep one.", table=name, date=date)
