"""Returns and forecasts with exceptions on chosen days."""

import numpy as np

VAR = 0.02


def record(days, hits):
    """Returns with exceptions on the days `hits`, counted from 1, and their constant VaR as a column."""
    returns = np.full(days, 0.001)
    returns[np.asarray(hits, dtype=int) - 1] = -0.03
    return returns, np.full(days, VAR)


def by_test(table):
    """A table with a header row, as {first cell: {column: value}}."""
    header, *rows = table
    return {row[0]: dict(zip(header[1:], row[1:], strict=True)) for row in rows}


def true_garch(generator, days, tail, nu=None):
    """GARCH returns with their true VaR, ES and forecast probabilities. Errors are normal, or t(nu)."""
    from scipy import stats

    distribution = stats.norm() if nu is None else stats.t(nu)
    quantile = -distribution.ppf(tail)
    tail_mean = distribution.pdf(quantile) / tail * (1 if nu is None else (nu + quantile**2) / (nu - 1))
    draws = distribution.rvs(days, random_state=generator)
    variance = [1.0]
    for shock in (draws[:-1] / distribution.std()).tolist():
        variance.append(0.03 + variance[-1] * (0.09 * shock**2 + 0.88))
    scale = 0.01 * np.sqrt(variance) / distribution.std()
    return scale * draws, scale * quantile, scale * tail_mean, distribution.cdf(draws)
