"""Bostancı and Korkmaz's Table 2, and the ISE-100 prices behind it."""

import csv

from riskfuncs.prices import ReadOptions, read_series
from tests.needs import shared_file

MODEL_TEXTS = {
    "historical volatility": "normal",
    "historical simulation": "historical rule=inner",
    "EWMA": "ewma",
    "GARCH": "garch",
    "GARCH-bootstrap": "garch dist=empirical",
    "GARCH-GED": "garch dist=ged fit=twostep",
}


def published(table):
    with shared_file("reference/basel_published.csv").open(encoding="utf-8") as lines:
        return [row for row in csv.DictReader(lines) if row["table"] == str(table)]


def ise100():
    """At the paper's scale, from before the index dropped two zeros."""
    series = read_series(shared_file("data/ise100.csv"), ReadOptions())
    kept = series.dates.astype(str)
    kept = (kept >= "1994-01-01") & (kept <= "2010-12-17")
    return type(series)("ISE-100", series.dates[kept], 100 * series.prices[kept])


def assert_reproduces(found, row):
    """`found` has BASEL_STUDY's keys. GARCH rows depend on the optimiser, so their tolerance is wider."""
    if row["model"].startswith("GARCH"):
        tolerance = 0.03
        assert abs(found["exceptions"] - int(row["exceptions"])) <= 3
    else:
        tolerance = 0.005
        for key in ("exceptions", "yellow", "red", "multiplier"):
            assert round(found[key], 3) == float(row[key]), key
    assert abs(100 * found["charge_1day"] / float(row["charge_pct"]) - 1) <= tolerance
    assert abs(found["mean_var"] / float(row["mean_var"]) - 1) <= tolerance
