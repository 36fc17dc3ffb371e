"""The cell functions' rows as pandas objects: blanks become NaN, and Excel serials become Timestamps."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from riskfuncs.formulas.cells.values import EXCEL_EPOCH
from riskfuncs.formulas.signatures import Rows


def timestamp(serial: float) -> pd.Timestamp:
    return pd.Timestamp(EXCEL_EPOCH + np.timedelta64(int(serial), "D"))


def to_column(rows: Rows, index: pd.Index, name: str) -> pd.Series:
    """A column on the index of the range that it stands beside. It stops at that range's last filled row."""
    blanks = [math.nan] * (len(index) - len(rows))
    return pd.Series([_value(cell) for (cell,) in rows] + blanks, index, name=name)


def to_series(rows: Rows, *, dates: Collection[str] = (), counts: Collection[str] = ()) -> pd.Series:
    """Rows of a key and its value. `dates` and `counts` are the keys of serials and of whole numbers."""
    return pd.Series({key: _value(cell, key in dates, key in counts) for key, cell in rows}, dtype=object)


def to_frame(rows: Rows, *, dates: Collection[str] = (), counts: Collection[str] = ()) -> pd.DataFrame:
    """A table with headings, indexed by its first column."""
    headings, *body = rows
    kinds = [(heading in dates, heading in counts) for heading in headings]
    values = [[_value(cell, *kind) for cell, kind in zip(row, kinds, strict=True)] for row in body]
    labels = [row[0] for row in values]
    index = (pd.DatetimeIndex if headings[0] in dates else pd.Index)(labels, name=headings[0])
    return pd.DataFrame([row[1:] for row in values], index, headings[1:])


def _value(cell: Any, is_date: bool = False, is_count: bool = False) -> Any:
    if cell == "":
        return pd.NaT if is_date else math.nan
    return timestamp(cell) if is_date else int(cell) if is_count else cell
