"""Finite differences on a log-likelihood, for models whose parameters are scaled to be near one in size."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from riskfuncs.arrays import FloatArray

Terms = Callable[[FloatArray], FloatArray]
"""From parameters to each observation's log-likelihood, which is minus infinity where it is impossible."""

_STEP = 1e-4
_NEWTON_STEPS = 100
_HALVINGS = 40


def jacobian(function: Terms, point: FloatArray) -> FloatArray:
    """One row for each value of the function, one column for each parameter."""
    steps = _STEP * np.eye(len(point))
    with np.errstate(invalid="ignore"):
        return np.column_stack([function(point + h) - function(point - h) for h in steps]) / (2 * _STEP)


def _gradient_and_hessian(terms: Terms, point: FloatArray) -> tuple[FloatArray, FloatArray]:
    steps = _STEP * np.eye(len(point))
    centre = terms(point)

    def rise(step: FloatArray) -> float:
        return float((terms(point + step) - centre).sum())

    with np.errstate(invalid="ignore"):
        up, down = np.array([rise(h) for h in steps]), np.array([rise(-h) for h in steps])
        bends = np.diag(up + down)
        for i, j in combinations(range(len(point)), 2):
            both = steps[i] + steps[j]
            bends[i, j] = bends[j, i] = (rise(both) + rise(-both) - bends[i, i] - bends[j, j]) / 2
        return (up - down) / (2 * _STEP), bends / _STEP**2


def covariances(terms: Terms, peak: FloatArray) -> tuple[FloatArray, FloatArray] | None:
    """The Hessian's covariance and the sandwich, or None if the likelihood does not curve down every way."""
    _, hessian = _gradient_and_hessian(terms, peak)
    if not np.isfinite(hessian).all() or np.linalg.eigvalsh(hessian).max() >= 0:
        return None
    inverse = np.asarray(np.linalg.inv(-hessian), float)
    scores = jacobian(terms, peak)
    return inverse, inverse @ (scores.T @ scores) @ inverse


def climb(terms: Terms, point: FloatArray) -> FloatArray | None:
    """The peak that Newton's method reaches from `point`, or None if it meets an edge or never settles."""
    for _ in range(_NEWTON_STEPS):
        gradient, hessian = _gradient_and_hessian(terms, point)
        if not np.isfinite(hessian).all():
            return None
        bends, directions = np.linalg.eigh(-hessian)
        step = directions @ (directions.T @ gradient / np.maximum(np.abs(bends), 1e-6))
        if np.abs(step).max() < _STEP / 10:
            return point + step if bends.min() > 0 else None
        step /= max(1.0, 2 * np.abs(step).max())
        height = terms(point).sum()
        for _ in range(_HALVINGS):
            if terms(point + step).sum() > height:
                break
            step /= 2
        else:
            return None
        point = point + step
    return None
