"""Made-up inputs on which a release was wrong, as a sheet holds them, and the sample's USD/TRY."""

import csv
import functools
from pathlib import Path

import numpy as np
import pandas as pd

from riskfuncs.prices import sample_path


def sheet(name):
    """A file's rows, header included, with its numbers as numbers."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text

    with (Path(__file__).parent / "cases" / f"{name}.csv").open(encoding="utf-8") as file:
        return [list(map(cell, row)) for row in csv.reader(file)]


def column(name, place=0):
    return [row[place] for row in sheet(name)]


@functools.cache
def dated_usd_try():
    """Log returns, as a Series with an index of dates."""
    return np.log(pd.read_csv(sample_path(), index_col=0, parse_dates=True)["USDTRY"]).diff().dropna()
