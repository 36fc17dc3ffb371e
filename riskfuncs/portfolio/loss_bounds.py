"""No price falls below zero, so a long position loses at most its exposure.

Full revaluation respects that bound. Scaling to a horizon, sensitivities and models of the P&L can break it.
"""

import numpy as np

from riskfuncs.arrays import FloatArray

_WHOLE = 1 - 1e-12  # so that rounding cannot take a sum of losses past the value


def max_losses(exposures: FloatArray) -> FloatArray:
    return np.where(exposures > 0, _WHOLE * exposures, np.inf)


def scaled_pnl(pnl: FloatArray, scale: float, exposures: FloatArray) -> FloatArray:
    """`pnl`, positions by scenarios, times `scale`. A short position's gain is capped too, so hedges hold."""
    if scale == 1:
        return pnl
    least, most = -max_losses(exposures), max_losses(-exposures)
    return np.clip(scale * pnl, least[:, None], most[:, None])


def bounded_components(components: FloatArray, exposures: FloatArray) -> FloatArray:
    """The components, each capped at its bound. Offsetting gains shrink in proportion to the losses."""
    kept = np.minimum(components, max_losses(exposures))
    if (kept == components).all():
        return components
    share = kept[kept > 0].sum() / components[components > 0].sum()
    return np.where(components > 0, kept, share * components)
