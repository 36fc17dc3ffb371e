"""The real daily log returns that the benchmarks run on."""

import sys
from importlib import import_module
from pathlib import Path

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.prices import PriceSeries, ReadOptions, read_series, sample_path
from riskfuncs.statistics.returns import from_prices

_SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"
_ISE_100 = _SHARED / "ise100.csv"
_PRICE_FILES = ("ise100", "ise100_weekdays_padded", "gold_usd", "usdtry", "desk/vix_daily")
_YIELD_FILES = ("ust_cmt_yields_h15", "desk/tlref")
_RETURN_FILES = ("bench_dem2gbp_returns", "bench_nikkei_returns")


def sp500() -> FloatArray:
    from arch.data import sp500 as data

    return from_prices(np.asarray(data.load()["Adj Close"], np.float64))


def eur_try() -> PriceSeries:
    return read_series(sample_path(), ReadOptions(columns=("EURTRY",)))


def named_returns() -> dict[str, FloatArray]:
    usd_try = read_series(sample_path(), ReadOptions(columns=("USDTRY",)))
    series = {
        "EUR/TRY": from_prices(eur_try().prices),
        "USD/TRY": from_prices(usd_try.prices),
        "S&P 500": sp500(),
    }
    if not _ISE_100.exists():
        print("ISE-100 is left out: it needs ../shared/data/ise100.csv.", file=sys.stderr)
        return series
    return {"ISE-100": from_prices(read_series(_ISE_100, ReadOptions()).prices)} | series


def every_series() -> dict[str, FloatArray]:
    """Log returns, or changes for yields, of the shipped sample, of arch's data and of ../shared/data."""
    import pandas as pd

    def filled(column: pd.Series) -> FloatArray:
        return np.asarray(pd.to_numeric(column, errors="coerce").dropna(), np.float64)

    sample = pd.read_csv(sample_path(), index_col=0)
    series = {str(name): from_prices(filled(column)) for name, column in sample.items()}
    for name, column in (("sp500", "Adj Close"), ("nasdaq", "Adj Close"), ("wti", "DCOILWTICO")):
        series[name] = from_prices(filled(import_module(f"arch.data.{name}").load()[column]))
    if not _SHARED.exists():
        print("Most series are left out: they need ../shared/data.", file=sys.stderr)
        return series
    for name in _PRICE_FILES:
        series[name] = from_prices(read_series(_SHARED / f"{name}.csv", ReadOptions()).prices)
    for name in _YIELD_FILES:
        table = pd.read_csv(_SHARED / f"{name}.csv", index_col=0)
        series |= {f"yield {tenor}": np.diff(filled(column)) for tenor, column in table.items()}
    for name in _RETURN_FILES:
        series[name] = filled(pd.read_csv(_SHARED / f"{name}.csv").filter(like="ret").iloc[:, 0])
    return series
