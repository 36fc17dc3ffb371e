import numpy as np
import pandas as pd
import pytest

from riskfuncs.prices import sample_path


@pytest.fixture
def market():
    return pd.read_csv(sample_path(), index_col="Date", parse_dates=True)


@pytest.fixture
def lira(market):
    """Log returns of USD/TRY, through the crises of 2018 and 2021."""
    return np.log(market["USDTRY"]).diff().loc["2016":"2022"]


@pytest.fixture
def returns():
    draws = 0.01 * np.random.default_rng(7).standard_t(5, 700)
    return pd.Series(draws, pd.bdate_range("2020-01-01", periods=700, name="day"))


@pytest.fixture
def positions():
    return pd.DataFrame(
        {
            "name": ["Dollars", "Euros", "Pounds"],
            "book": ["Treasury", "Treasury", "Clients"],
            "kind": "currency",
            "amount": [1e6, -4e5, 2.5e5],
            "factor": ["USDTRY", "EURTRY", "GBPTRY"],
        }
    )


_LAYOUTS = {
    "oldest first": lambda series: series,
    "newest first": lambda series: series.iloc[::-1],
    "shuffled": lambda series: series.sample(frac=1, random_state=3),
    "time zone": lambda series: series.tz_localize("Europe/Istanbul").iloc[::-1],
    "periods": lambda series: series.to_period("D").iloc[::-1],
    "texts": lambda series: series.set_axis(series.index.strftime("%d.%m.%Y")).iloc[::-1],
    "dates": lambda series: series.set_axis(series.index.date).iloc[::-1],
}


@pytest.fixture(params=_LAYOUTS)
def rearranged(request):
    """Gives the same days in another order, or under another kind of index."""
    return _LAYOUTS[request.param]
