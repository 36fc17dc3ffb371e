"""A caller's table of days, copied and laid out as the portfolio functions read it."""

import copy

import numpy as np
import pandas as pd

from riskfuncs.formulas.cells.date_index import date_index
from riskfuncs.formulas.signatures import Range


def dates_first(table: Range) -> Range:
    """A copy with the dates in front, if they are a DataFrame's index or one of its columns."""
    if isinstance(table, pd.Series):
        table = table.to_frame()
    if not isinstance(table, pd.DataFrame):
        return copy.deepcopy(table)
    is_dates = np.array([_holds_dates(heading, column) for heading, column in table.items()], bool)
    if date_index(table) is None:
        if is_dates.sum() != 1:
            return table.copy()
        table = table.set_axis(pd.Index(table.iloc[:, int(is_dates.argmax())]))
    dates = date_index(table)
    index = pd.Index(table.index if dates is None else dates.local, name="date")
    return table.loc[:, ~is_dates].set_axis(index).copy()


def _holds_dates(heading: object, column: pd.Series) -> bool:
    is_period = isinstance(column.dtype, pd.PeriodDtype)
    return is_period or column.dtype.kind == "M" or str(heading).strip().lower() == "date"
