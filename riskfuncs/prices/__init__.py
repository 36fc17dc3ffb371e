"""Reading price files as vendors and desks write them, and checking the quality of the prices."""

from riskfuncs.prices.options import ReadOptions
from riskfuncs.prices.quality.checks import check_prices
from riskfuncs.prices.quality.warning import PriceWarning
from riskfuncs.prices.reader import (
    read_all_series,
    read_each_series,
    read_series,
    sample_path,
    series_from_rows,
    series_names,
)
from riskfuncs.prices.series import PriceSeries
from riskfuncs.tables.files import PRICE_FILE_SUFFIXES

__all__ = [
    "PRICE_FILE_SUFFIXES",
    "PriceSeries",
    "PriceWarning",
    "ReadOptions",
    "check_prices",
    "read_all_series",
    "read_each_series",
    "read_series",
    "sample_path",
    "series_from_rows",
    "series_names",
]
