"""Finite-difference derivatives of a log-likelihood, and Newton's method on them.

The step is fixed, so the parameters must be scaled to be of order one.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from riskfuncs.arrays import FloatArray

Terms = Callable[[FloatArray], FloatArray]
"""Maps parameters to each observation's log-likelihood, which is minus infinity outside the support."""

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

    def change(step: FloatArray) -> float:
        return float((terms(point + step) - centre).sum())

    with np.errstate(invalid="ignore"):
        up, down = np.array([change(h) for h in steps]), np.array([change(-h) for h in steps])
        differences = np.diag(up + down)
        for i, j in combinations(range(len(point)), 2):
            both = steps[i] + steps[j]
            differences[i, j] = differences[j, i] = (
                change(both) + change(-both) - differences[i, i] - differences[j, j]
            ) / 2
        return (up - down) / (2 * _STEP), differences / _STEP**2


def covariances(terms: Terms, estimates: FloatArray) -> tuple[FloatArray, FloatArray] | None:
    """The inverse-Hessian and sandwich covariance matrices. None if the Hessian is not negative definite."""
    _, hessian = _gradient_and_hessian(terms, estimates)
    if not np.isfinite(hessian).all() or np.linalg.eigvalsh(hessian).max() >= 0:
        return None
    inverse = np.asarray(np.linalg.inv(-hessian), float)
    scores = jacobian(terms, estimates)
    return inverse, inverse @ (scores.T @ scores) @ inverse


def maximise(terms: Terms, point: FloatArray) -> FloatArray | None:
    """The local maximum that Newton's method reaches from `point`.

    None if it meets the edge of the support, or does not converge to a maximum.
    """
    for _ in range(_NEWTON_STEPS):
        gradient, hessian = _gradient_and_hessian(terms, point)
        if not np.isfinite(hessian).all():
            return None
        eigenvalues, eigenvectors = np.linalg.eigh(-hessian)
        step = eigenvectors @ (eigenvectors.T @ gradient / np.maximum(np.abs(eigenvalues), 1e-6))
        if np.abs(step).max() < _STEP / 10:
            return point + step if eigenvalues.min() > 0 else None
        step /= max(1.0, 2 * np.abs(step).max())
        loglik = terms(point).sum()
        for _ in range(_HALVINGS):
            if terms(point + step).sum() > loglik:
                break
            step /= 2
        else:
            return None
        point = point + step
    return None
