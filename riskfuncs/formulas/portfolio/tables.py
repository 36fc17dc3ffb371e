"""The four tables that the portfolio functions read: positions, market data, shocks and actual P&L."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from riskfuncs.arrays import BoolArray, DateArray, FloatArray
from riskfuncs.cache import cached
from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.headed_tables import Layout, OtherUnit, SentTable, Vocabulary, label_of
from riskfuncs.formulas.cells.ranges import plain_columns, read_dates, read_numbers
from riskfuncs.formulas.cells.values import is_blank, read_date, read_number
from riskfuncs.formulas.portfolio import units
from riskfuncs.limits import MAX_MAGNITUDE
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.backtest import Records
from riskfuncs.portfolio.legs import Holdings, read_holdings
from riskfuncs.portfolio.market import Market
from riskfuncs.portfolio.methods import Method
from riskfuncs.portfolio.positions import Position, refuse_weights
from riskfuncs.portfolio.stress import Shock, scenario_shocks
from riskfuncs.portfolio.valuation import Portfolio

NO_BOOK = "-"

KINDS = Vocabulary(
    "kind",
    {
        "currency": "fx,döviz",
        "gold": "altın",
        "equity": "stock,share,hisse,hisse senedi",
        "index": "endeks",
        "bill": "bono,hazine bonosu",
        "bond": "tahvil,devlet tahvili",
        "forward": "fx forward,vadeli,vadeli döviz",
    },
)
UNITS = Vocabulary("unit", {"units": "face,adet,nominal", "value": "değer"})
COMPOUNDINGS = Vocabulary(
    "compounding",
    {"simple": "basit", "annual": "yıllık,bileşik", "semiannual": "6 aylık", "quarterly": "3 aylık"},
)


def _percent(cell: object, place: str) -> float:
    """12.5 and the text "12.5%" both give 12.5."""
    return read_number(cell.replace("%", "") if isinstance(cell, str) else cell, place)


def _quote(cell: object, place: str) -> str | float:
    if not isinstance(cell, str):
        return read_number(cell, place)
    text = label_of(cell, place)
    return _percent(text, place) if "%" in text and not any(map(str.isalpha, text)) else text


def _layout(
    required: tuple[str, ...], other_units: Mapping[str, OtherUnit], **columns: tuple[Any, str]
) -> Layout:
    """Each column is given as its reader and the other headings that it may have."""
    headings = Vocabulary("heading", {key: words for key, (_, words) in columns.items()})
    return Layout(headings, {key: read for key, (read, _) in columns.items()}, required, other_units)


POSITIONS = _layout(
    ("name", "kind", "amount"),
    {"amount": units.IN_UNITS} | dict.fromkeys(("coupon", "quote_yield", "foreign_yield"), units.IN_PERCENT),
    name=(label_of, "position,ad,adı,isim,pozisyon,pozisyon adı"),
    book=(label_of, "portföy,defter"),
    kind=(KINDS.read, "type,tür,türü,tip"),
    amount=(units.bare_number(units.IN_UNITS), "quantity,miktar"),
    unit=(UNITS.read, "amount in,birim"),
    factor=(_quote, "risk factor,risk factors,faktör,risk faktörü"),
    fx=(_quote, "kur"),
    maturity=(read_date, "maturity date,vade,vade tarihi"),
    coupon=(_percent, "coupon rate,kupon,kupon oranı"),
    frequency=(read_number, "coupons a year,kupon sayısı,kupon sıklığı"),
    compounding=(COMPOUNDINGS.read, "faiz türü"),
    strike=(read_number, "vadeli kur"),
    quote_yield=(_quote, "karşı faiz"),
    foreign_yield=(_quote, "döviz faizi"),
    liquidity=(read_number, "likidite"),
)
_SHOCKS = _layout(
    ("scenario", "factor"),
    {"price_change": units.AS_SHARES, "yield_change": units.IN_BASIS_POINTS},
    scenario=(label_of, "senaryo"),
    factor=(label_of, "faktör"),
    price_change=(read_number, "fiyat değişimi"),
    yield_change=(units.bare_number(units.IN_BASIS_POINTS), "faiz değişimi"),
)
_money = units.bare_number(units.IN_MONEY)
_RECORDS = _layout(
    ("date",),
    {
        "actual": units.IN_MONEY,
        "hypothetical": units.IN_MONEY,
        "var_99": units.IN_FULL,
        "var_975": units.IN_FULL,
    },
    date=(read_date, "tarih"),
    actual=(_money, "actual p&l,gerçekleşen,gerçekleşen k/z"),
    hypothetical=(_money, "hypothetical p&l,varsayımsal,varsayımsal k/z"),
    var_99=(_money, "rmd 99"),
    var_975=(_money, "var 97.5,rmd 975,rmd 97.5"),
)
_REPORTED_LEVELS = {"var_99": 0.99, "var_975": 0.975}


def read_positions(sent: SentTable) -> list[Position]:
    rows = sent.rows()
    units.refuse_scaled(rows[: POSITIONS.heading_row(rows) or 0], sent.name)
    return [Position(book=record.pop("book", NO_BOOK), **record) for record in POSITIONS.records(sent)]


def unread_headings(
    positions: SentTable, trades: SentTable | None, shocks: SentTable | None, actual: SentTable | None
) -> list[str]:
    tables = ((POSITIONS, positions), (POSITIONS, trades), (_SHOCKS, shocks), (_RECORDS, actual))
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
        raise InputError(f"{positions.name} has only headings. Add a row for each position.")
    held += read_positions(trades) if trades else []
    holdings = read_holdings(held, _columns(market))
    return Portfolio.of(holdings, _read_market(market, holdings), date)


@cached
def _headings(market: SentTable) -> list[str]:
    """The name of each column after the dates, or "" where it has none."""
    rows = market.rows()
    if len(rows) < 2 or len(rows[0]) < 2 or not any(isinstance(cell, str) and cell for cell in rows[0]):
        raise InputError(
            f"{market.name} must have a row of headings, dates in its first column, and a factor in each "
            "other."
        )
    names = ["" if is_blank(cell) else label_of(cell, f"A heading of {market.name}") for cell in rows[0][1:]]
    seen: set[str] = set()
    for name in filter(None, names):
        if fold(name) in seen:
            raise InputError(f"{market.name} has two columns headed {quoted(name)}. Rename one.")
        seen.add(fold(name))
    return names


def _columns(market: SentTable) -> list[str]:
    return [name for name in _headings(market) if name]


def _read_market(market: SentTable, holdings: Holdings) -> Market:
    """Only the columns in use are read, so a fault in another does no harm."""
    rows = market.rows()[1:]
    dates = read_dates([None, *(row[0] for row in rows)], f"the first column of {market.name}")
    order = np.argsort(dates.values, kind="stable")
    _refuse_repeats(dates.values[order], market.name)
    dated = dates.rows[order] - 1
    is_undated = np.ones(len(rows), bool)
    is_undated[dated] = False

    names = tuple(holdings.users)
    places = {name: column for column, name in enumerate(_headings(market), 1)}
    plain = plain_columns(rows, [places[name] for name in names])
    levels = plain[dated]
    is_in_doubt = (np.abs(levels) > MAX_MAGNITUDE).any(axis=0) | ~np.isnan(plain[is_undated]).all(axis=0)
    for index in np.flatnonzero(is_in_doubt):
        column, title = places[names[index]], f"the column {quoted(names[index])} of {market.name}"
        levels[:, index] = _read_quotes([row[column] for row in rows], title, is_undated)[dated]
    is_yield = np.array([name in holdings.yields for name in names])
    return Market(names, is_yield, dates.values[order], levels)


def _read_quotes(cells: list[Any], name: str, is_undated: BoolArray) -> FloatArray:
    """The cells under a heading, with NaN for blanks."""
    # A number in the heading's place keeps the rows' count, and no text below it passes for a header.
    quotes = read_numbers([0.0, *cells], name)
    filled = quotes.rows[1:] - 1
    for index in np.flatnonzero(is_undated[filled])[:1]:
        raise InputError(f"{quotes.place(index + 1)} has no date. Fill in the date, or clear the cell.")
    levels = np.full(len(cells), np.nan)
    levels[filled] = quotes.values[1:]
    return levels


def read_shocks(sent: SentTable) -> list[Shock]:
    return [Shock(**record) for record in _SHOCKS.records(sent)]


def read_scenarios(shocks: SentTable, portfolio: Portfolio, market: SentTable) -> dict[str, FloatArray]:
    return scenario_shocks(read_shocks(shocks), portfolio.history, _columns(market))


def read_records(sent: SentTable | None) -> Records | None:
    records = list(_RECORDS.records(sent)) if sent else []
    if sent is None or not records:
        return None
    dates = np.array([record["date"] for record in records])
    _refuse_repeats(np.sort(dates), sent.name)

    def column(key: str) -> Any:
        return np.array([record.get(key, np.nan) for record in records])

    reported = {level: column(key) for key, level in _REPORTED_LEVELS.items()}
    for date in dates[np.any(np.less(list(reported.values()), 0), axis=0)][:1]:
        raise InputError(
            f"{sent.name} has a negative VaR on {date}. VaR is positive for a loss: change its sign."
        )
    return Records(dates, column("actual"), column("hypothetical"), reported)


def _refuse_repeats(ordered: DateArray, name: str) -> None:
    for date in ordered[1:][ordered[1:] == ordered[:-1]][:1]:
        raise InputError(f"{name} has more than one row for {date}. Keep one.")
