"""Partial moments, bin by bin, of a mixture of gamma distributions of unit scale."""

import numpy as np

from riskfuncs.arrays import FloatArray

# Gauss-Legendre's four points on [-1, 1].
_NODES = np.array([-0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526])
_WEIGHTS = np.array([0.3478548451374538, 0.6521451548625461, 0.6521451548625461, 0.3478548451374538])
_MAX_LOG_CHANGE = 0.3  # of an integrand across a bin, for four points to be exact to rounding


def moments_in_bins(probabilities: FloatArray, shapes: FloatArray, edges: FloatArray) -> FloatArray:
    """Three rows: the integrals of 1, x and x squared times the density, with a column for each bin.

    `edges` rise evenly from zero. A quiet currency takes over a thousand bins, and quadrature is ten times as
    fast as the closed form.
    """
    step, starts = edges[1], edges[:-1]
    # The log of each integrand has a slope within 1 + (shape + 2) / x, so the steep bins come first.
    steep = np.count_nonzero(step * (starts + shapes.max() + 2) > _MAX_LOG_CHANGE * starts)
    exact = _closed_form(probabilities, shapes, edges[: steep + 1])
    return np.hstack([exact, _quadrature(probabilities, shapes, starts[steep:], step)])


def _closed_form(probabilities: FloatArray, shapes: FloatArray, edges: FloatArray) -> FloatArray:
    from scipy.special import gammaincc

    beyond = [
        (probabilities * moment) @ gammaincc(shapes[:, None] + power, edges)
        for power, moment in enumerate((np.ones_like(shapes), shapes, shapes * (shapes + 1)))
    ]
    return -np.diff(beyond)


def _quadrature(probabilities: FloatArray, shapes: FloatArray, starts: FloatArray, step: float) -> FloatArray:
    from scipy.special import gammaln

    x = starts + step / 2 * (1 + _NODES[:, None])
    log_x, density = np.log(x), np.zeros_like(x)
    for shape, log_factor in zip(shapes, np.log(probabilities) - gammaln(shapes), strict=True):
        density += np.exp((shape - 1) * log_x - x + log_factor)
    return step / 2 * np.array([_WEIGHTS @ each for each in (density, density * x, density * x * x)])
