"""Six series drawn as the paper drew its own: one GARCH(1,1), with ever fatter tails."""

import numpy as np

from riskfuncs.distributions.ged import Ged
from riskfuncs.models.garch.simulation import simulate_garch
from riskfuncs.prices import PriceSeries
from xlsx_templates.wording import Text, say

SHAPES = (2.0, 1.8, 1.6, 1.4, 1.2, 1.0)

_RETURNS = 4237
_OMEGA, _ALPHA, _BETA = 0.00001228, 0.09357, 0.8764
_FIRST_PRICE = 100
_LAST_DAY = np.datetime64("2010-12-17")
_SOURCE = Text("a seeded GARCH(1,1) simulation with GED shapes from 2 down to 1, on made-up dates")


def simulation_name(number: int) -> Text:
    return Text("Simulation {number}").format(number=number)


def simulated_series(lang: str) -> list[PriceSeries]:
    """The six series, on weekdays up to the paper's last test day. Each one's seed is its number."""
    dates = np.busday_offset(_LAST_DAY, np.arange(-_RETURNS, 1))
    series = []
    for number, fmt in enumerate(SHAPES, 1):
        returns = simulate_garch(_RETURNS, _OMEGA, _ALPHA, _BETA, Ged(fmt), seed=number)
        prices = _FIRST_PRICE * np.exp(np.append(0, returns.cumsum()))
        series.append(
            PriceSeries(say(simulation_name(number), lang), dates, prices, source=say(_SOURCE, lang))
        )
    return series
