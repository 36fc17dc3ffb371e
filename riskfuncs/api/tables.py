"""A caller's tables, copied and laid out as the portfolio functions read them."""

import copy

import numpy as np
import pandas as pd

from riskfuncs.formulas.cells.date_index import date_index
from riskfuncs.formulas.signatures import Range


def dates_first(table: Range) -> Range:
    """A copy of a table of days with its dates in the first column, from its index or any column."""
    if isinstance(table, pd.Series):
        table = table.to_frame()
    if not isinstance(table, pd.DataFrame):
        return copy.deepcopy(table)
    is_dates = np.array([_is_dates(heading, column) for heading, column in table.items()], bool)
    if date_index(table) is not None:
        dates = table.index
    elif is_dates.sum() == 1:
        dates = pd.Index(table.iloc[:, int(is_dates.argmax())])
    else:
        return table.copy()
    if isinstance(dates, pd.PeriodIndex):
        dates = dates.to_timestamp()
    return table.loc[:, ~is_dates].set_axis(dates.rename("date")).copy()


def _is_dates(heading: object, column: pd.Series) -> bool:
    is_period = isinstance(column.dtype, pd.PeriodDtype)
    return is_period or column.dtype.kind == "M" or str(heading).strip().lower() == "date"
