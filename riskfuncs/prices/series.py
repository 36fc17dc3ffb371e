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
    """One instrument's prices: oldest first, one for each date, with no missing values.

    Attributes
    ----------
    name : str
        The ticker or header, or the file's name where the header is only "Close".
    dates : ndarray of datetime64[D], shape (n,)
    prices : ndarray of float, shape (n,)
        In the file's unit: a yield of 4.25% is 4.25. Yields may be zero or negative.
    warnings : tuple of PriceWarning
    source : str
        The file's name, without its folder.
    column : str
        The header in that file.
    is_rate : bool
        The file calls it an interest rate or a yield, so no move is taken for a split.
    """

    name: str
    dates: DateArray
    prices: FloatArray
    warnings: tuple[PriceWarning, ...] = ()
    source: str = ""
    column: str = ""
    is_rate: bool = False

    def __len__(self) -> int:
        return len(self.prices)

    def between(self, first: Day | None = None, last: Day | None = None) -> "PriceSeries":
        """The part of the series between two dates, with the warnings that concern that part.

        Parameters
        ----------
        first, last : datetime.date, numpy.datetime64 or ISO date text, optional
            Both are included. None leaves that end as it is.
        """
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
