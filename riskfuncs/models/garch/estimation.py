"""Estimating a variance equation: by our compiled search where it is nested in APGARCH(1,1), else by arch."""

from riskfuncs.arrays import FloatArray
from riskfuncs.cache import cached
from riskfuncs.models.garch.process import Equation, Process
from riskfuncs.models.garch.stale import require_live


def estimate(equation: Equation, returns: FloatArray, start: Process | None = None) -> Process:
    """The maximum-likelihood fit. `start` is the same equation's fit to nearly the same returns."""
    return _from_nothing(equation, returns) if start is None else _estimate(equation, returns, start)


def _estimate(equation: Equation, returns: FloatArray, start: Process | None = None) -> Process:
    # Either takes long to import, and most workbooks never need arch.
    if equation.is_compiled:
        from riskfuncs.models.garch import apgarch, stationary

        process = apgarch.estimate(equation, returns, start)
        return require_live(stationary.constrained(process) if equation.stationary else process)
    from riskfuncs.models.garch.through_arch import fit as through_arch

    return require_live(through_arch.estimate(equation, returns, start))


_from_nothing = cached(_estimate)
