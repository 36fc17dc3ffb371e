"""Each error law's log density summed over the row Z, with its derivatives day by day.

They fill the rows SLOPE, SHAPE_SCORE and SKEW_SCORE. Their plain twins are in `riskfuncs.distributions`.
"""

import math

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.arithmetic import dot, total
from riskfuncs.models.garch.kernels.elementary import digamma, exp_into, log_into
from riskfuncs.models.garch.kernels.layout import (
    AT_DATA_POINT,
    LOG_SCRATCH,
    SCRATCH,
    SHAPE_SCORE,
    SKEW_SCORE,
    SLOPE,
    Z,
)


@kernel
def normal(work: FloatArray, n: int) -> float:
    z, slope = work[Z], work[SLOPE]
    for t in range(n):
        slope[t] = -z[t]
    return -0.5 * (n * math.log(2 * math.pi) + dot(z, z, n))


@kernel
def skewed_student(work: FloatArray, n: int, nu: float, log_xi: float) -> float:
    z, slope, by_shape, by_skew = work[Z], work[SLOPE], work[SHAPE_SCORE], work[SKEW_SCORE]
    base, log_base = work[SCRATCH], work[LOG_SCRATCH]
    xi, spread = math.exp(log_xi), 1 / (nu - 2)
    inverse_xi = 1 / xi

    # The mean and sd of the variable before it is standardised, and their derivatives.
    peak = math.lgamma((nu + 1) / 2) - math.lgamma(nu / 2) - 0.5 * math.log(math.pi * (nu - 2))
    peak_by_nu = 0.5 * (digamma((nu + 1) / 2) - digamma(nu / 2) - spread)
    mean_size = 2 * math.exp(peak) * (nu - 2) / (nu - 1)
    mean = mean_size * (xi - inverse_xi)
    mean_by_nu = mean * (peak_by_nu + spread - 1 / (nu - 1))
    mean_by_skew = mean_size * (xi + inverse_xi)
    sd = math.sqrt(xi * xi + inverse_xi * inverse_xi - 1 - mean * mean)
    sd_by_nu = -mean * mean_by_nu / sd
    sd_by_skew = (xi * xi - inverse_xi * inverse_xi - mean * mean_by_skew) / sd
    constant_by_nu = peak_by_nu + sd_by_nu / sd
    constant_by_skew = sd_by_skew / sd - math.tanh(log_xi)

    for t in range(n):
        raw = mean + sd * z[t]
        stretch = xi if raw < 0 else inverse_xi
        u = raw * stretch
        quadratic = 1 + u * u * spread
        by_u = -(nu + 1) * spread * u / quadratic
        by_raw = by_u * stretch
        by_nu = constant_by_nu + by_raw * (mean_by_nu + sd_by_nu * z[t]) - 0.5 * spread * by_u * u
        by_skew[t] = constant_by_skew + by_raw * (mean_by_skew + sd_by_skew * z[t]) - by_u * abs(u)
        by_shape[t] = by_nu
        slope[t] = by_raw * sd
        base[t] = quadratic
    log_into(base, log_base, n)
    for t in range(n):
        by_shape[t] = -nu * nu * (by_shape[t] - 0.5 * log_base[t])
    return n * (peak + math.log(2 * sd / (xi + inverse_xi))) - 0.5 * (nu + 1) * total(log_base, n)


@kernel
def ged(work: FloatArray, n: int, nu: float) -> float:
    z, slope, by_shape = work[Z], work[SLOPE], work[SHAPE_SCORE]
    power, log_size = work[SCRATCH], work[LOG_SCRATCH]
    log_width = 0.5 * (math.lgamma(1 / nu) - math.lgamma(3 / nu))
    log_width_by_nu = (3 * digamma(3 / nu) - digamma(1 / nu)) / (2 * nu * nu)
    constant_by_nu = 1 / nu - log_width_by_nu + digamma(1 / nu) / (nu * nu)

    inverse_width = math.exp(-log_width)
    for t in range(n):
        power[t] = abs(z[t]) * inverse_width if abs(z[t]) > AT_DATA_POINT else 1e-100
    log_into(power, log_size, n)
    exp_into(log_size, nu, power, n)
    for t in range(n):
        slope[t] = -nu * power[t] / (z[t] if abs(z[t]) > AT_DATA_POINT else 1.0)
        by_shape[t] = constant_by_nu - power[t] * (log_size[t] - nu * log_width_by_nu)
    return n * (math.log(nu / 2) - log_width - math.lgamma(1 / nu)) - total(power, n)
