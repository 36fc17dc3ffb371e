"""The eleven-row Basel study on EUR/TRY, beside the same forecasts by arch, NumPy and SciPy."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from benchmarks import peers
from benchmarks.series import eur_try
from benchmarks.timing import Row, best_seconds, faster, uncached_seconds
from riskfuncs import formulas
from riskfuncs.arrays import FloatArray
from riskfuncs.capital.basel_study import PAPER_DAYS
from riskfuncs.statistics.returns import from_prices
from riskfuncs.warm_up import compile_kernels

_PLAIN_WINDOWS, _GARCH_WINDOWS = (250, 1000), (1000, 2000)
_ROWS = [
    *((model, window) for model in ("normal", "historical rule=inner") for window in _PLAIN_WINDOWS),
    ("ewma", 250),
    *(
        (f"garch {rest}", window)
        for rest in ("", "dist=empirical", "dist=ged fit=twostep")
        for window in _GARCH_WINDOWS
    ),
]


def rows() -> Iterator[Row]:
    compile_kernels()
    series = eur_try()
    ours = uncached_seconds(
        lambda: [formulas.BASEL_STUDY(series.dates, series.prices, model, window) for model, window in _ROWS],
        5,
    )
    theirs = best_seconds(lambda: _peer_forecasts(100 * from_prices(series.prices)), 1)
    yield faster("The eleven-row Basel study, 1,990 days", ours, "arch and NumPy", theirs, 100)


def _peer_forecasts(percent: FloatArray) -> list[FloatArray]:
    """The eleven columns of return quantiles. Three rows share each GARCH fit; the charges are left out."""
    from scipy import optimize, special

    def windows(length: int) -> FloatArray:
        return sliding_window_view(percent[-(PAPER_DAYS + length) : -1], length)

    def ged_width(nu: float) -> float:
        return np.exp((special.gammaln(1 / nu) - special.gammaln(3 / nu)) / 2)

    def ged_cost(nu: float, sizes: FloatArray) -> float:
        return np.mean((sizes / ged_width(nu)) ** nu) - np.log(nu / ged_width(nu)) + special.gammaln(1 / nu)

    z = special.ndtri(0.01)
    columns = [z * np.sqrt(windows(250) ** 2 @ (0.06 * 0.94 ** np.arange(249, -1, -1)))]
    for length in _PLAIN_WINDOWS:
        columns.append(windows(length).mean(axis=1) + z * windows(length).std(axis=1, ddof=1))
        inner = int(np.ceil(length / 100))
        columns.append(np.partition(windows(length), inner)[:, inner])
    refit = peers.arch_refit()
    for length in _GARCH_WINDOWS:
        fit, quantiles = None, []
        for window in windows(length):
            fit = refit(window, fit)
            mu, omega, alpha, beta = fit.params
            sigma = np.sqrt(omega + alpha * fit.resid[-1] ** 2 + beta * fit.conditional_volatility[-1] ** 2)
            residuals = fit.std_resid
            nu = optimize.minimize_scalar(
                ged_cost, bounds=(0.5, 3), args=(np.abs(residuals),), options={"xatol": 1e-3}
            ).x
            ged = -ged_width(nu) * special.gammainccinv(1 / nu, 0.02) ** (1 / nu)
            quantiles.append(mu + sigma * np.array([z, np.quantile(residuals, 0.01), ged]))
        columns.extend(np.transpose(quantiles))
    return columns
