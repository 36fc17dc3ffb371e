"""No price falls below zero, so a long position loses at most its exposure.

Full revaluation keeps to that by itself. Scaling to a horizon, sensitivities and models of the P&L do not.
"""

import numpy as np

from riskfuncs.arrays import FloatArray

_WHOLE = 1 - 1e-12  # so that rounding cannot take a sum of losses past the value


def greatest_losses(exposures: FloatArray) -> FloatArray:
    return np.where(exposures > 0, _WHOLE * exposures, np.inf)


def scaled_pnl(pnl: FloatArray, scale: float, exposures: FloatArray) -> FloatArray:
    """`pnl`, positions by scenarios, times `scale`. A short position's gain stops too, so hedges hold."""
    if scale == 1:
        return pnl
    least, most = -greatest_losses(exposures), greatest_losses(-exposures)
    return np.clip(scale * pnl, least[:, None], most[:, None])


def bounded_components(components: FloatArray, exposures: FloatArray) -> FloatArray:
    """Each position's loss within its bound. Offsetting gains shrink by the same share as the losses."""
    kept = np.minimum(components, greatest_losses(exposures))
    if (kept == components).all():
        return components
    share = kept[kept > 0].sum() / components[components > 0].sum()
    return np.where(components > 0, kept, share * components)
