"""Small tables of positions and market data."""

import csv
import datetime
from pathlib import Path

import numpy as np

from riskfuncs.prices import sample_path

TODAY = datetime.date(2026, 6, 15)
CASES = Path(__file__).parent / "cases"
Z99 = 2.3263478740408408


def weekdays(count, last=TODAY):
    return np.busday_offset(np.datetime64(last), np.arange(1 - count, 1)).tolist()


def serial(day):
    return (day - datetime.date(1899, 12, 30)).days


def market_of(last=TODAY, **columns):
    days = weekdays(len(next(iter(columns.values()))), last)
    return [["date", *columns], *map(list, zip(days, *columns.values(), strict=True))]


def read_market(path):
    headings, *rows = csv.reader(path.read_text("utf-8").splitlines())
    return [headings, *([datetime.date.fromisoformat(day), *map(float, cells)] for day, *cells in rows)]


def ecb_market(since=1999):
    headings, *rows = read_market(sample_path())
    return [headings, *(row for row in rows if row[0].year >= since)]


def with_column(market, name, levels, is_quoted=lambda day: True):
    """A copy with a column added or replaced, blank on the days that are not quoted."""
    cells = [level if is_quoted(row[0]) else None for row, level in zip(market[1:], levels, strict=True)]
    return [
        list(row)
        for row in zip(
            *([key, *column] for key, column in (by_key(market) | {name: cells}).items()), strict=True
        )
    ]


def expected_shortfall(pnl):
    """At 97.5%, of 250 scenarios along the last axis."""
    worst = np.sort(pnl)
    return -(worst[..., :6].sum(axis=-1) + 0.25 * worst[..., 6]) / 6.25


def positions_of(*rows):
    """A table from dicts, with a currency as the default kind."""
    rows = [{"kind": "currency", **row} for row in rows]
    headings = list(dict.fromkeys(key for row in rows for key in row))
    return [headings, *([row.get(key) for key in headings] for row in rows)]


def walk(seed, days=600, sd=0.01, start=100.0):
    return start * np.exp(np.cumsum(np.random.default_rng(seed).normal(0, sd, days + 1)))


def simple_returns(prices):
    return prices[1:] / prices[:-1] - 1


def mixed_book(seed=0):
    """Every kind of position, in three books."""
    market = market_of(
        USDTRY=walk(seed, start=40),
        EURUSD=walk(seed + 1, sd=0.005, start=1.1),
        XAUUSD=walk(seed + 2, start=2500),
        XU100=walk(seed + 3, sd=0.02, start=9000),
        TR2Y=30 + 10 * np.log(walk(seed + 4, start=1)),
        US5Y=4 + 3 * np.log(walk(seed + 5, start=1)),
    )
    bond = {"kind": "bond", "book": "Rates", "maturity": "2031-09-17", "frequency": 2}
    forward = {"kind": "forward", "maturity": "2026-12-15", "domestic_rate": "TR2Y", "foreign_rate": "US5Y"}
    positions = positions_of(
        {"name": "Dollars", "book": "FX", "amount": 1e6, "factor": "USDTRY"},
        {"name": "Euros", "book": "FX", "amount": -4e5, "factor": "EURUSD*USDTRY"},
        {"name": "Hedge", "book": "FX", "amount": -3e5, "factor": "USDTRY", "strike": 45, **forward},
        {"name": "Bars", "book": "Other", "kind": "gold", "amount": 200, "factor": "XAUUSD", "fx": "USDTRY"},
        {
            "name": "Index",
            "book": "Other",
            "kind": "index",
            "amount": 1e7,
            "unit": "value",
            "factor": "XU100",
        },
        {
            "name": "Bill",
            "book": "Rates",
            "kind": "bill",
            "amount": 5e7,
            "factor": "TR2Y",
            "maturity": "2027-01-13",
        },
        {"name": "Eurobond", "amount": 5e5, "factor": "US5Y", "fx": "USDTRY", "coupon": 6, **bond},
    )
    return positions, market


def by_key(table):
    """A table with headings as a dict of columns."""
    return {key: list(column) for key, *column in zip(*table, strict=True)}
