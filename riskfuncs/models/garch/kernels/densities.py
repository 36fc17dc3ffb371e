"""The log density of each error distribution, summed over the row Z, with its derivatives for each day.

They fill the rows BY_Z, SHAPE_SCORE and SKEW_SCORE. `riskfuncs.distributions` has the same densities in
NumPy.
"""

import math

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel
from riskfuncs.models.garch.kernels.arithmetic import dot, total
from riskfuncs.models.garch.kernels.elementary import digamma, exp_into, log_into
from riskfuncs.models.garch.kernels.layout import (
    AT_DATA_POINT,
    BY_Z,
    LOG_SCRATCH,
    SCRATCH,
    SHAPE_SCORE,
    SKEW_SCORE,
    Z,
)


@kernel
def normal(work: FloatArray, n: int) -> float:
    z, by_z = work[Z], work[BY_Z]
    for t in range(n):
        by_z[t] = -z[t]
    return -0.5 * (n * math.log(2 * math.pi) + dot(z, z, n))


@kernel
def skewed_student(work: FloatArray, n: int, nu: float, log_xi: float) -> float:
    z, by_z, by_shape, by_skew = work[Z], work[BY_Z], work[SHAPE_SCORE], work[SKEW_SCORE]
    base, log_base = work[SCRATCH], work[LOG_SCRATCH]
    xi, spread = math.exp(log_xi), 1 / (nu - 2)
    inverse_xi = 1 / xi

    # The t density's log constant, the mean and sd before standardising, and their derivatives.
    log_c = math.lgamma((nu + 1) / 2) - math.lgamma(nu / 2) - 0.5 * math.log(math.pi * (nu - 2))
    log_c_by_nu = 0.5 * (digamma((nu + 1) / 2) - digamma(nu / 2) - spread)
    mean_size = 2 * math.exp(log_c) * (nu - 2) / (nu - 1)
    mean = mean_size * (xi - inverse_xi)
    mean_by_nu = mean * (log_c_by_nu + spread - 1 / (nu - 1))
    mean_by_skew = mean_size * (xi + inverse_xi)
    sd = math.sqrt(xi * xi + inverse_xi * inverse_xi - 1 - mean * mean)
    sd_by_nu = -mean * mean_by_nu / sd
    sd_by_skew = (xi * xi - inverse_xi * inverse_xi - mean * mean_by_skew) / sd
    constant_by_nu = log_c_by_nu + sd_by_nu / sd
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
        by_z[t] = by_raw * sd
        base[t] = quadratic
    log_into(base, log_base, n)
    for t in range(n):
        by_shape[t] = -nu * nu * (by_shape[t] - 0.5 * log_base[t])
    return n * (log_c + math.log(2 * sd / (xi + inverse_xi))) - 0.5 * (nu + 1) * total(log_base, n)


@kernel
def ged(work: FloatArray, n: int, nu: float) -> float:
    z, by_z, by_shape = work[Z], work[BY_Z], work[SHAPE_SCORE]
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
        by_z[t] = -nu * power[t] / (z[t] if abs(z[t]) > AT_DATA_POINT else 1.0)
        by_shape[t] = constant_by_nu - power[t] * (log_size[t] - nu * log_width_by_nu)
    return n * (math.log(nu / 2) - log_width - math.lgamma(1 / nu)) - total(power, n)
