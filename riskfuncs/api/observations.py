"""A caller's column of numbers, copied together with its index."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.ranges import Column, read_numbers
from riskfuncs.formulas.signatures import Range

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Observations:
    column: Column
    labels: "pd.Index | None"
    """The index, if the numbers came in a Series or a DataFrame."""

    @classmethod
    def read(cls, given: Range, name: str) -> Self:
        column = read_numbers(given, name)
        if name == "returns":
            _refuse_copied_rows(column)
        labels: Any = getattr(given, "index", None)  # a list's `index` is a method
        is_labelled = hasattr(labels, "dtype") and len(labels) == column.size
        return cls(column, labels.copy(deep=True) if is_labelled else None)

    @property
    def index(self) -> "pd.Index":
        """A label for each row as given. Without an index, rows are numbered from 0."""
        import pandas as pd

        return pd.RangeIndex(self.column.size) if self.labels is None else self.labels.copy()

    def series(self, values: FloatArray, name: str) -> "pd.Series":
        """`values`, one for each of the column's, on the rows as given. The other rows are NaN."""
        import pandas as pd

        spread = np.full(self.column.size, np.nan)
        spread[self.column.rows] = values
        return pd.Series(spread, self.index, name=name)


def _refuse_copied_rows(column: Column) -> None:
    """Joining two downloads that overlap repeats dates with their values. Intraday returns differ."""
    if column.index is None:
        return
    dates, values = column.index.local[column.rows], column.values
    repeats = np.flatnonzero(dates[1:] == dates[:-1])
    if values[repeats].any() and np.allclose(values[repeats], values[repeats + 1], rtol=1e-6, atol=0):
        raise InputError(
            "The index of {name} repeats {date} with the same value (repeated rows in all: {count:,}). "
            "Keep one row for each date.",
            name=column.name,
            date=dates[repeats[0]],
            count=len(repeats),
        )
