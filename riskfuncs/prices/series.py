"""One instrument's daily prices."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from riskfuncs.arrays import DateArray, FloatArray
from riskfuncs.prices.quality.checks import check_prices
from riskfuncs.prices.quality.warning import PriceWarning

Day = datetime.date | np.datetime64 | str


@dataclass(frozen=True, eq=False)
class PriceSeries:
    """Prices by date, oldest first, one to a date and with no blanks. Yields may be zero or negative."""

    name: str
    dates: DateArray
    prices: FloatArray
    warnings: tuple[PriceWarning, ...] = ()
    source: str = ""
    """The file's name, without its folder."""
    column: str = ""
    """The header or ticker in that file. `name` is the file's name where the header is only "Close"."""
    is_rate: bool = False
    """The file calls it a rate or a yield, so no move of it is taken for a split."""

    def __len__(self) -> int:
        return len(self.prices)

    def between(self, first: Day | None = None, last: Day | None = None) -> "PriceSeries":
        """The rows from `first` to `last`, both included, with the warnings that concern them."""
        limits = (datetime.date.min if first is None else first, datetime.date.max if last is None else last)
        start, end = np.array(limits, dtype="datetime64[D]")
        inside = (self.dates >= start) & (self.dates <= end)
        if inside.all():
            return self
        dates, prices = self.dates[inside], self.prices[inside]
        about_file = (
            warning
            for warning in self.warnings
            if warning.from_file and (warning.date is None or start < warning.date <= end)
        )
        warnings = (*check_prices(dates, prices, self.is_rate), *about_file)
        return replace(self, dates=dates, prices=prices, warnings=warnings)
